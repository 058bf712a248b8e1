"""Colour, for a terminal alone.

All styles add equally many characters. A table therefore still lines up if every cell of a column
is painted, or if whole lines are painted after it is laid out.
"""

import os
import sys
from typing import Literal, TextIO

Style = Literal["bad", "good", "changed", "name", "heading"]

_CODES: dict[Style, str] = {
    "bad": "31",
    "good": "32",
    "changed": "33",
    "name": "36",
    "heading": "01",
}


def paint(text: str, style: Style, stream: TextIO | None = None) -> str:
    """The text as it should be written to the stream, which is standard output by default."""
    is_refused = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    if is_refused or not (stream or sys.stdout).isatty():
        return text
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m"


def headed(table: str) -> str:
    head, newline, body = table.partition("\n")
    return paint(head, "heading") + newline + body


def complain(message: object, command: str = "fst") -> None:
    print(paint(f"{command}:", "bad", sys.stderr), message, file=sys.stderr)
