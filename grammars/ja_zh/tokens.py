"""Analysed Japanese as the dictionary reads it: each lemma is followed by its category."""

from functools import cache

from fst import Rule
from fst.build import (
    START,
    UNLISTED,
    Builder,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    one_of,
    replace,
    rewrite,
    text,
    weighted,
)
from fst.build.builder import Keep
from fst.build.compiler import compile_built
from fst.build.stage import stage

from ..japanese.lemmatised import analysis, lemmatise, signs, suffix_tags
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


def homographs() -> Stage:
    """行った is a form of 行く after a goal, and of 行う elsewhere; ある may mean "a certain",
    and より "more".
    """
    unit, verb = text(MARKS["unit"]).ques, MARKS["kind:verb"]
    goal = signs().any("DAT DIR PURP LIM") + signs().any("TOP ADD").ques + unit + verb
    endings = signs().any("PST GER COND.PST CONC ALT AFTER PROG COMPL")
    adverb = MARKS["kind:adverb"] + "{}" + MARKS["cat:other"]
    certain = replace(verb + "ある" + MARKS["cat:verb"] + signs()["NPST"], adverb.format("或る"))
    than = [
        verb + "よる" + MARKS["cat:verb"] + signs()["INF"],
        signs()["CMPR"],
        adverb.format("より"),
    ]
    more = replace(one_of(than), adverb.format("もっと"))
    phrase_end = signs().any("NOM ACC TOP INS GEN COND") | "、" + MARKS["cat:sign"]
    clause_start = START | one_of("、。「") + MARKS["cat:sign"]
    owner = MARKS["cat:name"] + signs()["GEN"]
    return compose(
        rewrite("行" + replace("う", "く"), after=goal, before=MARKS["cat:verb"] + endings),
        rewrite(certain, after=(clause_start | owner) + unit, before=MARKS["unit"]),
        rewrite(replace(adverb.format("ある"), adverb.format("或る"))),
        rewrite(more, after=phrase_end + unit),
    )


def modified_objects() -> Stage:
    """A noun with a modifier is no part of a set phrase: 青い ネクタイをする."""
    modifier = signs().any("GEN ATTR NPST PST") + MARKS["unit"]
    noun = UNLISTED.plus + MARKS["cat:noun"]
    return rewrite(insert(MARKS["apart"]), after=modifier + noun, before=signs()["ACC"])


def lemmas() -> Stage:
    """Stems take their dictionary form and a category, and suffixes become their tags."""
    return compose(lemmatise(), categories(), homographs(), modified_objects())


def all_senses() -> Stage:
    """Asks the dictionary for every sense of a word, where it has several."""
    return rewrite(weighted(insert(MARKS["senses"]), -0.001), after=_word_end(), optional=True)


def _word_end() -> Pattern:
    return all_of("cat:") | signs().any(suffix_tags())


@cache
def japanese_steps() -> list[Stage | Keep]:
    return [step if isinstance(step, Keep) else stage(step) for step in (*analysis(), lemmas)]


@cache
def analyser() -> Rule:
    """The same steps, ready to run on the dictionary's own entries."""
    builder = Builder()
    builder.cascade("lemmas", *japanese_steps())
    return compile_built(builder)["lemmas"]
