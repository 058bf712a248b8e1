"""Calls the cascade and wraps its output as a translation."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

import fst
from fst import Output
from fst.runtime.parts import best_in_parts

from ..japanese.cleaning import clean
from ..translation import Translation
from .explanation import Explanation, explain
from .units import starred, units
from .user_lexicon import UserLexicon, read_user_lexicon


class Translator:
    """A translator with more words and patterns, from a table."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        self._arguments = lexicon and Path(lexicon).absolute(), encoding
        self._grammar = fst.load("ja-zh")
        self._marks: dict[str, str] = self._grammar.data("marks")
        self._added = UserLexicon([], [], [], [], [], {})
        if lexicon is not None:
            self._added = read_user_lexicon(Path(lexicon), encoding, self._grammar)
        self._rule = self._added.added_to(self._grammar["_units"])
        self._unit, self._unknown = self._marks["unit"], self._marks["unknown"]

    def __reduce__(self) -> tuple[Any, ...]:
        return Translator, self._arguments

    def translate(self, text: str, nbest: int = 1) -> Translation:
        """Any text gets a translation. The alternatives take the dictionary's later senses."""
        tidy, offsets = clean(text)
        marked, weight, parts = best_in_parts(self._rule, tidy, self._unit)
        best = Output(self._plain(marked), weight)
        outputs = [best] if nbest == 1 else self._alternatives(tidy, best, nbest)
        return Translation(text, outputs, units(text, parts, offsets, self._unknown))

    def marked(self, text: str) -> str:
        """The best translation, with * before each unit that is not known."""
        marked, _, parts = best_in_parts(self._rule, clean(text)[0], self._unit)
        return self._plain(starred(marked, parts, self._unknown))

    def _plain(self, marked: str) -> str:
        return marked.replace(self._unit, "").replace(self._unknown, "")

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
