"""Compiled archives of installed grammars, keyed by the content of their sources."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .errors import FileError, GrammarError
from .plugins import plugin
from .runtime.archive import Archive
from .text import open_bytes

_TOOLKIT = Path(__file__).parent
_COMPILER = ("build", "tables.py", "runtime/far.py", "runtime/archive.py")
# Older entries may belong to another environment that shares the folder.
_ENTRIES_KEPT = 3


def cached_archive(name: str) -> Archive:
    """The grammar's archive, compiled first if the cache has no sound one."""
    key = hashlib.sha256(repr(source_hashes(name)).encode()).hexdigest()[:16]
    file_name = f"{name}.{key}.far"
    for folder in _folders():
        if archive := _open_if_sound(folder / file_name):
            return archive
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK) and folder.is_dir():
            return _build_once(name, folder / file_name)
    raise FileError("no cache folder can be written to; set FST_CACHE_DIR to one that can")


def source_hashes(name: str) -> dict[str, str]:
    """SHA-256 of each source, under a name that is the same on every machine."""
    hashes = {}
    for root in (*plugin(name).sources(), *(_TOOLKIT / part for part in _COMPILER)):
        for path in sorted(root.rglob("*")) if root.is_dir() else [root]:
            if path.is_dir() or "__pycache__" in path.parts or path.suffix == ".md":
                continue
            with open_bytes(path) as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
            hashes[path.relative_to(root.parent.parent).as_posix()] = digest
    return hashes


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
    try:
        archive = Archive(path)
    except FileError:
        return None
    return archive if archive.manifest else None


def _build_once(name: str, path: Path) -> Archive:
    from filelock import FileLock

    with FileLock(path.with_name(f"{name}.lock")):
        if archive := _open_if_sound(path):
            return archive
        _compile_apart(name, path)
        with suppress(OSError):
            entries = sorted(path.parent.glob(f"{name}.*.far"), key=os.path.getmtime)
            for stale in (*entries[:-_ENTRIES_KEPT], *path.parent.glob(f".{name}.*.partial")):
                stale.unlink()
        return Archive(path)


def _compile_apart(name: str, path: Path) -> None:
    """Compile in another process, so that this one never holds pynini or its memory."""
    import subprocess

    command = [sys.executable, "-P", "-m", "fst.build", name, str(path)]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False, encoding="utf-8"
    )
    if done.returncode:
        stopped = f"compiling {name} stopped with status {done.returncode}"
        raise GrammarError(done.stdout.strip() or stopped)
