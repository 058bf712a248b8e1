"""A tree of paths that all return to its root, built arc by arc."""

import numpy as np
import pynini

from fst.build.arrays import ARC, Arrays


class Trie:
    """A path writes on its last arc. So a search that walks the tree leaves one edge for a path."""

    def __init__(self) -> None:
        self.finals = [0]
        self._states = {"": 0}
        self._size = 1
        self._sources: list[int] = []
        self._arcs: list[tuple[int, int, float, int]] = []

    def new_state(self) -> int:
        self._size += 1
        return self._size - 1

    def state(self, path: str) -> int:
        if (found := self._states.get(path)) is None:
            parent = self.state(path[:-1])
            found = self._states[path] = self.new_state()
            self.arc(parent, ord(path[-1]), 0, 0, found)
        return found

    def arc(self, source: int, reads: int, writes: int, weight: float, target: int) -> None:
        self._sources.append(source)
        self._arcs.append((reads, writes, weight, target))

    def add(self, path: str, writes: int, weight: float, target: int = 0) -> None:
        self.arc(self.state(path[:-1]), ord(path[-1]), writes, weight, target)

    def copy(self, source: int, symbols: str, target: int) -> None:
        for label in sorted(set(map(ord, symbols))):
            self.arc(source, label, label, 0, target)

    def to_fst(self) -> pynini.Fst:
        finals = np.full(self._size, np.inf, np.float32)
        finals[self.finals] = 0
        return Arrays(0, finals, np.array(self._sources), np.array(self._arcs, ARC)).to_fst()
