"""Tables for a terminal, where some characters are two cells wide and some have no width."""

import unicodedata
from collections.abc import Collection, Sequence


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0
        if unicodedata.category(character) in ("Mn", "Me", "Cf")
        else 1 + (unicodedata.east_asian_width(character) in "WF")
        for character in text
    )


def columns(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> str:
    """Line the cells up; those of the columns numbered in `right` end together."""
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = (" " * (most - width(cell)) for most, cell in zip(widths, row, strict=True))
        cells = (
            pad + cell if number in right else cell + pad
            for number, (cell, pad) in enumerate(zip(row, pads, strict=True))
        )
        lines.append("  ".join(cells).rstrip(" "))
    return "\n".join(lines)
