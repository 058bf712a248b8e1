"""The first stage: for each kind of keys, it marks where a character's keys end.

Weights are in the statistics' unit, in which a word costs about 7.
"""

import string
from collections.abc import Iterable
from functools import cache

import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    mapping,
    one_of,
    read_table,
    replace,
    weighted,
)
from fst.build.patterns import pattern

from .inventory import APOSTROPHES, LETTERS, MARKS, SIGNS, SOUNDS, STROKES
from .sources import TABLES
from .syllables import spelled_syllables

PREFIXES = {"pinyin": "v:", "sound-stroke": "i:", "strokes": "u:"}
"""No syllable starts with these letters, and none is a stroke."""

_VOWELS = "aoe"
_LOWER, _UPPER = one_of(LETTERS), one_of(string.ascii_uppercase + "Ü")
_LETTER = _LOWER | _UPPER
_STROKE_KEYS = {key: s for number, s in enumerate(STROKES, 1) for key in (s, str(number))}
_TONES = "12345"
_SPACES = " \t\u00a0\u3000"
_APOSTROPHE = replace(one_of(APOSTROPHES), MARKS["apostrophe"])
_USUAL_LATIN_LENGTH = 8

VOWEL_JOINED = 2.0  # fang-an for fangan, without an apostrophe
SYLLABLE_CUT = 5.0  # xi-an for xian, typed alone
AMONG_SYLLABLES = 2.0  # the j of beij
STRAY_LETTER = 12.0
KEPT_SIGN = 8.0  # an apostrophe or colon that might have been a key
LATIN_JOINED = 4.0
LAST_RESORT = 15.0  # for each letter


def _tidy(source: Pattern) -> Pattern:
    return pattern(pynini.optimize(source))


def _marked(keys: Iterable[str], mark: str) -> Pattern:
    return one_of(keys) + insert(MARKS[mark])


def _kept(source: Pattern, mark: str) -> Pattern:
    return insert(MARKS[mark]) + source + insert(MARKS["close"])


def _any_case(source: Pattern) -> Pattern:
    letters = LETTERS + string.digits
    lower = mapping({key: letter for letter in letters for key in (letter, letter.upper())})
    return _tidy(lower.star @ _tidy(source))


@cache
def _all_syllables() -> Pattern:
    return _tidy(one_of(spelled_syllables()).plus)


@cache
def _syllable_run() -> Pattern:
    """woaibeijing → wo·ai·bei·jing·"""
    first = _marked(spelled_syllables(), "syllable")
    several = first + _later_syllable().plus
    alone = one_of(spelled_syllables())
    cut = weighted(alone, SYLLABLE_CUT) | (_all_syllables() - alone)
    return _any_case(first | (_tidy(cut) @ several))


@cache
def _later_syllable(vowels: bool = True) -> Pattern:
    open_ = [spelling for spelling in spelled_syllables() if spelling[0] in _VOWELS]
    closed = _marked(spelled_syllables().keys() - open_, "syllable")
    return _tidy(closed | weighted(_marked(open_, "syllable"), VOWEL_JOINED) if vowels else closed)


@cache
def _not_syllables() -> Pattern:
    return _tidy(_LOWER.plus - _all_syllables())


@cache
def _initial_run() -> Pattern:
    """tm → t·m·. Letters that spell whole syllables are never initials, but for a lone vowel."""
    initials = _not_syllables() @ _marked(SOUNDS, "initial").plus
    return _any_case(initials | weighted(_marked(_VOWELS, "initial"), AMONG_SYLLABLES))


@cache
def _mixed_run() -> Pattern:
    """beij → bei·j·. No initial stands before a vowel, and i, u and v alone spell nothing."""
    initial = weighted(_marked(set(SOUNDS) - set(_VOWELS), "initial"), AMONG_SYLLABLES)
    stray = weighted(_kept(one_of("iuv"), "latin"), STRAY_LETTER)
    syllable = _later_syllable() | (initial.plus + _later_syllable(vowels=False))
    run = stray.star + (syllable + stray.star).plus + initial.star
    return _any_case(_not_syllables() @ _tidy(run))


@cache
def _latin_word() -> Pattern:
    """The less that letters look like keys, the less it costs to keep them."""

    def costing(letters: Pattern, first: float, each: float) -> Pattern:
        usual = pattern(pynini.closure(weighted(_LETTER, each), 1, _USUAL_LATIN_LENGTH))
        return _tidy(letters) @ _tidy(weighted(usual + weighted(_LETTER, 7).star, first))

    def inputs(source: Pattern) -> Pattern:
        return _tidy(pattern(pynini.project(_any_case(source), "input")))

    others = _LETTER.plus - inputs(_all_syllables())
    like_initials = inputs(one_of(SOUNDS).plus)
    hump = _UPPER + _LOWER.plus
    name = _LOWER.ques + hump + hump.ques | _UPPER.plus
    listed = one_of(row.required("word") for row in read_table(TABLES / "latin.tsv", ["word"]))
    return _tidy(
        either(
            inputs(listed),
            costing(others @ name, 1, 1.2),
            costing(others - like_initials, 4, 2.8),
            costing(like_initials @ others, 6, 6),
        )
    )


@cache
def _kept_letters() -> Pattern:
    return _tidy(_latin_word() | weighted(_LETTER, LAST_RESORT).plus)


def _latin(word: Pattern) -> Pattern:
    """The spaces between Latin words are text too."""
    further = one_of(" " + APOSTROPHES) + word | " " + one_of(string.digits).plus
    return _tidy(_kept(word + further.star, "latin"))


def _number(first_digits: str, weight: float = 0) -> Pattern:
    digit = either(*(weighted(d, weight * (d in _TONES)) for d in string.digits))
    first = one_of(first_digits) @ digit
    return _tidy(_kept(first + (one_of(" .:").ques + digit).star, "number"))


def _joined(run: Pattern) -> Pattern:
    """Runs parted by apostrophes or tones."""
    return _tidy((run + (one_of(_TONES) + _APOSTROPHE.ques | _APOSTROPHE)).star + run)


@cache
def _word(kind: str) -> Pattern:
    """The keys between two spaces or signs, without a last tone."""
    stroke = mapping(_STROKE_KEYS)
    match kind:
        case "pinyin":
            return _joined(_tidy(_syllable_run() | _initial_run() | _mixed_run()))
        case "initial-final":
            return _joined(_syllable_run())
        case "sound-stroke":
            character = one_of(SOUNDS) + stroke + insert(MARKS[kind])
        case _:
            character = stroke + stroke + insert(MARKS[kind])
    character = _any_case(character)
    return _tidy(character + (_APOSTROPHE.ques + character).star)


def keys(kind: str) -> Stage:
    """ni3 hao → ni·3␣hao·. Latin words, numbers and signs are copied."""
    is_spelled = kind in ("pinyin", "initial-final")
    gap = replace(one_of(_SPACES), MARKS["space"]) | UNLISTED | weighted(one_of(SIGNS), KEPT_SIGN)
    gap |= delete(one_of(_SPACES).plus) + replace(one_of(_SPACES), MARKS["space"])
    number = _number(string.digits, 0 if is_spelled else LAST_RESORT)
    word = either(_word(kind), *(_any_case_prefix(p) + _word(k) for k, p in PREFIXES.items()))
    latin = _latin(_kept_letters() if is_spelled else _stroke_latin())
    # A capital may start a Latin word in the middle of keys, and keys may follow an acronym.
    capitalised = weighted(_kept((_UPPER + _LETTER.plus) @ _latin_word(), "latin"), LATIN_JOINED)
    acronym = weighted(_kept((_UPPER + _UPPER.plus) @ _latin_word(), "latin"), LATIN_JOINED)
    takes_digits = latin
    if kind == "pinyin":
        word |= (_syllable_run().ques + acronym) + _syllable_run()
        takes_digits |= _initial_run() | _syllable_run() + capitalised
    finished = either(
        gap,
        number,
        word + (gap | one_of(_TONES) | _number("06789")),
        takes_digits + (gap | number),
    )
    line = _tidy(finished).star + (word | takes_digits).ques
    return compose(_tidy(line)).named("keys", "Marks where the keys of each character end.")


def _any_case_prefix(prefix: str) -> Pattern:
    return replace(one_of([prefix, prefix.upper()]), MARKS["apostrophe"])


def _stroke_latin() -> Pattern:
    """Beside strokes, letters are kept only where they are no keys."""
    return weighted(_LETTER, LAST_RESORT).plus
