"""Shares, F1 and spans."""

from collections.abc import Hashable, Iterable, Set
from itertools import accumulate, pairwise

from .files import CannotMeasureError, Row

Span = tuple[int, int]


def share(outcomes: Iterable[bool]) -> float:
    """The percentage that is true, and 0 of nothing."""
    listed = list(outcomes)
    return 100 * listed.count(True) / len(listed) if listed else 0.0


class Overlap:
    """F1 over all sentences together."""

    def __init__(self) -> None:
        self._shared = self._listed = 0

    def add(self, gold: Set[Hashable], found: Set[Hashable]) -> None:
        self._shared += len(gold & found)
        self._listed += len(gold) + len(found)

    @property
    def f1(self) -> float:
        return 200 * self._shared / self._listed if self._listed else 0.0


class Ruler:
    """Places in a text, counted without white space, which may so go with either neighbour."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._places = [0, *accumulate(int(not character.isspace()) for character in text)]

    def span(self, start: int, end: int) -> Span:
        return self._places[start], self._places[end]

    def spans(self, units: Iterable[Row]) -> dict[Span, Row]:
        """Units with `start` and `end`, except those that are all white space."""
        placed = {self.span(unit["start"], unit["end"]): unit for unit in units}
        return {span: unit for span, unit in placed.items() if span[0] < span[1]}

    def tiles(self, pieces: Iterable[str]) -> list[Span]:
        """The spans of pieces that make up the text in order."""
        bare = ["".join(piece.split()) for piece in pieces]
        if "".join(bare) != "".join(self._text.split()):
            raise CannotMeasureError(f"the annotated pieces do not make up {self._text!r}")
        return list(pairwise([0, *accumulate(map(len, bare))]))
