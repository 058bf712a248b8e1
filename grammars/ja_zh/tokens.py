"""Analysed Japanese as the dictionary reads it: each lemma is followed by its category."""

from functools import cache

import pynini

from fst import Rule
from fst.build import (
    UNLISTED,
    Builder,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    replace,
    rewrite,
    weighted,
)
from fst.build.arrays import Arrays
from fst.build.builder import Keep
from fst.build.compiler import compile_built
from fst.build.stage import stage
from fst.runtime.far import OTHER

from ..japanese.lemmatised import analysis, lemmatise, signs, suffix_tags
from .homographs import homographs
from .inventory import CATEGORIES, UNLIKE_NOUNS
from .symbols import MARKS, all_of

# Chinese has no forms for these.
_POLITENESS = ("POL", "HON", "HUM")


def categories() -> Pattern:
    """A lemma's category goes behind it, where it also shows that the lemma has ended.

    What is no noun is also marked in front, so that the dictionary need make only one guess.
    """
    fronts = {category: MARKS[f"kind:{kind}"] for category, kind in UNLIKE_NOUNS.items()}
    lemmas = (
        replace(signs().any(f"pos:{name}" for name in names), fronts.get(category, ""))
        + UNLISTED.star
        + insert(MARKS[f"cat:{category}"])
        for category, names in CATEGORIES.items()
    )
    suffixes = signs().any(tag for tag in suffix_tags() if tag not in _POLITENESS)
    unit = replace(signs()["|"], MARKS["unit"])
    return either(*lemmas, suffixes, delete(signs().any(_POLITENESS)), unit).star


def lemmas() -> Stage:
    """Stems take their dictionary form and a category, and suffixes become their tags."""
    first, second = stage(lemmatise()), compose(categories(), homographs())
    alphabet = first.alphabet | second.alphabet
    left, right = (
        Arrays.of(part.fst).spelled_out(OTHER, alphabet - part.alphabet).to_fst()
        for part in (first, second)
    )
    # A token is finished before the next label is read, or each label would have its own copy of
    # the states that finish it. `compose` does it the other way round.
    whole = pynini.compose(left.arcsort("olabel"), right, compose_filter="alt_sequence")
    return Stage(whole.optimize(), alphabet)


def all_senses() -> Stage:
    """Asks the dictionary for every sense of a word, where it has several."""
    last = all_of("cat:") | signs().any(suffix_tags())
    return rewrite(weighted(insert(MARKS["senses"]), -0.001), before=last, optional=True)


@cache
def japanese_steps() -> list[Stage | Keep]:
    return [step if isinstance(step, Keep) else stage(step) for step in (*analysis(), lemmas)]


@cache
def analyser() -> Rule:
    """The same steps, ready to run on the dictionary's own entries."""
    builder = Builder()
    builder.cascade("lemmas", *japanese_steps())
    return compile_built(builder)["lemmas"]
