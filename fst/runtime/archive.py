"""An open .far or .fst file, with its manifest if this toolkit wrote it. See docs/archives.md."""

import errno
import json
import mmap
import os
import zlib
from pathlib import Path
from typing import Any, BinaryIO

from ..errors import FileError
from ._native import FormatError, Transducer
from .far import ARC, check_magic, read_entries
from .manifest import Manifest as Manifest
from .manifest import RuleEntry as RuleEntry
from .manifest import StepEntry as StepEntry
from .manifest import TokenType as TokenType
from .manifest import are_rows, is_well_formed

FORMAT_VERSION = 1
LARGEST_ARCHIVE = 4 << 30
LARGEST_PIPED = 1 << 30  # This much is held in memory, since a pipe cannot be mapped.
MANIFEST_KEY = "__manifest__"
DATA_PREFIX = "__data__/"
# The manifest starts with this, then the eight digits of the checksum.
MANIFEST_START = b'{"checksum":"'
# The bytes of an arc that carry data: the low three of each label, so that labels stay positive.
DATA_BYTES = (0, 1, 2, 4, 5, 6)


def checksum_gap(manifest_end: int, manifest_arcs: int) -> slice:
    """The bytes of a file that spell its checksum, and so are not covered by it."""
    start = manifest_end - ARC.size * (manifest_arcs - len(MANIFEST_START))
    return slice(start, start + 8 * ARC.size)


def checksum(data: memoryview, gap: slice) -> str:
    return f"{zlib.crc32(data[gap.stop :], zlib.crc32(data[: gap.start])):08x}"


class Archive:
    """The file is mapped, not read, so processes that open it share its memory."""

    def __init__(self, path: Path, data: bytes | None = None, is_checked: bool = False) -> None:
        """`is_checked` says that this very file has passed its checksum before."""
        self.path = path
        self._is_checked = is_checked
        self.data = memoryview(self._map() if data is None else data)
        self.in_memory = not isinstance(self.data.obj, mmap.mmap)
        self._transducers: dict[str, Transducer] = {}
        try:
            self.entries = read_entries(self.data, path.stem)
        except FormatError as error:
            raise self._unreadable(error) from None
        self.manifest = self._read_manifest() if MANIFEST_KEY in self.entries else None
        if not self.manifest and any(key.startswith(DATA_PREFIX) for key in self.entries):
            raise self._unreadable("its manifest is missing, so it was damaged or altered")

    def __reduce__(self) -> tuple[Any, ...]:
        return Archive, (self.path.absolute(), bytes(self.data) if self.in_memory else None)

    def transducer(self, key: str) -> Transducer:
        if key not in self._transducers:
            if key not in self.entries:
                raise self._unreadable(f"it lacks the entry {key!r}")
            start, end = self.entries[key]
            try:
                self._transducers[key] = Transducer(self.data[:end], start)
            except FormatError as error:
                place = f" (entry {key!r})" if start else ""
                raise self._unreadable(f"{error}{place}") from None
            except MemoryError:
                raise self._unreadable("it does not fit in the memory allowed") from None
        return self._transducers[key]

    def read_data(self, name: str) -> Any:
        arcs = self.transducer(DATA_PREFIX + name).arrays()[2]
        text = bytearray(len(arcs) // ARC.size * len(DATA_BYTES))
        for place, byte in enumerate(DATA_BYTES):
            text[place :: len(DATA_BYTES)] = arcs[byte :: ARC.size]
        value = self._parse(text)
        if name == "rows" and not are_rows(value, self.manifest):
            raise self._unreadable("its list of table rows is damaged")
        return value

    def _map(self) -> mmap.mmap | bytearray:
        try:
            with self.path.open("rb") as file:
                if os.fstat(file.fileno()).st_size > LARGEST_ARCHIVE:
                    raise FormatError(f"it is over the limit of {LARGEST_ARCHIVE >> 30} GiB")
                try:
                    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
                except (ValueError, OSError) as error:
                    if getattr(error, "errno", None) == errno.ENOMEM:
                        raise FormatError("it does not fit in the memory allowed") from None
                    return _read_whole(file)  # An empty file or a pipe.
        except (OSError, ValueError) as error:
            raise self._unreadable(getattr(error, "strerror", error)) from None

    def _unreadable(self, reason: object) -> FileError:
        return FileError(f"cannot read {self.path}: {reason}")

    def _parse(self, text: bytes | bytearray) -> Any:
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            raise self._unreadable("its manifest or data is damaged") from None

    def _read_manifest(self) -> Manifest:
        transducer = self.transducer(MANIFEST_KEY)
        manifest: Manifest = self._parse(transducer.arrays()[2][:: ARC.size])
        if not isinstance(manifest, dict) or not isinstance(manifest.get("format"), int):
            raise self._unreadable("its manifest is damaged")
        if manifest["format"] > FORMAT_VERSION:
            raise self._unreadable(
                f"it has format {manifest['format']}, and this version reads up to "
                f"{FORMAT_VERSION}; upgrade fst-cascades"
            )
        gap = checksum_gap(transducer.end, transducer.arc_count)
        if not self._is_checked and manifest.get("checksum") != checksum(self.data, gap):
            raise self._unreadable("its checksum is wrong, so it was damaged or altered")
        if not is_well_formed(manifest):
            raise self._unreadable("its manifest is damaged")
        return manifest


def _read_whole(file: BinaryIO) -> bytearray:
    data = bytearray(file.read(4))
    check_magic(data)
    while chunk := file.read(1 << 20):
        data += chunk
        if len(data) > LARGEST_PIPED:
            raise FormatError(f"it is over the limit of {LARGEST_PIPED >> 30} GiB for a pipe")
    return data
