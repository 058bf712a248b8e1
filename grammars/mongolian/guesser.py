"""What is assumed of a stem that the lexicon lacks: how it inflects, and its other spelling."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from fst.build import (
    Pattern,
    Stage,
    delete,
    either,
    insert,
    mapping,
    one_of,
    replace,
    text,
)
from fst.build.patterns import pattern

from . import ngrams
from .entries import PLURAL_FLAGS, SOUND_FLAGS, models, table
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
CYRILLIC_STEM = (_WORD + ("-" + _WORD).star) @ (ANYTHING + _VOWEL + ANYTHING)
ABBREVIATION = one_of(CAPITALS) + one_of(CAPITALS).plus
_LETTERS = one_of(TRADITIONAL) + one_of(TRADITIONAL + SELECTORS).star
TRADITIONAL_STEM = _LETTERS + (MVS + any_of("a e")).ques


class Guess(NamedTuple):
    """Any of the `stems` is taken to have these flags and this class."""

    stems: Pattern
    grammar: str


def cyrillic_guesses() -> Iterator[Guess]:
    """A verb ends in -х. A capital marks a name, and foreign letters a loanword."""
    yield Guess(CYRILLIC_STEM @ (ANYTHING + _VOWEL + one_of(["х", "йх"])), kind("verb"))

    foreign = letters("кфпщ") | letters("бвгджзлмнрстхцчш") + "е" | one_of(["ио", "ео", "еа"]) + "н"
    loans = CYRILLIC_STEM @ (ANYTHING + foreign + ANYTHING)
    names = (CYRILLIC_STEM - loans) @ (one_of(CAPITALS) + ANYTHING)
    yield Guess(loans, flagged(["loan"]) + kind("noun"))
    yield Guess(names, flagged(["stable"]) + kind("noun"))

    rest = pattern((CYRILLIC_STEM - loans - names).optimize())
    rows = table("endings", "ending flags")
    for row in sorted(rows, key=lambda row: -len(row["ending"])):
        named = row.items("flags", (*SOUND_FLAGS, *PLURAL_FLAGS))
        start = next((flag for flag in named if flag in PLURAL_FLAGS), "noun")
        ending = ANYTHING + row.required("ending")
        yield Guess(rest @ ending, flagged(f for f in SOUND_FLAGS if f in named) + kind(start))
        rest = pattern((rest - ending).optimize())
    yield Guess(rest, kind("noun"))


def traditional_guesses() -> Iterator[Guess]:
    anything = one_of(TRADITIONAL + SELECTORS + MVS).star
    yield Guess(_LETTERS + any_of("qu kü"), kind("verb"))
    yield Guess(pattern((TRADITIONAL_STEM @ anything).optimize()), kind("noun"))


@cache
def quoted_stems() -> list[tuple[Pattern, str, str]]:
    """Figures, abbreviations and Latin words, each with the model and class that it takes.

    A figure follows the numeral that it ends in, and anything else its last vowel.
    """
    rest = pattern((one_of(QUOTABLE).plus - CYRILLIC_STEM).optimize())
    chosen = [
        (ANYTHING + row["figure"], str(row.line), "figure")
        for row in sorted(models(), key=lambda row: -len(row["figure"]))
        if row["figure"]
    ]
    by_name = {row["cyrillic"]: str(row.line) for row in models()}
    after_last_vowel = (one_of(QUOTABLE) - one_of("АУЯОЁӨЭҮауяоёөэүAUOauo")).star
    for ending, model in (
        (one_of("AUau"), "хуу"),
        (one_of("Oo"), "хороо"),
        (one_of("АУЯауяAUau") + after_last_vowel, "гал"),
        (one_of("ОЁоёOo") + after_last_vowel, "гол"),
        (one_of("Өө") + after_last_vowel, "хөл"),
        (one_of("EIYeiy"), "хүү"),
        (text(""), "гэм"),
    ):
        chosen.append((ANYTHING + ending, by_name[model], "noun"))
    found = []
    for stems, line, start in chosen:
        found.append((pattern((rest @ stems).optimize()), line, start))
        rest = pattern((rest - stems).optimize())
    return found


def like(line: str, script: str, start: str = "noun") -> str:
    """What follows quoted text that inflects like the model on this line of models.tsv."""
    row = next(row for row in models() if str(row.line) == line)
    return LIKE + row[script] + flagged(row.items("flags")) + kind(start)


def initials() -> Pattern:
    """Traditional script spells an abbreviation letter by letter, and keeps other quoted text."""
    rows = table("initials", "cyrillic traditional")
    letter = mapping((row["cyrillic"], row["traditional"]) for row in rows)
    spelt_out = letter + (insert(INITIALS_DOT) + letter).plus
    return pattern((spelt_out | one_of(QUOTABLE).plus - ABBREVIATION).optimize())


def quoted(script: str) -> Pattern:
    """Quoted text as a Cyrillic text has it, to the stem that the spelling rules of `script` take."""
    spelling = initials() if script == "traditional" else ANYTHING
    return insert(QUOTE) + either(
        *(
            stems @ spelling + insert(like(line, script, start))
            for stems, line, start in quoted_stems()
        )
    )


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
