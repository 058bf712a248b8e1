"""Writing files so that a reader sees the whole of one or nothing."""

import os
from collections.abc import Iterable
from pathlib import Path

from .errors import FileError


def write_atomically(path: Path, chunks: Iterable[bytes | bytearray]) -> None:
    # A process number would not do: threads share one, and so do containers.
    partial = path.parent / f".{path.name[:50]}.{os.urandom(6).hex()}.partial"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as file:
                file.writelines(chunks)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"cannot write {path}: {error.strerror}") from None
