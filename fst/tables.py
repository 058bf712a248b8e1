"""Tables with headers, as an editor or a spreadsheet saves them."""

import csv
import math
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .errors import FileError, suggest
from .text import UNICODE_ONLY, Legacy, read_lines

_DELIMITERS = "\t,;"
_MOST_TITLE_LINES = 20
_watchers: list[list[Path]] = []


class Row:
    """One line of a table. `row["column"]` is its cell, or "" for an absent optional column."""

    __slots__ = ("_cells", "_columns", "line", "path")

    def __init__(self, path: Path, line: int, columns: dict[str, int], cells: list[str]) -> None:
        self.path, self.line, self._columns, self._cells = path, line, columns, cells

    def __getitem__(self, column: str) -> str:
        index = self._columns[column]
        return self._cells[index] if 0 <= index < len(self._cells) else ""

    def error(self, column: str, problem: str) -> FileError:
        index = self._columns[column]
        place = f"column {index + 1} ({column})" if index >= 0 else f"column {column}"
        return FileError(f"{self.path}, line {self.line}, {place}: {problem}")

    def required(self, column: str) -> str:
        if not self[column]:
            raise self.error(column, "the cell is empty")
        return self[column]

    def choice(self, column: str, choices: Collection[str]) -> str:
        """The cell, which must be one of the choices; letter case does not matter."""
        return self._checked(column, self[column], choices)

    def items(
        self, column: str, choices: Collection[str] | None = None, separator: str | None = None
    ) -> list[str]:
        """The cell as a list, split at spaces or at `separator`."""
        items = [item.strip() for item in self[column].split(separator) if item.strip()]
        return items if choices is None else [self._checked(column, i, choices) for i in items]

    def number(self, column: str, default: float = 0.0) -> float:
        if not self[column]:
            return default
        if (number := parse_number(self[column])) is not None:
            return number
        raise self.error(column, f"{self[column]!r} is not a number such as 2 or -0.5")

    def _checked(self, column: str, value: str, choices: Collection[str]) -> str:
        if value in choices:
            return value
        for choice in choices:
            if choice.lower() == value.lower():
                return choice
        raise self.error(
            column, f"unknown value {value!r}; {suggest(value, filter(None, choices))}"
        )


def read_table(
    path: Path | str,
    columns: Sequence[str],
    optional: Sequence[str] = (),
    *,
    encoding: str | None = None,
    legacy: Legacy = UNICODE_ONLY,
) -> list[Row]:
    """Read the rows under a header that names `columns`, in any order and letter case.

    Cells are parted by tabs, commas or semicolons. Lines above the header, empty rows and other
    columns are passed over. Nothing is a comment: `#` is text like any other.
    """
    path = Path(path)
    lines = read_lines(path, encoding, legacy)
    for watcher in _watchers:
        watcher.append(path)
    start, delimiter, header = _find_header(path, lines, columns)
    found = {title: index for index, title in enumerate(header)}
    places = {name: found.get(name.lower(), -1) for name in (*columns, *optional)}
    for name in places:
        if header.count(name.lower()) > 1:
            raise FileError(f"{path}, line {start}: the header names column {name!r} twice")
    rows = []
    for number, line in enumerate(lines[start:], start + 1):
        cells = split_cells(line, delimiter, f"{path}, line {number}")
        if any(cells[len(header) :]):
            raise FileError(
                f"{path}, line {number}, column {len(header) + 1}: "
                f"the row has {len(cells)} cells, but the header has {len(header)}"
            )
        if any(cells):
            rows.append(Row(path, number, places, cells))
    return rows


def parse_number(cell: str) -> float | None:
    """Full-width digits and a typeset minus are read too. A comma could mean two things."""
    try:
        number = float(unicodedata.normalize("NFKC", cell).replace("−", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def has_header(lines: Sequence[str], columns: Sequence[str]) -> bool:
    """Whether `read_table` would find its header, for readers that take other formats too."""
    wanted = {name.lower() for name in columns}
    return any(wanted <= set(cells) for _, _, cells in _candidate_headers(lines))


def split_cells(line: str, delimiter: str, place: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        if delimiter != "\t":
            raise FileError(f"{place}: the quotes do not pair up ({error})") from None
        cells = line.split(delimiter)  # Between tabs, a lone quote is text.
    return [cell.strip() for cell in cells]


@contextmanager
def watch_tables() -> Iterator[list[Path]]:
    """Collect the paths of the tables read meanwhile."""
    _watchers.append([])
    try:
        yield _watchers[-1]
    finally:
        _watchers.pop()


def _candidate_headers(lines: Sequence[str]) -> Iterator[tuple[int, str, list[str]]]:
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], 1):
        for delimiter in _DELIMITERS:
            if delimiter in line or (delimiter == "\t" and not set(line) & set(_DELIMITERS)):
                cells = [cell.strip().strip('"').strip() for cell in line.lower().split(delimiter)]
                yield number, delimiter, cells


def _find_header(
    path: Path, lines: Sequence[str], columns: Sequence[str]
) -> tuple[int, str, list[str]]:
    wanted = {name.lower() for name in columns}
    best = max(_candidate_headers(lines), key=lambda h: len(wanted & {*h[2]}), default=(1, "", []))
    if missing := [name for name in columns if name.lower() not in best[2]]:
        raise FileError(
            f"{path}, line {best[0]}: the header lacks the column {missing[0]!r}; "
            f"it must name {', '.join(columns)}"
        )
    return best
