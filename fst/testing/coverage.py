"""How much of a corpus a grammar knows, and which of its table rows the corpus never needs."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from ..errors import FileError
from ..plugins import Word
from ..runtime._native import SearchError
from ..runtime.grammar import Grammar
from ..runtime.rule import Rule
from ..runtime.trace import trace

_MOST_ANALYSES = 20

# Table, line, the text that its stage reads, the text that it writes.
_Row = tuple[str, int, str, str]


def words_of(rule: Rule) -> Callable[[str], Iterator[Word]]:
    """For a grammar with no notion of a word: it is known if the rule has an output for it."""

    def words(line: str) -> Iterator[Word]:
        for word in line.split():
            count = len(rule.nbest(word, _MOST_ANALYSES))
            yield Word(word, count > 0, count)

    return words


class Coverage:
    def __init__(self, grammar: Grammar, rule: Rule) -> None:
        self._rule = rule
        self._words = self._analyses = self._ambiguous = 0
        self._unknown: Counter[str] = Counter()
        self._traced: set[str] = set()
        self._unused: dict[str, list[_Row]] = {}
        with suppress(FileError):  # A stranger's archive has no tables.
            self._unused = {
                s: list(map(tuple, rows)) for s, rows in grammar.data("rows")[rule.name].items()
            }
        if rule._plan.inverse:
            self._unused = {
                s: [(t, n, b, a) for t, n, a, b in rows] for s, rows in self._unused.items()
            }
        self._rows = {row[:2] for rows in self._unused.values() for row in rows}
        self._used: set[tuple[str, int]] = set()

    def count(self, words: Iterable[Word]) -> None:
        for word in words:
            self._words += 1
            if word.known:
                self._analyses += word.analyses
                self._ambiguous += word.analyses > 1
            else:
                self._unknown[word.text] += 1

    def follow(self, text: str) -> None:
        """Tick off the rows whose texts stand on the two sides of their stage."""
        if text in self._traced or not any(self._unused.values()):
            return
        if len(text) < 40:
            self._traced.add(text)
        with suppress(SearchError):
            for snapshot in trace(self._rule._plan, text):
                for stage in {snapshot.stage, ""} & self._unused.keys():
                    rows = self._unused[stage]
                    if hits := {r for r in rows if r[2] in text and r[3] in snapshot.text}:
                        self._used |= {row[:2] for row in hits}
                        self._unused[stage] = [row for row in rows if row not in hits]
                text = snapshot.text

    def summary(self, most_unknown: int) -> dict[str, Any]:
        known = self._words - self._unknown.total()
        tables = []
        for table in sorted({table for table, _ in self._rows}):
            lines = sorted(line for name, line in self._rows if name == table)
            unused = [line for line in lines if (table, line) not in self._used]
            tables.append({"table": table, "rows": len(lines), "unused": unused})
        return {
            "words": self._words,
            "known": round(known / max(self._words, 1), 4),
            "ambiguous": round(self._ambiguous / max(known, 1), 4),
            "analyses_per_word": round(self._analyses / max(known, 1), 3),
            "unknown": [
                {"text": w, "count": n} for w, n in self._unknown.most_common(most_unknown)
            ],
            "tables": tables,
        }
