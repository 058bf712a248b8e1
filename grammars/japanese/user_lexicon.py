"""A user's stems, from a table or from a MeCab user dictionary."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from fst import FileError
from fst.cells import parse_number, records
from fst.errors import suggest
from fst.tables import has_header, read_table, table_rows
from fst.text import Legacy, read_lines

from ..paths import LEXICONS
from .cleaning import clean


def _is_usual(character: str) -> bool:
    """Full-width signs, kana, and the kanji of JIS level 1."""
    code = character.encode("euc_jp", "ignore")
    if character in "～－①②③④⑤⑥⑦⑧⑨⑩㈱№":  # Windows has these too.
        return True
    return len(code) == 2 and (0xA1 <= code[0] <= 0xA5 or 0xB0 <= code[0] <= 0xCF)


LEGACY = Legacy(("cp932", "euc_jp", "iso2022_jp"), _is_usual)

_DEFAULT_COST = -3.0  # A user's word beats the dictionary's words, which cost about 5 each.
_MECAB_COST_UNIT = 1000
_MECAB_DEFAULT = _DEFAULT_COST * _MECAB_COST_UNIT
_MECAB_FIELDS = 5


class UserStem(NamedTuple):
    written: str
    symbol: str
    cost: float
    reading: str


def read_user_lexicon(
    path: Path, encoding: str | None, symbols: Mapping[str, str]
) -> list[UserStem]:
    """`symbols` gives the placeholder that the analyser takes for a stem of each class."""
    lines = read_lines(path, encoding, LEGACY)
    classes = UserClasses(symbols)
    delimiter = max(",\t;", key="".join(lines).count)
    is_wide = any(line.count(delimiter) >= _MECAB_FIELDS - 1 for line in lines)
    if is_wide and not has_header(lines, ["lemma"]):
        return list(_from_mecab(path, lines, delimiter, classes))
    return list(_from_table(path, lines, classes))


class UserClasses:
    """Parts of speech by the names in user-classes.tsv. The ending picks among namesakes."""

    def __init__(self, symbols: Mapping[str, str]) -> None:
        self._symbols = symbols
        table = LEXICONS / "japanese" / "user-classes.tsv"
        self._rows = read_table(table, ["class", "pos", "ending", "mecab"])
        self.names = list(dict.fromkeys(name for row in self._rows for name in row.items("pos")))

    def from_mecab(self, features: str) -> str | None:
        fitting = (row for row in self._rows if re.search(row["mecab"] or "$^", features))
        return next((row.items("pos")[0] for row in fitting), None)

    def stem(self, lemma: str, pos: str, cost: float, reading: str) -> UserStem | None:
        lemma, reading = clean(lemma)[0], clean(reading)[0]
        for row in self._rows:
            cut = len(row["ending"])
            if pos in row.items("pos") and lemma.endswith(row["ending"]) and len(lemma) > cut:
                stem, sound = (text[: len(text) - cut] for text in (lemma, reading))
                return UserStem(stem, self._symbols[row["class"]], cost, sound)
        return None


def _from_table(path: Path, lines: list[str], classes: UserClasses) -> Iterator[UserStem]:
    for row in table_rows(path, lines, ["lemma"], ["pos", "reading", "cost"]):
        pos = row.choice("pos", classes.names) if row["pos"] else "noun"
        stem = classes.stem(
            row.required("lemma"), pos, row.number("cost", _DEFAULT_COST), row["reading"]
        )
        if stem is None:
            raise row.error("lemma", f"{row['lemma']} does not end as a {pos} does")
        yield stem


def _is_heading(row: tuple[int, list[str]]) -> bool:
    """A title, or the names of the columns: an entry has numbers or nothing after its surface."""
    cells = row[1]
    names = [cell for cell in cells[1:4] if cell.strip("*") and parse_number(cell, True) is None]
    return len(names) == 3 or not any(cells[2:])


def _from_mecab(
    path: Path, lines: list[str], delimiter: str, classes: UserClasses
) -> Iterator[UserStem]:
    """surface,left,right,cost,pos,…,conjugation,form,lemma,reading. Inflected forms are derived."""
    rows = list(records(path, lines, delimiter))
    for number, cells in list(dropwhile(_is_heading, rows)) or rows:
        place = f"{path}, line {number}"
        if len(cells) < _MECAB_FIELDS or not cells[0]:
            raise FileError(f"{place}: expected surface,left id,right id,cost,part of speech,…")
        if "\n" in cells[0]:
            raise FileError(f"{place}, column 1: the cell has a line break")
        cost = parse_number(cells[3], is_whole=True) if cells[3].strip("*") else _MECAB_DEFAULT
        if cost is None:
            raise FileError(f"{place}, column 4 (cost): {cells[3]!r} is not a number")
        surface = cells[0]
        features = [unicodedata.normalize("NFC", cell) for cell in cells[4:12]] + [""] * 8
        if features[5] not in ("", "*", "基本形"):
            continue
        pos = classes.from_mecab(",".join(features[:5]))
        if pos is None:
            known = ["名詞", "動詞", "形容詞", "副詞", "感動詞"]
            problem = f"cannot add a {features[0]!r} of this kind; {suggest('', known)}"
            raise FileError(f"{place}, column 5 (part of speech): {problem}")
        stem = classes.stem(surface, pos, cost / _MECAB_COST_UNIT, features[7].strip("*"))
        if stem is None:
            raise FileError(f"{place}, column 1: {surface} does not end as a {pos} does")
        yield stem
