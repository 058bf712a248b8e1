"""Japanese by derivational grammar: running text to bunsetsu, and lemmas to inflected forms."""

from functools import cache

import fst
from fst.tables import read_table

from ..paths import LEXICONS
from .analyzer import Analyzer
from .cleaning import clean_tagged
from .results import Analysis, Bunsetsu, Morpheme, Token

__all__ = [
    "Analysis",
    "Analyzer",
    "Bunsetsu",
    "Morpheme",
    "Token",
    "analyze",
    "generate",
    "paradigm",
]

_default_analyzer = cache(Analyzer)


def analyze(text: str) -> Analysis:
    """Any text gets an analysis; its bunsetsu and the white space between them tile it."""
    return _default_analyzer().analyze(text)


def generate(tagged: str) -> str:
    """`generate("書く+CAUS+PST")` is 書かせた. Raises fst.NoOutputError for impossible tags."""
    return _generator().apply(clean_tagged(tagged))


def paradigm(lemma: str) -> dict[str, str]:
    """The forms that a verb, an adjective or the copula has, by their tags."""
    rows = read_table(LEXICONS / "japanese" / "paradigm.tsv", ["tags"])
    forms = _generator().apply_many(f"{lemma}+{row['tags']}" for row in rows)
    return {row["tags"]: form for row, form in zip(rows, forms, strict=True) if form}


@cache
def _generator() -> fst.Rule:
    return fst.load("japanese")["generate"]
