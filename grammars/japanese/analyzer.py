"""Calls the analysis cascade and wraps its labels as bunsetsu."""

import os
from pathlib import Path
from typing import Any

import fst
from fst.runtime.templates import BestPath, best_path

from .cleaning import clean
from .pieces import Pieces
from .results import Analysis
from .user_lexicon import read_user_lexicon


class Analyzer:
    """An analyser with more stems, from a TSV or a MeCab user dictionary."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        self._arguments = lexicon and Path(lexicon).absolute(), encoding
        grammar = fst.load("japanese")
        self._rule = grammar["_labels"]
        readings = {}
        if lexicon is not None:
            entries = read_user_lexicon(Path(lexicon), encoding, grammar.data("user classes"))
            readings = {entry.written: entry.reading for entry in entries}
            self._rule = self._rule.extended(
                ((entry.written, entry.symbol, entry.cost) for entry in entries), before="words"
            )
        self.pieces = Pieces(grammar, readings)
        self._bunsetsu = self.pieces.bunsetsu().read

    def __reduce__(self) -> tuple[Any, ...]:
        return Analyzer, self._arguments

    def analyze(self, text: str) -> Analysis:
        return tuple.__new__(Analysis, (text, self._bunsetsu(self.path(text))))

    def path(self, text: str) -> BestPath:
        tidy, offsets = clean(text)
        return best_path(self._rule, tidy, text, offsets)
