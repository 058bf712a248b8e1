"""The runtime finds what pynini's composition and shortest distance find."""

from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from random import Random

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fst
from fst import Rule
from fst.build import ANY, KEEP_BEST, delete, one_of, replace, rewrite, weighted
from fst.runtime.trace import trace
from machines import (
    INFINITY,
    best_weight,
    composed_rule,
    machine,
    reference_lattice,
    rule_of,
    transducers,
    weight_of,
    without,
)

TEXTS = ["".join(letters) for n in range(4) for letters in product("aж", repeat=n)]
cascades = st.lists(transducers("aж", most_states=3), min_size=2, max_size=3)


def assert_best(rule, stages, text, n):
    """Each output has pynini's weight for it, and nothing left out is better."""
    lattice = reference_lattice(stages, text)
    found = rule.nbest(text, n)
    texts = [output.text for output in found]
    assert len(set(texts)) == len(texts)
    assert found[:1] == rule.nbest(text, 1)
    weights = [output.weight for output in found]
    assert weights == sorted(weights) == [weight_of(lattice, output) for output in texts]
    next_best = best_weight(without(lattice, texts))
    assert next_best >= weights[-1] if len(found) == n else next_best == INFINITY
    if not found:
        with pytest.raises(fst.NoOutputError, match="stops"):
            rule.apply(text)


@given(transducers("aж"), st.integers(1, 6))
def test_one_transducer(transducer, n):
    rule = rule_of(transducer)
    for text in TEXTS:
        assert_best(rule, [transducer], text, n)


@given(cascades, st.integers(1, 6))
def test_a_cascade(stages, n):
    rule = rule_of(*stages)
    for text in TEXTS:
        assert_best(rule, stages, text, n)


@given(st.lists(transducers("aж", most_states=3), min_size=1, max_size=3), st.integers(1, 4))
def test_backwards(stages, n):
    rule = rule_of(*stages).inverse
    for text in TEXTS:
        assert_best(rule, [pynini.invert(stage) for stage in reversed(stages)], text, n)


@st.composite
def bigrams(draw):
    """Each letter leads to a state of its own, if the pair is allowed."""
    weight, label = st.sampled_from([0, 1, -1, 0.5, INFINITY]), st.sampled_from(["", "a", "b"])
    arcs = [(s, c, draw(label), draw(weight), n) for s in range(3) for n, c in enumerate("ab")]
    finals = {state: draw(weight) for state in range(3)}
    return machine([arc for arc in arcs if arc[3] != INFINITY], finals, 2)


@st.composite
def lexicons(draw):
    """Epsilons lead only to higher states, and any state may be the start."""
    state, label = st.integers(0, 4), st.sampled_from(["", "a", "b"])
    arc = st.tuples(state, label, label, st.sampled_from([0, 1, -1, 0.5]), state)
    arcs = [a for a in draw(st.lists(arc, min_size=8, max_size=24)) if a[1] or a[0] < a[4]]
    return machine(arcs, draw(st.dictionaries(state, st.integers(0, 2), min_size=1)), draw(state))


@given(st.lists(lexicons(), min_size=1, max_size=2), bigrams(), st.text("ab", max_size=9))
def test_a_lexicon_and_a_bigram(front, bigram, longer):
    stages = [*front, bigram]
    rule = rule_of(*stages)
    for text in ["", "a", "b", "ab", "ba", "bba", longer]:
        assert_best(rule, stages, text, 1)


@pytest.mark.parametrize("added", [[], [("aab", "b", -1.0)]])
def test_a_lexicon_and_a_bigram_on_a_line_long_enough_to_be_compacted(added):
    words = [("a", "a", 1), ("b", "b", 1), ("ab", "a", 1.25), ("bba", "b", 2.5), ("aa", "b", 1.75)]
    lexicon = pynini.string_map([(old, new, str(weight)) for old, new, weight in words]).closure()
    pairs = [
        (s, c, "xyzuvw"[2 * s + n], (3 * s + n) % 4 / 4, n)
        for s in range(3)
        for n, c in enumerate("ab")
    ]
    stages = [lexicon.rmepsilon(), machine(pairs, {0: 0, 1: 0}, 2)]
    rule = rule_of(*stages)
    if added:
        rule = rule.extended(added, before="step_1")
        stages.insert(0, pynini.string_map([("a", "a"), ("b", "b"), ("aab", "b", "-1")]).closure())
    text = "".join(Random(1).choices("ab", k=3000))
    output, weight, _ = rule.align(text)[0]
    best = pynini.prune(reference_lattice(stages, text), weight=0.1)
    assert weight == best_weight(best) == weight_of(best, output)


@given(transducers("aж"), transducers("aж"))
def test_a_filter_after_a_transducer(first, second):
    stages = [first, pynini.arcmap(pynini.project(second, "input"), map_type="rmweight")]
    rule = rule_of(*stages)
    for text in TEXTS:
        assert_best(rule, stages, text, 1)


@given(cascades, st.lists(st.text("aж", max_size=8), max_size=8))
def test_a_result_does_not_depend_on_earlier_inputs(stages, texts):
    used = rule_of(*stages)
    for text in (text for text in texts if used.nbest(text, 1)):
        fresh = Rule(used._plan)
        assert used.align(text) == fresh.align(text)


def test_a_search_goes_on_where_the_subsets_are_too_many():
    """The 24th letter from the end decides, so hardly a subset comes twice."""
    arcs = [(0, c, "", 0, 0) for c in "ab"] + [(0, "a", "x", 0, 1)]
    arcs += [(n, c, c, 0, n + 1) for n in range(1, 24) for c in "ab"]
    rule, chance = rule_of(machine(arcs, {24: 0})), Random(1)
    lines = ["".join(chance.choices("ab", k=200)) for _ in range(1000)]
    assert rule.apply_many(lines) == ["x" + t[-23:] if t[-24] == "a" else None for t in lines]


@given(transducers("aж"), transducers("aж"))
def test_keeping_the_best_path_midway(first, second):
    rule, head, tail = rule_of(first, KEEP_BEST, second), rule_of(first), rule_of(second)
    for text in TEXTS:
        weights = [a.weight + b.weight for a in head.nbest(text, 1) for b in tail.nbest(a.text, 1)]
        assert [output.weight for output in rule.nbest(text, 1)] == weights


@given(transducers("aж"))
def test_offsets_are_those_of_a_path_with_that_weight(transducer):
    marked = []  # The same machine, writing | for each character that it reads.
    for state in transducer.states():
        for arc in transducer.arcs(state):
            read, written = (chr(label).strip("\0") for label in (arc.ilabel, arc.olabel))
            middle = transducer.num_states() + len(marked)
            marked.append((state, read, "|" * len(read), float(arc.weight), middle))
            marked.append((middle, "", written, 0, arc.nextstate))
    finals = {state: transducer.final(state) for state in transducer.states()}
    marking, rule = machine(marked, finals, transducer.start()), rule_of(transducer)
    for text in (text for text in TEXTS if rule.nbest(text, 1)):
        for output, weight, offsets in rule.align(text, 3):
            gaps = [b - a for a, b in zip([0, *offsets], [*offsets, len(text)], strict=True)]
            path = "".join("|" * gap + c for gap, c in zip(gaps, [*output, ""], strict=True))
            assert weight_of(reference_lattice([marking], text), path) == weight


@given(st.lists(st.sampled_from(range(1, 400)), min_size=9, max_size=60), st.integers(1, 400))
def test_states_with_many_arcs(labels, probe):
    arcs = [(0, chr(label), chr(0x400 + n), n % 5, 0) for n, label in enumerate(labels)]
    transducer = machine(arcs, {0: 0})
    rule = rule_of(transducer)
    for label in [*labels[:9], probe]:
        assert_best(rule, [transducer], chr(label), 3)


@given(st.lists(st.tuples(*[st.text("ab", max_size=2)] * 4), min_size=2, max_size=3), st.data())
def test_rewrites_agree_composed_and_lazy_on_unlisted_characters(changes, data):
    stages = [rewrite(replace(a or "c", b), after=c, before=d) for a, b, c, d in changes]
    everything = pynini.union(*"abcxy").closure()
    plain = [
        pynini.cdrewrite(pynini.cross(a or "c", b), c, d, everything) for a, b, c, d in changes
    ]
    for rule in (rule_of(*stages), composed_rule(*stages)):
        assert_best(rule, plain, data.draw(st.text("abcxy", max_size=6)), 3)


def test_negative_weights_on_a_cycle_that_reads():
    transducer = machine([(0, "a", "x", -1, 0), (0, "a", "y", -3, 1), (1, "", "", 1, 0)], {0: 0})
    assert rule_of(transducer).nbest("aa", 2)[0] == ("yy", -4)
    assert_best(rule_of(transducer), [transducer], "aaa", 20)


def test_a_negative_cycle_that_reads_nothing_is_reported():
    rule = rule_of(machine([(0, "", "x", -1, 0)], {0: 0}))
    with pytest.raises(fst.NoOutputError, match="negative weight"):
        rule.apply("")


def test_a_negative_cycle_off_every_path_does_no_harm():
    arcs = [(0, "", "", 0, 1), (1, "", "x", -1, 1), (1, "a", "", 0, 2), (0, "a", "b", 0, 3)]
    assert rule_of(machine(arcs, {3: 0})).nbest("a", 2) == [("b", 0)]


def test_a_long_cascade_of_epsilons_keeps_its_lattice_small():
    """Each order of two stages' epsilons was once a path, and forty stages passed the limit."""
    idle = machine([(0, "", "", 0, 1), (1, "", "", 0, 2), (2, "a", "a", 0, 0)], {2: 0})
    rule = rule_of(*[idle] * 40)
    assert len(rule._cascade.lattice("aaaa")[1]) < 1000
    assert rule.nbest("aaaa", 2) == [("aaaa", 0)]


def test_threads_share_a_rule():
    stages = (weighted(replace("ab", "x"), -1) | ANY).star, rewrite(delete(one_of("c")), after="x")
    lines = ["abc" * (n % 50) + str(n) for n in range(2000)]
    expected = ["x" * (n % 50) + str(n) for n in range(2000)]
    assert rule_of(*stages).apply_many(lines, jobs=4) == expected
    fresh = rule_of(*stages)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda line: fresh.nbest(line, 3)[0].text, lines)) == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("zh/tn/tagger", "2024年3月5日，气温-3.5°C，涨了12%"),
        ("zh/itn/tagger", "百分之三十的人花了两百块"),
        ("ja/tn/tagger", "価格は1200円です"),
        ("en/tn/tagger", "It costs $12.50 on 3 May"),
        ("traditional_to_simple", "漢語翻譯 [#\\]"),
    ],
)
def test_wetext(name, text):
    path = Path(find_spec("wetext").origin).parent / "fsts" / f"{name}.fst"
    (rule,) = fst.load(path).values()
    lattice = reference_lattice([pynini.Fst.read(str(path))], text, "byte")
    found = rule.outputs(text, 3)
    assert found[0].weight == pytest.approx(best_weight(lattice), abs=1e-2)
    for output in found:
        assert output.weight == pytest.approx(weight_of(lattice, output.text, "byte"), abs=1e-2)


@given(cascades)
def test_a_trace_is_one_path_to_the_best_output(stages):
    rule = rule_of(*stages)
    for text in (text for text in TEXTS if rule.nbest(text, 1)):
        snapshots, before, total = trace(rule._plan, text), text, 0
        for stage, (_, after, weight) in zip(stages, snapshots, strict=True):
            total += weight_of(reference_lattice([stage], before), after)
            assert weight == total
            before = after
        assert [(before, total)] == rule.nbest(text, 1)
