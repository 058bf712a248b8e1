"""The words that can be typed, each with one label."""

from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np

from fst import GrammarError

from ..chinese.script import HAN
from .classes import Classes
from .frequencies import LONGEST_WORD, jieba_words
from .inventory import STAND_INS
from .labels import FIRST_USER_WORD, FIRST_WORD
from .readings import readings

# jieba gives this count to the words that it never counted. Few of the long ones are ever typed.
_UNCOUNTED = 3
_LONGEST_UNCOUNTED = 4


class Dictionary:
    """jieba's words, those that have classes, and the `more` of a language model."""

    def __init__(self, classes: Classes, more: Iterable[str] = ()) -> None:
        self.classes = classes
        built_in = {*_common_words(), *classes.words()}
        found = built_in | {part for word in more for part in (word, *word)}
        self.words = [*STAND_INS, *sorted(filter(readings().can_read, found))]
        if len(self.words) > FIRST_USER_WORD - FIRST_WORD:
            most = FIRST_USER_WORD - FIRST_WORD
            raise GrammarError(f"{len(self.words)} words are too many; there is room for {most}")
        self.added = set(self.words[len(STAND_INS) :]) - built_in
        self.numbers = {word: number for number, word in enumerate(self.words)}
        self.labels = np.arange(len(self.words)) + FIRST_WORD
        counted = jieba_words()
        self.counts = np.array([counted.get(word, (1,))[0] for word in self.words], np.float64)


def segmented(text: str, costs: Mapping[str, float]) -> list[str]:
    """The cheapest words that spell the text. A character that is no word stands alone."""
    best: list[tuple[float, list[str]]] = [(0, [])]
    for end in range(1, len(text) + 1):
        cost, start = min(
            (best[start][0] + costs.get(text[start:end], 30), start)
            for start in range(max(0, end - LONGEST_WORD), end)
            if text[start:end] in costs or start == end - 1
        )
        best.append((cost, [*best[start][1], text[start:end]]))
    return best[-1][1]


@cache
def _common_words() -> set[str]:
    words = {
        word
        for word, (count, _) in jieba_words().items()
        if count > _UNCOUNTED or len(word) <= _LONGEST_UNCOUNTED
    }
    words |= set("".join(words)) | {c for c in HAN if c.encode("gb2312", "ignore")}
    # Every syllable must spell something, even if only rare characters have it.
    sounds = {c: {s[:-1] for s in found} for c, found in readings().characters.items()}
    covered = set().union(*(sounds[c] for c in sounds.keys() & words))
    return words | {c for c in sounds if sounds[c] - covered}
