"""Mongolian morphology in Cyrillic and in traditional script. See docs/mongolian.md."""

import os
from functools import lru_cache
from pathlib import Path

from .morphology import Morphology
from .results import Analysis, Conversion, Generation

__all__ = ["Analysis", "Conversion", "Generation", "analyze", "convert", "generate"]

_File = str | os.PathLike[str] | None


def generate(
    text: str,
    script: str | None = None,
    *,
    nbest: int = 1,
    narrow_space: bool = False,
    lexicon: _File = None,
) -> Generation:
    """Inflect `lemma+TAG+TAG`, in the lemma's script unless `script` names another.

    Raises NoOutputError, which names the tag at fault. `narrow_space` detaches traditional
    suffixes with U+202F. `lexicon` is a file of further stems, a table or a hunspell .dic.
    """
    return _morphology(lexicon).generate(text, script, nbest, narrow_space)


def analyze(text: str, *, lexicon: _File = None) -> Analysis:
    """Every word of a text in either script, with its readings, best first."""
    return _morphology(lexicon).analyze(text)


def convert(
    text: str,
    to: str,
    *,
    source: str | None = None,
    nbest: int = 1,
    narrow_space: bool = False,
    lexicon: _File = None,
) -> Conversion:
    """Write a text in the script `to`: cyrillic, traditional or latin.

    `source="latin"` reads Latin letters as romanisation, and any other source as foreign text.
    """
    return _morphology(lexicon).convert(text, to, source, nbest, narrow_space)


def _morphology(lexicon: _File) -> Morphology:
    if lexicon is None:
        return _loaded(None, 0)
    path = Path(lexicon).absolute()
    return _loaded(path, path.stat().st_mtime_ns if path.exists() else 0)


@lru_cache(4)
def _loaded(lexicon: Path | None, modified: int) -> Morphology:
    return Morphology(lexicon)
