"""A user dictionary: a word on each line, then its pinyin where the usual reading will not do."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from pathlib import Path

from fst import FileError, Grammar
from fst.cells import DELIMITERS, records
from fst.tables import has_header, table_rows
from fst.text import read_lines

from ..chinese.user_words import LEGACY
from .labels import AFTER_WORDS, FIRST_USER_WORD

_MOST_WAYS = 64  # to type one word in one kind of keys
_LONGEST_WORD = 100
_PIECE = re.compile(r"([^\s'’\d]+)([1-5]?)|(\d)")


class UserWords:
    """Replacements from the codes of each word to a label of its own, for `Rule.extended`."""

    def __init__(
        self, grammar: Grammar, path: str | os.PathLike[str], encoding: str | None
    ) -> None:
        self._tables = grammar.data("codes")
        self.replacements: list[tuple[str, str, float]] = []
        labels: dict[str, str] = {}
        for number, word, pinyin in _rows(Path(path), encoding):
            try:
                if len(word) > _LONGEST_WORD or len(pinyin) > 8 * _LONGEST_WORD:
                    raise ValueError(f"the word is over the limit of {_LONGEST_WORD} characters")
                syllables = self._given(word, pinyin) if pinyin else self._usual(word)
                if FIRST_USER_WORD + len(labels) == AFTER_WORDS:
                    raise ValueError(f"a user dictionary holds {len(labels)} words at most")
            except ValueError as error:
                raise FileError(f"{path}, line {number}: {error}") from None
            label = labels.setdefault(word, chr(FIRST_USER_WORD + len(labels)))
            for names in self._ways(word, syllables):
                codes = "".join(self._tables["symbols"][name] for name in names)
                self.replacements.append((codes, self._tables["mark"] + label, 0.0))
        self.by_label = {label: word for word, label in labels.items()}

    def _usual(self, word: str) -> list[list[str]]:
        for character in word:
            if character not in self._tables["readings"]:
                raise ValueError(f"no reading of {character!r} is known; put pinyin after the word")
        return [self._tables["readings"][character].split() for character in word]

    def _given(self, word: str, pinyin: str) -> list[list[str]]:
        """Without a tone, a syllable takes those of its character, or else any."""
        found = []
        for letters, tone, stray in _PIECE.findall(unicodedata.normalize("NFKC", pinyin).lower()):
            if stray or not (spellings := self._split(letters)):
                raise ValueError(f"{pinyin!r} is not pinyin such as 'zhang san' or 'zhang1san1'")
            found += [self._tables["spellings"][spelling] for spelling in spellings]
            found[-1] = [s for s in found[-1] if s.endswith(tone)] or found[-1]
        if not found:
            raise ValueError(f"{pinyin!r} is not pinyin such as 'zhang san' or 'zhang1san1'")
        if len(found) != len(word):
            return found
        own = [self._tables["readings"].get(character, "").split() for character in word]
        return [[s for s in ss if s in known] or ss for ss, known in zip(found, own, strict=True)]

    def _split(self, letters: str) -> list[str]:
        """Into the fewest syllables, or none if it has no such division."""
        best: dict[int, list[str]] = {0: []}
        for end in range(1, len(letters) + 1):
            ways = [
                [*best[start], letters[start:end]]
                for start in range(max(0, end - 7), end)
                if start in best and letters[start:end] in self._tables["spellings"]
            ]
            if ways:
                best[end] = min(ways, key=len)
        return best.get(len(letters), [])

    def _ways(self, word: str, syllables: list[list[str]]) -> Iterator[Sequence[str]]:
        yield from _some(syllables)
        strokes = [self._tables["strokes"].get(character, "").split() for character in word]
        yield from _some([f"{first}-{last}" for first, last in ends] for ends in strokes)
        if len(syllables) == len(word):
            yield from _some(
                [f"{self._tables['sounds'][s]}+{first}" for s in spoken for first, _ in ends]
                for spoken, ends in zip(syllables, strokes, strict=True)
            )


def _some(choices: Iterable[list[str]]) -> Iterator[Sequence[str]]:
    return islice(product(*map(dict.fromkeys, choices)), _MOST_WAYS)


def _rows(path: Path, encoding: str | None) -> Iterator[tuple[int, str, str]]:
    lines = read_lines(path, encoding, LEGACY)
    if has_header(lines, ["word"]):
        for row in table_rows(path, lines, ["word"], ["pinyin"]):
            yield row.line, row.required("word"), row["pinyin"]
        return
    delimiter = max(DELIMITERS, key="".join(lines).count)
    for number, found in records(path, lines, delimiter):
        cells = [cell for cell in found if cell]
        cells = re.split(r"\s*[\t,;]\s*|\s+", cells[0], maxsplit=1) if len(cells) == 1 else cells
        if len(cells) > 2 or not cells[0]:
            raise FileError(f"{path}, line {number}: too many cells; a row is WORD [PINYIN]")
        yield number, cells[0], "".join(cells[1:])
