"""Tables with headers, as an editor or a spreadsheet saves them."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .cells import DELIMITERS, parse_number, records
from .cells import split_cells as split_cells
from .errors import FileError, suggest
from .files import write_atomically
from .text import UNICODE_ONLY, Legacy, read_lines

_MOST_TITLE_LINES = 20
# A spreadsheet takes a cell such as +PL or -san for a formula, and saves what came of it.
_FORMULA_ERRORS = frozenset({"#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#N/A", "#ERROR!"})
_watchers: list[list[Path]] = []


class Row:
    """One line of a table. `row["column"]` is its cell, or "" for an absent optional column."""

    __slots__ = ("_cells", "_columns", "_marks", "line", "path")

    def __init__(
        self,
        path: Path,
        line: int,
        columns: dict[str, int],
        cells: list[str],
        marks: dict[str, str] | None = None,
    ) -> None:
        """The rows of a table share `marks`, the decimal mark seen in each column."""
        self._marks = {} if marks is None else marks
        self.path, self.line, self._columns, self._cells = path, line, columns, cells

    def __getitem__(self, column: str) -> str:
        index = self._columns[column]
        return self._cells[index] if 0 <= index < len(self._cells) else ""

    def changed(self, column: str, value: str) -> "Row":
        """The same row with another value in a column that it has."""
        cells = [value if at == self._columns[column] else c for at, c in enumerate(self._cells)]
        return Row(self.path, self.line, self._columns, cells, self._marks)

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
            # Beside 1,5, the number 1.200 is over a thousand.
            mark = "." if "." in self[column] else "," * (self[column].count(",") == 1)
            if mark and self._marks.setdefault(column, mark) != mark:
                raise self.error(column, "the column mixes points and commas in its numbers")
            return number
        raise self.error(column, f"{self[column]!r} is not a number such as 2 or -0.5")

    def _checked(self, column: str, value: str, choices: Collection[str]) -> str:
        if value in choices:
            return value
        folded = _folded(value)
        if (number := parse_number(value)) is not None:
            folded = f"{number:g}"
        for choice in choices:
            if _folded(choice) in (folded, _folded(value)):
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
    return table_rows(path, lines, columns, optional)


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Write cells parted by tabs, under a header. A row may leave out its last cells."""
    write_atomically(path, (("\t".join(row) + "\n").encode() for row in (columns, *rows)))


def table_rows(
    path: Path, lines: Sequence[str], columns: Sequence[str], optional: Sequence[str] = ()
) -> list[Row]:
    """`read_table` for lines that have been read already: a pipe cannot be read twice."""
    start, delimiter, header = _find_header(path, lines, columns, optional)
    found = {title: index for index, title in enumerate(header)}
    places = {name: found.get(_folded(name), -1) for name in (*columns, *optional)}
    for name in places:
        if header.count(_folded(name)) > 1:
            raise FileError(f"{path}, line {start}: the header names column {name!r} twice")
    rows = []
    marks: dict[str, str] = {}
    for number, cells in records(path, lines, delimiter, start):
        if any(cells[len(header) :]):
            raise FileError(
                f"{path}, line {number}, column {len(header) + 1}: "
                f"the row has {len(cells)} cells, but the header has {len(header)}"
            )
        if len(header) > 1 and cells[0].lower() == header[0] and [*map(_folded, cells)] == header:
            continue  # Tables that were joined repeat their header.
        rows.append(row := Row(path, number, places, cells, marks))
        if '"' in lines[number - 1] or not _FORMULA_ERRORS.isdisjoint(cells):
            for name in places:
                if "\n" in row[name]:
                    raise row.error(name, "the cell has a line break")
                if row[name] in _FORMULA_ERRORS:
                    raise row.error(name, f"{row[name]} is a spreadsheet's error; save it as text")
    return rows


def has_header(lines: Sequence[str], columns: Sequence[str]) -> bool:
    """Whether `read_table` would find its header, for readers that take other formats too."""
    wanted = set(map(_folded, columns))
    return any(wanted <= set(cells) for _, _, cells in _candidate_headers(lines))


@contextmanager
def watch_tables() -> Iterator[list[Path]]:
    """Collect the paths of the tables read meanwhile."""
    _watchers.append([])
    try:
        yield _watchers[-1]
    finally:
        _watchers.pop()


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()


def _candidate_headers(lines: Sequence[str]) -> Iterator[tuple[int, str, list[str]]]:
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], 1):
        for delimiter in [mark for mark in DELIMITERS if mark in line] or ["\t"]:
            with suppress(FileError):
                yield number, delimiter, [*map(_folded, split_cells(line, delimiter, ""))]


def _find_header(
    path: Path, lines: Sequence[str], columns: Sequence[str], optional: Sequence[str]
) -> tuple[int, str, list[str]]:
    """A title may be a column's name too, so the line that names the most columns wins."""
    wanted, others = set(map(_folded, columns)), set(map(_folded, optional))
    best = max(
        _candidate_headers(lines),
        key=lambda header: (len(wanted & {*header[2]}), len(others & {*header[2]})),
        default=(1, "", []),
    )
    if missing := [name for name in columns if _folded(name) not in best[2]]:
        raise FileError(
            f"{path}, line {best[0]}: the header lacks the column {missing[0]!r}; "
            f"it must name {', '.join(columns)}"
        )
    return best
