"""Word lattices, bigrams, and learning their weights."""

import numpy as np
import pynini
import pytest

from fst import GrammarError
from fst.build import mapping
from fst.build.lexicon import bigram, word_lattice
from fst.build.training import Problem, best_path, train, word_pairs
from machines import machine, rule_of

ENDINGS = machine([(0, "1", "A", 0, 1), (0, "2", "B", 0, 1)], {1: 0})
WORDS = [("a", "1", 1), ("ab", "2", 3), ("b", "2", 1), ("a", "1", 5)]


def test_a_word_lattice_reads_every_segmentation_at_its_best_weight():
    rule = rule_of(word_lattice(WORDS, ENDINGS))
    assert rule.align("ab", 5) == [("AB", 2, [1, 2]), ("B", 3, [2])]
    with pytest.raises(GrammarError, match="no ending"):
        word_lattice([("a", "3", 0)], ENDINGS)


def test_a_word_is_written_with_its_last_letter_and_an_entry_may_have_no_text():
    endings = machine([(0, "1", "", 0, 1), (1, "", "A", 0, 2), (1, "s", "B", 0.5, 2)], {2: 0})
    lattice = word_lattice([("a", "1", 1), ("ab", "1", 2)], endings)
    assert lattice.properties(pynini.NO_I_EPSILONS, True) == pynini.NO_I_EPSILONS
    assert rule_of(lattice).align("absa", 5) == [("BA", 3.5, [3, 4])]
    suffix = machine([(0, "1", "", 0, 1), (1, "s", "S", 0, 2), (1, "t", "T", 1, 2)], {2: 0})
    assert rule_of(word_lattice([("", "1", 1), ("a", "1", 0)], suffix)).nbest("tas", 5) == [
        ("TS", 2)
    ]


def test_a_bigram_weighs_and_forbids_pairs():
    weights = np.array([[0, np.inf, 0], [0, 0, 0.5], [0, 0.25, 0]])
    outputs = np.array([[*b"ab"]] * 3)
    rule = rule_of(word_lattice(WORDS, ENDINGS), bigram(ord("A"), weights, outputs))
    assert rule.nbest("ab", 5) == [("b", 3.75)]


def test_word_pairs_are_the_neighbours_in_the_lattice():
    pairs = word_pairs(rule_of(mapping({"a": "A"}) + mapping({"b": "B"})), "ab")
    assert pairs.labels.tolist() == [0, ord("A"), ord("B"), 0]
    assert (pairs.left.tolist(), pairs.right.tolist()) == ([0, 1, 2], [1, 2, 3])


def test_training_overturns_a_wrong_prior():
    sources, targets = np.zeros(2, np.int32), np.ones(2, np.int32)
    problem = Problem(sources, targets, np.array([0, 2.0]), np.array([[1], [2]]), np.array([1, 0]))
    weights = train([problem], 3)
    assert best_path(problem, problem.prior).tolist() == [0]
    assert best_path(problem, problem.prior + weights[1:]).tolist() == [1]
