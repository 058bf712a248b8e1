"""From codes to words, and from words to their characters."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import pynini
from numpy.typing import NDArray

from fst.runtime.far import OTHER

from .dictionary import Dictionary
from .inventory import EDGE, LATIN, MARKS, NUMBER, STAND_INS, UNKNOWN, codes, first_sound, strokes
from .labels import FIRST_WORD
from .readings import Reading, readings
from .trie import Trie

# Rarer words are found by their pinyin alone: two keys a character never single them out.
_FOUND_BY_STROKES = 80_000


def word_trie(
    dictionary: Dictionary, costs: NDArray[np.float64], categories: Sequence[str]
) -> pynini.Fst:
    """Writes each word's label and then its category. Kept text stands between the two.

    A word weighs what it would without context, which lets the search drop hopeless words early.
    Characters are codes too, so that text which is already settled serves as context.
    """
    trie = Trie()
    closing = {category: trie.new_state() for category in sorted(set(categories))}
    for category, state in closing.items():
        trie.arc(state, 0, ord(category), 0, 0)
    symbol = dict(codes()).__getitem__
    limit = np.sort(costs)[:_FOUND_BY_STROKES][-1]
    for number, cost in enumerate(costs.tolist()):
        word, label, target = (
            dictionary.words[number],
            FIRST_WORD + number,
            closing[categories[number]],
        )
        if word in STAND_INS:
            _add_kept_text(trie, word, label, cost, target)
            continue
        spoken = readings().of(word)
        for reading, weight in spoken.items():
            trie.add("".join(map(symbol, reading)), label, cost + weight, target)
        if cost <= limit or len(word) == 1:
            trie.add(word, label, cost, target)
            for names, weight in dict(stroke_codes(word, spoken)).items():
                trie.add("".join(map(symbol, names)), label, cost + weight, target)
    trie.copy(0, MARKS["space"], 0)
    # A code that no word has must be mentioned, or it would be copied as if it were a sign.
    trie.copy(trie.new_state(), "".join(codes().values()), 0)
    return trie.to_fst()


def stroke_codes(word: str, spoken: dict[Reading, float]) -> Iterator[tuple[Reading, float]]:
    """The word in the two kinds of keys that use strokes. Its dearest readings come first."""
    ends = [strokes().get(character, ()) for character in word]
    for pairs in product(*ends):
        yield tuple([f"{first}-{last}" for first, last in pairs]), 0
    for firsts in sorted(set(product(*([first for first, _ in pairs] for pairs in ends)))):
        for reading, weight in sorted(spoken.items(), key=lambda item: -item[1]):
            pieces = zip(reading, firsts, strict=True)
            yield tuple([f"{first_sound(s)}+{stroke}" for s, stroke in pieces]), weight


def _add_kept_text(trie: Trie, stand_in: str, label: int, cost: float, target: int) -> None:
    inside = trie.new_state()
    mark = {LATIN: MARKS["latin"], NUMBER: MARKS["number"], UNKNOWN: MARKS["user"]}.get(stand_in)
    trie.arc(0, ord(mark) if mark else 0, label, cost, inside)
    if stand_in in (EDGE, UNKNOWN):
        trie.arc(inside, OTHER, OTHER, 0, target)
    else:
        trie.arc(inside, OTHER, OTHER, 0, inside)
        trie.arc(inside, ord(MARKS["close"]), 0, 0, target)


def word_ends(
    attached: set[str], edge: str, categories: Sequence[str], weight: float
) -> pynini.Fst:
    """Where a space ends each word, a second word before it costs `weight`, unless its category is
    `attached`."""
    trie = Trie()
    trie.finals.append(after_word := trie.new_state())
    for state in (0, after_word):
        trie.arc(state, OTHER, OTHER, 0, state)
        trie.arc(state, ord(MARKS["space"]), 0, 0, 0)
        for category in sorted(set(categories)):
            cost = weight if state and category not in attached and category != edge else 0
            trie.arc(state, ord(category), ord(category), cost, after_word * (category != edge))
    return trie.to_fst()


def spelling(dictionary: Dictionary) -> pynini.Fst:
    """Writes all characters of a word at one place in the input, which shows where words end."""
    trie = Trie()
    states = {"": 0}

    def writing(rest: str) -> int:
        if rest not in states:
            states[rest] = state = trie.new_state()
            trie.arc(state, 0, ord(rest[0]), 0, writing(rest[1:]))
        return states[rest]

    for label, word in enumerate(dictionary.words, FIRST_WORD):
        if word in STAND_INS:
            trie.arc(0, label, 0, 0, 0)
        else:
            trie.arc(0, label, ord(word[0]), 0, writing(word[1:]))
    trie.arc(0, OTHER, OTHER, 0, 0)
    return trie.to_fst()
