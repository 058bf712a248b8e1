"""The learned weights, as they lie in their three tables. Lower is better."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst.tables import read_table, write_table

from .classes import CLASSES, USES

EDGE = "edge"
"""The start or the end of the text, in a pair of classes."""
GROUPS = ("any", "+", *dict.fromkeys(use.rstrip("+") for use in USES))
"""An attribute has a weight for any use, one for the uses that lead on, and one for each kind."""
GUESSES = {"np": (2, 3, 4, 5, 6, 7), "n": (2, 3), "v": (2,), "a": (2,)}
"""The lengths that an unknown word of each use can have."""
FOREIGN_FROM = 4
"""An unknown name this long is spelled with the characters of foreign names alone."""

UNIT = 0.01
"""Weights are stored as whole multiples of this."""

Table = dict[str, dict[str, float]]
_FILES = ("weights-attributes.tsv", "weights-words.tsv", "weights-pairs.tsv")


def groups_of(use: str) -> list[str]:
    return ["any", use[:-1], "+"] if use.endswith("+") else ["any", use]


class Weights(NamedTuple):
    """Attributes by group; words by use, which also says what uses they have; classes by next."""

    attributes: Table
    words: Table
    pairs: Table

    @classmethod
    def read(cls, folder: Path) -> "Weights":
        return cls(*(_read(folder / name) for name in _FILES))

    def write(self, folder: Path) -> None:
        for name, table in zip(_FILES, self, strict=True):
            rows = ((key, _cell(table[key])) for key in sorted(table))
            write_table(folder / name, ("key", "weights"), rows)

    def costs(self, described: Iterable[list[str]]) -> NDArray[np.float32]:
        """For each list of attributes, its cost in each of USES."""
        numbers = {key: number for number, key in enumerate(self.attributes, 1)}
        by_group = np.zeros((len(numbers) + 1, len(GROUPS)), np.float32)
        for key, number in numbers.items():
            for group, weight in self.attributes[key].items():
                by_group[number, GROUPS.index(group)] = weight
        columns = [[GROUPS.index(group) for group in groups_of(use)] for use in USES]
        by_use = np.stack([by_group[:, c].sum(axis=1) for c in columns], axis=1)
        rows = [[numbers.get(key, 0) for key in keys] for keys in described]
        width = max(map(len, rows))
        total = np.zeros((len(rows), len(USES)), np.float32)
        for column in np.array([row + [0] * (width - len(row)) for row in rows], np.int32).T:
            total += by_use[column]
        return total

    def pair_costs(self) -> NDArray[np.float32]:
        """Laid out for `bigram`."""
        names = [*(c.name for c in CLASSES), EDGE]
        rows = [self.pairs.get(name, {}) for name in names]
        return np.array([[row.get(name, 0) for name in names] for row in rows], np.float32)


def _cell(weights: Mapping[str, float]) -> str:
    return " ".join(f"{name}={weight:g}" for name, weight in weights.items())


def _read(path: Path) -> Table:
    return {
        row["key"]: {name: float(w) for name, w in (i.split("=") for i in row.items("weights"))}
        for row in read_table(path, ["key", "weights"])
    }
