"""The symbols between the stages of transfer.

A word is its class, its features and then its Mongolian text; the tags of its Japanese suffixes
follow it, and then a context that says what comes next.
"""

from functools import cache

from fst.build import Pattern, Row, Symbols, one_of, read_table

from ..japanese.lemmatised import signs, suffix_tags
from .entries import CLASSES, FEATURES, TABLES

# What stands before each Japanese token in place of its part of speech.
JOINTS = {
    "word": "N PRON ADJN ADV DET CONJ INTJ",
    "affix": "SUFF CLF",
    "prefix": "PREF NUM",
    "proper": "PROPN",
    "predicate": "V ADJ",
    "sign": "PUNCT SYM SPACE",
}
SIGN_KINDS = ("stop", "ask", "comma", "opening", "closing", "sign")
CONTEXTS = (
    "end", "comma", "compound", "titled", "agent", "noun", "person", "verb", "speech",
    "adjective", "adverb", "postposition", "relator", "when",
)  # fmt: skip
# Tags that no Japanese suffix has. The others of this kind come from particles.tsv.
_ADDED_TAGS = ("WH", "BARE", "INSTRUMENT", "INDEFINITE", "REFLEXIVE")

WORDS = Symbols([*CLASSES, *FEATURES, "unknown", "listed", "/listed", "hold"], block=26)
MARKS = Symbols(
    [
        *(f"{name} joint" for name in JOINTS),
        *(f"{k} sign" for k in SIGN_KINDS),
        *(f"before {c}" for c in CONTEXTS),
    ],
    block=27,
)
CYRILLIC = "абвгдеёжзийклмноөпрстуүфхцчшщъыьэюя"
CYRILLIC += CYRILLIC.upper()


def table(name: str, columns: str) -> list[Row]:
    return read_table(TABLES / name, columns.split())


@cache
def added_tags() -> Symbols:
    made = [tag for row in table("particles.tsv", "becomes") for tag in row.items("becomes")]
    return Symbols([t for t in (*_ADDED_TAGS, *made) if t not in suffix_tags()], block=28)


@cache
def tags() -> dict[str, str]:
    return {name: signs()[name] for name in suffix_tags()} | dict(added_tags())


def tag(names: str) -> Pattern:
    """Any one of the named tags."""
    return one_of(tags()[name] for name in names.split())


def joint(name: str) -> str:
    return MARKS[f"{name} joint"]


def sign(kind: str) -> str:
    return MARKS[f"{kind} sign"]


def context(name: str) -> str:
    return MARKS[f"before {name}"]


def bunsetsu_break() -> str:
    return signs()["|"]
