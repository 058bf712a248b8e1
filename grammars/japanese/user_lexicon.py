"""A user's stems, from a table or from a MeCab user dictionary."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from fst import FileError
from fst.errors import suggest
from fst.tables import has_header, parse_number, read_table, split_cells
from fst.text import Legacy, read_lines

from ..paths import LEXICONS
from .cleaning import clean


def _is_usual(character: str) -> bool:
    """Full-width signs, kana, and the kanji of JIS level 1."""
    code = character.encode("euc_jp", "ignore")
    return len(code) == 2 and (0xA1 <= code[0] <= 0xA5 or 0xB0 <= code[0] <= 0xCF)


LEGACY = Legacy(("cp932", "euc_jp"), _is_usual)

_DEFAULT_COST = -3.0  # A user's word beats the dictionary's words, which cost about 5 each.
_MECAB_COST_UNIT = 1000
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
    delimiter = max(",	;", key="".join(lines).count)
    is_wide = any(line.count(delimiter) >= _MECAB_FIELDS - 1 for line in lines)
    if is_wide and not has_header(lines, ["lemma"]):
        return list(_from_mecab(path, lines, delimiter, classes))
    return list(_from_table(path, encoding, classes))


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
        lemma = clean(lemma)[0]
        for row in self._rows:
            cut = len(row["ending"])
            if pos in row.items("pos") and lemma.endswith(row["ending"]) and len(lemma) > cut:
                stem, sound = (text[: len(text) - cut] for text in (lemma, reading))
                return UserStem(stem, self._symbols[row["class"]], cost, sound)
        return None


def _from_table(path: Path, encoding: str | None, classes: UserClasses) -> Iterator[UserStem]:
    optional = ["pos", "reading", "cost"]
    for row in read_table(path, ["lemma"], optional, encoding=encoding, legacy=LEGACY):
        pos = row.choice("pos", classes.names) if row["pos"] else "noun"
        stem = classes.stem(
            row.required("lemma"), pos, row.number("cost", _DEFAULT_COST), row["reading"]
        )
        if stem is None:
            raise row.error("lemma", f"{row['lemma']} does not end as a {pos} does")
        yield stem


def _from_mecab(
    path: Path, lines: list[str], delimiter: str, classes: UserClasses
) -> Iterator[UserStem]:
    """surface,left,right,cost,pos,…,conjugation,form,lemma,reading. Inflected forms are derived."""
    for number, line in enumerate(lines, 1):
        place = f"{path}, line {number}"
        cells = split_cells(line, delimiter, place)
        if not any(cells):
            continue
        if len(cells) < _MECAB_FIELDS or not cells[0]:
            raise FileError(f"{place}: expected surface,left id,right id,cost,part of speech,…")
        cost = parse_number(cells[3]) if cells[3].strip("*") else _DEFAULT_COST * _MECAB_COST_UNIT
        if cost is None:
            raise FileError(f"{place}, column 4 (cost): {cells[3]!r} is not a number")
        surface, _, _, _, *features = (*cells, *[""] * 8)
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
