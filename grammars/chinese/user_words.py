"""A user's dictionary in jieba's format: a word, then its frequency and its tag if known."""

import math
import os
import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fst import FileError, Grammar, Rule
from fst.cells import parse_number, records, split_cells
from fst.errors import suggest
from fst.tables import has_header, table_rows
from fst.text import Legacy, read_lines


def _is_usual(character: str) -> bool:
    """Punctuation, and the frequent characters of either script."""
    simplified, traditional = (character.encode(name, "ignore") for name in ("gb2312", "big5"))
    is_frequent = b"\xb0" <= simplified < b"\xd8" or b"\xa4" <= traditional < b"\xc7"
    return is_frequent or character in "，。、；：！？（）《》“”‘’「」『』…—·\u3000"


def _is_japanese(sample: bytes) -> bool:
    """Kana in EUC-JP have the bytes of the commonest characters of Big5."""
    text = sample.decode("euc_jp", "replace")
    return "\ufffd" not in text[:-1] and len(re.findall("[ぁ-ヶ]", text)) > 1


# cp950 is Big5 as Windows writes it.
LEGACY = Legacy(("gb18030", "cp950"), _is_usual, _is_japanese)

# A user's word beats the built-in readings of its characters. Frequency settles overlaps.
_PER_CHARACTER = -5.0
_PER_TENFOLD = -0.1
_NUMBER = re.compile(r"[-+]?\d[\d.,\s]*([eE][-+]?\d+)?")


class UserWord(NamedTuple):
    text: str
    frequency: float
    tag: str


def with_user_words(
    grammar: Grammar, rule: Rule, path: str | os.PathLike[str], encoding: str | None
) -> Rule:
    """The rule with a stage that may replace each of the words by a placeholder of its class."""
    placeholders: dict[str, tuple[str, str]] = grammar.data("placeholders")
    words = {
        grammar["_simplify"].apply(word.text): word
        for word in read_user_words(Path(path), placeholders, encoding)
    }
    replacements = (
        (
            text,
            placeholders[word.tag][text[0].isascii() or text[-1].isascii()],
            _PER_CHARACTER * (len(text) - 0.5) + _PER_TENFOLD * math.log10(word.frequency),
        )
        for text, word in words.items()
        if word.frequency
    )
    return rule.extended(replacements, before="words")


def read_user_words(path: Path, tags: Collection[str], encoding: str | None) -> Iterator[UserWord]:
    for number, (word, frequency, tag) in _rows(path, tags, encoding):
        place = f"{path}, line {number}"
        if not word:
            raise FileError(f"{place}: the word is missing")
        if (count := parse_number(frequency or "1", is_whole=True)) is None or count < 0:
            raise FileError(f"{place}: the frequency {frequency!r} is not a number from 0 up")
        tag = unicodedata.normalize("NFKC", tag)
        if tag and tag.lower() not in tags:
            raise FileError(f"{place}: unknown tag {tag!r}; {suggest(tag, tags)}")
        yield UserWord(word, count, tag.lower() or "n")


def _rows(path: Path, tags: Collection[str], encoding: str | None) -> list[tuple[int, list[str]]]:
    lines = read_lines(path, encoding, LEGACY)
    if has_header(lines, ["word", "frequency"]) or has_header(lines, ["word", "tag"]):
        rows = table_rows(path, lines, ["word"], ["frequency", "tag"])
        return [(row.line, [row["word"], row["frequency"], row["tag"]]) for row in rows]
    return [
        (number, _cells(parts, tags, f"{path}, line {number}"))
        for number, cells in records(path, lines, _delimiter(lines))
        if (parts := [cell for cell in cells if cell])
    ]


def _delimiter(lines: list[str]) -> str:
    """A word may hold a comma, so that parts cells only where a frequency or a tag follows it."""
    if not any("\t" in line for line in lines):
        for mark in ";,":
            marked = [line for line in lines if mark in line]
            with suppress(FileError):
                rows = [split_cells(line, mark, "") for line in marked]
                parted = sum(
                    all(map(_is_field, row[1:])) and not _NUMBER.fullmatch(_last_word(row[0]))
                    for row in rows
                    if len(row) > 1
                )
                if 2 * parted > len(rows):
                    return mark
    return "\t"


def _is_field(cell: str) -> bool:
    return bool(re.fullmatch("[A-Za-z]{0,4}", cell) or _NUMBER.fullmatch(cell))


def _last_word(cell: str) -> str:
    return cell.rpartition(" ")[2]


def _cells(parts: list[str], tags: Collection[str], place: str) -> list[str]:
    """Only Latin text has spaces inside a word, so what follows other text is a further cell."""
    if "\n" in parts[0]:
        raise FileError(f"{place}: the word has a line break")
    is_parted = len(parts) > 1
    parts = parts if is_parted else " ".join(parts).split()
    tag = frequency = ""
    if len(parts) > 1 and not _NUMBER.fullmatch(parts[-1]):
        follows_word = not parts[-2][-1].isascii() and parts[-1].isascii()
        if is_parted or follows_word or parts[-1] in tags or _NUMBER.fullmatch(parts[-2]):
            tag = parts.pop()
    if len(parts) > 1 and (is_parted or _NUMBER.fullmatch(parts[-1]) or not parts[-2].isascii()):
        frequency = parts.pop()
    if len(parts) > 1 and (
        is_parted or not any(part.isascii() and part.isalpha() for part in parts)
    ):
        raise FileError(f"{place}: too many cells; a row is WORD [FREQUENCY] [TAG]")
    return [" ".join(parts), frequency, tag]
