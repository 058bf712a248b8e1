"""Tables for a terminal, where some characters are two cells wide and some have no width."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence

from .runtime._native import BestPath, Layer, Ruler

_UNBOUNDED = 1 << 60


def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 1 + (unicodedata.east_asian_width(character) in "WF")


_RULER = Ruler(_cells)
width = _RULER.width


def blocks(cells: Iterable[tuple[str, ...]], limit: int) -> str:
    """Columns side by side, going on below an empty line once they are wider than `limit`."""
    return _RULER.blocks(tuple(cells), limit)


def blocks_of(layer: Layer, path: BestPath, limit: int) -> str:
    """The same for a layer whose templates are tuples of spans and joined texts."""
    return layer.read_blocks(path, _RULER, limit)


def columns(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> str:
    """Line the cells up; those of the columns numbered in `right` end together."""
    cells = list(zip(*rows, strict=True))
    for number in right if cells else ():
        most = max(map(width, cells[number]))
        cells[number] = tuple(" " * (most - width(cell)) + cell for cell in cells[number])
    return blocks(cells, _UNBOUNDED)[:-1]
