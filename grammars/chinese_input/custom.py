"""The grammar with a user's language model or formulas, compiled once and cached by content."""

import os
from pathlib import Path

import fst
from fst.cache import cached_variant, file_hash

NAME = "chinese-input"


def load_grammar(
    lm: str | os.PathLike[str] | None, formulas: str | os.PathLike[str] | None, encoding: str | None
) -> fst.Grammar:
    if lm is None and formulas is None:
        return fst.load(NAME)
    files = ["" if file is None else str(Path(file)) for file in (lm, formulas)]
    contents = [file and _digest(Path(file)) for file in files]
    command = [f"{__package__}.compiling", *files, encoding or ""]
    return fst.Grammar(NAME, cached_variant(NAME, [*contents, encoding or ""], command))


def _digest(path: Path) -> str:
    if path.exists() and not path.is_file():
        raise fst.FileError(f"cannot read {path}: it must be a plain file, not a pipe or a folder")
    return file_hash(path)
