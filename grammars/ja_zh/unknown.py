"""Words that the dictionary lacks: characters are converted, and katakana is spelled by sound."""

from collections.abc import Set
from functools import cache

import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    delete,
    either,
    insert,
    mapping,
    one_of,
    read_table,
    weighted,
)
from fst.build.patterns import pattern
from fst.text import read_lines

from ..chinese.script import fold, folding
from ..japanese.inventory import DIGITS, HIRAGANA, LETTERS, SPACES
from .inventory import classes
from .sources import TABLES, japanese_characters
from .symbols import MARKS, all_of, any_of, marks

_UNKNOWN_COST = 3.0
_PLAIN_COST = 1.2
_SYLLABLE_COST = 0.001  # So that the longest syllable is read.
# The class that a word gets from the analyser's categories.
_GUESSES = {
    "unlisted": "noun number suffix prefix",
    "name": "name",
    "action": "verb",
    "quality": "adjective",
    "adverb": "other",
}


@cache
def conversion() -> dict[str, str]:
    """From a Japanese character through its traditional form to the simplified one."""
    cells = (line.split() for line in read_lines(japanese_characters()) if line[1:2] == "\t")
    traditional = {old: min([*new, old], key=_is_rare) for old, *new in cells}
    changed = {old: fold(traditional.get(old, old)) for old in [*traditional, *map(chr, folding())]}
    return {old: new for old, new in changed.items() if new != old}


def _is_rare(character: str) -> bool:
    return not fold(character).encode("gb2312", "ignore")


@cache
def _syllables() -> dict[str, str]:
    rows = read_table(TABLES / "katakana.tsv", ["kana", "chinese"])
    return {row.required("kana"): row["chinese"] for row in rows}


def fallback_letters() -> set[str]:
    """The characters that this module mentions."""
    tables = (conversion(), _syllables())
    spelled = "".join(old + new for table in tables for old, new in table.items())
    return set(spelled + HIRAGANA + LETTERS + DIGITS + SPACES + ".,'’&-/:_@")


def unknown_words(letters: Set[str]) -> pynini.Fst:
    """`letters` are all that the stage mentions, since UNLISTED does not stand for them."""
    converted = {letter: conversion().get(letter, letter) for letter in letters - {*_syllables()}}
    sounds = mapping((kana, chinese, _SYLLABLE_COST) for kana, chinese in _syllables().items())
    letter = either(mapping(converted), sounds, UNLISTED).optimize()
    # Kana after a word's last character only spell its ending.
    character = pattern(_converted("".join(converted.keys() - {*HIRAGANA})) | UNLISTED)
    ending = character + weighted(delete(one_of(HIRAGANA)), -_SYLLABLE_COST).plus
    guesses = (
        insert(MARKS[f"kind:{classes()[name]['kind']}"])
        + letter.star
        + ending.ques
        + delete(any_of("cat:", categories))
        + insert(marks(f"unknown class:{name}"))
        for name, categories in _GUESSES.items()
    )
    sign = insert(MARKS["kind:sign"]) + (one_of(letters) | UNLISTED).star
    plain = either(_latin().optimize(), sign + delete(MARKS["cat:sign"]))
    space = delete(one_of(SPACES).star + all_of("cat:"))
    words = weighted(either(*guesses), _UNKNOWN_COST) | weighted(plain, _PLAIN_COST)
    return pynini.rmepsilon(words | weighted(space.optimize(), _PLAIN_COST - 0.1))


def _converted(characters: str) -> Pattern:
    return pattern(mapping((c, conversion().get(c, c)) for c in characters).optimize())


def _latin() -> Pattern:
    """Latin text is kept, with the spaces and signs inside it."""
    letter = _converted(LETTERS)
    either_sort = _converted(LETTERS + DIGITS)
    gap = (delete(all_of("cat:")) + delete(MARKS["unit"]).ques).ques
    further = gap + (one_of(" .,'’&-/:_@") + gap).star + either_sort
    end = delete(all_of("cat:")) + insert(MARKS["class:name"])
    return insert(MARKS["kind:noun"]) + letter + further.star + end
