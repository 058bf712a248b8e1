"""An open .far or .fst file, with its manifest if this toolkit wrote it. See docs/archives.md."""

import json
import mmap
import zlib
from pathlib import Path
from typing import Any, Literal, NotRequired, TypedDict

from ..errors import FileError
from ._native import FormatError, Transducer
from .far import ARC, OTHER, read_entries

FORMAT_VERSION = 1
MANIFEST_KEY = "__manifest__"
DATA_PREFIX = "__data__/"
# The manifest starts with this, then the eight digits of the checksum.
MANIFEST_START = b'{"checksum":"'
# The bytes of an arc that carry data: the low three of each label, so that labels stay positive.
DATA_BYTES = (0, 1, 2, 4, 5, 6)

TokenType = Literal["byte", "utf8"]


class StepEntry(TypedDict):
    """A transducer under `key`, or else a step that keeps the best path.

    With `sort`, that path is reordered: it holds the labels of the opening and closing brackets,
    and of the first and last slots.
    """

    name: str
    doc: NotRequired[str]
    key: NotRequired[str]
    keep: NotRequired[Literal["best", "best+input"]]
    sort: NotRequired[list[int]]


class RuleEntry(TypedDict):
    steps: list[StepEntry]
    stages: NotRequired[list[StepEntry]]
    doc: NotRequired[str]
    token_type: NotRequired[TokenType]
    beam: NotRequired[float]
    prune: NotRequired[tuple[str, float]]
    tags: NotRequired[list[str]]
    examples: NotRequired[list[tuple[str, list[str]]]]


class Manifest(TypedDict):
    checksum: str
    format: int
    name: str
    doc: str
    rules: dict[str, RuleEntry]
    symbols: dict[str, str]
    sources: dict[str, str]
    credits: list[str]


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
        self.in_memory = data is not None
        self.data = memoryview(self._map() if data is None else data)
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
        return self._transducers[key]

    def read_data(self, name: str) -> Any:
        arcs = self.transducer(DATA_PREFIX + name).arrays()[2]
        text = bytearray(len(arcs) // ARC.size * len(DATA_BYTES))
        for place, byte in enumerate(DATA_BYTES):
            text[place :: len(DATA_BYTES)] = arcs[byte :: ARC.size]
        return self._parse(text)

    def _map(self) -> mmap.mmap | bytes:
        try:
            with self.path.open("rb") as file:
                try:
                    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
                except (ValueError, OSError):  # An empty file or a pipe.
                    return file.read()
        except OSError as error:
            raise self._unreadable(error.strerror) from None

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
        if not _is_well_formed(manifest):
            raise self._unreadable("its manifest is damaged")
        return manifest


def _is_well_formed(manifest: Manifest) -> bool:
    """A right checksum shows no accident, but anyone can compute one."""
    try:
        texts = [manifest["name"], manifest["doc"], *manifest["credits"]]
        texts += [*manifest["sources"].values(), *manifest["symbols"].values()]
        sound = all(label.isascii() and label.isdigit() for label in manifest["symbols"])
        for rule in manifest["rules"].values():
            sound &= bool(rule["steps"]) and rule.get("beam", 0) >= 0
            sound &= rule["token_type"] in ("byte", "utf8")
            pruned_from, width = rule.get("prune", ("", 0))
            sound &= width >= 0
            texts += [pruned_from, rule.get("doc", ""), *rule.get("tags", [])]
            for text, outputs in rule.get("examples", []):
                texts += [text, *outputs]
            for step in rule["steps"] + rule.get("stages", []):
                texts += [step["name"], step.get("doc", ""), step.get("key") or step["keep"]]
                if "sort" in step:
                    _, _, first, last = marks = step["sort"]
                    sound &= first <= last and all(type(m) is int and 0 < m < OTHER for m in marks)
    except (KeyError, TypeError, AttributeError, ValueError):
        return False
    return sound and all(isinstance(text, str) for text in texts)
