"""OpenFst's containers and headers, read and written without OpenFst."""

import math
import struct
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ._native import FormatError, Transducer

FST_MAGIC = 2125659606
TABLE_MAGIC = 2125656924
LIST_MAGIC = 5656924
ARC = struct.Struct("<iifi")

OTHER = 0x10FFFD
FIRST_PRIVATE = 0x100000

Arc = tuple[int, int, float, int]


class Entry(NamedTuple):
    """Where a transducer lies in its file."""

    start: int
    end: int


def check_magic(data: memoryview | bytearray) -> int:
    if len(data) < 4:
        raise FormatError("it is cut short")
    if (magic := int.from_bytes(data[:4], "little")) not in (FST_MAGIC, TABLE_MAGIC, LIST_MAGIC):
        raise FormatError("it is not an OpenFst .far or .fst file")
    return magic


def read_entries(data: memoryview, lone_key: str) -> dict[str, Entry]:
    if (magic := check_magic(data)) == FST_MAGIC:
        return {lone_key: Entry(0, len(data))}
    try:
        entries = _table_entries(data) if magic == TABLE_MAGIC else _list_entries(data)
    except struct.error:
        raise FormatError("it is cut short") from None
    if not entries:
        raise FormatError("it holds no transducer, or is cut short")
    return entries


def _read_key(data: memoryview, at: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", data, at)
    if not 0 <= length <= len(data) - at - 4:
        raise FormatError("it is cut short")
    return bytes(data[at + 4 : at + 4 + length]).decode(errors="replace"), at + 4 + length


def _table_entries(data: memoryview) -> dict[str, Entry]:
    (count,) = struct.unpack_from("<q", data, len(data) - 8)
    index = len(data) - 8 * (count + 2)
    damaged = FormatError("it is cut short, or its index is damaged")
    if count < 0 or index < 8 or struct.unpack_from("<q", data, index)[0] != count:
        raise damaged
    starts = struct.unpack_from(f"<{count}q", data, index + 8)
    entries = {}
    for start, end in zip(starts, (*starts[1:], index), strict=False):
        if not 8 <= start < end <= index:
            raise damaged
        key, after_key = _read_key(data[:end], start)
        entries[key] = Entry(after_key, end)
    return entries


def _list_entries(data: memoryview) -> dict[str, Entry]:
    entries = {}
    key, at = _read_key(data, 8)
    while key:
        entries[key] = Entry(at, Transducer(data, at).end)
        key, at = _read_key(data, entries[key].end)
    return entries


def header(kind: str, flags: int, properties: int, start: int, states: int, arcs: int) -> bytes:
    names = b"".join(struct.pack("<i", len(name)) + name.encode() for name in (kind, "standard"))
    version = 1 if flags else 2  # Only an aligned const transducer has flags, and it is version 1.
    numbers = struct.pack("<iiQqqq", version, flags, properties, start, states, arcs)
    return struct.pack("<i", FST_MAGIC) + names + numbers


def vector_header(start: int, states: int) -> bytes:
    expanded_and_mutable = 3
    return header("vector", 0, expanded_and_mutable, start, states, 0)


def assemble(states: Iterable[Iterable[Arc]], finals: Mapping[int, float]) -> Transducer:
    """A small transducer from the arcs of each state. State 0 is the start."""
    body = []
    for number, arcs in enumerate(states):
        packed = [ARC.pack(*arc) for arc in arcs]
        body.append(
            struct.pack("<fq", finals.get(number, math.inf), len(packed)) + b"".join(packed)
        )
    return Transducer(vector_header(0, len(body)) + b"".join(body))
