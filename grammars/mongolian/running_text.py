"""Inflecting the marked words of a text: what a translation grammar needs from this one."""

from fst.build import Stage, compose, delete, mapping, rewrite, text
from fst.build.patterns import pattern
from fst.build.stage import StageLike, stage

from .cyrillic import cyrillic_spelling
from .entries import punctuation
from .guesser import guess_traditional
from .inventory import MARKS, SYMBOLS, amid_text
from .lexicon import cyrillic_stems, traditional_stems
from .morphotactics import morphotactics
from .romanisation import romanise
from .traditional import traditional_spelling

__all__ = ["MARKS", "SYMBOLS", "cyrillic_word", "inflection"]

WORD, END = MARKS["word"], MARKS["end"]


def cyrillic_word() -> Stage:
    """One `lemma+TAG+TAG` to the word in Cyrillic. A guessed stem costs lexicon.GUESS."""
    return compose(cyrillic_stems, morphotactics, cyrillic_spelling, optimize=False)


def inflection(script: str) -> list[StageLike]:
    """Steps that copy any text, and inflect each `lemma+TAG+TAG` that stands between the marks."""
    steps: dict[str, list[StageLike]] = {
        "cyrillic": [cyrillic_words],
        "traditional": [marked_stems, guess_traditional, traditional_words],
        "latin": [marked_stems, guess_traditional, traditional_words, romanised_text],
    }
    return steps[script]


def cyrillic_words() -> Stage:
    """Inflect each marked word in Cyrillic."""
    word = pattern(stage(cyrillic_word).fst)
    return amid_text(delete(WORD) + word + delete(END), WORD + END)


def marked_stems() -> Stage:
    """Put the lemma of each marked word into traditional script."""
    word = pattern(stage(traditional_stems).fst)
    return amid_text(text(WORD) + word + END, WORD + END)


def traditional_words() -> Stage:
    """Inflect each marked word in traditional script, and convert the punctuation between them."""
    word = delete(WORD) + compose(morphotactics, traditional_spelling).fst + delete(END)
    marks = punctuation()
    return amid_text(word | mapping(marks), WORD + END + "".join(marks))


def romanised_text() -> Stage:
    """Romanise, with the punctuation that Latin letters take."""
    whole = compose(romanise, rewrite(mapping(punctuation()).invert()))
    return Stage(whole.fst, whole.alphabet)
