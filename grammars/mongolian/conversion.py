"""Conversion: keep a word's suffixes, and exchange its stem for the other script's."""

from functools import cache

import pynini

from fst.build import Pattern, Row, either, insert, mapping, one_of, replace, weighted
from fst.build.patterns import pattern
from fst.build.stage import stage

from . import features, guesser
from .analysis import OTHER_FLAG, quoted_lemmas, suffix_cost
from .entries import Entry, models
from .inventory import CLASSES, FLAGS, GUESSED, SUFFIXES
from .lexicon import (
    USERS_ENTRY,
    look_up,
    quoted,
    stem_of,
    traditional_stems,
    with_users_entries,
    words,
)
from .morphotactics import STEM_SYMBOL, suffix_sequences

# A stem that is not listed, on top of what the spelling guesser asks for its letters.
GUESSED_STEM = 4.0
# The least that a suffix costs, so that a listed word wins over its own parts.
LEAST_SUFFIX = 3.5
NAME = 1.0

TO_TRADITIONAL = ("cyrillic", "traditional")
TO_CYRILLIC = ("traditional", "cyrillic")

_ANY_STEM = (STEM_SYMBOL | FLAGS.any()).plus + CLASSES.any()


def weigh_suffixes() -> Pattern:
    """Keep the suffixes, at what each costs."""
    weights = features.learned()

    def cost(row: Row) -> float:
        is_derivation = row["gives"] in ("noun", "verb", "pl-d")
        least = row.number("weight") + LEAST_SUFFIX * bool(row["tags"]) * (1 + is_derivation)
        return max(suffix_cost(weights, row), least)

    weighed = (STEM_SYMBOL | FLAGS.any()).star + suffix_sequences(cost)
    return pattern(weighed.optimize())


@cache
def listed_stems(source: str, target: str) -> Pattern:
    """Exchange a listed stem, or quoted text. That keeps its model, which the writer chose."""

    def cost(rank: int, entry: Entry) -> float:
        # The rank only settles ties, in favour of the entry that is listed first.
        return features.BAND_COSTS[entry.band] + NAME * (entry.pos == "name") + rank / 2**15

    listed = mapping(
        (stem_of(entry, source), stem_of(entry, target), cost(rank, entry))
        for rank, entry in enumerate(words())
    )
    text = pattern(guesser.quotation(source).invert()) @ guesser.QUOTED_STEM @ quoted_lemmas()
    model = mapping((guesser.like(row, source), guesser.like(row, target)) for row in models())
    requoted = text @ (one_of(GUESSED).ques + guesser.quotation(target)) + model
    usual = pattern(pynini.project(quoted(source), "output")) | weighted(_ANY_STEM, OTHER_FLAG)
    quoted_stems = pattern(usual.optimize()) @ requoted
    return (listed | quoted_stems.optimize() | USERS_ENTRY) + SUFFIXES.any().star


@cache
def guessed_stems(source: str, target: str) -> Pattern:
    """Mark any stem for the spelling guesser."""
    guessed = either(
        *(
            guesser.to_respell(guess.stems) + replace(guess.grammar(source), guess.grammar(target))
            for guess in guesser.guesses(source)
        )
    )
    return weighted(insert(GUESSED) + guessed.optimize(), GUESSED_STEM) + SUFFIXES.any().star


def stem_to_traditional() -> Pattern:
    """Look a Cyrillic stem up, or mark it for the spelling guesser."""
    return listed_stems(*TO_TRADITIONAL) | guessed_stems(*TO_TRADITIONAL)


def stem_to_cyrillic() -> Pattern:
    """Look a traditional stem up, or mark it for the spelling guesser."""
    return listed_stems(*TO_CYRILLIC) | guessed_stems(*TO_CYRILLIC)


def lemma_to_traditional() -> Pattern:
    """Put a Cyrillic lemma into traditional script, with its flags and class."""
    return with_users_entries(pattern(stage(traditional_stems).fst))


def lemma_to_cyrillic() -> Pattern:
    """Put a traditional lemma into Cyrillic, with its flags and class."""
    return with_users_entries(look_up("traditional", "cyrillic"))
