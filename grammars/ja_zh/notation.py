"""Rows of patterns.tsv as replacements: a key word becomes a condition and a Chinese structure.

The structure `preposition:在_ adverb:也` puts the dependent `_`, with 在 in front, in the place
`preposition`, and 也 in the place `adverb`. Without a place, `_等` only adds to the dependent.
"""

import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache

from fst.errors import suggest
from fst.tables import Row, read_table

from .inventory import NOUN_PHRASE, PLACES, conditions, keys, noun_heads, noun_keys, predicate_heads
from .sources import TABLES

COLUMNS = ["key", "structure"]
OPTIONAL_COLUMNS = ["dependent", "head"]
MOST_ADDED = 200  # Each of a user's patterns takes a symbol.

# Each pattern costs this much, so that one for two key words beats two for one.
PATTERN_COST = 8.0
_CONDITION_BONUS = 2.0


@cache
def pattern_rows() -> list[Row]:
    return read_table(TABLES / "patterns.tsv", COLUMNS, OPTIONAL_COLUMNS)


def replacements(
    row: Row, written: str, marks: Mapping[str, str], of_nouns: bool
) -> Iterator[tuple[str, str, float]]:
    """(old, new, weight) for each key, class and head of the row, which `written` stands for.

    `of_nouns` chooses between the keys whose head is a noun and all the others.
    """
    sequences = [names for names in _keys(row) if (names[-1] in noun_keys()) == of_nouns]
    if not sequences:
        return
    heads = row.items("head", noun_heads() if of_nouns else predicate_heads())
    dependents = [
        (marks[f"class:{member}"], _bonus(dependent))
        for dependent in row.items("dependent", conditions())
        for member in conditions()[dependent]
    ]
    for names in sequences:
        key = "".join(marks[f"key:{name}"] for name in names)
        for label, bonus in dependents or [("", 0.0)]:
            for head in heads or ["any"]:
                weight = PATTERN_COST - bonus - (_bonus(head) if heads else 0.0)
                yield label + key, label + marks[f"if:{head}"] + written, weight


def describe(row: Row) -> str:
    """The row as `--explain` shows it."""
    left = " ".join(filter(None, (row["dependent"], row["key"], row["head"])))
    return f"{left} → {row['structure']}"


def _bonus(condition: str) -> float:
    """The fewer classes meet a condition, the more it counts. A word's own feature counts most."""
    is_feature = "=" in condition or condition not in conditions()
    return _CONDITION_BONUS + (1.5 if is_feature else 1 / len(conditions()[condition]))


def _keys(row: Row) -> Iterator[list[str]]:
    for sequence in unicodedata.normalize("NFC", row.required("key")).split(";"):
        for name in sequence.split() or [""]:
            if name not in keys():
                raise row.error("key", f"unknown key word {name!r}; {suggest(name, keys())}")
        yield sequence.split()


def structure(row: Row, marks: Mapping[str, str]) -> str:
    """What the row writes after its dependent, for `shift` to put in place."""
    beside, place, before, modifier, stay = (
        marks[f"shift:{name}"] for name in ("beside", "place", "before", "modifier", "stay")
    )
    if row.required("structure").count("_") > 1:
        raise row.error("structure", "the dependent _ may stand only once")
    written, after = "", ""
    for piece in row.items("structure"):
        name, colon, words = piece.partition(":")
        if not colon and "_" in piece:
            name, words = "", piece
        elif not colon or name not in PLACES:
            problem = f"{piece!r} does not start with a place and a colon"
            raise row.error("structure", f"{problem}; {suggest(name, PLACES)}")
        if "_" in words and name in NOUN_PHRASE:
            prefix, _, after = words.partition("_")
            written += modifier + marks[f"@{name}"] + prefix
        elif "_" in words:
            prefix, _, after = words.partition("_")
            written += (place + marks[f"@{name}"] if name else "") + (prefix and before + prefix)
        else:
            written += beside + marks[f"@{name}"] + words
    return written + stay * bool(written) + after
