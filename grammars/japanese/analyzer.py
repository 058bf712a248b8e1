"""Calls the analysis cascade and wraps its labels as bunsetsu."""

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

import fst

from .cleaning import clean
from .labels import Label, reading_shard
from .results import Analysis, Bunsetsu, Morpheme, Token
from .user_lexicon import read_user_lexicon

# Each label as a letter: S a stem or prefix, I an infinitive, Y a sign, _ a space, X the rest.
# A bunsetsu's stem runs from its first S to the last one that only I, Y and _ part from it.
_STEM = re.compile("[^S]*(S(?:[IY_]*S)*)")
_BRACKETS = re.compile("[「」『』“”]")
_NO_STEM = Label("symbol", "", "symbol", "", "", 0, 0, "", "", "")


class Analyzer:
    """An analyser with more stems, from a TSV or a MeCab user dictionary."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        self._arguments = lexicon, encoding
        self._grammar = fst.load("japanese")
        described = self._grammar.data("labels")
        classes = [Label(*fields) for fields in described["classes"]]
        numbered = list(enumerate(classes * 2, described["first"]))
        self.labels = {chr(number): label for number, label in numbered}
        self._letters = {number: _letter(label) for number, label in numbered}
        self._starts = re.compile(f"(?s).[^{chr(numbered[len(classes)][0])}-\U0010ffff]*")
        self._rule = self._grammar["_labels"]
        self._shards: dict[str, dict[str, str]] = {}
        self._user_readings: dict[str, str] = {}
        self.underlying = lru_cache(50_000)(self._underlying)
        if lexicon is not None:
            symbols = self._grammar.data("user classes")
            entries = read_user_lexicon(Path(lexicon), encoding, symbols)
            self._user_readings = {entry.written: entry.reading for entry in entries}
            self._rule = self._rule.extended(
                ((entry.written, entry.symbol, entry.cost) for entry in entries), before="words"
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return Analyzer, self._arguments

    def analyze(self, text: str) -> Analysis:
        tidy, offsets = clean(text)
        labels, _, ends = self._rule.align(tidy)[0]
        bounds = [0, *ends]
        reading = Reading(self, text, tidy, labels, bounds, offsets)
        letters, classes, find_stem = labels.translate(self._letters), self.labels, _STEM.match
        found = []
        last = 0
        for unit in self._starts.findall(labels):
            first = last
            last += len(unit)
            start, end = bounds[first], bounds[last]
            if stem := find_stem(letters, first, last):
                span = low, high = stem.span(1)
                head = classes[labels[high - 1]]
                if high - low == 1 and not head.ending:
                    lemma = tidy[bounds[low] : bounds[high]]
                else:
                    lemma = reading.lemma(low, high)
            else:
                span, head, lemma = (first, first), _NO_STEM, tidy[start:end].strip()
            if offsets:
                start, end = offsets[start], offsets[end]
            written = text[start:end]
            if letters[last - 1] == "_" or letters[first] == "_":
                start += len(written) - len(written.lstrip())
                written = written.strip()
                end = start + len(written)
                if not written:
                    continue
            found.append(
                Bunsetsu(written, start, end, lemma, head.kind, reading, first, last, span)
            )
        return Analysis(text, found)

    def _underlying(self, written: str, name: str) -> str:
        reading = self._user_readings.get(written)
        if not reading:
            shard = reading_shard(written)
            if shard not in self._shards:
                self._shards[shard] = self._grammar.data(shard)
            readings = self._shards[shard]
            reading = readings.get(f"{written} {name}") or readings.get(written, written)
        return self._grammar["romanize"].apply(reading)


def _letter(label: Label) -> str:
    if label.role == "symbol":
        return "_" if label.tag == "SPACE" else "X" if label.yields == "comma" else "Y"
    return "S" if label.kind else "I" if label.tag == "INF" else "X"


class Reading:
    """One text's labels and their bounds. Details are worked out only when they are asked for."""

    __slots__ = ("_analyzer", "_bounds", "_labels", "_offsets", "_text", "_tidy")

    def __init__(
        self,
        analyzer: Analyzer,
        text: str,
        tidy: str,
        labels: str,
        bounds: list[int],
        offsets: list[int] | None,
    ) -> None:
        self._analyzer, self._text, self._tidy = analyzer, text, tidy
        self._labels, self._bounds, self._offsets = labels, bounds, offsets

    def lemma(self, low: int, high: int) -> str:
        """Of the stem made of the labels from `low` up to `high`."""
        classes, bounds = self._analyzer.labels, self._bounds
        head = classes[self._labels[high - 1]]
        start = bounds[low] + classes[self._labels[low]].skip
        end = bounds[high] - head.cut if head.role == "stem" else bounds[high - 1]
        lemma = self._tidy[start:end] + head.ending
        return _BRACKETS.sub("", lemma) if high - low > 2 else lemma

    def morphemes(self, first: int, last: int, stem: tuple[int, int], lemma: str) -> list[Morpheme]:
        low, high = stem
        if low < high and self._label(high - 1).role != "stem":  # 勉強できる: 勉強 and a suffix.
            high -= 1
        found = []
        for number in (*range(first, low + 1), *range(max(high, low + 1), last)):
            label = self._label(number)
            if number == low < high:
                underlying = "".join(map(self._underlying, range(low, high)))
                text, start, end = self._place(low, high)
                found.append(
                    Morpheme(text, underlying, self._label(high - 1).tag, "stem", lemma, start, end)
                )
            elif label.role != "symbol":
                text, start, end = self._place(number, number + 1)
                gloss = label.gloss or self.lemma(number, number + 1)
                found.append(
                    Morpheme(
                        text, self._underlying(number), label.tag, label.role, gloss, start, end
                    )
                )
        return found

    def tokens(self, first: int, last: int) -> list[Token]:
        found = []
        for number in range(first, last):
            label = self._label(number)
            text, start, end = self._place(number, number + 1)
            if label.tag != "SPACE":
                lemma = self.lemma(number, number + 1) if label.role == "stem" else text
                is_known = (
                    not label.name.startswith("unknown-") or text.isascii() or label.tag == "NUM"
                )
                found.append(Token(text, start, end, lemma, label.tag, label.role, is_known))
        return found

    def _label(self, number: int) -> Label:
        return self._analyzer.labels[self._labels[number]]

    def _place(self, low: int, high: int) -> tuple[str, int, int]:
        start, end = self._bounds[low], self._bounds[high]
        if self._offsets:
            start, end = self._offsets[start], self._offsets[end]
        return self._text[start:end], start, end

    def _underlying(self, number: int) -> str:
        label = self._label(number)
        if label.role != "stem":
            return label.underlying
        start, end = self._bounds[number], self._bounds[number + 1]
        written = self._tidy[start + label.skip : end - label.cut]
        if label.yields == "slurred":
            written += label.ending[:-1]
        return "o" * label.skip + self._analyzer.underlying(written, label.name) + label.underlying
