"""Analysed Japanese as the translation grammars read it.

手紙を書かせた。 becomes <|><pos:N>手紙<ACC><|><pos:V>書く<CAUS><PST><pos:PUNCT>。: a break before
each bunsetsu, a part of speech before each lemma or sign, and the suffixes as tags alone.
"""

from functools import cache, reduce

from fst.build import (
    KEEP_BEST_WITH_INPUT,
    UNLISTED,
    Pattern,
    Symbols,
    delete,
    either,
    insert,
    mapping,
    one_of,
    text,
)
from fst.build.builder import Keep
from fst.build.patterns import pattern
from fst.build.stage import StageLike

from .grammar import analysis_stages, neighbours, words
from .morphemes import suffixes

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
    classes, labels = analysis_stages().classes, analysis_stages().labels
    letter = UNLISTED | one_of("".join(morpheme.ending for morpheme in classes))

    # What is written first, how many letters go at each end, and what is added; a suffix loses all.
    by_treatment: dict[tuple[str, int, int | None, str], list[tuple[str, str]]] = {}
    for m in classes:
        if m.role in ("stem", "symbol"):
            treatment: tuple[str, int, int | None, str] = (
                signs()[f"pos:{m.tag}"],
                m.skip,
                m.cut,
                m.ending,
            )
        else:
            # A suffix that implies a verb (勉強できる) supplies it.
            implied = signs()["pos:V"] + m.ending if m.ending else ""
            treatment = implied + "".join(signs()[tag] for tag in m.tag.split("+")), 0, None, ""
        by_treatment.setdefault(treatment, []).extend(
            [(labels[m.name], ""), (labels[f"^{m.name}"], signs()["|"])]
        )

    def cut(count: int) -> Pattern:
        return reduce(Pattern.__add__, [delete(letter)] * count, text(""))

    gone = delete(letter).star
    suffix_paths, stem_paths = [], []
    for (head, skip, cuts, ending), labelled in by_treatment.items():
        if cuts is None:
            suffix_paths.append(mapping(labelled) + insert(head))
        else:
            stem_paths.append(
                mapping(labelled)
                + insert(head)
                + cut(skip)
                + letter.star
                + cut(cuts)
                + insert(ending)
            )
    return pattern((either(*suffix_paths) + gone | either(*stem_paths)).star.optimize())
