"""Compiled archives of installed grammars, keyed by the content of their sources."""

import hashlib
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from .errors import FileError, GrammarError
from .files import write_atomically
from .plugins import plugin
from .runtime.archive import Archive
from .text import open_bytes

_TOOLKIT = Path(__file__).parent
_COMPILER = ("build", "cells.py", "tables.py", "runtime/far.py", "runtime/archive.py")
# Older entries may belong to another environment that shares the folder.
_ENTRIES_KEPT = 3
_NOT_SOURCES = (".md", ".js", ".css")
_LARGE = 1 << 20
_SETTLED_SECONDS = 2


def cached_archive(name: str) -> Archive:
    """The grammar's archive, compiled first if the cache has no sound one."""
    return _cached(name, source_hashes(name), ["fst.build", name])


def cached_variant(name: str, contents: Sequence[str], command: Sequence[str]) -> Archive:
    """The same for a grammar that is compiled with users' files, whose hashes are `contents`.

    `python -m COMMAND… FILE` must write the archive, or else print why not and fail.
    """
    return _cached(f"{name}-variant", (source_hashes(name), contents), command)


def _cached(name: str, sources: object, command: Sequence[str]) -> Archive:
    key = hashlib.sha256(repr(sources).encode()).hexdigest()[:16]
    file_name = f"{name}.{key}.far"
    for folder in _folders():
        if archive := _open_if_sound(folder / file_name):
            return archive
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK) and folder.is_dir():
            return _build_once(name, folder / file_name, command)
    raise FileError("no cache folder can be written to; set FST_CACHE_DIR to one that can")


def missing_package(name: str) -> GrammarError:
    """The error for a package that compiling needs and that is not installed."""
    from importlib.util import find_spec

    advice = [] if name == "pynini" else [f"get it with: pip install {name.replace('_', '-')}"]
    if name == "pynini" or not find_spec("pynini"):
        advice.append("where pip has no pynini, get it with: conda install -c conda-forge pynini")
    return GrammarError(f"compiling needs {name}, which is not installed; {'; '.join(advice)}")


def source_hashes(name: str) -> dict[str, str]:
    """SHA-256 of each source, under a name that is the same on every machine."""
    hashes = {}
    for root in (*plugin(name).sources(), *(_TOOLKIT / part for part in _COMPILER)):
        for path in sorted(root.rglob("*")) if root.is_dir() else [root]:
            if path.is_dir() or "__pycache__" in path.parts or path.suffix in _NOT_SOURCES:
                continue
            hashes[path.relative_to(root.parent.parent).as_posix()] = file_hash(path)
    return hashes


def file_hash(path: Path) -> str:
    note = _Note(path)
    if not (digest := note.read()):
        with open_bytes(path) as file:
            note.write(digest := hashlib.file_digest(file, "sha256").hexdigest())
    return digest


class _Note:
    """What reading a large file showed, kept until the file is next written or replaced.

    Hashing the dictionaries and the archive on every start would take longer than all the rest.
    """

    def __init__(self, file: Path) -> None:
        self._path: Path | None = None
        with suppress(OSError):
            status = file.stat()
            # A file written just now could change again within the same tick of the clock.
            if status.st_size > _LARGE and time.time() - status.st_ctime > _SETTLED_SECONDS:
                name = hashlib.sha256(os.fsencode(file.absolute())).hexdigest()[:16]
                self._path = next(_folders()) / "notes" / name
                self._stamp = f"{status.st_ino} {status.st_size} {status.st_ctime_ns}"

    def read(self) -> str:
        with suppress(OSError, ValueError):
            stamp, text, end = (self._path.read_text() if self._path else "").split("\n")
            return text if stamp == self._stamp and not end else ""
        return ""

    def write(self, text: str) -> None:
        if self._path:
            with suppress(FileError):
                write_atomically(self._path, [f"{self._stamp}\n{text}\n".encode()])


def _folders() -> Iterator[Path]:
    if chosen := os.environ.get("FST_CACHE_DIR"):
        yield Path(chosen).expanduser()
    else:
        from platformdirs import user_cache_path

        yield user_cache_path("fst")
    from tempfile import gettempdir

    user = os.getuid() if hasattr(os, "getuid") else 0
    fallback = Path(gettempdir(), f"fst-cache-{user}")
    with suppress(OSError):
        fallback.mkdir(mode=0o700, exist_ok=True)
        if fallback.lstat().st_uid == user:  # Anyone could have made it first.
            yield fallback


def _open_if_sound(path: Path) -> Archive | None:
    note = _Note(path)
    is_checked = bool(note.read())
    try:
        archive = Archive(path, is_checked=is_checked)
    except FileError:
        return None
    if not is_checked:
        note.write("sound")
    return archive if archive.manifest else None


def _build_once(name: str, path: Path, command: Sequence[str]) -> Archive:
    from filelock import FileLock

    with FileLock(path.with_name(f"{name}.lock")):
        if archive := _open_if_sound(path):
            return archive
        try:
            _compile_apart(name, path, command)
        finally:  # Ctrl-C may kill the compiler before it has cleared up.
            with suppress(OSError):
                entries = sorted(path.parent.glob(f"{name}.*.far"), key=os.path.getmtime)
                for stale in (*entries[:-_ENTRIES_KEPT], *path.parent.glob(f".{name}.*.partial")):
                    stale.unlink()
        return Archive(path)


def _compile_apart(name: str, path: Path, module: Sequence[str]) -> None:
    """Compile in another process, so that this one never holds pynini or its memory."""
    import subprocess
    from importlib.util import find_spec

    if not find_spec("pynini"):
        raise missing_package("pynini")
    command = [sys.executable, "-P", "-m", *module, str(path)]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False, encoding="utf-8"
    )
    if done.returncode:
        stopped = f"compiling {name} stopped with status {done.returncode}"
        raise GrammarError(done.stdout.strip() or stopped)
