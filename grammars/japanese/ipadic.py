"""IPADIC, read from the compiled MeCab files of the package `ipadic`."""

import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst import FileError
from fst.text import open_bytes

from ..paths import package_folder

# IPADIC's costs are divided by this, which brings a word's weight to about 5.
COST_UNIT = 1000.0
_LONGEST_KEY, _LONGEST_FEATURES = 256, 8192
_HEADER = struct.Struct("<10I32s")
_TOKEN = struct.Struct("<HHHhII")


class Entry(NamedTuple):
    """`context` picks a row and a column of the connection matrix."""

    surface: str
    context: int
    cost: float
    features: str


@cache
def entries() -> list[Entry]:
    return read_dictionary(package_folder("ipadic") / "dicdir" / "sys.dic")


def read_dictionary(path: Path) -> list[Entry]:
    with open_bytes(path) as file:
        data = file.read()
    try:
        trie_size, token_size, feature_size = _HEADER.unpack_from(data)[6:9]
        if _HEADER.size + trie_size + token_size + feature_size != len(data):
            raise ValueError("its parts do not add up to its size")
        trie = np.frombuffer(data, "<i4", trie_size // 4, _HEADER.size).reshape(-1, 2)
        tokens = list(_TOKEN.iter_unpack(data[_HEADER.size + trie_size :][:token_size]))
        features = data[len(data) - feature_size :]
        keys = list(_keys(trie))
        if sum(value & 0xFF for _, value in keys) != len(tokens):
            raise ValueError("its keys and its entries differ in number")
        return [
            Entry(surface, left, cost / COST_UNIT, _features_at(features, at))
            for surface, value in keys
            for left, _, _, cost, at, _ in tokens[value >> 8 : (value >> 8) + (value & 0xFF)]
        ]
    except (struct.error, ValueError, IndexError) as error:
        raise FileError(f"{path} is not a sound MeCab dictionary: {error}") from None


def _features_at(features: bytes, start: int) -> str:
    return features[start : features.index(0, start, start + _LONGEST_FEATURES)].decode()


def _keys(trie: NDArray[np.int32]) -> Iterator[tuple[str, int]]:
    """Spell the keys of a double-array trie, by walking up from all its leaves at once."""
    base, check = trie[:, 0].astype(np.int64), trie[:, 1].astype(np.int64)
    inner = np.flatnonzero(base > 0)
    owner = np.zeros(len(trie), np.int64)
    owner[base[inner]] = inner
    leaves = np.flatnonzero((base < 0) & (check == np.arange(len(trie))))
    nodes = owner[leaves]
    columns: list[NDArray[np.uint8]] = []
    while nodes.any():
        if len(columns) == _LONGEST_KEY:
            raise ValueError("a key has no end")
        columns.append(np.where(nodes > 0, nodes - check[nodes] - 1, 0).astype(np.uint8))
        nodes = np.where(nodes > 0, owner[check[nodes]], 0)
    for key, value in zip(np.stack(columns[::-1], 1), (-base[leaves] - 1).tolist(), strict=True):
        yield key.tobytes().lstrip(b"\0").decode(), value


@cache
def connections() -> NDArray[np.float32]:
    """`[a, b]` is the cost of context b after context a. Context 0 is either end of the text."""
    return read_matrix(package_folder("ipadic") / "dicdir" / "matrix.bin")


def read_matrix(path: Path) -> NDArray[np.float32]:
    with open_bytes(path) as file:
        sizes, costs = file.read(4), file.read()
    before, after = int.from_bytes(sizes[:2], "little"), int.from_bytes(sizes[2:], "little")
    if not costs or len(costs) != 2 * before * after:
        raise FileError(f"{path} is not a sound MeCab matrix: its size is not what it declares")
    return np.asarray(np.frombuffer(costs, "<i2").reshape(after, before).T / COST_UNIT, np.float32)


@cache
def _by_surface() -> dict[str, list[Entry]]:
    index = defaultdict(list)
    for entry in entries():
        if len(entry.surface) <= 6:
            index[entry.surface].append(entry)
    return index


def exemplar(description: str) -> Entry | None:
    """The cheapest entry that fits `surface:pattern`, where the pattern searches its features."""
    surface, _, pattern = description.partition(":")
    fitting = (e for e in _by_surface().get(surface, ()) if re.search(pattern, e.features))
    return min(fitting, key=lambda entry: entry.cost, default=None)
