"""Words and their classes: a lattice of readings, and a class bigram that chooses among them."""

from collections.abc import Iterator
from functools import cache
from math import inf

import numpy as np
import pynini
from numpy.typing import NDArray

from fst.build import UNLISTED, Pattern, either, mapping, one_of, read_table, replace, weighted
from fst.build.arrays import Arrays, make_arcs
from fst.build.lexicon import bigram, word_lattice

from .classes import CLASSES, LABELS, USER_USES, USES, listed, open_class
from .dictionary import dictionary, roles
from .script import HAN, fold
from .shapes import shapes
from .sources import TABLES
from .weights import FOREIGN_FROM, GUESSES, UNIT, Weights

# For speed, a word or a guess is left out if it loses to its parts by more than a margin.
_CUT_MARGIN = 60
_GUESS_MARGIN = 20
# The treebank is an encyclopedia, and has more unknown words than most text.
_GUESS_COST = 30
# jieba lists chance pairs with a pronoun or a particle (他用, 不了).
_BOUND_COST = 80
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


def _advantages() -> list[list[float]]:
    """`[a][b]` is the most that class b can gain on class a through its neighbours."""
    pairs = _weights().pair_costs()
    gains = ((p[:, None] - p[None]).max(axis=2) for p in (pairs, pairs.T))
    advantages: list[list[float]] = np.add(*gains).tolist()
    return advantages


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
        replace(UNLISTED, symbol),
    )
    return word_lattice(entries, endings.rmepsilon())


def _known_words(best: dict[str, float]) -> Iterator[tuple[str, str, float]]:
    """Fills `best` with the cost of each word's best reading, whole or cut in two."""
    known, seen, context = dictionary(), _weights().words, _usual_context()
    advantages = _advantages()
    overlaps = {
        fold(row.required("word")): row.number("weight")
        for row in read_table(TABLES / "overlaps.tsv", ["word", "weight"])
    }
    spellings = sorted({*HAN, *known.entries, *seen}, key=len)
    column = {use: number for number, use in enumerate(USES)}
    for word, row in zip(
        spellings, _weights().costs(map(known.attributes, spellings)), strict=True
    ):
        costs = row.tolist()
        if word in seen:
            readings = [
                (known.class_of(word, u), costs[column[u]] + w) for u, w in seen[word].items()
            ]
        else:
            readings = [(number, costs[column[use]]) for use, number in known.readings(word)]
        if len(word) == 2 and word not in listed() and not all(map(known.can_be_guessed, word)):
            extra = _BOUND_COST * (word not in seen)
            readings = [(n, cost + extra) for n, cost in readings if CLASSES[n].use != "v+"]
        whole, rival, rival_cost = min([(cost + context[n], n, cost) for n, cost in readings])
        cuts = [best.get(word[:at], inf) + best.get(word[at:], inf) for at in range(1, len(word))]
        best[word] = min([whole, *cuts])
        if whole > best[word] + _CUT_MARGIN and word not in listed():
            continue
        for number, cost in readings:
            if cost - rival_cost <= advantages[rival][number] or word in CLASSES[number].words:
                yield word, _LABELS[number], cost * UNIT + overlaps.get(word, 0)


def _shaped_words() -> Iterator[Pattern]:
    for shape in shapes():
        costs = _weights().costs([[f"shape:{shape.name}"]])[0] * UNIT
        classes = [("", _LABELS[shape.class_of(u)], costs[USES.index(u)]) for u in shape.uses]
        yield replace(shape.pattern, "") + mapping(classes)


def _unknown_words(best: dict[str, float]) -> Iterator[pynini.Fst]:
    """Any few characters, each weighted by how well it suits its place in such a word."""
    alone = np.array([best[character] for character in HAN])
    foreign = np.array([dictionary().is_foreign(character) for character in HAN])
    free = np.array([dictionary().can_be_guessed(character) for character in HAN])
    codes = np.array([*map(ord, HAN)])
    for use, lengths in GUESSES.items():
        number, column = open_class(use, ("guessed",)), USES.index(use)
        for length in lengths:
            fixed = float(_weights().costs([[f"guess-size:{length}"]])[0, column])
            share = (fixed + _GUESS_COST) / length
            arcs = []
            for place, role in enumerate(roles(length), 1):
                costs = _character_costs(role, min(length, 3))[:, column] + share
                excess = costs + _usual_context()[number] / length - alone
                kept = (excess <= _GUESS_MARGIN) & free & (foreign | (length < FOREIGN_FROM))
                label = ord(_LABELS[number]) if place == length else 0
                arcs.append(make_arcs(codes[kept], label, costs[kept] * UNIT, place))
            chain = np.concatenate(arcs)
            finals = np.array([np.inf] * length + [0], np.float32)
            yield Arrays(0, finals, chain["next"].astype(np.int64) - 1, chain).to_fst()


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
    # The treebank has spaces only between Latin words; for others a space is an average neighbour.
    space = open_class("space")
    others = [n for n in range(len(costs)) if n not in latin]
    costs[space, others] = costs.mean(axis=0)[others]
    costs[others, space] = costs.mean(axis=1)[others]
    costs[np.ix_(latin + user_latin, latin + user_latin + figure)] += _LAST_RESORT / 2
    for run in (figure, [space]):
        costs[np.ix_(run, run)] += _LAST_RESORT / 2
    outputs = np.tile([ord(_LABELS[number]) for number in numbers], (len(numbers) + 1, 1))
    return bigram(ord(_LABELS[0]), costs, outputs)
