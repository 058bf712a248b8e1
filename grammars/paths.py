"""Where the bundled grammars find their sources."""

from importlib.util import find_spec
from pathlib import Path

from fst.cache import missing_package

GRAMMARS = Path(__file__).parent


def package_folder(name: str) -> Path:
    """The folder of an installed package, found without importing it."""
    spec = find_spec(name)
    if spec is None or not spec.submodule_search_locations:
        raise missing_package(name)
    return Path(next(iter(spec.submodule_search_locations)))


LEXICONS = package_folder("fst.lexicons")
