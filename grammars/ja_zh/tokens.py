"""Analysed Japanese as the dictionary reads it: each lemma is followed by its category."""

from functools import cache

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
    text,
)
from fst.build.builder import Keep
from fst.build.compiler import compile_built
from fst.build.stage import stage

from ..japanese.lemmatised import analysis, lemmatise, signs, suffix_tags
from .inventory import CATEGORIES
from .symbols import MARKS

# Chinese has no forms for these.
_POLITENESS = ("POL", "HON", "HUM")


def categories() -> Pattern:
    """A lemma's category goes behind it, where it also shows that the lemma has ended."""
    lemmas = (
        delete(signs().any(f"pos:{name}" for name in names))
        + UNLISTED.star
        + insert(MARKS[f"cat:{category}"])
        for category, names in CATEGORIES.items()
    )
    suffixes = signs().any(tag for tag in suffix_tags() if tag not in _POLITENESS)
    unit = replace(signs()["|"], MARKS["unit"])
    return either(*lemmas, suffixes, delete(signs().any(_POLITENESS)), unit).star


def homographs() -> Stage:
    """行った and 行って are forms of 行く after a goal, and of 行う elsewhere."""
    goal = signs().any("DAT DIR PURP LIM") + signs().any("TOP ADD").ques + text(MARKS["unit"]).ques
    endings = signs().any("PST GER COND.PST CONC ALT AFTER PROG COMPL")
    return rewrite("行" + replace("う", "く"), after=goal, before=MARKS["cat:verb"] + endings)


def lemmas() -> Stage:
    """Stems take their dictionary form and a category, and suffixes become their tags."""
    return compose(lemmatise(), categories(), homographs())


@cache
def japanese_steps() -> list[Stage | Keep]:
    return [step if isinstance(step, Keep) else stage(step) for step in (*analysis(), lemmas)]


@cache
def analyser() -> Rule:
    """The same steps, ready to run on the dictionary's own entries."""
    builder = Builder()
    builder.cascade("lemmas", *japanese_steps())
    return compile_built(builder)["lemmas"]
