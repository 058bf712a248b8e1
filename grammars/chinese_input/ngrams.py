"""The statistics: which word follows which, as an acceptor with epsilon arcs for backing off.

The built-in model backs off from two words to one, and from that word to its class. A user's model
backs off as its ARPA file says.
"""

import math
from typing import NamedTuple

import numpy as np
import pynini
from numpy.typing import NDArray

from fst.build import arpa
from fst.build.arrays import ARC, Arrays, make_arcs
from fst.build.backoff import backoff_acceptor
from fst.runtime.far import OTHER

from .counts import Counts
from .dictionary import Dictionary
from .inventory import EDGE, STAND_INS, UNKNOWN
from .labels import FIRST_WORD

DISCOUNT = 0.8
CORPUS_SHARE = 0.5  # of a word's probability without context; the rest is by jieba's counts
OWN_CLASSES = 300  # the commonest words are each a class
CLASS_PRIOR = 150.0
EARLY_END = 3.0
USER_WORD = 7.0
OUTSIDE_MODEL = 3.0  # added for a word that a user's model lacks


class Statistics(NamedTuple):
    """`costs` are those of the words without context. `acceptor` gives their costs in context."""

    costs: NDArray[np.float64]
    acceptor: Arrays

    def corrections(self, share: float = 1) -> pynini.Fst:
        """What context adds to `costs`, which the lattice holds already. Copies kept text."""
        whole = self.acceptor
        arcs = whole.arcs.copy()
        numbers = arcs["input"] - FIRST_WORD
        arcs["weight"] -= np.where(numbers >= 0, self.costs[np.maximum(numbers, 0)], 0)
        arcs["weight"] *= share
        standing_in = (numbers >= 0) & (numbers < len(STAND_INS))
        targets, places = np.unique(arcs["next"][standing_in], return_inverse=True)
        copying = np.arange(len(targets)) + len(whole.finals)
        arcs["next"][standing_in] = copying[places]
        finals = np.append(
            whole.finals * np.float32(share), np.full(len(targets), np.inf, np.float32)
        )
        whole = whole._replace(finals=finals, arcs=arcs)
        whole = whole.with_arcs(copying, make_arcs(OTHER, OTHER, 0, copying))
        return whole.with_arcs(copying, make_arcs(0, 0, 0, targets)).to_fst()


def unigram_costs(dictionary: Dictionary, counts: Counts) -> NDArray[np.float64]:
    """A word counts once for each word that it was seen after, as in Kneser-Ney smoothing."""
    seen = np.zeros(len(dictionary.words))
    for history, following in counts.items():
        if len(history) == 1:
            seen[[dictionary.numbers[word] for word in following]] += 1
    seen = np.maximum(seen - 0.5, 0)
    by_jieba = dictionary.counts / dictionary.counts.sum()
    costs: NDArray[np.float64] = -np.log(
        CORPUS_SHARE * seen / seen.sum() + (1 - CORPUS_SHARE) * by_jieba
    )
    costs[dictionary.numbers[UNKNOWN]] = USER_WORD
    return costs


class _ClassModel:
    """The probability of a word after a class: that of its own class, shared among its words."""

    def __init__(self, dictionary: Dictionary, counts: Counts) -> None:
        self.costs = unigram_costs(dictionary, counts)
        commonest = np.argsort(self.costs, kind="stable")[:OWN_CLASSES].tolist()
        self.own = sorted({*range(len(STAND_INS)), *commonest})
        names = {dictionary.words[number]: n for n, number in enumerate(self.own)}
        self.of = [
            names[word]
            if word in names
            else names.setdefault(dictionary.classes.coarse(word), len(names))
            for word in dictionary.words
        ]
        self.size = len(names)
        mass = np.bincount(self.of, np.exp(-self.costs))
        pairs = np.zeros((self.size, self.size))
        for history, following in counts.items():
            if len(history) == 1:
                row = pairs[self.of[dictionary.numbers[history[0]]]]
                for word in following:
                    row[self.of[dictionary.numbers[word]]] += 1
        after = (pairs + CLASS_PRIOR * mass) / (pairs.sum(axis=1, keepdims=True) + CLASS_PRIOR)
        self.gains = after / mass
        self.gains[:, self.of[dictionary.numbers[UNKNOWN]]] = 1


def built_in(dictionary: Dictionary, counts: Counts) -> Statistics:
    classes = _ClassModel(dictionary, counts)
    numbers, alone = dictionary.numbers, np.exp(-classes.costs).tolist()
    # The first states are the classes as histories, and the next ones list each class's words.
    states = {history: 2 * classes.size + n for n, history in enumerate(counts)}
    after = [states.get((word,), classes.of[n]) for n, word in enumerate(dictionary.words)]
    gains = classes.gains.tolist()
    sources, arcs = [], []
    probabilities: dict[tuple[str, ...], float] = {}
    for history in sorted(counts, key=len):
        following, last = counts[history], history[-1]
        total = sum(following.values()) if len(history) == 1 else counts[history[:1]][last]
        left = 1 - (sum(following.values()) - DISCOUNT * len(following)) / total
        for word, count in following.items():
            number = numbers[word]
            if len(history) == 1:
                lower = gains[classes.of[numbers[last]]][classes.of[number]] * alone[number]
            else:
                lower = probabilities[last, word]
            probabilities[*history, word] = found = (count - DISCOUNT) / total + left * lower
            label = FIRST_WORD + number
            arcs.append((label, label, -math.log(found), states.get((last, word), after[number])))
        shorter = classes.of[numbers[last]] if len(history) == 1 else states[last,]
        arcs.append((0, 0, -math.log(left), shorter))
        sources += [states[history]] * (len(following) + 1)

    finals = np.full(2 * classes.size + len(states), np.inf, np.float32)
    whole = Arrays(after[numbers[EDGE]], finals, np.array(sources), np.array(arcs, ARC))
    whole = _with_classes(whole, classes, dictionary.labels, np.array(after))
    ending = whole.arcs["input"] == dictionary.labels[numbers[EDGE]]
    finals[whole.sources[ending]] = whole.arcs["weight"][ending]
    # People also stop typing in the middle of a sentence.
    histories = np.r_[: classes.size, 2 * classes.size : len(finals)]
    finals[histories] = np.minimum(finals[histories], EARLY_END)
    finals[whole.start] = 0
    return Statistics(classes.costs, whole)


def _with_classes(
    whole: Arrays, classes: _ClassModel, labels: NDArray[np.int64], after: NDArray[np.int64]
) -> Arrays:
    """A word that is a class has an arc from each class. The others are behind an epsilon arc."""
    own, histories = np.array(classes.own), np.arange(classes.size)
    weights = -np.log(classes.gains)
    direct = weights[:, : len(own)] + classes.costs[own]
    whole = whole.with_arcs(
        np.repeat(histories, len(own)), make_arcs(labels[own], labels[own], direct, after[own])
    )
    lists = histories[len(own) :] + classes.size
    whole = whole.with_arcs(
        np.repeat(histories, len(lists)), make_arcs(0, 0, weights[:, len(own) :], lists)
    )
    rest = np.setdiff1d(np.arange(len(labels)), own)
    return whole.with_arcs(
        np.array(classes.of)[rest] + classes.size,
        make_arcs(labels[rest], labels[rest], classes.costs[rest], after[rest]),
    )


def from_arpa(dictionary: Dictionary, counts: Counts, model: arpa.NgramModel) -> Statistics:
    """Words that the model lacks keep their built-in cost, and a little more."""
    numbers = np.array([dictionary.numbers.get(word, -1) for word in model.words])
    numbers[numbers == dictionary.numbers[UNKNOWN]] = -1
    given = model.unigram_costs()
    known = (numbers >= 0) & np.isfinite(given)
    costs = unigram_costs(dictionary, counts)
    costs[len(STAND_INS) :] += OUTSIDE_MODEL
    costs[numbers[known]] = given[known]
    whole = backoff_acceptor(model, np.where(numbers >= 0, numbers + FIRST_WORD, 0))
    lacking = np.setdiff1d(np.arange(len(costs)), numbers[numbers >= 0])
    labels = dictionary.labels[lacking]
    added = make_arcs(labels, labels, costs[lacking], 0)
    return Statistics(costs, whole.with_arcs(np.zeros(len(lacking)), added))
