"""Calls the cascade and wraps its output as a translation."""

import os
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import fst
from fst import Output

from ..japanese.cleaning import clean
from ..translation import Translation, Unit
from .explanation import Explanation, explain
from .user_lexicon import UserLexicon, read_user_lexicon

_has_word = re.compile(r"[^\W_]").search
_new = tuple.__new__  # Half the cost of calling a NamedTuple.


class Translator:
    """A translator with more words and patterns, from a table."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        self._arguments = lexicon, encoding
        self._grammar = fst.load("ja-zh")
        self._marks: dict[str, str] = self._grammar.data("marks")
        self._added = UserLexicon([], [], [], [], [], {})
        if lexicon is not None:
            self._added = read_user_lexicon(Path(lexicon), encoding, self._grammar)
        self._rule = self._added.added_to(self._grammar["_units"])
        self._unit, self._unknown = self._marks["unit"], self._marks["unknown"]
        self._find_marks = re.compile(f"[{self._unit}{self._unknown}]").finditer

    def __reduce__(self) -> tuple[Any, ...]:
        return Translator, self._arguments

    def translate(self, text: str, nbest: int = 1) -> Translation:
        """Any text gets a translation. The alternatives take the dictionary's later senses."""
        tidy, offsets = clean(text)
        marked, weight, places = self._rule.align(tidy)[0]
        outputs = [Output(marked.replace(self._unit, "").replace(self._unknown, ""), weight)]
        if nbest != 1:
            outputs = self._alternatives(tidy, outputs[0], nbest)
        units = []
        for start, end, output in self._pieces(marked, places, len(tidy)):
            if offsets:
                start, end = offsets[start], offsets[end]
            written = text[start:end]
            if _has_word(written):
                bare = written.strip()
                if bare is not written:
                    start += written.index(bare)
                plain = output.replace(self._unknown, "")
                units.append(_new(Unit, (bare, start, start + len(bare), plain, plain == output)))
        return Translation(text, outputs, units)

    def marked(self, text: str) -> str:
        """The best translation, with * before each word that is not known."""
        return self._rule.apply(clean(text)[0]).replace(self._unit, "").replace(self._unknown, "*")

    def _pieces(
        self, marked: str, places: list[int], length: int
    ) -> Iterator[tuple[int, int, str]]:
        """Where each unit starts and ends, and all that was written while it was read."""
        starts = {0}
        places.append(-1)
        for found in self._find_marks(marked):
            at = found.start()
            if found[0] == self._unknown:  # It comes before its word has been read.
                places[at] += 1
                continue
            starts.add(places[at])
            # The stem of する has no letter to read.
            places[at + 1] += places[at + 1] == places[at]
            places[at] = -1
        written = [""] * (length + 3)  # The last takes the marks of units.
        for character, place in zip(marked, places, strict=False):
            written[place] += character
        written[1] = written[0] + written[1]
        for start, end in pairwise([*sorted(starts), length]):
            yield start, end, "".join(written[start + 1 : end + 1])

    def _alternatives(self, tidy: str, best: Output, count: int) -> list[Output]:
        found = self._senses.nbest(tidy, count)
        weights = {best.text: best.weight}
        for other in found:
            weights.setdefault(other.text, best.weight + other.weight - found[0].weight)
        return [Output(*item) for item in weights.items()][:count]

    @cached_property
    def _senses(self) -> fst.Rule:
        return self._added.added_to(self._grammar["_senses"], all_senses=True)

    def explain(self, text: str) -> Explanation:
        """The bracketed Japanese, the patterns that matched, and the Chinese structure."""
        descriptions = self._grammar.data("patterns") | self._added.descriptions
        return explain(clean(text)[0], *self._explaining, self._marks, descriptions)

    @cached_property
    def _explaining(self) -> tuple[fst.Rule, fst.Rule]:
        matched, ordered = (self._grammar[name] for name in ("_patterns", "_structure"))
        return self._added.added_to(matched), self._added.added_to(ordered)
