"""The back-off transducer of an n-gram model."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arpa import END, START, NgramModel
from .arrays import Arrays, make_arcs


def backoff_acceptor(model: NgramModel, labels: NDArray[np.integer]) -> Arrays:
    """A state for each history, with an epsilon arc to the next shorter one. State 0 has none.

    `labels[i]` stands for word i, or is 0 to leave it out. </s> gives the final weights; if it
    has a label, that may also be read between sentences. As in any such acceptor, a path may back
    off where it need not, so a sentence can cost less than the model says, but never more.
    """
    tree = _Tree(model, labels)
    is_state = np.zeros(len(tree.parents), bool)
    is_state[tree.parents] = True
    numbers = np.cumsum(is_state) - 1
    # A history that nothing follows needs no state: arcs into it back off at once.
    states, tolls = numbers.copy(), np.zeros(len(numbers))
    for level in tree.levels:
        passed = level[~is_state[level]]
        states[passed] = states[tree.suffixes[passed]]
        tolls[passed] = tolls[tree.suffixes[passed]] + tree.backoffs[passed]
    opening = max(int(tree.find(np.array([[START]]))[0]), 0)

    histories = np.flatnonzero(is_state)[1:]
    shorter = tree.suffixes[histories]
    backing = make_arcs(0, 0, tree.backoffs[histories] + tolls[shorter], states[shorter])
    ending = tree.words == END
    finals = np.full(len(histories) + 1, np.inf, np.float32)
    finals[numbers[tree.parents[ending]]] = tree.costs[ending] + tolls[opening]
    weights = tree.costs + np.where(ending, tolls[opening], tolls)
    read = labels[tree.words]
    arcs = make_arcs(read, read, weights, np.where(ending, states[opening], states))
    kept = (tree.words != START) & (read != 0)
    whole = Arrays(int(states[opening]), finals, numbers[tree.parents[kept]], arcs[kept])
    if np.isinf(finals[0]):  # The model has no </s>.
        finals[0] = 0
        if labels[END]:
            whole = whole.with_arcs([0], make_arcs(labels[END], labels[END], 0, whole.start))
    return whole.with_arcs(numbers[histories], backing)


class _Tree:
    """The n-grams as nodes under their histories. Node 0 is the empty history."""

    def __init__(self, model: NgramModel, labels: NDArray[np.integer]) -> None:
        self._size = len(model.words)
        self._keys: NDArray[Any] = np.array([-1])
        self.costs, self.backoffs = np.zeros(1), np.zeros(1)
        self.suffixes = np.zeros(1, np.int64)
        self.levels: list[NDArray[np.int64]] = []
        wanted = labels != 0
        wanted[[START, END]] = True
        for grams in model.orders:
            parents = self.find(grams.words[:, :-1])
            usable = (parents >= 0) & wanted[grams.words].all(axis=1)
            usable &= (grams.words[:, :-1] != END).all(axis=1)
            rows = np.flatnonzero(usable)
            keys = parents[rows] * self._size + grams.words[rows, -1]
            keys, firsts = np.unique(keys, return_index=True)
            rows = rows[firsts]
            suffixes = np.zeros(len(rows), np.int64)
            for cut in range(grams.words.shape[1] - 1, 0, -1):
                found = self.find(grams.words[rows, cut:])
                suffixes = np.where(found >= 0, found, suffixes)
            self.levels.append(np.arange(len(rows)) + len(self._keys))
            self._keys = np.concatenate([self._keys, keys])
            self.costs = np.concatenate([self.costs, grams.costs[rows]])
            backoffs = grams.backoffs[rows] * (grams is not model.orders[-1])
            self.backoffs = np.concatenate([self.backoffs, backoffs])
            self.suffixes = np.concatenate([self.suffixes, suffixes])
        self.parents, self.words = np.divmod(np.maximum(self._keys, 0), self._size)

    def find(self, grams: NDArray[np.int64]) -> NDArray[np.int64]:
        """The node of each row, or -1."""
        nodes = np.zeros(len(grams), np.int64)
        for words in grams.T:
            keys = nodes * self._size + words
            places = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
            nodes = np.where((nodes >= 0) & (self._keys[places] == keys), places, -1)
        return nodes
