"""Marks between the stages, and the codes by which a character is looked up."""

import string
from functools import cache

from fst.build import Symbols, read_table

from .readings import readings
from .sources import TABLES

MARKS = Symbols(
    "syllable initial sound-stroke strokes space apostrophe latin number close user", block=32
)
LETTERS = string.ascii_lowercase + "ü\u0308"
APOSTROPHES = "'’"
SIGNS = ":." + APOSTROPHES
"""Those that may be keys as well as text."""
STROKES = "hspnz"
SOUNDS = (*"bpmfdtnlgkhjqxrzcsywaoe", "zh", "ch", "sh")
"""A syllable's first sound: its initial, or its vowel if it has none."""

EDGE, LATIN, NUMBER, UNKNOWN = STAND_INS = ("</s>", "<latin>", "<number>", "<unk>")
"""The words that statistics see in place of a sign, Latin text, digits and a user's word."""


def first_sound(syllable: str) -> str:
    return syllable[:2] if syllable[:2] in SOUNDS else syllable[0]


@cache
def codes() -> Symbols:
    """zhong1 is a syllable with its tone, zh+s a first sound and stroke, s-s two strokes."""
    with_sound = [f"{sound}+{stroke}" for sound in SOUNDS for stroke in STROKES]
    pairs = [f"{first}-{last}" for first in STROKES for last in STROKES]
    return Symbols([*readings().syllables, *with_sound, *pairs], block=33)


@cache
def strokes() -> dict[str, list[tuple[str, str]]]:
    """Each character's first and last stroke, in every order that it is written in."""
    found: dict[str, list[tuple[str, str]]] = {}
    for row in read_table(TABLES / "strokes.tsv", ["first", "last", "characters"]):
        ends = (row.choice("first", [*STROKES]), row.choice("last", [*STROKES]))
        for character in row["characters"]:
            found.setdefault(character, []).append(ends)
    return found
