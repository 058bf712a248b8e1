"""A regular expression as an automaton, so that properties over it can be decided exactly."""

import re
from collections.abc import Iterable
from importlib import import_module
from typing import Any

from ..errors import FstError
from ..runtime.far import OTHER, Arc
from .automata import Automaton

_MOST_REPEATS = 50
_LARGEST_RANGE = 30_000


class _UnsupportedError(Exception):
    pass


def regex_automaton(expression: str) -> Automaton | None:
    """None for what only Python's `re` can judge: flags, classes like \\w, and look-around."""
    try:
        if re.compile(expression).flags != re.UNICODE:
            return None
        return _Construction(import_module("re._parser").parse(expression)).automaton()
    except re.error as error:
        raise FstError(f"bad regular expression {expression!r}: {error}") from None
    except (_UnsupportedError, ImportError):
        return None


class _Construction:
    """Thompson's. A negated class waits until the whole alphabet is known."""

    def __init__(self, parsed: Any) -> None:
        self._arcs: list[list[Arc]] = [[]]
        self._alphabet = {OTHER}
        self._negated: list[tuple[int, set[int], int]] = []
        self._final = self._sequence(parsed, 0)

    def automaton(self) -> Automaton:
        for source, refused, target in self._negated:
            self._link(source, self._alphabet - refused, target)
        alphabet = self._alphabet if self._negated else self._alphabet - {OTHER}
        return Automaton(self._arcs, {self._final: 0.0}, False, frozenset(alphabet))

    def _state(self) -> int:
        self._arcs.append([])
        return len(self._arcs) - 1

    def _link(self, source: int, labels: Iterable[int], target: int) -> None:
        self._arcs[source] += [(label, label, 0.0, target) for label in sorted(labels)]

    def _sequence(self, items: Any, state: int) -> int:
        for kind, value in items:
            state = self._item(str(kind), value, state)
        return state

    def _item(self, kind: str, value: Any, start: int) -> int:
        end = self._state()
        if kind in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            is_negated, labels = _character_class(kind, value)
            if 0 in labels:  # As a label, NUL would mean the empty string.
                raise _UnsupportedError
            self._alphabet |= labels
            if is_negated:
                self._negated.append((start, labels, end))
            else:
                self._link(start, labels, end)
        elif kind == "BRANCH" or (kind == "SUBPATTERN" and not any(value[1:3])):
            for branch in value[1] if kind == "BRANCH" else [value[3]]:
                self._link(self._sequence(branch, start), [0], end)
        elif kind in ("MAX_REPEAT", "MIN_REPEAT"):
            self._repeat(value[0], value[1], value[2], start, end)
        else:
            raise _UnsupportedError
        return end

    def _repeat(self, least: int, most: int, body: Any, state: int, end: int) -> None:
        is_endless = str(most) == "MAXREPEAT"
        if (least if is_endless else most) > _MOST_REPEATS:
            raise _UnsupportedError
        for done in range(least if is_endless else most):
            if done >= least:
                self._link(state, [0], end)
            state = self._sequence(body, state)
        if is_endless:
            self._link(state, [0], loop := self._state())
            self._link(self._sequence(body, loop), [0], loop)
            state = loop
        self._link(state, [0], end)


def _character_class(kind: str, value: Any) -> tuple[bool, set[int]]:
    if kind != "IN":
        return kind != "LITERAL", {ord("\n") if kind == "ANY" else value}
    labels = set()
    for part, bounds in value:
        if str(part) == "LITERAL":
            labels.add(bounds)
        elif str(part) == "RANGE" and bounds[1] - bounds[0] < _LARGEST_RANGE:
            labels.update(range(bounds[0], bounds[1] + 1))
        elif str(part) != "NEGATE":
            raise _UnsupportedError
    return str(value[0][0]) == "NEGATE", labels
