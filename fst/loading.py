"""From the name of a grammar or a file to a Grammar."""

import os
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from .cache import cached_archive, missing_package
from .plugins import _entry_points, installed, plugin
from .runtime.archive import Archive, TokenType
from .runtime.grammar import Grammar

# The archive of each installed grammar that this process has opened, or a Spark driver has sent.
opened: dict[str, Archive] = {}


def load(target: str | os.PathLike[str], token_type: TokenType | None = None) -> Grammar:
    """Open an installed grammar by name, a .far or .fst file, or a grammar's .py file.

    An installed grammar that came without its archive is compiled on first use and cached. A .py
    file is run and compiled on every call. `token_type` overrides whether labels are read as bytes
    or as code points.
    """
    if token_type not in (None, "byte", "utf8"):
        raise ValueError(f"token_type is 'byte' or 'utf8', not {token_type!r}")
    if is_grammar_name(target):
        return Grammar(str(target), _installed_archive(str(target)), token_type)
    path = Path(target)
    if path.suffix == ".py":
        data = compiler().compile_file(path, token_type)
        return Grammar(path.stem, Archive(path, data), token_type)
    return Grammar(path.stem, Archive(path), token_type)


def is_grammar_name(target: str | os.PathLike[str]) -> bool:
    if not isinstance(target, str) or "." in target or os.sep in target:
        return False
    return target in installed() or not Path(target).is_file()


def compiler() -> ModuleType:
    try:
        from .build import sources
    except ModuleNotFoundError as error:
        raise missing_package(error.name or "pynini") from None
    return sources


def shipped_path(name: str) -> Path | None:
    """Where a package carries the grammar's archive: beside the module that builds it."""
    try:
        spec = find_spec(plugin(name).module)
    except ImportError:  # Importing the module's package needs pynini.
        return None
    return Path(spec.origin).with_name(f"{name}.far") if spec and spec.origin else None


def _installed_archive(name: str) -> Archive:
    if name not in opened:
        path = shipped_path(name)
        if path and path.is_file() and not _is_checkout(name):
            # The installer has checked it, and a checksum on every start would double the wait.
            opened[name] = Archive(path, is_checked=True)
        else:
            opened[name] = cached_archive(name)
    return opened[name]


def _is_checkout(name: str) -> bool:
    """There the sources are being edited, so an archive beside them may be stale."""
    if (package := _entry_points()[name].dist) is None:
        return False
    origin = (package.read_text("direct_url.json") or "").replace(" ", "")
    return '"editable":true' in origin or package.read_text("SOURCES.txt") is not None
