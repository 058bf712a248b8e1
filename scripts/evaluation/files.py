"""The rows of a data file."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

Row = dict[str, Any]


class CannotMeasureError(Exception):
    """A task lacks its file or a tool, or cannot use what it was given."""


def read_rows(path: Path, fields: Sequence[str]) -> list[Row]:
    """JSON Lines, or a TSV with a header. Every row must have the fields."""
    try:
        # Not splitlines(), which also breaks at characters that a sentence may hold.
        lines = path.read_text(encoding="utf-8-sig").split("\n")
    except OSError as error:
        raise CannotMeasureError(
            f"cannot read {path}: {error.strerror}; docs/measurements.md says what it holds"
        ) from None
    except UnicodeError:
        raise CannotMeasureError(f"{path} is not in UTF-8") from None
    header = lines[0].split("\t") if path.suffix == ".tsv" else None
    rows = []
    for number, line in enumerate(lines, 1):
        if not line or (header and number == 1):
            continue
        try:
            row = dict(zip(header, line.split("\t"), strict=False)) if header else json.loads(line)
        except ValueError:
            raise CannotMeasureError(f"{path}, line {number}: not JSON") from None
        if missing := [name for name in fields if not isinstance(row, dict) or name not in row]:
            raise CannotMeasureError(f"{path}, line {number}: no {' or '.join(missing)}")
        rows.append(row)
    return rows
