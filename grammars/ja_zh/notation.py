"""Rows of patterns.tsv as replacements: a key word becomes a condition and a Chinese structure.

The structure `preposition:在_ adverb:也` puts the dependent `_`, with 在 in front, in the place
`preposition`, and 也 in the place `adverb`. Without a place, `_等` only adds to the dependent.
"""

import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache

from fst.errors import suggest
from fst.tables import Row, read_table

from .inventory import PLACES, conditions, keys, noun_heads, predicate_heads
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


def replacements(row: Row, name: str, marks: Mapping[str, str]) -> Iterator[tuple[str, str, float]]:
    """(old, new, weight) for each key, class and head of the row, which is to be called `name`."""
    structure = marks[name] + _structure(row, marks)
    heads = row.items("head", [*noun_heads(), *predicate_heads()])
    dependents = [
        (marks[f"class:{member}"], _bonus(dependent))
        for dependent in row.items("dependent", conditions())
        for member in conditions()[dependent]
    ]
    for key in _keys(row, marks):
        for label, bonus in dependents or [("", 0.0)]:
            for head in heads or ["any"]:
                weight = PATTERN_COST - bonus - (_bonus(head) if heads else 0.0)
                yield label + key, label + marks[f"if:{head}"] + structure, weight


def describe(row: Row) -> str:
    """The row as `--explain` shows it."""
    left = " ".join(filter(None, (row["dependent"], row["key"], row["head"])))
    return f"{left} → {row['structure']}"


def _bonus(condition: str) -> float:
    """The fewer classes meet a condition, the more it counts. A word's own feature counts most."""
    is_feature = "=" in condition or condition not in conditions()
    return _CONDITION_BONUS + (1.5 if is_feature else 1 / len(conditions()[condition]))


def _keys(row: Row, marks: Mapping[str, str]) -> Iterator[str]:
    for sequence in unicodedata.normalize("NFC", row.required("key")).split(";"):
        for name in sequence.split() or [""]:
            if name not in keys():
                raise row.error("key", f"unknown key word {name!r}; {suggest(name, keys())}")
        yield "".join(marks[f"key:{name}"] for name in sequence.split())


def _structure(row: Row, marks: Mapping[str, str]) -> str:
    beside, place, before, stay = (
        marks[f"shift:{name}"] for name in ("beside", "place", "before", "stay")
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
        if "_" in words:
            prefix, _, after = words.partition("_")
            written += (place + marks[f"@{name}"] if name else "") + (prefix and before + prefix)
        else:
            written += beside + marks[f"@{name}"] + words
    return written + stay * bool(written) + after
