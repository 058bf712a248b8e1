"""Reads an output that has a mark where each unit starts, and one after each unknown word."""

import re
from collections.abc import Sequence

from fst.runtime.parts import Part

from ..translation import Unit

_has_word = re.compile(r"[^\W_]").search
_new = tuple.__new__  # Half the cost of calling a named tuple.


def units(text: str, parts: list[Part], offsets: Sequence[int] | None, unknown: str) -> list[Unit]:
    """`parts` lie in the cleaned text, whose `offsets` in `text` are given if they differ."""
    found = []
    for start, end, output, _ in parts:
        if offsets:
            start, end = offsets[start], offsets[end]
        written = text[start:end]
        if not written.isalnum():
            if not _has_word(written):
                continue
            start += len(written) - len(written.lstrip())
            written = written.strip()
            end = start + len(written)
        if unknown in output:
            found.append(Unit(written, start, end, output.replace(unknown, ""), False))
        else:
            found.append(_new(Unit, (written, start, end, output, True)))
    return found


def starred(marked: str, parts: list[Part], unknown: str) -> str:
    """With * before the first character of each part that is not known."""
    cuts = sorted(first for _, _, output, first in parts if unknown in output)
    return "*".join(marked[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True))
