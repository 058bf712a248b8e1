"""Calls the conversion rules word by word, and puts the line together in the other script."""

import heapq
import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

from fst import Output

from ..translation import Unit
from . import words
from .morphology import GUESSED, REMEMBERED_WORDS, Morphology, checked_script
from .results import Conversion

# The first letter of a sentence that has an end.
_SENTENCE_START = re.compile(r"([^\W_])((?:[^.!?…]|(?<=\d)\.(?=\d))*+)([.!?…]?)")


class Transcriber:
    def __init__(self, morphology: Morphology) -> None:
        self._morphology = morphology
        self._converted = lru_cache(REMEMBERED_WORDS)(self._convert_word)

    def convert(
        self,
        text: str,
        to: str,
        source: str | None = None,
        nbest: int = 1,
        narrow_space: bool = False,
    ) -> Conversion:
        checked_script(to)
        romanised = (
            checked_script(source) == "latin" if source else self._morphology.is_romanised(text)
        )
        marks = self._punctuation[to]
        pieces: list[Sequence[Output]] = []
        units, done = [], 0
        for start, end, word in self._morphology.tokens(text, romanised):
            choices, known = self._converted(word, to, nbest, narrow_space)
            pieces += [[Output(text[done:start].translate(marks), 0)], choices]
            units.append(Unit(text[start:end], start, end, choices[0].text, known))
            done = end
        pieces.append([Output(text[done:].translate(marks), 0)])
        outputs = _best_joined(pieces, nbest)
        if to == "cyrillic" and (romanised or words.has_traditional(text)):
            outputs = [Output(_SENTENCE_START.sub(_capital, o.text), o.weight) for o in outputs]
            units = list(_as_written(units, pieces, outputs[0].text))
        return Conversion(text, outputs, units)

    def _convert_word(
        self, typed: str, to: str, nbest: int, narrow_space: bool
    ) -> tuple[list[Output], bool]:
        is_traditional = bool(words.has_traditional(typed))
        if is_traditional != (to == "cyrillic"):
            kept = words.cleaned(typed) if is_traditional else typed
            known = any(reading.known for reading in self._morphology.readings(typed)[:1])
            return [Output(self._morphology.finish(kept, to, narrow_space), 0)], known
        found = self._morphology.search(
            "to_cyrillic" if is_traditional else "to_traditional", typed, nbest
        )
        if not found:
            return [Output(typed, 0)], False
        outputs = [
            Output(self._morphology.finish(text.removeprefix(GUESSED), to, narrow_space), weight)
            for text, weight in found
        ]
        return outputs, not found[0].text.startswith(GUESSED)

    @cached_property
    def _punctuation(self) -> dict[str, dict[int, str]]:
        marks: dict[str, str] = self._morphology.grammar.data("punctuation")
        back = {ord(new): old for old, new in marks.items()}
        return {"traditional": str.maketrans(marks), "cyrillic": back, "latin": back}


def _best_joined(pieces: Sequence[Sequence[Output]], n: int) -> list[Output]:
    """The n best lines that take one choice from each piece."""
    if n == 1:
        return [Output("".join(p[0].text for p in pieces), sum(p[0].weight for p in pieces))]
    lines = {"": 0.0}
    for choices in pieces:
        longer = (
            (cost + weight, line + text) for line, cost in lines.items() for text, weight in choices
        )
        lines = {line: cost for cost, line in reversed(heapq.nsmallest(n, longer))}
    return sorted(map(Output._make, lines.items()), key=lambda output: output.weight)


def _capital(sentence: re.Match[str]) -> str:
    first, rest, stop = sentence.groups()
    return (first.upper() if stop and words.has_cyrillic(first) else first) + rest + stop


def _as_written(units: list[Unit], pieces: list[Sequence[Output]], line: str) -> Iterator[Unit]:
    """The units with the capitals that they got in the line. Every other piece is a unit."""
    place = 0
    for unit, gap in zip(units, pieces[::2], strict=False):
        start = place + len(gap[0].text)
        place = start + len(unit.output)
        yield unit._replace(output=line[start:place])
