"""The shape of an archive's manifest. See docs/archives.md."""

import math
from collections.abc import Callable
from typing import Any, Literal, NotRequired, TypedDict

from .far import OTHER

MOST_STEPS = 1000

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


def is_well_formed(manifest: Any) -> bool:
    """A right checksum shows no accident, but anyone can compute one."""
    return _record(
        manifest,
        {
            "checksum": _text,
            "format": lambda number: type(number) is int and number >= 1,
            "name": _text,
            "doc": _text,
            "credits": _texts,
            "sources": lambda sources: _mapping(sources, _text, _text),
            "symbols": lambda symbols: _mapping(symbols, _label, _text),
            "rules": lambda rules: _mapping(rules, _text, _rule) and len(rules) > 0,
        },
        {},
    )


def are_rows(value: Any, manifest: Manifest | None) -> bool:
    """For each rule and stage, rows of a table's name, a line and two texts."""

    def is_row(row: Any) -> bool:
        return isinstance(row, list) and [*map(type, row)] == [str, int, str, str]

    def are_stages(stages: Any) -> bool:
        return _mapping(stages, _text, lambda rows: _list(rows, is_row))

    has_shape = _mapping(value, _text, are_stages)
    return has_shape and manifest is not None and manifest["rules"].keys() <= value.keys()


_Test = Callable[[Any], bool]


def _rule(rule: Any) -> bool:
    required: dict[str, _Test] = {
        "steps": lambda steps: _steps(steps) and len(steps) > 0,
        "token_type": lambda name: name in ("byte", "utf8"),
    }
    optional: dict[str, _Test] = {
        "stages": _steps,
        "doc": _text,
        "beam": _width,
        "prune": lambda prune: _pair(prune, _text, _width),
        "tags": _texts,
        "examples": lambda examples: _list(examples, lambda pair: _pair(pair, _text, _texts)),
    }
    return _record(rule, required, optional)


def _steps(steps: Any) -> bool:
    return _list(steps, _step) and len(steps) <= MOST_STEPS


def _step(step: Any) -> bool:
    optional: dict[str, _Test] = {
        "doc": _text,
        "key": _text,
        "keep": lambda kept: kept in ("best", "best+input"),
        "sort": _marks,
    }
    return _record(step, {"name": _text}, optional) and ("key" in step) != ("keep" in step)


def _marks(marks: Any) -> bool:
    are_labels = _list(marks, lambda mark: type(mark) is int and 0 < mark < OTHER)
    return are_labels and len(marks) == 4 and marks[2] <= marks[3]


def _label(key: str) -> bool:
    return key.isascii() and key.isdigit() and len(key) < 8 and int(key) <= OTHER


def _width(value: Any) -> bool:
    return type(value) in (int, float) and (0 <= value <= 1e308 or value == math.inf)


def _text(value: Any) -> bool:
    """JSON can spell half a surrogate pair, which no output could."""
    return isinstance(value, str) and value.encode(errors="ignore").decode() == value


def _texts(value: Any) -> bool:
    return _list(value, _text)


def _list(value: Any, item: _Test) -> bool:
    return isinstance(value, list) and all(map(item, value))


def _pair(value: Any, first: _Test, second: _Test) -> bool:
    return isinstance(value, list) and len(value) == 2 and first(value[0]) and second(value[1])


def _mapping(value: Any, key: _Test, item: _Test) -> bool:
    return isinstance(value, dict) and all(map(key, value)) and all(map(item, value.values()))


def _record(value: Any, required: dict[str, _Test], optional: dict[str, _Test]) -> bool:
    """Other keys are passed over, so that a later version may add some."""
    return (
        isinstance(value, dict)
        and all(key in value and test(value[key]) for key, test in required.items())
        and all(key not in value or test(value[key]) for key, test in optional.items())
    )
