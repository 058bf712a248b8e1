"""Tables for a terminal, where some characters are two cells wide and some have no width."""

import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache


@lru_cache(50_000)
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
    padded = []
    for number, column in enumerate(zip(*rows, strict=True)):
        if number == len(rows[0]) - 1 and number not in right:
            padded.append(list(column))  # Nothing follows it, so it need not be measured.
            continue
        widths = list(map(width, column))
        most = max(widths)
        pads = zip(column, (" " * (most - own) for own in widths), strict=True)
        padded.append([pad + cell if number in right else cell + pad for cell, pad in pads])
    return "\n".join("  ".join(cells).rstrip(" ") for cells in zip(*padded, strict=True))
