"""Lays transducers, data and a manifest out as one standard FAR. See docs/archives.md."""

import json
import struct
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..runtime.archive import (
    DATA_BYTES,
    DATA_PREFIX,
    MANIFEST_KEY,
    Manifest,
    checksum,
    checksum_gap,
)
from ..runtime.far import TABLE_MAGIC, header
from .arrays import ARC, Arrays, make_arcs

_ALIGNED = 4
_EXPANDED, _INPUT_SORTED = 0x1, 0x10000000
_STATE = np.dtype([("final", "<f4"), *((name, "<u4") for name in ("first", "arcs", "in", "out"))])


def write_archive(
    machines: Mapping[str, Arrays], data: Mapping[str, Any], manifest: Manifest
) -> bytes:
    entries = {key: arrays.sorted() for key, arrays in machines.items()}
    entries |= {DATA_PREFIX + name: _packed(_json(value)) for name, value in data.items()}
    entries[MANIFEST_KEY] = _spelled(_json(manifest | {"checksum": "0" * 8}))
    out = bytearray(struct.pack("<ii", TABLE_MAGIC, 1))
    starts, gap = [], slice(0)
    for key in sorted(entries, key=str.encode):
        starts.append(len(out))
        out += struct.pack("<i", len(key.encode())) + key.encode()
        _append_const(out, entries[key], is_sorted=not key.startswith(DATA_PREFIX))
        if key == MANIFEST_KEY:
            gap = checksum_gap(len(out), len(entries[key].arcs))
    out += struct.pack(f"<{len(starts) + 2}q", len(starts), *starts, len(starts))
    digits = checksum(memoryview(out), gap).encode()
    for label in (0, 4):
        out[gap.start + label : gap.stop : ARC.itemsize] = digits
    return bytes(out)


def _json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()


def _spelled(text: bytes) -> Arrays:
    """A chain with a byte for each arc, so that any OpenFst tool can print it."""
    labels = np.frombuffer(text, np.uint8)
    states = np.arange(len(labels))
    finals = np.append(np.full(len(labels), np.inf, np.float32), np.float32(0))
    return Arrays(0, finals, states, make_arcs(labels, labels, 0, states + 1))


def _packed(text: bytes) -> Arrays:
    """Six bytes for each loop of a single state."""
    padded = np.frombuffer(text + b" " * (-len(text) % len(DATA_BYTES)), np.uint8)
    raw = np.zeros((len(padded) // len(DATA_BYTES), ARC.itemsize), np.uint8)
    raw[:, DATA_BYTES] = padded.reshape(-1, len(DATA_BYTES))
    return Arrays(0, np.zeros(1, np.float32), np.zeros(len(raw), np.int64), raw.view(ARC).ravel())


def _append_const(out: bytearray, arrays: Arrays, is_sorted: bool) -> None:
    start, finals, sources, arcs = arrays
    states = np.zeros(len(finals), _STATE)
    states["final"] = finals
    states["arcs"] = np.bincount(sources, minlength=len(finals))
    states["first"] = np.cumsum(states["arcs"]) - states["arcs"]
    states["in"] = np.bincount(sources[arcs["input"] == 0], minlength=len(finals))
    states["out"] = np.bincount(sources[arcs["output"] == 0], minlength=len(finals))
    properties = _EXPANDED | (_INPUT_SORTED if is_sorted else 0)
    out += header("const", _ALIGNED, properties, start, len(finals), len(arcs))
    for table in (states, arcs):
        out += bytes(-len(out) % 16)
        out += table.tobytes()
