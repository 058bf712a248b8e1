"""Which suffix may follow which: the automaton that suffixes.tsv describes.

A row leads from each class of `after` to the class `gives`. A row with neither tags nor a form
lets one class go on as another. A weight marks a variant, which is understood but not preferred.
"""

from collections.abc import Callable, Iterable, Iterator

import pynini
from pywrapfst import Arc

from fst.build import Pattern, Row, delete, either, mapping, one_of, replace, track
from fst.build.patterns import pattern

from .entries import FLAG_GROUPS, FLAGS_OF_NOUNS, FLAGS_OF_VERBS, flags_in, models
from .inventory import (
    CLASSES,
    FLAGS,
    INITIALS_DOT,
    JOIN,
    LIKE,
    MVS,
    QUOTABLE,
    QUOTE,
    SELECTORS,
    SOUNDS,
    SUFFIX_ROWS,
    SUFFIXES,
    TAGS,
    TRADITIONAL,
    VERB_JOIN,
    flagged,
    in_a_row,
    kind,
)

VERBAL = {"verb", "voiced", "aspect"}
STEM_SYMBOL = one_of([*QUOTABLE, *TRADITIONAL, *SELECTORS, MVS, INITIALS_DOT, " ", QUOTE, LIKE])


def suffix_symbol(row: Row) -> str:
    return SUFFIXES[f"{row['tags']}@{row.line}"] if row["cyrillic"] else ""


def endings(cost: Callable[[Row], float] = lambda row: row.number("weight")) -> Pattern:
    """A class and the tags that may follow it, to that class and their suffixes."""
    machine = pynini.Fst()
    start = machine.add_state()
    states = {symbol: machine.add_state() for symbol in CLASSES.values()}
    machine.set_start(start).set_final(states[kind("end")])
    for symbol, state in states.items():
        machine.add_arc(start, Arc(ord(symbol), ord(symbol), 0, state))
    for row in SUFFIX_ROWS:
        *leading, last = [ord(TAGS[tag]) for tag in row.items("tags", separator="+")] or [0]
        suffix = ord(suffix_symbol(row) or "\0")
        for name in row.items("after"):
            state = states[kind(name)]
            for label in leading:
                machine.add_arc(state, Arc(label, 0, 0, state := machine.add_state()))
            machine.add_arc(state, Arc(last, suffix, cost(row), states[kind(row["gives"])]))
    return pattern(machine.optimize())


def read_tags(names: Iterable[str] = TAGS) -> Pattern:
    """One +TAG to its symbol. Writing it at once keeps compositions small: no tag is half read."""
    return pattern(either(*(replace(f"+{n}", TAGS[n]) for n in sorted(names))).optimize())


def morphotactics() -> Pattern:
    """Tags become suffixes, in the orders that the language allows."""
    for row in SUFFIX_ROWS:
        if suffix := suffix_symbol(row):
            track(row, writes=suffix)
    return (STEM_SYMBOL | FLAGS.any()).star + endings()


def suffix_sequences(cost: Callable[[Row], float] = lambda row: 0) -> Pattern:
    """A class and any suffixes that may follow it."""
    return pattern(pynini.project(endings(cost), "output").optimize())


def underlying_forms(
    stem: Pattern,
    quoted: Pattern,
    infinitive: Pattern,
    column: str,
    spell: Callable[[str], str] = str,
) -> Pattern:
    """A lemma with its suffixes written out from `column`. A verb loses its `infinitive` ending."""

    verb_join = VERB_JOIN if column == "cyrillic" else JOIN

    def forms() -> Iterator[tuple[str, str]]:
        for row in SUFFIX_ROWS:
            if suffix := suffix_symbol(row):
                join = verb_join if VERBAL & set(row.items("after")) else JOIN
                form = spell(row.required(column).replace("_", " ").replace("0", ""))
                yield suffix, join + "".join(JOIN if c == "+" else SOUNDS.get(c, c) for c in form)

    sequences, written = suffix_sequences(), mapping(forms()).star

    def suffixes(classes: Pattern) -> Pattern:
        return sequences @ (delete(classes) + written)

    def flags(allowed: frozenset[str]) -> Pattern:
        groups = (flags_in(column, allowed.intersection(group)) for group in FLAG_GROUPS)
        return in_a_row(FLAGS.any(group) | "" for group in groups)

    verbal = one_of(map(kind, VERBAL))
    model = one_of(row[column] + flagged(row.items("flags")) for row in models())
    whole = either(
        stem + delete(infinitive) + flags(FLAGS_OF_VERBS) + suffixes(verbal),
        stem + flags(FLAGS_OF_NOUNS) + suffixes(CLASSES.any() - verbal),
        QUOTE + quoted + LIKE + model + suffixes(one_of([kind("noun"), kind("figure")])),
    )
    return pattern(whole.optimize())
