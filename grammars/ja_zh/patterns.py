"""Pattern matching: every pattern of a key word is tried, and those with the wrong head fail."""

import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    Row,
    Stage,
    compose,
    delete,
    either,
    insert,
    mapping,
    one_of,
    text,
    track,
    weighted,
)
from fst.build.arrays import Arrays

from .inventory import HEAD_PLACES, conditions, keys, noun_heads, noun_keys, predicate_heads
from .notation import PATTERN_COST, pattern_rows, replacements, structure
from .symbols import ABBREVIATIONS, MARKS, any_of, classed, marks


def noun_patterns() -> Stage:
    """Each key word that depends on a noun becomes any pattern that its dependent fits."""
    return _table(of_nouns=True)


def clause_patterns() -> Stage:
    """Each other key word becomes any pattern that its dependent fits."""
    return _table(of_nouns=False)


def structures() -> Stage:
    """Each pattern writes its Chinese structure, and the brackets are spelled out."""
    spelled = {MARKS[name]: marks(long) for name, long in ABBREVIATIONS.items()}
    spelled[MARKS["start:adverbial"]] = marks("( shift:stay")
    spelled[MARKS["@predicate"]] = marks("( shift:stay @predicate")
    for row in pattern_rows():
        spelled[_symbol(row)] = _symbol(row) + structure(row, MARKS)
    others = {symbol for long in spelled.values() for symbol in long} - spelled.keys()
    return compose(either(mapping(spelled), one_of(others), UNLISTED).star.optimize())


def _symbol(row: Row) -> str:
    return MARKS[f"pattern:{row.line}"]


def _table(of_nouns: bool) -> Stage:
    choices: list[tuple[str, str, float]] = []
    for row in pattern_rows():
        if found := list(replacements(row, _symbol(row), MARKS, of_nouns)):
            track(row, writes=_symbol(row))
            choices += found
    unmatched = marks("if:any pattern:none")
    for name in keys():
        symbol, is_later = MARKS[f"key:{name}"], of_nouns and name not in noun_keys()
        choices.append((symbol, symbol if is_later else unmatched, PATTERN_COST + 1))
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
    nouns = classed("noun")
    unasked = delete(MARKS["if:any"]) | any_of("key:", keys())
    # On the way to the head, nouns may pass that have no key word: 中国の 伝統 文化.
    passing = ((nouns.star + UNLISTED) | (UNLISTED + unasked.plus)).star + nouns.star
    waits = either(
        *(delete(MARKS[f"if:{name}"]) + passing + classed(name) for name in noun_heads())
    )
    free = UNLISTED | nouns | unasked | MARKS["sentence"]
    return compose(pynini.optimize((free | (waits.plus + unasked)).star))


def predicate_conditions() -> Stage:
    """A phrase's pattern holds if the next predicate has the class or feature it asks for.

    One predicate can be asked for one class or feature, and for the groups that it lies in.
    """
    start, end = MARKS["@predicate"], MARKS[")"]
    labels = either(*map(_members, predicate_heads()))
    within = UNLISTED | labels | delete(MARKS["if:any"])
    waits = []
    for name in predicate_heads():
        implied = [other for other in predicate_heads() if _implies(name, other)]
        asked = delete(any_of("if:", implied))
        wider = (delete(any_of("if:", set(implied) - {name})) + (within | end).star).star
        phrases = wider + delete(MARKS[f"if:{name}"]) + (within | end | asked).star
        waits.append(phrases + start + within.star + _members(name))
    free = within | start | end | MARKS["sentence"]
    return compose(pynini.optimize(either(free, *waits).star))


def _implies(name: str, other: str) -> bool:
    if other in (name, "predicate"):
        return True
    return {name, other} <= conditions().keys() and {*conditions()[name]} <= {*conditions()[other]}


def _members(name: str) -> Pattern:
    if name not in HEAD_PLACES:
        return classed(name)
    # A user's pattern has been spelled out already.
    place = MARKS[f"@{name}"]
    return one_of([place, *(_symbol(r) for r in pattern_rows() if place in structure(r, MARKS))])
