"""Calls the cascade and wraps its output as a translation."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

import fst
from fst import Output

from ..japanese.cleaning import clean
from ..translation import Translation
from .explanation import Explanation, explain
from .units import UnitReader
from .user_lexicon import UserLexicon, read_user_lexicon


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
        self._reader = UnitReader(self._marks["unit"], self._marks["unknown"])

    def __reduce__(self) -> tuple[Any, ...]:
        return Translator, self._arguments

    def translate(self, text: str, nbest: int = 1) -> Translation:
        """Any text gets a translation. The alternatives take the dictionary's later senses."""
        tidy, offsets = clean(text)
        marked, weight, places = self._rule.align(tidy)[0]
        best = Output(self._reader.plain(marked), weight)
        outputs = [best] if nbest == 1 else self._alternatives(tidy, best, nbest)
        return Translation(text, outputs, self._reader.units(text, marked, places, offsets))

    def marked(self, text: str) -> str:
        """The best translation, with * before each unit that is not known."""
        tidy = clean(text)[0]
        marked, _, places = self._rule.align(tidy)[0]
        return self._reader.starred(marked, places, len(tidy))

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
