"""A user's grammar or archive, loaded again whenever its files change."""

import json
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread

from ..errors import FileError, FstError, GrammarError
from ..runtime.archive import Archive, TokenType
from ..runtime.grammar import Grammar
from ..text import open_bytes
from .compiling import Report, stamp

_POLL_SECONDS = 0.2
# pynini reads files without Python's knowledge, and a missing module is never opened.
_LIKELY_SOURCES = (".py", ".tsv", ".csv", ".txt", ".bnf")


class FollowedFile:
    """`revision` counts the loads that succeeded; `error` says why the last one did not."""

    def __init__(self, path: Path, token_type: TokenType | None) -> None:
        self._path, self._token_type = path, token_type
        self._is_source = path.suffix == ".py"
        self.revision = 0
        self.error: str | None = None
        self.is_loading = self._is_source
        self._grammar: Grammar | None = None
        self._read: set[str] = set()
        self._written: set[str] = set()
        self._stamps: dict[str, str] = {}
        self._was_tried, self._stopped = Event(), Event()
        # A wrong name or a bad archive ends the command, but a source can be mended while it runs.
        open_bytes(path).close()
        if not self._is_source:
            self._load()
            if self.error:
                raise FileError(self.error)

    def grammar(self) -> Grammar:
        """The last one that loaded."""
        self._was_tried.wait()
        if self._grammar is None:
            raise GrammarError(self.error or "the server is stopping")
        return self._grammar

    @contextmanager
    def following(self) -> Iterator[None]:
        thread = Thread(target=self._follow, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stopped.set()
            thread.join()
            self._was_tried.set()

    def _follow(self) -> None:
        before = self._current_stamps()
        while not self._stopped.wait(_POLL_SECONDS):
            now = self._current_stamps()
            if now == before != self._stamps:  # Changed, and no longer being written.
                self._load()
            before = now

    def _current_stamps(self) -> dict[str, str]:
        files = {str(self._path.absolute()), *self._read}
        if self._is_source:
            files |= {str(file) for file in _sources_in(self._path.absolute().parent)}
        return {file: stamp(file) for file in files - self._written}

    def _load(self) -> None:
        self.is_loading = True
        self._stamps = self._current_stamps()
        try:
            # Read and not mapped: a mapped file that is overwritten would crash the server.
            data = self._compiled() if self._is_source else _content(self._path)
            if data is None:
                return
            self._grammar = Grammar(self._path.stem, Archive(self._path, data), self._token_type)
            self.error = None
            self.revision += 1
        except (FstError, OSError) as error:
            self.error = str(error)
        self.is_loading = False
        self._was_tried.set()

    def _compiled(self) -> bytes | None:
        """None if the work was given up, because the code changed or the server is stopping."""
        with TemporaryDirectory(prefix="fst-serve-") as folder:
            archive, report_file = Path(folder, "grammar.far"), Path(folder, "report.json")
            arguments = [self._path, self._token_type or "", archive, report_file]
            command = [sys.executable, "-P", "-m", f"{__package__}.compiling", *map(str, arguments)]
            with subprocess.Popen(command, stdin=subprocess.DEVNULL) as process:
                while process.poll() is None:
                    # A build() that never ends must not outlast the edit that mends it.
                    if self._stopped.wait(_POLL_SECONDS / 4) or self._has_new_code():
                        process.kill()
                        self._stamps = {}
                        return None
            if process.returncode or not report_file.exists():
                raise GrammarError(
                    f"compiling {self._path} stopped with status {process.returncode}"
                )
            report: Report = json.loads(report_file.read_bytes())
            self._note_files(report)
            if report["error"]:
                raise GrammarError(report["error"])
            return archive.read_bytes()

    def _has_new_code(self) -> bool:
        code = (file for file in self._stamps if file.endswith(".py"))
        return any(stamp(file) != self._stamps[file] for file in code)

    def _note_files(self, report: Report) -> None:
        """What a grammar writes is no source, or it would be compiled without end."""
        self._read.update(report["read"])
        self._written.update(report["written"])
        stamps = report["read"] | self._stamps
        self._stamps = {file: stamps[file] for file in stamps.keys() - self._written}


def _sources_in(folder: Path) -> Iterable[Path]:
    try:
        return [f for f in folder.iterdir() if f.suffix in _LIKELY_SOURCES and f.name[0] != "."]
    except OSError:
        return []


def _content(path: Path) -> bytes:
    with open_bytes(path) as file:
        return file.read()
