"""`python -m fst.serve.compiling SOURCE TOKEN_TYPE ARCHIVE REPORT`

Compiles a user's grammar in a process of its own, and reports which files that opened.
"""

import json
import os
import sys
from contextlib import suppress
from importlib.util import source_from_cache
from pathlib import Path
from stat import S_ISREG
from typing import Any, TypedDict

from ..errors import FstError
from ..loading import compiler


class Report(TypedDict):
    """`read` has each file's stamp at the time of reading, also if it was missing."""

    error: str | None
    read: dict[str, str]
    written: list[str]


def stamp(file: str) -> str:
    """Differs once the file is written or replaced."""
    try:
        status = Path(file).stat()
    except (OSError, ValueError):
        return "missing"
    if not S_ISREG(status.st_mode):  # A folder changes with every file that passes through it.
        return "no file"
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns}"


def _compile(source: str, token_type: str, archive: str, report_file: str) -> None:
    report: Report = {"error": None, "read": {}, "written": []}
    toolkit = str(Path(__file__).parents[1])
    no_sources = (sys.prefix, sys.base_prefix, toolkit, "/proc", "/sys", "/dev")

    def note_opening(event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or isinstance(arguments[0], int):
            return
        name, _, flags = arguments
        file = Path(os.fsdecode(name)).absolute()
        with suppress(ValueError):
            file = Path(source_from_cache(str(file)))
        if flags & (os.O_WRONLY | os.O_RDWR):
            report["written"].append(str(file))
        elif not any(map(file.is_relative_to, no_sources)):
            report["read"].setdefault(str(file), stamp(str(file)))

    try:
        compile_file = compiler().compile_file
        sys.addaudithook(note_opening)
        Path(archive).write_bytes(compile_file(Path(source), token_type or None))
    except FstError as error:
        report["error"] = str(error)
    text = json.dumps(report)
    Path(report_file).write_text(text)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        _compile(*sys.argv[1:])
