"""Words and their classes: a lattice of readings, and a class bigram that chooses among them."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pynini
from numpy.typing import NDArray

from fst.build import Pattern, either, insert, mapping, one_of, replace, weighted
from fst.build.arrays import Arrays
from fst.build.lexicon import bigram, word_lattice

from .classes import CLASSES, LABELS, USER_USES, USES, open_class
from .dictionary import dictionary, roles
from .script import HAN, UNMENTIONED
from .shapes import shapes
from .sources import TABLES
from .weights import FOREIGN_FROM, GUESSES, UNIT, Weights

# Readings that lose by more than this in an average context are left out, for speed.
_MARGIN = 150
_GUESS_MARGIN = 150
_LAST_RESORT = 50.0

_LABELS = [LABELS[c.name] for c in CLASSES]


@cache
def _weights() -> Weights:
    return Weights.read(TABLES)


@cache
def _usual_context() -> list[float]:
    """What each class costs between average neighbours."""
    pairs = _weights().pair_costs()
    usual: list[float] = (pairs.mean(axis=0) + pairs.mean(axis=1)).tolist()
    return usual


def words() -> pynini.Fst:
    """Every way to cut the text into words, each written as its class alone."""
    best: dict[str, float] = {}
    entries = list(_known_words(best))
    shaped = either(*_shaped_words()).optimize()
    odd_characters = set(map(chr, Arrays.of(shaped).labels())) - {*HAN, *_LABELS}
    symbol = LABELS["symbol"]
    endings = either(
        LABELS.any(),
        shaped,
        *_unknown_words(best),
        weighted(replace(one_of(odd_characters), symbol), _LAST_RESORT),
        replace(UNMENTIONED, symbol),
    )
    return word_lattice(entries, endings.rmepsilon())


def _known_words(best: dict[str, float]) -> Iterator[tuple[str, str, float]]:
    """Fills `best` with the cost of each word's best reading, whole or cut in two."""
    known, seen, context = dictionary(), _weights().words, _usual_context()
    spellings = sorted({*HAN, *known.entries, *seen}, key=len)
    column = {use: number for number, use in enumerate(USES)}
    for word, row in zip(
        spellings, _weights().costs(map(known.attributes, spellings)), strict=True
    ):
        costs = row.tolist()
        uses = seen.get(word) or dict.fromkeys(known.uses(word), 0)
        readings = [(known.class_of(word, use), costs[column[use]] + w) for use, w in uses.items()]
        cut = [best.get(word[:at], np.inf) + best.get(word[at:], np.inf) for at in range(len(word))]
        best[word] = min(*cut, *(cost + context[number] for number, cost in readings))
        for number, cost in readings:
            if cost + context[number] <= best[word] + _MARGIN or word in CLASSES[number].words:
                yield word, _LABELS[number], cost * UNIT


def _shaped_words() -> Iterator[Pattern]:
    for shape in shapes():
        costs = _weights().costs([[f"shape:{shape.name}"]])[0] * UNIT
        classes = [("", _LABELS[shape.class_of(u)], costs[USES.index(u)]) for u in shape.uses]
        yield replace(shape.pattern, "") + mapping(classes)


def _unknown_words(best: dict[str, float]) -> Iterator[Pattern]:
    """Any few characters, each weighted by how well it suits its place in such a word."""
    alone = np.array([best[character] for character in HAN])
    foreign = np.array([dictionary().is_foreign(character) for character in HAN])
    for use, lengths in GUESSES.items():
        number, column = open_class(use, ("guessed",)), USES.index(use)
        for length in lengths:
            fixed = float(_weights().costs([[f"guess-size:{length}"]])[0, column])
            word = weighted("", fixed * UNIT)
            for role in roles(length):
                costs = _character_costs(role, min(length, 3))[:, column]
                excess = costs + (fixed + _usual_context()[number]) / length - alone
                likely = (excess <= _GUESS_MARGIN) & (foreign | (length < FOREIGN_FROM))
                word += mapping(
                    (HAN[n], "", costs[n] * UNIT) for n in np.flatnonzero(likely)
                ).optimize()
            yield word + insert(_LABELS[number])


@cache
def _character_costs(role: str, length: int) -> NDArray[np.float32]:
    return _weights().costs(dictionary().character_attributes(c, role, length) for c in HAN)


def classes() -> pynini.Fst:
    """Weigh each class after the one before it. A run of letters or of digits is not cut."""
    users = [open_class(use) for use in USER_USES]
    numbers = [*range(len(CLASSES)), *users, *users]
    costs = _weights().pair_costs()[np.ix_([*numbers, -1], [*numbers, -1])] * UNIT
    latin = [n for n, c in enumerate(CLASSES) if c.use in ("x", "x+")]
    user_latin = list(range(len(numbers) - len(users), len(numbers)))
    figure = [n for n, c in enumerate(CLASSES) if c.only == "figure"]
    costs[np.ix_(latin + user_latin, latin + user_latin + figure)] += _LAST_RESORT / 2
    for run in (figure, [open_class("space")]):
        costs[np.ix_(run, run)] += _LAST_RESORT / 2
    outputs = np.tile([ord(_LABELS[number]) for number in numbers], (len(numbers) + 1, 1))
    return bigram(ord(_LABELS[0]), costs, outputs)
