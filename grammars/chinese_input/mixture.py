"""A user's model beside the built-in one: a sentence weighs the mean of what the two say.

The two cut text into different words (我的 or 我 + 的), so a stage between them regroups it.
"""

import numpy as np
import pynini
from numpy.typing import NDArray

from fst.runtime.far import OTHER

from .dictionary import Dictionary, segmented
from .inventory import STAND_INS
from .labels import FIRST_WORD
from .ngrams import Statistics
from .trie import Trie

USERS_SHARE = 0.5


class Mixture:
    """`known` are the words of the user's model."""

    def __init__(
        self, dictionary: Dictionary, users: Statistics, built_in: Statistics, known: set[str]
    ) -> None:
        self._dictionary, self._known = dictionary, known
        self._users, self._built_in = users.costs, built_in.costs
        ours = self._costs_of(set(dictionary.words) - dictionary.added, built_in.costs)
        self._parts = {
            dictionary.numbers[word]: self._numbers(segmented(word, ours))
            for word in sorted(dictionary.added)
        }
        self._estimates = built_in.costs.copy()
        for number, parts in self._parts.items():
            self._estimates[number] = min(built_in.costs[number], built_in.costs[parts].sum())
        self.costs = USERS_SHARE * users.costs + (1 - USERS_SHARE) * self._estimates

    def regrouping(self) -> pynini.Fst:
        """May cut a word that only the user's model has, and join the parts of one it lacks."""
        trie, words = Trie(), self._dictionary.words
        actual, estimated = (
            (c * (1 - USERS_SHARE)).tolist() for c in (self._built_in, self._estimates)
        )
        theirs = self._costs_of(self._known, self._users)
        for number, word in enumerate(words):
            label = FIRST_WORD + number
            trie.arc(0, label, label, actual[number] - estimated[number], 0)
            if number >= len(STAND_INS) and len(word) > 1 and word not in self._known:
                pieces = segmented(word, theirs)
                if all(piece in theirs for piece in pieces):
                    parts = self._numbers(pieces)
                    path = "".join(chr(FIRST_WORD + part) for part in parts)
                    trie.add(path, label, actual[number] - sum(estimated[part] for part in parts))
        for number, parts in self._parts.items():
            if len(parts) > 1:
                state, reads = 0, FIRST_WORD + number
                weight = sum(actual[part] for part in parts) - estimated[number]
                for place, part in enumerate(parts, 1):
                    target = trie.new_state() if place < len(parts) else 0
                    trie.arc(state, reads, FIRST_WORD + part, weight, target)
                    state, reads, weight = target, 0, 0
        trie.arc(0, OTHER, OTHER, 0, 0)
        return trie.to_fst()

    def _costs_of(self, words: set[str], costs: NDArray[np.float64]) -> dict[str, float]:
        pairs = zip(self._dictionary.words, costs.tolist(), strict=True)
        return {word: cost for word, cost in pairs if word in words}

    def _numbers(self, words: list[str]) -> list[int]:
        return [self._dictionary.numbers[word] for word in words]
