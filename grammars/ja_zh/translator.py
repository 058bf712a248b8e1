"""Calls the cascade and wraps its output as a translation."""

import os
import re
from bisect import bisect_left
from functools import cached_property
from pathlib import Path
from typing import Any

import fst

from ..japanese.cleaning import clean
from ..translation import Translation, Unit
from .explanation import Explanation, explain
from .user_lexicon import UserLexicon, read_user_lexicon

_WORDLIKE = re.compile(r"[^\W_]")


class Translator:
    """A translator with more words and patterns, from a table."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        self._arguments = lexicon, encoding
        self._grammar = fst.load("ja-zh")
        self._marks: dict[str, str] = self._grammar.data("marks")
        self._added = UserLexicon([], [], [], {})
        if lexicon is not None:
            self._added = read_user_lexicon(Path(lexicon), encoding, self._grammar)
        self._rule = self._added.added_to(self._grammar["_units"])

    def __reduce__(self) -> tuple[Any, ...]:
        return Translator, self._arguments

    def translate(self, text: str) -> Translation:
        tidy, offsets = clean(text)
        marked, weight, places = self._rule.align(tidy)[0]
        unit_mark, unknown = self._marks["unit"], self._marks["unknown"]
        starts = sorted({0, *(p for c, p in zip(marked, places, strict=True) if c == unit_mark)})
        outputs = [""] * len(starts)
        chinese, begun = [], -1
        for character, place in zip(marked, places, strict=True):
            if character == unit_mark:
                begun = place
                continue
            # A word is written once it has been read, but the stem of する has no letter to read.
            outputs[max(bisect_left(starts, place + (place == begun)) - 1, 0)] += character
            chinese.append(character)
        units = []
        for start, end, output in zip(starts, [*starts[1:], len(tidy)], outputs, strict=True):
            if offsets:
                start, end = offsets[start], offsets[end]
            written = text[start:end]
            if _WORDLIKE.search(written):
                start += len(written) - len(written.lstrip())
                written = written.strip()
                plain = output.replace(unknown, "")
                units.append(Unit(written, start, start + len(written), plain, plain == output))
        return Translation(text, [fst.Output("".join(chinese).replace(unknown, ""), weight)], units)

    def explain(self, text: str) -> Explanation:
        """The bracketed Japanese, the patterns that matched, and the Chinese structure."""
        descriptions = self._grammar.data("patterns") | self._added.descriptions
        return explain(clean(text)[0], *self._explaining, self._marks, descriptions)

    @cached_property
    def _explaining(self) -> tuple[fst.Rule, fst.Rule]:
        matched, ordered = (self._grammar[name] for name in ("_patterns", "_structure"))
        return self._added.added_to(matched), self._added.added_to(ordered)
