"""Gives each character of a translation back to the bunsetsu that it was written for."""

import re
from collections import deque
from collections.abc import Sequence

from ..translation import Unit

_has_word = re.compile(r"[^\W_]").search
_new = tuple.__new__  # Half the cost of calling a named tuple.


class UnitReader:
    """Reads an output that has a mark where each unit starts, and one after each unknown word."""

    def __init__(self, unit: str, unknown: str) -> None:
        self._unit, self._unknown = unit, unknown

    def plain(self, marked: str) -> str:
        return marked.replace(self._unit, "").replace(self._unknown, "")

    def units(
        self, text: str, marked: str, places: list[int], offsets: Sequence[int] | None
    ) -> list[Unit]:
        """`places` count the cleaned text, whose `offsets` in `text` are given if they differ."""
        spans, owners = self._owners(marked, places, len(offsets) - 1 if offsets else len(text))
        # This appends each character to its owner, faster than a loop would.
        deque(map(list.append, map(owners.__getitem__, places), marked), 0)
        units, unknown = [], self._unknown
        for start, end, characters in spans:
            if offsets:
                start, end = offsets[start], offsets[end]
            written, output = text[start:end], "".join(characters)
            if not written.isalnum():
                if not _has_word(written):
                    continue
                start += len(written) - len(written.lstrip())
                written = written.strip()
                end = start + len(written)
            if unknown in output:
                units.append(Unit(written, start, end, output.replace(unknown, ""), False))
            else:
                units.append(_new(Unit, (written, start, end, output, True)))
        return units

    def starred(self, marked: str, places: list[int], length: int) -> str:
        """The plain output, with * before the first character of each unit that is not known."""
        owners = self._owners(marked, places, length)[1]
        pairs = [(character, id(owners[at])) for character, at in zip(marked, places, strict=True)]
        unstarred = {owner for character, owner in pairs if character == self._unknown}
        written = []
        for character, owner in pairs:
            written.append("*" * (owner in unstarred) + character)
            unstarred.discard(owner)
        return self.plain("".join(written))

    def _owners(
        self, marked: str, places: list[int], length: int
    ) -> tuple[list[tuple[int, int, list[str]]], list[list[str]]]:
        """Each unit's span and an empty list; and for each place, the list of its unit.

        A word is written once it has been read, so a unit owns its end and not its start.
        `places` is corrected where that fails, and the marks of units get a place of their own.
        """
        ends, at = {length}, len(marked.partition(self._unit)[0])
        for run in marked.split(self._unit)[1:]:
            start, places[at] = places[at], -1
            ends.add(start)
            first, at = at + 1, at + 1 + len(run)
            if run and places[first] == start:  # The stem of する has no letter to read.
                places[first:at] = [place + (place == start) for place in places[first:at]]
        spans, owners, start = [], [], 0
        for end in sorted(ends - {0}):
            owner: list[str] = []
            spans.append((start, end, owner))
            owners += [owner] * (end - start)
            start = end
        return spans, [*(owners[:1] or [[]]), *owners, *owners[-1:], []]
