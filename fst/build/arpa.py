"""N-gram models in the ARPA format.

SunPinyin's `tslminfo -v` prints a dialect, which is read too: its words stand before their numbers,
and these are probabilities (with -p) or negated natural logarithms.
"""

import math
import re
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import FileError
from ..text import UNICODE_ONLY, Legacy, line_batches, open_bytes

START, END = 0, 1
"""The numbers of <s> and </s> among a model's words."""

HIGHEST_ORDER = 16
MOST_GRAMS = 50_000_000

_MOST_IDLE_LINES = 100_000  # Those that hold no n-gram.
_COUNT = re.compile(r"ngram\s+(\d{1,3})\s*=\s*(\d{1,12})")
_SECTION = re.compile(r"\\(\d{1,3})-grams:")
_SUNPINYIN_SECTION = re.compile(r"\\(\d{1,3})-gram\\(\d{1,12})")
_SUNPINYIN_EDGES = ("", "<stok>")
_NEVER = 99 * math.log(10)


class Grams(NamedTuple):
    """The n-grams of one order, as rows of word numbers. Costs are negated natural logarithms."""

    words: NDArray[np.int64]
    costs: NDArray[np.float64]
    backoffs: NDArray[np.float64]


class NgramModel(NamedTuple):
    words: list[str]
    orders: list[Grams]

    def unigram_costs(self) -> NDArray[np.float64]:
        costs = np.full(len(self.words), np.inf)
        costs[self.orders[0].words[:, 0]] = self.orders[0].costs
        return costs


def read_arpa(path: Path, encoding: str | None = None, legacy: Legacy = UNICODE_ONLY) -> NgramModel:
    reader = _Reader()
    number = 0
    try:
        for line in _lines(path, encoding, legacy):
            number += 1
            reader.read(line)
            if number - reader.grams > _MOST_IDLE_LINES:
                raise ValueError(f"over {_MOST_IDLE_LINES:,} lines hold no n-gram of an ARPA model")
        return reader.finish()
    except ValueError as error:
        raise FileError(f"{path}, line {max(number, 1)}: {error}") from None


def _lines(path: Path, encoding: str | None, legacy: Legacy) -> Iterator[str]:
    import gzip
    import zlib

    with open_bytes(path) as file:
        try:
            is_packed = file.peek(2).startswith(b"\x1f\x8b")
            stream = gzip.GzipFile(fileobj=file) if is_packed else file
            for batch in line_batches(stream, str(path), encoding, legacy):
                yield from batch
        except (OSError, EOFError, zlib.error) as error:
            raise FileError(f"cannot read {path}: {error}") from None


class _Reader:
    """`read` takes the next line. Which method that is changes from section to section."""

    def __init__(self) -> None:
        self.read = self._preamble
        self.grams = 0
        self._numbers = {"<s>": START, "</s>": END}
        self._declared: dict[int, int] = {}
        self._sections: list[tuple[array[int], array[float]]] = []
        self._is_sunpinyin = self._is_linear = self._has_ended = False

    def finish(self) -> NgramModel:
        if self.read == self._preamble:
            raise ValueError("there is no line \\data\\, so this is not an ARPA model")
        self._close_section()
        if not self._is_sunpinyin and not self._has_ended:
            raise ValueError("the file stops before its line \\end\\")
        if not self._sections or not self._sections[0][0]:
            raise ValueError("the model has no words")
        orders = []
        for order, (words, values) in enumerate(self._sections, 1):
            costs = np.array(values).reshape(-1, 2)
            if not self._is_sunpinyin:
                costs *= -math.log(10)
            elif self._is_linear:
                costs = -np.log(np.maximum(costs, 1e-12))
            costs = np.minimum(costs, _NEVER)
            grams = Grams(np.array(words).reshape(-1, order), costs[:, 0], costs[:, 1])
            orders.append(_edges_apart(grams) if self._is_sunpinyin else grams)
        return NgramModel(list(self._numbers), orders)

    def _preamble(self, line: str) -> None:
        if line.strip() == "\\data\\":
            self.read = self._counts
        elif line.strip() == "\\0-gram\\1":
            self._is_sunpinyin, self.read = True, self._sunpinyin_root

    def _counts(self, line: str) -> None:
        if count := _COUNT.fullmatch(line.strip()):
            self._declare(int(count[1]), int(count[2]))
        elif line.strip():
            self._heading(line.strip())

    def _declare(self, order: int, count: int) -> None:
        self._declared[order] = count
        if order > HIGHEST_ORDER:
            raise ValueError(f"the order {order} is over the limit of {HIGHEST_ORDER}")
        if sum(self._declared.values()) > MOST_GRAMS:
            raise ValueError(f"the model is over the limit of {MOST_GRAMS:,} n-grams; prune it")

    def _heading(self, line: str) -> None:
        self._close_section()
        order = len(self._sections) + 1
        if self._is_sunpinyin and (section := _SUNPINYIN_SECTION.fullmatch(line)):
            self._declare(int(section[1]), int(section[2]))
        else:
            section = _SECTION.fullmatch(line)
        if line == "\\end\\" and order not in self._declared:
            self._has_ended, self.read = True, self._after_end
        elif section and int(section[1]) == order and order in self._declared:
            self._sections.append((array("q"), array("d")))
            self.read = self._sunpinyin_gram if self._is_sunpinyin else self._gram
        else:
            expected = f"\\{order}-grams:" if order in self._declared else "\\end\\"
            expected = expected if self._declared else "a count such as 'ngram 1=5'"
            raise ValueError(f"expected {expected}, not {line[:40]!r}")

    def _close_section(self) -> None:
        order = len(self._sections)
        if order and (found := len(self._sections[-1][1]) // 2) != self._declared[order]:
            raise ValueError(f"{self._declared[order]} {order}-grams were declared, not {found}")

    def _after_end(self, line: str) -> None:
        if line.strip():
            raise ValueError("text follows the line \\end\\")

    def _gram(self, line: str) -> None:
        # Not str.split(), since an ideographic space may be a word.
        cells = [cell for cell in line.replace("\t", " ").split(" ") if cell]
        order = len(self._sections)
        if cells and cells[0].startswith("\\"):
            self._heading(line.strip())
        elif order < len(cells) <= order + 2:
            if (value := _number(cells[0])) > 0:
                raise ValueError(f"{cells[0]} is above 0, so it is no logarithm of a probability")
            backoff = _number(cells[-1]) if len(cells) > order + 1 else 0
            self._add(cells[1 : order + 1], value, backoff)
        elif cells:
            raise ValueError(f"expected a weight, {order} word(s) and perhaps a back-off weight")

    def _sunpinyin_root(self, line: str) -> None:
        self._is_linear = _number((line.split() or [""])[0]) < 1
        self.read = self._heading

    def _sunpinyin_gram(self, line: str) -> None:
        if line.startswith("\\"):
            self._heading(line.strip())
        elif line:
            *words, rest = line.split(" ", len(self._sections))
            cells = rest.split()
            if len(words) < len(self._sections) or len(cells) not in (2, 3):
                raise ValueError("expected words, one or two weights, and a place in brackets")
            backoff = _number(cells[1]) if len(cells) == 3 else float(self._is_linear)
            words = ["</s>" if word in _SUNPINYIN_EDGES else word for word in words]
            self._add(words, _number(cells[0]), backoff)

    def _add(self, words: list[str], value: float, backoff: float) -> None:
        numbers, values = self._sections[-1]
        if len(values) // 2 == (declared := self._declared[len(words)]):
            raise ValueError(f"{declared} {len(words)}-grams were declared, but there are more")
        self.grams += 1
        if len(words) == 1:
            self._numbers.setdefault(words[0], len(self._numbers))
        try:
            numbers.extend([self._numbers[word] for word in words])
        except KeyError as error:
            raise ValueError(f"the word {error} is not among the 1-grams") from None
        values.extend((value, backoff))


def _number(cell: str) -> float:
    try:
        if (value := float(cell)) < math.inf:
            return min(max(value, -99.0), _NEVER)
    except ValueError:
        pass
    raise ValueError(f"{cell[:40]!r} is not a number")


def _edges_apart(grams: Grams) -> Grams:
    """SunPinyin has one word for both ends of a sentence."""
    opening = grams.words[:, 0] == END
    if grams.words.shape[1] > 1:
        grams.words[opening, 0] = START
        return grams
    return Grams(
        np.concatenate([grams.words, np.full_like(grams.words[opening], START)]),
        np.concatenate([grams.costs, grams.costs[opening]]),
        np.concatenate([grams.backoffs, grams.backoffs[opening]]),
    )
