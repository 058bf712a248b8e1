"""Ordered formulas in BNF, compiled into weighted acceptors.

    # A comment.
    <CLAUSE> ::= <r1> <v2> <n8> {-2}
               | <SUBJECT> <v> <a>* <n>?
    <COUNTED> ::= <m> <q:x> <n:x>

A name in capitals is defined by a rule; `→` may stand for `::=`. Other names are classes, and text
outside brackets is a word. `?`, `*` and `+` repeat the item before them, and a number in braces is
added to the formula's weight. Items with a variable, such as `:x`, must agree in its value.
"""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..errors import FileError, suggest
from ..text import UNICODE_ONLY, Legacy, read_lines
from .patterns import Pattern, either, pattern, text, weighted

_HEAD = re.compile(r"\s*<([^<>\s]+)>\s*(?:::=|→|->)")
_TOKEN = re.compile(
    r"(?:<(?P<name>[^<>\s:]+)(?::(?P<variable>\w+))?>|(?P<word>[^<>\s|{}?*+:=→]+))(?P<repeat>[?*+]?)"
    r"|\{(?P<weight>[^{}]*)\}|(?P<bar>\|)|(?P<stray>\S)"
)


class Terminal(NamedTuple):
    """A class, perhaps with the value of its variable, or else a word."""

    name: str
    is_word: bool = False
    value: str = ""


class Item(NamedTuple):
    name: str
    is_word: bool
    variable: str
    repeat: str
    line: int

    @property
    def is_rule(self) -> bool:
        return not self.is_word and self.name[0].isupper()


class Formula(NamedTuple):
    items: list[Item]
    weight: float


class Formulas:
    """The rules of a file. `classes` gives each class with the values of its variable."""

    def __init__(
        self,
        path: Path,
        classes: Mapping[str, Collection[str]],
        encoding: str | None = None,
        legacy: Legacy = UNICODE_ONLY,
    ) -> None:
        self.path, self._classes = path, classes
        self.rules: dict[str, list[Formula]] = {}
        self.lines: dict[str, int] = {}
        for name, tokens in self._definitions(read_lines(path, encoding, legacy)):
            self.rules[name] = list(self._formulas(tokens, self.lines[name]))
        checked: set[str] = set()
        for name in self.rules:
            self._check((name,), checked)

    def items(self) -> Iterator[Item]:
        return (item for rule in self.rules.values() for formula in rule for item in formula.items)

    def error(self, line: int, problem: str) -> FileError:
        return FileError(f"{self.path}, line {line}: {problem}")

    def acceptor(self, root: str, symbol: Callable[[Terminal], str], step: float = 0) -> Pattern:
        """What a rule derives, in the terminals' symbols. Each formula of a rule weighs `step`
        more than the one before it, so that the first to fit wins."""
        made: dict[str, Pattern] = {}

        def rule(name: str) -> Pattern:
            if name not in made:
                ways = (
                    weighted(sequence(formula, values), formula.weight + step * place)
                    for place, formula in enumerate(self.rules[name])
                    for values in self._bindings(formula)
                )
                made[name] = pattern(either(*ways).optimize())
            return made[name]

        def sequence(formula: Formula, values: dict[str, str]) -> Pattern:
            whole = text("")
            for item in formula.items:
                terminal = Terminal(item.name, item.is_word, values.get(item.variable, ""))
                part = rule(item.name) if item.is_rule else text(symbol(terminal))
                whole += getattr(part, _REPEATS[item.repeat]) if item.repeat else part
            return whole

        return rule(root)

    def _bindings(self, formula: Formula) -> list[dict[str, str]]:
        bindings: list[dict[str, str]] = [{}]
        for variable in sorted({item.variable for item in formula.items} - {""}):
            sets = [set(self._classes[i.name]) for i in formula.items if i.variable == variable]
            values = sorted(set.intersection(*sets))
            bindings = [known | {variable: value} for known in bindings for value in values]
        return bindings

    def _definitions(
        self, lines: list[str]
    ) -> Iterator[tuple[str, list[tuple[int, re.Match[str]]]]]:
        found: dict[str, list[tuple[int, re.Match[str]]]] = {}
        name = ""
        for number, whole_line in enumerate(lines, 1):
            line = whole_line.partition("#")[0]
            if head := _HEAD.match(line):
                name, line = head[1], line[head.end() :]
                if not name[0].isupper():
                    raise self.error(number, f"<{name}> is no name for a rule: use capitals")
                if name in found:
                    raise self.error(number, f"<{name}> is defined on line {self.lines[name]} too")
                found[name], self.lines[name] = [], number
            elif line.strip() and not (name and line.lstrip().startswith("|")):
                raise self.error(number, "a line starts with '<NAME> ::=', or continues with '|'")
            if name:
                found[name] += [(number, token) for token in _TOKEN.finditer(line)]
        return iter(found.items())

    def _formulas(self, tokens: list[tuple[int, re.Match[str]]], line: int) -> Iterator[Formula]:
        items: list[Item] = []
        weight = 0.0
        for line, token in tokens:
            if token["stray"]:
                raise self.error(line, f"unexpected {token['stray']!r}")
            if token["bar"]:
                yield self._formula(items, weight, line)
                items, weight = [], 0.0
            elif token["weight"] is not None:
                weight += self._weight(token["weight"], line)
            else:
                name, variable = token["name"] or token["word"], token["variable"] or ""
                items.append(Item(name, not token["name"], variable, token["repeat"], line))
        yield self._formula(items, weight, line)

    def _formula(self, items: list[Item], weight: float, line: int) -> Formula:
        if all(item.repeat in ("?", "*") for item in items):
            raise self.error(line, "a formula needs an item that is not optional")
        return Formula(items, weight)

    def _weight(self, cell: str, line: int) -> float:
        try:
            if math.isfinite(weight := float(cell)) and abs(weight) < 1e6:
                return weight
        except ValueError:
            pass
        raise self.error(line, f"{cell!r} is not a weight such as 2 or -0.5")

    def _check(self, chain: tuple[str, ...], checked: set[str]) -> None:
        """Every name exists, and no rule derives itself: no finite acceptor could follow that."""
        if chain[-1] in checked:
            return
        for item in (item for formula in self.rules[chain[-1]] for item in formula.items):
            known = self.rules if item.is_rule else self._classes
            if not item.is_word and item.name not in known:
                raise self.error(item.line, f"unknown <{item.name}>; {suggest(item.name, known)}")
            if item.variable and not self._classes.get(item.name):
                raise self.error(item.line, f"<{item.name}> takes no variable")
            if item.is_rule and item.name in chain:
                raise self.error(item.line, f"<{item.name}> contains itself; repeat with * or +")
            if item.is_rule:
                self._check((*chain, item.name), checked)
        checked.add(chain[-1])


_REPEATS = {"?": "ques", "*": "star", "+": "plus"}
