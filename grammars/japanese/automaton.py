"""The suffix automaton, generated from suffixes.tsv."""

from collections.abc import Callable, Iterable

import pynini
from pywrapfst import Arc

from .inventory import CLOSED_STATES, OPEN_STATES
from .morphemes import Morpheme


def separator(morpheme: Morpheme) -> str:
    return "-" if morpheme.is_open else "="


class Automaton:
    """A state for each of the tables' states. It accepts in the closed ones."""

    def __init__(self) -> None:
        self.fst = pynini.Fst()
        self._states = {name: self.fst.add_state() for name in ("", *OPEN_STATES, *CLOSED_STATES)}
        self.fst.set_start(self._states[""])
        for name in CLOSED_STATES:
            self.fst.set_final(self._states[name])

    def connect(
        self, sources: Iterable[str], target: str, reads: str, writes: str, weight: float = 0.0
    ) -> None:
        """Lead from each source to the target. The start is the state ""."""
        state = self.fst.add_state()
        for source in sorted(sources):
            self.fst.add_arc(self._states[source], Arc(0, 0, weight, state))
        length = max(len(reads), len(writes), 1)
        pairs = zip(reads.ljust(length, "\0"), writes.ljust(length, "\0"), strict=True)
        for left, (read, written) in zip(range(length, 0, -1), pairs, strict=True):
            following = self.fst.add_state() if left > 1 else self._states[target]
            self.fst.add_arc(state, Arc(ord(read), ord(written), 0, following))
            state = following

    def add_suffixes(
        self, suffixes: Iterable[Morpheme], label: Callable[[Morpheme], str], starts_word: bool
    ) -> None:
        """Write each suffix's spellings. With `starts_word`, a free suffix leaves the start."""
        for suffix in suffixes:
            sources = [""] if starts_word and not suffix.is_bound else suffix.after
            for spelling in suffix.spellings:
                writes = spelling + separator(suffix) + label(suffix)
                self.connect(sources, suffix.yields, "", writes, suffix.cost)
