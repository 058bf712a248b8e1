"""Lexicon entries as the tables give them. Users' lexicons are read here too, so no pynini."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fst.tables import Row, read_table

from ..paths import LEXICONS

TABLES = LEXICONS / "mongolian"

PARTS_OF_SPEECH = (
    "noun", "verb", "adjective", "adverb", "numeral", "name",
    "postposition", "conjunction", "particle", "interjection",
)  # fmt: skip
# A stem has at most one flag of each group, and they follow it in this order.
FLAG_GROUPS = (
    ("loan", "stable", "fleeting"),
    ("front", "back", "round"),
    ("d", "t", "ch", "zh"),
    ("n", "n-gen", "g"),
)
# These choose the class that a noun starts in, and with it the plural.
PLURAL_FLAGS = ("person", "pl-d", "pl-s", "pl-chuud")
SOUND_FLAGS = tuple(flag for group in FLAG_GROUPS for flag in group)
FLAGS_OF_VERBS = frozenset({"stable", "fleeting", "front", "ch", "zh"})
FLAGS_OF_NOUNS = frozenset(SOUND_FLAGS) - {"fleeting", "ch", "zh"}
FLAGS_IN_TRADITIONAL = frozenset({"loan", "n", "n-gen"})

_WORD = "[А-ЯЁӨҮа-яёөү][а-яёөү]*"
CYRILLIC_STEM = re.compile(f"{_WORD}(?:-{_WORD})*")
ABBREVIATION = re.compile("[А-ЯЁӨҮ]{2,}")
TRADITIONAL_STEM = re.compile("[\u1820-\u1842][\u1820-\u1842\u180b-\u180f ]*")


class Entry(NamedTuple):
    """`lemma` followed by `tags` is spelt `cyrillic` or `traditional`, and goes on as a `kind`.

    An abbreviation has a `model`, the word whose suffixes it takes.
    """

    lemma: str
    tags: tuple[str, ...]
    kind: str
    cyrillic: str
    traditional: str
    flags: tuple[str, ...]
    row: Row
    pos: str = "pronoun"
    band: int = 1
    model: str = ""


def table(name: str, columns: str, folder: Path = TABLES) -> list[Row]:
    return read_table(folder / f"{name}.tsv", columns.split())


@cache
def models() -> list[Row]:
    """The words whose suffixes figures and abbreviations take."""
    return table("models", "figure cyrillic traditional flags")


def punctuation() -> dict[str, str]:
    rows = table("punctuation", "cyrillic traditional")
    return {row["cyrillic"]: row["traditional"] for row in rows}


def sound_flags(row: Row, named: Iterable[str]) -> tuple[str, ...]:
    chosen = set(named)
    for group in (*FLAG_GROUPS, PLURAL_FLAGS):
        if len(clash := [flag for flag in group if flag in chosen]) > 1:
            raise row.error("flags", f"{' and '.join(clash)} exclude each other")
    return tuple(flag for flag in SOUND_FLAGS if flag in chosen)


def stem(row: Row) -> Entry:
    """A row of stems.tsv, or of a user's table in the same format."""
    lemma = row.required("lemma")
    pos = row.choice("pos", PARTS_OF_SPEECH) if row["pos"] else "noun"
    as_flags = sorted({f"as={model['cyrillic']}" for model in models()})
    named = row.items("flags", (*SOUND_FLAGS, *PLURAL_FLAGS, *as_flags))
    model = next((flag.removeprefix("as=") for flag in named if flag in as_flags), "")
    traditional = row["traditional"].replace("\u202f", "\u180e")

    if not CYRILLIC_STEM.fullmatch(lemma) and not ABBREVIATION.fullmatch(lemma):
        raise row.error("lemma", f"{lemma!r} is not one word in Cyrillic")
    if model and not ABBREVIATION.fullmatch(lemma):
        raise row.error("flags", "as= is for abbreviations, which are written in capitals")
    if traditional and not TRADITIONAL_STEM.fullmatch(traditional):
        raise row.error("traditional", f"{traditional!r} is not in traditional script")
    if pos == "verb" and not lemma.endswith("х"):
        raise row.error("lemma", "a verb is listed with its ending -х")
    if pos == "verb" and traditional and not traditional.endswith(("ᠬᠤ", "ᠬᠦ")):
        raise row.error("traditional", "a verb is listed with its ending ᠬᠤ or ᠬᠦ")

    allowed = FLAGS_OF_VERBS if pos == "verb" else {*FLAGS_OF_NOUNS, *PLURAL_FLAGS, *as_flags}
    if misplaced := [flag for flag in named if flag not in allowed]:
        raise row.error("flags", f"{misplaced[0]} is not a flag for a {pos}")

    if pos == "name" and "loan" not in named:
        named.append("stable")
    flags = sound_flags(row, named)
    plurals = [flag for flag in named if flag in PLURAL_FLAGS]
    kind = pos if pos in ("verb", "numeral") else plurals[0] if plurals else "noun"
    band = int(row.choice("band", ("1", "2", "3"))) if row["band"] else 2
    return Entry(lemma, (), kind, lemma, traditional, flags, row, pos, band, model)


def flags_in(script: str, flags: Iterable[str]) -> list[str]:
    return [flag for flag in flags if script == "cyrillic" or flag in FLAGS_IN_TRADITIONAL]


def stems(folder: Path = TABLES) -> list[Entry]:
    return [stem(row) for row in table("stems", "lemma pos traditional flags band", folder)]


def irregular_forms(folder: Path = TABLES) -> list[Entry]:
    return [
        Entry(
            row.required("lemma"),
            tuple(row.items("tags", separator="+")),
            row.required("class"),
            row.required("cyrillic"),
            row.required("traditional"),
            sound_flags(row, row.items("flags", SOUND_FLAGS)),
            row,
        )
        for row in table("irregular", "lemma tags class cyrillic traditional flags", folder)
    ]
