"""Lines of a table as cells, and cells as numbers, the way spreadsheets write both."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from .errors import FileError

DELIMITERS = "\t,;"
# Anything larger is a mistake, and sums of such weights would overflow.
LARGEST_NUMBER = 1e15

_MOST_LINES_IN_A_CELL = 100
_QUOTED = {
    mark: re.compile(rf'[^\S\t]*+"((?:[^"]++|"")*+)"[^\S\t]*+(?={mark}|\Z)') for mark in DELIMITERS
}
# What joining files, copying from a web page or padding to a fixed width leaves beside a value.
_LITTER = "\0\u200b\ufeff"
_has_litter = re.compile(f"[{_LITTER}]").search
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_SPACED_GROUPS = re.compile(r"[-+]?\d{1,3}( \d{3})+([.,]\d+)?")
_COMMA_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")


def split_cells(line: str, delimiter: str, place: str) -> list[str]:
    cells = _split(line, delimiter)
    if cells is None and delimiter != "\t":
        raise FileError(f"{place}: the quotes do not pair up")
    return cells or _tidied(line, line.split(delimiter))  # Between tabs, a lone quote is text.


def records(
    path: Path, lines: Sequence[str], delimiter: str, start: int = 0
) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, with the number of each one's first line."""
    number = start + (start == 0 and bool(lines and _SEPARATOR_LINE.fullmatch(lines[0])))
    while number < len(lines):
        cells, count = _split(lines[number], delimiter), 1
        if cells is None:
            cells, count = _with_line_breaks(lines, number, delimiter)
        cells = cells or split_cells(lines[number], delimiter, f"{path}, line {number + 1}")
        if any(cells):
            yield number + 1, cells
        number += count


def parse_number(cell: str, is_whole: bool = False) -> float | None:
    """Full-width digits, a typeset minus, spaced groups and a decimal comma are read too.

    1,234 could mean two things, unless the column holds whole numbers.
    """
    text = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if _SPACED_GROUPS.fullmatch(text):
        text = text.replace(" ", "")
    if _COMMA_GROUPS.fullmatch(text):
        if not is_whole and text.count(",") == 1 and "." not in text:
            return None
        text = text.replace(",", "")
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if abs(number) <= LARGEST_NUMBER and "_" not in text else None


def _split(text: str, delimiter: str) -> list[str] | None:
    """None if a cell starts with a quote and does not end with one."""
    if '"' not in text:
        return _tidied(text, text.split(delimiter))
    cells, at = [], 0
    while at <= len(text):
        if quoted := _QUOTED[delimiter].match(text, at):
            cell, end = quoted[1].replace('""', '"'), quoted.end()
        else:
            end = found if (found := text.find(delimiter, at)) >= 0 else len(text)
            if (cell := text[at:end]).lstrip().startswith('"'):
                return None
        cells.append(cell)
        at = end + 1
    return _tidied(text, cells)


def _tidied(text: str, cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    return [cell.strip(_LITTER).strip() or cell for cell in cells] if _has_litter(text) else cells


def _with_line_breaks(lines: Sequence[str], first: int, delimiter: str) -> tuple[list[str], int]:
    """The cells of a row that goes on over several lines and how many, or else no cells."""
    quotes = lines[first].count('"')
    for last in range(first + 1, min(first + _MOST_LINES_IN_A_CELL, len(lines))):
        if '"' in lines[last] and (quotes := quotes + lines[last].count('"')) % 2 == 0:
            text = "\n".join(lines[first : last + 1])
            # Between tabs, these are likelier two rows that each have a lone quote.
            if delimiter == "\t" and _are_lone_quotes(text):
                break
            return (cells, last + 1 - first) if (cells := _split(text, delimiter)) else ([], 1)
    return [], 1


def _are_lone_quotes(text: str) -> bool:
    insides = (inside for inside in text.split('"')[1::2] if "\n" in inside)
    return any("\t" in inside or not inside.partition("\n")[0].strip() for inside in insides)
