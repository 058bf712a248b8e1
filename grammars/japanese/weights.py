"""The weights of neighbouring morphemes: IPADIC's costs as a prior, and learned corrections."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst.build import read_table

from . import ipadic
from .inventory import TABLES
from .morphemes import Morpheme

JOIN, BREAK = 0, 1
DECISIONS = ("join", "break")
EDGE = "edge"

# A pair's features are its two classes, each seen finely (0), by IPADIC class (1) or widely (2).
TEMPLATES = ((2, 2), (1, 1), (0, 2), (2, 0), (1, 2), (2, 1), (0, 0))

_MISPLACED = 8.0  # A suffix where the automaton has no place for it. Any text needs an analysis.
_UNUSUAL_BOUNDARY = 2.5
# Each takes a whole run of its characters, so it does not follow itself.
_RUNS = ("unknown-figure", "unknown-latin", "unknown-katakana")


class Learned(NamedTuple):
    """Pairs are keyed (left, right, decision), and words (written, class)."""

    pairs: dict[tuple[str, str, int], float]
    words: dict[tuple[str, str], float]
    distinct: set[tuple[str, str]]


def learned() -> Learned:
    pairs = read_table(TABLES / "pair-weights.tsv", ["left", "right", "decision", "weight"])
    words = read_table(TABLES / "word-weights.tsv", ["written", "class", "weight", "distinct"])
    return Learned(
        {
            (r["left"], r["right"], DECISIONS.index(r.choice("decision", DECISIONS))): r.number(
                "weight"
            )
            for r in pairs
        },
        {(row["written"], row["class"]): row.number("weight") for row in words},
        {(row["written"], row["class"]) for row in words if row["distinct"]},
    )


def views(classes: Sequence[Morpheme]) -> list[list[str]]:
    """The three names of each class, and of the edge of the text. A fine name is word@class."""
    return [
        [f"={m.name}" for m in classes] + [f"={EDGE}"],
        [m.name.rpartition("@")[2] for m in classes] + [EDGE],
        [f"*{m.general}" for m in classes] + [f"*{EDGE}"],
    ]


def prior(classes: Sequence[Morpheme]) -> NDArray[np.float32]:
    """`[left, right, decision]`, where the last row and column are the edges of the text."""
    rights, lefts = [m.right for m in classes] + [0], [m.left for m in classes] + [0]
    weights = np.repeat(ipadic.connections()[np.ix_(rights, lefts)][:, :, None], 2, axis=2)
    is_open = np.array([m.is_open for m in classes] + [False])
    weights[is_open] = np.inf
    by_state: dict[tuple[str, str, str], list[int]] = {}
    for number, morpheme in enumerate(classes):
        by_state.setdefault((morpheme.yields, morpheme.joins, morpheme.general), []).append(number)
    for number, morpheme in enumerate(classes):
        if morpheme.is_bound:
            weights[:, number] = np.inf
        else:
            weights[-1, number] += (np.inf, _MISPLACED * (morpheme.role not in ("stem", "symbol")))
        for rows in by_state.values():
            before = classes[rows[0]]
            if morpheme.is_bound and before.yields in morpheme.after:
                weights[rows, number, JOIN] = 0
            elif not morpheme.is_bound:
                weights[rows, number] += _boundary_costs(before, morpheme)
        if morpheme.name in _RUNS:
            weights[number, number] += 4 * _MISPLACED
    weights[:, -1, JOIN] = np.inf
    return weights


def _boundary_costs(before: Morpheme, morpheme: Morpheme) -> tuple[float, float]:
    """What joining and breaking cost, before anything is learned."""
    if morpheme.role == "symbol":
        misplaced = 0.0 if before.yields in morpheme.after else 4 * _MISPLACED
        if before.yields == "opening":
            return misplaced, np.inf
        if morpheme.yields == "opening":
            return _UNUSUAL_BOUNDARY, 0.0
        return misplaced, _UNUSUAL_BOUNDARY if morpheme.yields == "sign" else np.inf
    if morpheme.role != "stem":
        fits = before.yields in morpheme.after
        past_symbol = before.role == "symbol" and before.yields in ("closing", "sign", "space")
        return 0.0 if fits else 1.0 if past_symbol else _MISPLACED, np.inf
    if before.yields == "opening":
        return 0.0, np.inf
    if morpheme.joins == "suffix" and not _compounds(before, morpheme):
        return _MISPLACED, _MISPLACED / 2
    return (0.0, _UNUSUAL_BOUNDARY) if _compounds(before, morpheme) else (_UNUSUAL_BOUNDARY, 0.0)


def _compounds(before: Morpheme, stem: Morpheme) -> bool:
    """Runs of content words make one stem: 一括処理する."""
    if before.yields in ("prefix", "link"):
        return True
    is_nominal = before.yields in ("noun", "quality", "infinitive")
    if before.joins == "apart":
        return False
    if stem.joins == "suffix":
        return is_nominal or before.yields == "closing"
    continues = is_nominal and before.joins in ("compound", "suffix")
    return continues and (stem.joins in ("compound", "last") or stem.conjugation == "suru")


def pair_weights(
    classes: Sequence[Morpheme], pairs: dict[tuple[str, str, int], float]
) -> NDArray[np.float32]:
    weights = prior(classes)
    members: dict[str, list[int]] = {}
    for names in views(classes):
        for number, name in enumerate(names):
            members.setdefault(name, []).append(number)
    for (left, right, decision), weight in pairs.items():
        if left in members and right in members:
            weights[:, :, decision][np.ix_(members[left], members[right])] += weight
    return weights
