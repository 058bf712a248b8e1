"""Archives, from `fst.load` to a search. Checksums are repaired, so that damage gets past them."""

import copy
import io
import json
import math
import pickle
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import cache
from pathlib import Path
from typing import Any

import fst
from fst.cli import apply, archives, coverage, trace
from fst.cli.parser import make_parser
from fst.runtime._native import FormatError, Transducer
from fst.runtime.archive import DATA_PREFIX, MANIFEST_KEY, checksum, checksum_gap
from fst.runtime.far import ARC, OTHER, read_entries

from .seeds import MANIFEST, ROWS, archive_bytes

_VALUES: tuple[Any, ...] = (
    None, True, False, 0, 1, -1, 97, OTHER - 1, 2**31, 10**400, 0.5, math.inf, math.nan,
    "", "a", "\ud800", "\0", "9" * 5000, "best", "best+input", "byte", "copy", "swap", "sort",
    "key", "keep", "steps", "stages", "prune", "beam", "_hidden", MANIFEST_KEY,
    DATA_PREFIX + "rows",
    [], {}, [[]], ["a", 1], [97, 97, 97, 97], [1, 2, 3, OTHER - 1], {"name": "a", "keep": "best"},
)  # fmt: skip
_TEXTS = ("ab", "", "a+PL", "(2a1b)")
_COMMANDS = ("info", "info --json", "list")
_RULE_COMMANDS = ("apply {} ab --nbest 2", "trace {} ab c", "coverage ab --rule {}")
# The parser imports a command's module late, when imports are no longer instrumented.
_INSTRUMENTED = (apply, archives, coverage, trace)


def archive(data: bytes, folder: Path) -> None:
    """Any bytes."""
    _use(_repaired(bytearray(data)), folder)


def manifest(data: bytes, folder: Path) -> None:
    """Bytes choose changes to the JSON of a sound archive."""
    numbers = iter(data)

    def pick(choices: Sequence[Any]) -> Any:
        return choices[next(numbers, 0) % len(choices)]

    document = copy.deepcopy([MANIFEST, ROWS])
    for _ in range(pick((0, 1, 1, 1, 2, 3))):
        if not (places := list(_places(document))[2:]):
            break
        (parent, key), (other, other_key) = pick(places), pick(places)
        value = copy.deepcopy(pick((pick(_VALUES), other[other_key])))
        action = pick(range(4))
        if action < 2:
            parent[key] = value
        elif action == 2:
            del parent[key]
        elif isinstance(parent, list):
            parent.insert(key, value)
        else:
            parent[str(value)] = parent.pop(key)
    _use(_repaired(bytearray(archive_bytes(*map(json.dumps, document)))), folder)


def _places(node: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(node, dict | list):
        keys = list(node) if isinstance(node, dict) else range(len(node))
        yield from ((node, key) for key in keys)
        for key in keys:
            yield from _places(node[key])


def _repaired(data: bytearray) -> bytes:
    with suppress(FormatError, KeyError):
        start, end = read_entries(memoryview(bytes(data)), "")[MANIFEST_KEY]
        spelled = Transducer(bytes(data[:end]), start)
        gap = checksum_gap(spelled.end, spelled.arc_count)
        if 0 <= gap.start < gap.stop <= len(data):
            data[gap.start : gap.stop : ARC.size] = checksum(memoryview(bytes(data)), gap).encode()
    return bytes(data)


def _use(data: bytes, folder: Path) -> None:
    path = folder / "a.far"
    path.unlink(missing_ok=True)  # An earlier run may still have it mapped.
    path.write_bytes(data)
    grammar = fst.load(path)
    for command in _COMMANDS:
        _run(command, path)
    for name in list(grammar)[:3]:
        with suppress(fst.FstError):
            _search(pickle.loads(pickle.dumps(grammar[name])))
            _search(grammar[name].extended([("a", "b", -1)]))
            _search(grammar[name].inverse)
        for command in _RULE_COMMANDS if name.isalnum() else ():
            _run(command.format(name), path)


def _search(rule: fst.Rule) -> None:
    for text in _TEXTS:
        with suppress(fst.NoOutputError):
            assert all(len(found.text) == len(found.offsets) for found in rule.align(text, 3))


@cache
def _parser(command: str) -> ArgumentParser:
    return make_parser([command])


def _run(command: str, path: Path) -> None:
    name, *rest = command.split()
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), suppress(fst.FstError):
        args = _parser(name).parse_args([name, str(path), *rest])
        args.run(args)


TARGETS = {"archive": archive, "manifest": manifest}
