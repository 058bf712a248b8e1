"""Running text to morphemes and bunsetsu: a lattice of words, then a bigram of their classes."""

import dataclasses
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    Symbols,
    compose,
    delete,
    either,
    forbid,
    insert,
    one_of,
    read_table,
    rewrite,
    track,
    weighted,
)
from fst.build.arrays import Arrays
from fst.build.lexicon import bigram, word_lattice
from fst.runtime.far import FIRST_PRIVATE

from .automaton import Automaton, separator
from .inventory import DIGITS, HIRAGANA, KATAKANA, LETTERS, SIGNS, SPACES, TABLES
from .morphemes import Morpheme, conjugations, suffixes, symbols
from .sounds import SOUND_RULES
from .stems import Stem, class_like, stems, unknown_class
from .weights import BREAK, JOIN, Learned, pair_weights

# A character that is such a word by itself needs no guess beside it.
_PLAIN_NOUNS = ("noun", "verbal-noun")


class AnalysisStages:
    """The stages of analysis, for given learned weights."""

    def __init__(self, learned: Learned) -> None:
        self._learned = learned
        self.stems = [self._adjusted(stem) for stem in stems()]
        self.user_classes = {
            row["class"]: class_like(row["like"], row["class"] if row["ending"] else "")
            for row in read_table(TABLES / "user-classes.tsv", ["class", "ending", "like"])
            if row["like"]
        }
        self._unknown = list(self._unknown_words())
        self._suffixes = [suffix for suffix in suffixes() if suffix.use != "generation"]
        self._stem_classes = sorted(
            {
                *({stem.morpheme.name: stem.morpheme for stem in self.stems}.values()),
                *self.user_classes.values(),
                *(morpheme for _, morpheme in self._unknown),
            },
            key=lambda morpheme: morpheme.name,
        )
        # Those that can start a word come first, so that the bigram's arcs are consecutive.
        everything = [*self._stem_classes, *symbols(), *self._suffixes]
        self.classes = sorted(everything, key=lambda morpheme: morpheme.is_bound)
        names = [morpheme.name for morpheme in self.classes]
        # A label says its class, and with ^ that a bunsetsu starts there.
        self.labels = Symbols([*names, *(f"^{name}" for name in names)], block=1)
        self._keys = Symbols([f"key:{m.name}" for m in self._stem_classes], block=6)

    def words(self) -> Stage:
        """Every way to read the text as stems, suffixes and signs: a label at the end of each."""
        entries = [(s.written, self._key(s.morpheme), s.cost) for s in self.stems]
        entries += [(self.labels[m.name], self._key(m), 0.0) for m in self.user_classes.values()]
        for morpheme in self.classes:
            if morpheme.row:
                track(morpheme.row, writes=self.labels[morpheme.name])
        return compose(word_lattice(entries, self._endings()))

    def neighbours(self) -> pynini.Fst:
        """Weighs each pair of morphemes, and decides whether a bunsetsu starts between them."""
        weights = pair_weights(self.classes, self._learned.pairs)
        first = ord(self.labels[self.classes[0].name])
        breaks = weights[:, :, BREAK] < weights[:, :, JOIN]
        outputs = first + np.arange(len(weights)) + len(self.classes) * breaks
        return bigram(first, weights.min(axis=2), outputs)

    def _key(self, morpheme: Morpheme) -> str:
        return self._keys[f"key:{morpheme.name}"]

    def _adjusted(self, stem: Stem) -> Stem:
        key = stem.written, stem.morpheme.name
        if key in self._learned.distinct:
            stem = stem._replace(morpheme=distinct_class(stem.written, stem.morpheme))
        if key in self._learned.words:
            stem = stem._replace(cost=stem.cost + self._learned.words[key])
        return stem

    @cached_property
    def _inflections(self) -> pynini.Fst:
        """Reads a stem's key or a free suffix, and then the kana of any bound suffixes."""
        automaton = Automaton()
        for morpheme in self._stem_classes:
            final = conjugations()[morpheme.conjugation].final if morpheme.conjugation else ""
            writes = self._key(morpheme) + final + separator(morpheme) + self.labels[morpheme.name]
            automaton.connect([""], morpheme.yields, "", writes)
        automaton.add_suffixes(self._suffixes, lambda m: self.labels[m.name], starts_word=True)
        underlying = automaton.fst.project("output").optimize()
        # The negative of ある has no trace of the stem, and is analysed as the adjective ない.
        aru = [m for m in self._stem_classes if m.conjugation == "aru"]
        traceless = forbid(one_of(self._key(m) + self.labels[m.name] for m in aru))
        spelled = compose(underlying, *SOUND_RULES, rewrite(delete(one_of("-="))), traceless).fst
        arrays = Arrays.of(pynini.project(spelled, "output").optimize())
        arcs = arrays.arcs.copy()
        is_label = (arcs["input"] >= FIRST_PRIVATE) & (arrays.sources != arrays.start)
        arcs["input"][is_label] = 0
        arcs["output"][~is_label] = 0
        return arrays._replace(arcs=arcs).to_fst()

    def _endings(self) -> pynini.Fst:
        def ending_of(morpheme: Morpheme) -> Pattern:
            keyed = Arrays.of(self._inflections)
            (arc,) = keyed.arcs[keyed.arcs["input"] == ord(self._key(morpheme))]
            rest = keyed._replace(start=int(arc["next"])).to_fst().connect()
            return weighted(rest, float(arc["weight"]))

        others = [shape + ending_of(morpheme) for shape, morpheme in self._unknown]
        for sign in symbols():
            shape = one_of(sign.spellings)
            shape = shape.plus if sign.yields in ("space", "stop") else shape
            others.append(weighted(delete(shape), sign.cost) + insert(self.labels[sign.name]))
        # Unknown words are kept out of the optimised part, where their loops would multiply it.
        return pynini.rmepsilon(either(self._inflections, either(*others).optimize()))

    def _unknown_words(self) -> Iterator[tuple[Pattern, Morpheme]]:
        """By the class of their characters; and verbs by their endings: ググった, エモい."""
        spelled = {character for stem in self.stems for character in stem.written}
        spelled |= {c for suffix in suffixes() for s in suffix.spellings for c in s if c < "\uffff"}
        rest = spelled - set(HIRAGANA + KATAKANA + DIGITS + LETTERS + SIGNS + SPACES)
        rest -= {stem.written for stem in self.stems if stem.morpheme.general in _PLAIN_NOUNS}
        katakana = one_of(KATAKANA) + weighted(one_of(KATAKANA), 0.2).star
        latin = one_of(LETTERS) + one_of(LETTERS + DIGITS).star
        figure = one_of(DIGITS).plus + (one_of(".,．，") + one_of(DIGITS).plus).star
        for name, shape, cost, like, conjugation in (
            ("kanji", one_of(rest) | UNLISTED, 11.0, "学校:一般", ""),
            ("hiragana", one_of(HIRAGANA), 13.0, "学校:一般", ""),
            ("katakana", katakana, 8.0, "学校:一般", ""),
            ("latin", latin, 4.0, "富士通:組織", ""),
            ("figure", figure, 1.0, "１:数", ""),
            ("verb", one_of(KATAKANA) + katakana | latin, 10.0, "取る:基本形", "r"),
            ("adjective", one_of(KATAKANA) + katakana, 10.0, "高い:基本形", "adjective"),
        ):
            yield weighted(delete(shape), cost), unknown_class(name, like, conjugation)


def distinct_class(written: str, morpheme: Morpheme) -> Morpheme:
    """The class of its own that a word gets when bunsetsu treat it unlike its kind."""
    return dataclasses.replace(morpheme, name=f"{written}@{morpheme.name}")
