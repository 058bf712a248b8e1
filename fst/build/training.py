"""Learning a cascade's weights from annotated text: a structured perceptron over its lattices.

A grammar's trainer takes each sentence's `word_pairs`, says which features each pair has and which
pairs contradict the annotation, and gives the resulting problems to `train`.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from ..runtime._native import best_arcs
from ..runtime.rule import Rule

_EDGE = struct.Struct("<IIif")
_FORBIDDEN = 1e6


class WordPairs(NamedTuple):
    """The words of a lattice, and each pair (`left[i]`, `right[i]`) of them that can be neighbours.

    The first and the last word, with label 0, are the two ends of the text.
    """

    labels: NDArray[np.int32]
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    weights: NDArray[np.float32]
    left: NDArray[np.int32]
    right: NDArray[np.int32]


class Problem(NamedTuple):
    """One sentence as a graph from node 0 to its highest node, with arcs sorted by target.

    An arc costs its `prior` plus the weights of its row of `features`, where 0 means none. Its
    `loss` is 0 if it agrees with the annotation; any path of such arcs is right, so the annotation
    need not settle everything. A wrong path should lose by the sum of its losses.
    """

    sources: NDArray[np.int32]
    targets: NDArray[np.int32]
    prior: NDArray[np.float32]
    features: NDArray[np.int32]
    loss: NDArray[np.float32]


def word_pairs(rule: Rule, text: str) -> WordPairs:
    """A word is an output label of the rule; it covers the input read since the label before."""
    found = rule._cascade.lattice(text)
    if found is None:
        raise rule._rejection(text)
    edges, positions, _ = found
    leaving: list[list[tuple[int, int, float]]] = [[] for _ in positions]
    for source, target, label, weight in _EDGE.iter_unpack(edges):
        if target <= source:
            raise ValueError(f"the lattice of {text!r} has a cycle")
        leaving[source].append((target, label, weight))

    words = [(0, 0, 0, 0.0)]
    arriving: dict[int, list[int]] = {0: [0]}
    left: list[int] = []
    right: list[int] = []
    for origin in range(len(positions)):
        if origin not in arriving:
            continue
        for (target, label), weight in _next_words(leaving, origin).items():
            arriving.setdefault(target if label else -1, []).append(len(words))
            left += arriving[origin]
            right += [len(words)] * len(arriving[origin])
            words.append((label, positions[origin], positions[target], weight))
    labels, starts, ends, weights = (np.array(column) for column in zip(*words, strict=True))
    return _with_one_end(labels, starts, ends, weights, np.array(left), np.array(right))


def _next_words(
    leaving: list[list[tuple[int, int, float]]], origin: int
) -> dict[tuple[int, int], float]:
    """The best weight of each (target, label) behind empty edges. Label 0 is the end."""
    words: dict[tuple[int, int], float] = {}
    pending = {origin: 0.0}
    while pending:
        node = min(pending)
        before = pending.pop(node)
        if not leaving[node]:
            words[node, 0] = before
        for target, label, weight in leaving[node]:
            if label:
                words[target, label] = min(before + weight, words.get((target, label), np.inf))
            else:
                pending[target] = min(before + weight, pending.get(target, np.inf))
    return words


def _with_one_end(*columns: NDArray[np.generic]) -> WordPairs:
    """Merge the words that stand for the end. Their weights are those of ending, and are lost."""
    labels, starts, ends, weights, left, right = columns
    kept = labels != 0
    kept[0] = True
    number = np.where(kept, np.cumsum(kept) - 1, kept.sum())
    order = np.argsort(number[right], kind="stable")
    length = ends.max()
    return WordPairs(
        np.append(labels[kept], 0).astype(np.int32),
        np.append(starts[kept], length).astype(np.int32),
        np.append(ends[kept], length).astype(np.int32),
        np.append(weights[kept], 0).astype(np.float32),
        number[left][order].astype(np.int32),
        number[right][order].astype(np.int32),
    )


def best_path(problem: Problem, costs: NDArray[np.floating]) -> NDArray[np.intp]:
    """The arcs of the cheapest path."""
    return np.array(best_arcs(problem.sources, problem.targets, costs.astype(np.float64)), np.intp)


def train(
    problems: Sequence[Problem],
    feature_count: int,
    *,
    epochs: int = 10,
    step: float = 1.0,
    seed: int = 0,
) -> NDArray[np.float32]:
    """The averaged weight of each feature. Where no path is right, the least wrong one is taught.

    `step` is the size of one correction: the smaller it is, the more the priors count.
    """
    weights = np.zeros(feature_count, np.float32)
    lagging = np.zeros(feature_count, np.float64)  # Corrections, weighted by how late they came.
    shuffle = np.random.RandomState(seed)  # Unlike Generator, its stream never changes.
    order = np.concatenate([shuffle.permutation(len(problems)) for _ in range(epochs)])
    for time, number in enumerate(tqdm(order, desc="Training", leave=False, disable=None)):
        problem = problems[number]
        costs = problem.prior + weights[problem.features].sum(axis=1, dtype=np.float64)
        rival = best_path(problem, costs - problem.loss)
        if not problem.loss[rival].any():
            continue
        right = best_path(problem, costs + _FORBIDDEN * problem.loss)
        for path, change in (
            (np.setdiff1d(rival, right), step),
            (np.setdiff1d(right, rival), -step),
        ):
            features = problem.features[path].ravel()
            np.add.at(weights, features, change)
            np.add.at(lagging, features, change * time)
        weights[0] = lagging[0] = 0
    return (weights - lagging / max(len(order), 1)).astype(np.float32)
