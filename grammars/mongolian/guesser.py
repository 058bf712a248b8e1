"""What is assumed of a stem that the lexicon lacks: how it inflects, and its other spelling."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from fst.build import (
    Pattern,
    Row,
    Stage,
    delete,
    insert,
    lookup,
    mapping,
    one_of,
    replace,
    text,
)
from fst.build.patterns import pattern

from . import ngrams
from .entries import PLURAL_FLAGS, SOUND_FLAGS, flags_in, models, sound_flags, table
from .inventory import (
    CAPITALS,
    INITIALS_DOT,
    LIKE,
    MVS,
    QUOTABLE,
    QUOTE,
    SELECTORS,
    SMALL,
    SPELL,
    SPELT,
    TRADITIONAL,
    amid_text,
    flagged,
    kind,
    letters,
)
from .romanisation import any_of

ANYTHING = one_of(QUOTABLE).star
_WORD = letters(SMALL) + one_of(SMALL).star
_VOWEL = letters("аэиоуөүыяеёю")
CYRILLIC_STEM = (_WORD + (text("-") + _WORD).star) @ (ANYTHING + _VOWEL + ANYTHING)
ABBREVIATION = one_of(CAPITALS) + one_of(CAPITALS).plus
QUOTED_STEM = pattern((one_of(QUOTABLE).plus - CYRILLIC_STEM).optimize())
_LETTERS = one_of(TRADITIONAL) + one_of(TRADITIONAL + SELECTORS).star
TRADITIONAL_STEM = _LETTERS + (text(MVS) + any_of("a e")).ques


class Guess(NamedTuple):
    """Any of the `stems` is taken to have these flags and this class."""

    stems: Pattern
    kind: str = "noun"
    flags: tuple[str, ...] = ()

    def grammar(self, script: str) -> str:
        return flagged(flags_in(script, self.flags)) + kind(self.kind)


def cyrillic_guesses() -> Iterator[Guess]:
    """A verb ends in -х. A capital marks a name, and foreign letters a loanword."""
    yield Guess(CYRILLIC_STEM @ (ANYTHING + _VOWEL + one_of(["х", "йх"])), "verb")

    foreign = letters("кфпщ") | letters("бвгджзлмнрстхцчш") + "е" | one_of(["ио", "ео", "еа"]) + "н"
    loans = CYRILLIC_STEM @ (ANYTHING + foreign + ANYTHING)
    names = (CYRILLIC_STEM - loans) @ (one_of(CAPITALS) + ANYTHING)
    yield Guess(loans, flags=("loan",))
    yield Guess(names, flags=("stable",))

    rest = pattern((CYRILLIC_STEM - loans - names).optimize())
    rows = table("endings", "ending flags")
    for row in sorted(rows, key=lambda row: -len(row["ending"])):
        named = row.items("flags", (*SOUND_FLAGS, *PLURAL_FLAGS))
        start = next((flag for flag in named if flag in PLURAL_FLAGS), "noun")
        ending = ANYTHING + row.required("ending")
        yield Guess(rest @ ending, start, sound_flags(row, named))
        rest = pattern((rest - ending).optimize())
    yield Guess(rest)


def traditional_guesses() -> Iterator[Guess]:
    """A verb ends in -qu or -kü."""
    yield Guess(_LETTERS + any_of("qu kü"), "verb")
    yield Guess(TRADITIONAL_STEM)


@cache
def guesses(script: str) -> list[Guess]:
    found = cyrillic_guesses() if script == "cyrillic" else traditional_guesses()
    return [guess._replace(stems=pattern(guess.stems.optimize())) for guess in found]


@cache
def quoted_stems() -> list[tuple[Pattern, Row]]:
    """Figures, abbreviations and Latin words, each with the model whose suffixes it takes.

    A figure follows the numeral that it ends in, and anything else its last vowel.
    """
    figures = sorted((row for row in models() if row["figure"]), key=lambda r: -len(r["figure"]))
    by_name = {row["cyrillic"]: row for row in models()}
    no_vowel = (one_of(QUOTABLE) - one_of("АУЯОЁӨЭҮауяоёөэүAUOauo")).star
    rest, found = QUOTED_STEM, []
    for ending, model in (
        *((text(row["figure"]), row) for row in figures),
        (one_of("AUau"), by_name["хуу"]),
        (one_of("Oo"), by_name["хороо"]),
        (one_of("АУЯауяAUau") + no_vowel, by_name["гал"]),
        (one_of("ОЁоёOo") + no_vowel, by_name["гол"]),
        (one_of("Өө") + no_vowel, by_name["хөл"]),
        (one_of("EIYeiy"), by_name["хүү"]),
        (text(""), by_name["гэм"]),
    ):
        found.append((pattern((rest @ (ANYTHING + ending)).optimize()), model))
        rest = pattern((rest - (ANYTHING + ending)).optimize())
    return found


def like(model: Row, script: str) -> str:
    """What follows quoted text that inflects like this row of models.tsv."""
    start = kind("figure" if model["figure"] else "noun")
    return LIKE + model[script] + flagged(model.items("flags")) + start


def quotation(script: str) -> Pattern:
    """Quoted text is kept, but traditional script spells an abbreviation letter by letter."""
    if script == "cyrillic":
        return insert(QUOTE) + ANYTHING
    letter = lookup(table("initials", "cyrillic traditional"), "cyrillic", "traditional")
    spelt_out = letter + (insert(INITIALS_DOT) + letter).plus
    return insert(QUOTE) + pattern((spelt_out | ANYTHING - ABBREVIATION).optimize())


def to_respell(stems: Pattern) -> Pattern:
    """Mark the stems for the spelling guesser, in small letters and piece by piece."""
    lower = mapping(zip(CAPITALS, SMALL, strict=True))
    letter = lower | one_of(SMALL + TRADITIONAL + SELECTORS + MVS)
    piece = insert(SPELL) + letter.plus + insert(SPELT)
    return stems @ (piece + (replace("-", " ") + piece).star)


@cache
def _letter_pairs() -> Pattern:
    model = {
        tuple(row["pairs"].split(" ")): (row.number("weight"), row.number("backoff"))
        for row in table("letter-pairs", "pairs weight backoff")
    }
    return pattern(ngrams.transducer(model, lambda pair: (pair[0], pair[1:].replace("_", " "))))


def guess_traditional() -> Stage:
    """Spell marked Cyrillic letters in traditional script, by an n-gram model of letter pairs."""
    return amid_text(delete(SPELL) + _letter_pairs() + delete(SPELT), SPELL + SPELT)


def guess_cyrillic() -> Stage:
    """Spell marked traditional letters in Cyrillic, by the same model read the other way."""
    inverse = pattern(_letter_pairs().copy().invert())
    return amid_text(delete(SPELL) + inverse + delete(SPELT), SPELL + SPELT)
