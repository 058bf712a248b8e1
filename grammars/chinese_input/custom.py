"""The grammar with a user's language model or formulas, compiled once and cached by content."""

import hashlib
import os
from pathlib import Path

import fst
from fst.cache import cached_variant
from fst.text import open_bytes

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
    with open_bytes(path) as file:
        if not path.is_file():
            raise fst.FileError(f"cannot read {path} twice, as caching needs: save it as a file")
        return hashlib.file_digest(file, "sha256").hexdigest()
