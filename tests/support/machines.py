"""Small transducers for tests, and what pynini makes of them."""

from pathlib import Path

import pynini
from hypothesis import strategies as st

import fst
from fst.build import Builder
from fst.build.compiler import compile_built

INFINITY = float("inf")


def machine(arcs, finals, start=0):
    """From arcs (source, input, output, weight, target). A label is a character, or "" for ε."""
    made = pynini.Fst()
    made.add_states(1 + max([start, *finals, *(a[0] for a in arcs), *(a[4] for a in arcs)]))
    made.set_start(start)
    for source, read, written, weight, target in arcs:
        made.add_arc(source, pynini.Arc(ord(read or "\0"), ord(written or "\0"), weight, target))
    for state, weight in finals.items():
        made.set_final(state, weight)
    return made


@st.composite
def transducers(draw, letters="abж", most_states=4, weights=(0, 0, 1, 2, 0.5)):
    """With epsilon cycles and negative weights, but no negative cycle with an empty side.

    Such arcs get their negative weights from potentials, which cancel round any cycle.
    """
    count = draw(st.integers(1, most_states))
    state, label = st.integers(0, count - 1), st.sampled_from(["", *letters])
    weight = st.sampled_from(weights)
    potential = [draw(weight) for _ in range(count)]
    arc = st.tuples(state, label, label, weight, state)
    arcs = [
        (source, read, written, cost + potential[source] - potential[target], target)
        for source, read, written, cost, target in draw(st.lists(arc, min_size=3, max_size=14))
    ]
    finals = draw(st.dictionaries(state, weight.map(lambda w: -w), min_size=1))
    return machine(arcs, finals, draw(state))


def rule_of(*stages, **options):
    """A lazily composed rule."""
    builder = Builder()
    builder.cascade("rule", *stages, **options)
    return compile_built(builder)["rule"]


def composed_rule(*stages, **options):
    builder = Builder()
    builder.rule("rule", *stages, **options)
    return compile_built(builder)["rule"]


def saved(folder, transducer, name="rule", token_type=None):
    path = Path(folder, f"{name}.fst")
    path.write_bytes(transducer.write_to_string())
    return fst.load(path, token_type)[name]


def accep(text, token_type="utf8"):
    return pynini.accep(pynini.escape(text), token_type=token_type)


def reference_lattice(stages, text, token_type="utf8"):
    lattice = accep(text, token_type)
    for stage in stages:
        lattice = pynini.compose(lattice, stage)
    return lattice.project("output")


def best_weight(lattice):
    if lattice.start() < 0:
        return INFINITY
    return float(pynini.shortestdistance(lattice, reverse=True)[lattice.start()])


def weight_of(lattice, text, token_type="utf8"):
    return best_weight(pynini.compose(lattice, accep(text, token_type)))


def without(lattice, texts):
    """The lattice less those strings, so that its best path is the next best output."""
    if not texts or lattice.start() < 0:
        return lattice
    return pynini.difference(lattice, pynini.union(*map(accep, texts)).optimize())
