"""A pruned cascade, compared with the exact search."""

import random

import numpy as np
import pytest

from fst import GrammarError
from fst.build import KEEP_BEST, Builder, compose, mapping, one_of, weighted
from fst.build.compiler import compile_built
from fst.build.lexicon import bigram


def cascades(first, second, width):
    grammar = Builder()
    stages = (compose(first).named("first"), second, KEEP_BEST)
    grammar.cascade("exact", *stages)
    grammar.cascade("pruned", *stages, prune=("first", width))
    built = compile_built(grammar)
    return built["exact"], built["pruned"]


@pytest.mark.parametrize("seed", range(8))
def test_a_wide_search_is_exact_and_a_narrow_one_never_better(seed):
    chance = random.Random(seed)
    keys = ["a", "b", "ab", "ba", "aab"]
    words = mapping((k, w, chance.uniform(0, 6)) for k in keys for w in chance.sample("PQRST", 3))
    weights = np.random.default_rng(seed).uniform(0, 6, (6, 6))
    pairs = bigram(ord("P"), weights, np.tile(np.arange(6) + ord("P"), (6, 1)))
    exact, wide = cascades(words.star, pairs, 100)
    _, narrow = cascades(words.star, pairs, 0.5)
    losses = []
    for _ in range(50):
        text = "".join(chance.choices("ab", k=chance.randrange(12)))
        best = exact.outputs(text)[0].weight
        assert wide.outputs(text)[0].weight == pytest.approx(best, abs=1e-3)
        losses.append(narrow.outputs(text)[0].weight - best)
    assert min(losses) > -1e-3


def test_a_path_beyond_the_width_is_dropped():
    first = mapping([("a", "x", 0), ("a", "y", 3)])
    second = weighted("x", 10) | "y"
    assert [rule.apply("a") for rule in cascades(first, second, 2)] == ["y", "x"]
    assert [rule.apply("a") for rule in cascades(first, second, 4)] == ["y", "y"]


def test_pruning_never_loses_the_only_output():
    _, pruned = cascades(mapping([("a", "x", 0), ("a", "y", 3)]), weighted("y", 0), 1)
    assert pruned.apply("a") == "y"
    assert pruned.nbest("b", 1) == []


def test_pruning_must_name_a_stage():
    grammar = Builder()
    grammar.cascade("rule", weighted("a", 0), prune=("absent", 1))
    with pytest.raises(GrammarError, match="the name of one of its stages"):
        compile_built(grammar)


def test_a_wide_lattice_behind_back_off_arcs_has_the_exact_outputs():
    words = mapping([("a", "x", 1), ("a", "y", 2), ("aa", "z", 2.4)]).star
    backing_off = (weighted("xy", -0.7) | weighted(one_of("xyz"), 0.13)).star
    grammar = Builder()
    stages = (compose(words).named("first"), backing_off, one_of("xyz").star)
    grammar.cascade("exact", *stages)
    grammar.cascade("pruned", *stages, prune=("first", 100))
    built = compile_built(grammar)
    exact, pruned = (dict(built[name].nbest("aaaa", 100)) for name in ("exact", "pruned"))
    assert len(exact) == 29
    assert pruned == pytest.approx(exact, abs=1e-4)
