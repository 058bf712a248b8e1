"""Analysed Japanese as the translation grammars read it.

手紙を書かせた。 becomes <|><pos:N>手紙<ACC><|><pos:V>書く<CAUS><PST><pos:PUNCT>。: a break before
each bunsetsu, a part of speech before each lemma or sign, and the suffixes as tags alone.
"""

from functools import cache

from fst.build import (
    KEEP_BEST_WITH_INPUT,
    UNLISTED,
    Pattern,
    Symbols,
    delete,
    either,
    insert,
    one_of,
    replace,
    text,
)
from fst.build.builder import Keep
from fst.build.stage import StageLike

from .grammar import analyser, neighbours, words
from .morphemes import Morpheme, suffixes

PARTS_OF_SPEECH = (
    "N", "PROPN", "PRON", "NUM", "CLF", "SUFF", "PREF", "ADJN", "V", "ADJ", "ADV", "DET", "CONJ",
    "INTJ", "PUNCT", "SYM", "SPACE",
)  # fmt: skip


@cache
def suffix_tags() -> list[str]:
    return list(dict.fromkeys(tag for suffix in suffixes() for tag in suffix.tag.split("+")))


@cache
def signs() -> Symbols:
    """The break "|", each part of speech as "pos:N", and the suffixes' tags."""
    return Symbols(["|", *(f"pos:{name}" for name in PARTS_OF_SPEECH), *suffix_tags()], block=25)


def analysis() -> list[StageLike | Keep]:
    """The steps that come before `lemmatise`."""
    return [words, neighbours, KEEP_BEST_WITH_INPUT]


def lemmatise() -> Pattern:
    """Stems take their dictionary form, and suffixes become their tags."""
    classes, labels = analyser().classes, analyser().labels
    letter = UNLISTED | one_of("".join(morpheme.ending for morpheme in classes))

    def body(morpheme: Morpheme) -> Pattern:
        if morpheme.role in ("stem", "symbol"):
            cut = sum([delete(letter)] * morpheme.cut, text(""))
            kept = sum([delete(letter)] * morpheme.skip, text("")) + letter.star + cut
            return insert(signs()[f"pos:{morpheme.tag}"]) + kept + insert(morpheme.ending)
        # A suffix that implies a verb (勉強できる) supplies it.
        implied = signs()["pos:V"] + morpheme.ending if morpheme.ending else ""
        tags = "".join(signs()[tag] for tag in morpheme.tag.split("+"))
        return insert(implied + tags) + delete(letter).star

    def label(morpheme: Morpheme) -> Pattern:
        return delete(labels[morpheme.name]) | replace(labels[f"^{morpheme.name}"], signs()["|"])

    return either(*(label(morpheme) + body(morpheme) for morpheme in classes)).star
