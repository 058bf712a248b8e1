"""Transducers as NumPy arrays, for machines too large to build one arc at a time."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pynini
from numpy.typing import ArrayLike, NDArray

from ..runtime._native import Transducer
from ..runtime.far import vector_header

ARC = np.dtype([("input", "<i4"), ("output", "<i4"), ("weight", "<f4"), ("next", "<i4")])


class Arrays(NamedTuple):
    """`sources[i]` is the state that `arcs[i]` leaves. A state that is not final has weight inf."""

    start: int
    finals: NDArray[np.float32]
    sources: NDArray[np.int64]
    arcs: NDArray[Any]

    @classmethod
    def of(cls, machine: pynini.Fst) -> "Arrays":
        parsed = Transducer(machine.write_to_string())
        finals, first_arcs, arcs = parsed.arrays()
        counts = np.diff(np.frombuffer(first_arcs, np.uint32)).astype(np.int64)
        sources = np.repeat(np.arange(parsed.state_count), counts)
        return cls(
            parsed.start, np.frombuffer(finals, np.float32), sources, np.frombuffer(arcs, ARC)
        )

    def labels(self) -> frozenset[int]:
        return frozenset(np.union1d(self.arcs["input"], self.arcs["output"]).tolist()) - {0}

    def sorted(self) -> "Arrays":
        """With each state's arcs together, in order of input label."""
        order = np.argsort(self.sources << 32 | self.arcs["input"], kind="stable")
        return self._replace(sources=self.sources[order], arcs=self.arcs[order])

    def with_arcs(self, sources: ArrayLike, arcs: NDArray[Any]) -> "Arrays":
        return self._replace(
            sources=np.concatenate([self.sources, np.asarray(sources, np.int64)]),
            arcs=np.concatenate([self.arcs, arcs]),
        )

    def without(self, dropped: NDArray[np.bool_]) -> "Arrays":
        return self._replace(sources=self.sources[~dropped], arcs=self.arcs[~dropped])

    def spelled_out(self, wildcard: int, labels: Iterable[int]) -> "Arrays":
        """Beside each arc that has the wildcard, one arc for each of the labels in its place."""
        wild = (self.arcs["input"] == wildcard) | (self.arcs["output"] == wildcard)
        values = np.array(sorted(labels), np.int32)
        if not wild.any() or not len(values):
            return self
        copies = np.repeat(self.arcs[wild], len(values))
        spelled = np.tile(values, int(wild.sum()))
        for side in ("input", "output"):
            copies[side] = np.where(copies[side] == wildcard, spelled, copies[side])
        return self.with_arcs(np.repeat(self.sources[wild], len(values)), copies)

    def to_fst(self) -> pynini.Fst:
        """Lays out OpenFst's vector format: three words for a state, then four for each arc."""
        _, finals, sources, arcs = self.sorted()
        counts = np.bincount(sources, minlength=len(finals))
        words = np.zeros(3 * len(finals) + 4 * len(arcs), np.int32)
        places = 3 * np.arange(len(finals)) + 4 * (np.cumsum(counts) - counts)
        is_arc = np.ones(len(words), bool)
        is_arc[places] = is_arc[places + 1] = is_arc[places + 2] = False
        words[places] = finals.astype(np.float32).view(np.int32)
        words[places + 1] = counts
        words[is_arc] = arcs.view(np.int32)
        return pynini.Fst.read_from_string(vector_header(self.start, len(finals)) + words.tobytes())


def make_arcs(
    inputs: ArrayLike, outputs: ArrayLike, weights: ArrayLike, targets: ArrayLike
) -> NDArray[Any]:
    columns = np.broadcast_arrays(inputs, outputs, weights, targets)
    arcs = np.empty(columns[0].size, ARC)
    for name, column in zip(("input", "output", "weight", "next"), columns, strict=True):
        arcs[name] = column.ravel()
    return arcs
