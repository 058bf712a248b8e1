"""Pattern matching: every pattern of a key word is tried, and those with the wrong head fail."""

import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    one_of,
    text,
    track,
    weighted,
)
from fst.build.arrays import Arrays

from .inventory import HEAD_PLACES, conditions, keys, noun_heads, predicate_heads
from .notation import PATTERN_COST, pattern_rows, replacements
from .symbols import MARKS, any_of, marks


def patterns() -> Stage:
    """Each key word becomes the structure of a pattern that its dependent fits."""
    choices: list[tuple[str, str, float]] = []
    for row in pattern_rows():
        name = f"pattern:{row.line}"
        track(row, writes=MARKS[name])
        choices += replacements(row, name, MARKS)
    unmatched = marks("if:any pattern:none")
    choices += [(MARKS[f"key:{key}"], unmatched, PATTERN_COST + 1) for key in keys()]
    table = either(*(_replacement(*choice) for choice in choices)).optimize()
    others = Arrays.of(table).labels() - {ord(MARKS[f"key:{key}"]) for key in keys()}
    return compose(pynini.optimize((table | one_of(map(chr, others)) | UNLISTED).star))


def _replacement(old: str, new: str, weight: float) -> Pattern:
    """The dependent's class is copied, and nothing else is written until the key has been read."""
    label = old[0] if old[0] == new[0] else ""
    return (
        text(label)
        + delete(old.removeprefix(label))
        + weighted(insert(new.removeprefix(label)), weight)
    )


def noun_conditions() -> Stage:
    """A noun's pattern holds if the next noun that has a key word is of the class it asks for."""
    nouns = any_of("class:", conditions()["noun"])
    unasked = any_of("if:", ["any", *predicate_heads()])
    # On the way to the head, nouns may pass that have no key word: 中国の 伝統 文化.
    passing = (nouns.star + UNLISTED) | (UNLISTED + unasked)
    waits = either(
        *(MARKS[f"if:{name}"] + passing.star + nouns.star + _members(name) for name in noun_heads())
    )
    free = UNLISTED | nouns | unasked | MARKS["sentence"]
    return compose(pynini.optimize((free | (waits.plus + unasked)).star))


def predicate_conditions() -> Stage:
    """A phrase's pattern holds if the next predicate has the class or feature it asks for.

    One predicate can be asked for one class or feature, and for the groups that it lies in.
    """
    start, end = MARKS["@predicate"], MARKS[")"]
    labels = either(*map(_members, predicate_heads()))
    within = UNLISTED | labels
    waits = []
    for name in predicate_heads():
        asked = any_of("if:", [other for other in predicate_heads() if _implies(name, other)])
        phrases = asked + (within | end | asked).star
        waits.append(phrases + start + within.star + _members(name))
    free = within | start | end | MARKS["sentence"]
    return compose(pynini.optimize(either(free, *waits).star))


def _implies(name: str, other: str) -> bool:
    if other in (name, "predicate"):
        return True
    return {name, other} <= conditions().keys() and {*conditions()[name]} <= {*conditions()[other]}


def _members(name: str) -> Pattern:
    return text(MARKS[f"@{name}"]) if name in HEAD_PLACES else any_of("class:", conditions()[name])
