"""From the name of a grammar or a file to a Grammar."""

import os
from functools import cache
from pathlib import Path
from types import ModuleType

from .cache import cached_archive
from .errors import GrammarError
from .plugins import installed
from .runtime.archive import Archive, TokenType
from .runtime.grammar import Grammar


def load(target: str | os.PathLike[str], token_type: TokenType | None = None) -> Grammar:
    """Open an installed grammar by name, a .far or .fst file, or a grammar's .py file.

    An installed grammar is compiled on first use and cached. A .py file is run and compiled on
    every call. `token_type` overrides whether labels are read as bytes or as code points.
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
        raise GrammarError(
            f"compiling needs {error.name}, which is not installed; where pip has no pynini, "
            "get it with: conda install -c conda-forge pynini"
        ) from None
    return sources


_installed_archive = cache(cached_archive)
