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
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import product
from pathlib import Path
from typing import NamedTuple

import pynini
from pywrapfst import WEIGHTED_CYCLES, EncodeMapper

from ..cells import parse_number
from ..errors import FileError, suggest
from ..text import UNICODE_ONLY, Legacy, read_lines
from .patterns import Pattern, either, pattern, text, weighted

DEEPEST = 50
MOST_ITEMS = 200
MOST_STATES = 100_000
# The states and arcs of all formulas, with every rule written out and every variable filled in.
LARGEST_EXPANSION = 1_000_000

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
        depths: dict[str, int] = {}
        for name in self.rules:
            self._check((name,), depths)

    def items(self) -> Iterator[Item]:
        return (item for rule in self.rules.values() for formula in rule for item in formula.items)

    def error(self, line: int, problem: str) -> FileError:
        return FileError(f"{self.path}, line {line}: {problem}")

    def acceptor(self, root: str, symbol: Callable[[Terminal], str], step: float = 0) -> Pattern:
        """What a rule derives, in the terminals' symbols. Each formula of a rule weighs `step`
        more than the one before it, so that the first to fit wins."""
        made: dict[str, Pattern] = {}
        sizes: dict[str, int] = {}
        spent = 0

        def charge(name: str, size: int) -> None:
            nonlocal spent
            if (spent := spent + size) > LARGEST_EXPANSION:
                problem = f"is over the limit of {LARGEST_EXPANSION:,} states and arcs"
                raise self.error(self.lines[name], f"written out, <{name}> {problem}")

        def rule(name: str) -> Pattern:
            if name not in made:
                for formula in self.rules[name]:
                    for item in formula.items:
                        if item.is_rule:
                            rule(item.name)
                    charge(name, self._expansion(formula, sizes))
                ways = (
                    weighted(sequence(formula, values), formula.weight + step * place)
                    for place, formula in enumerate(self.rules[name])
                    for values in self._bindings(formula)
                )
                made[name] = pattern(self._optimised(name, either(*ways)))
                sizes[name] = sum(1 + made[name].num_arcs(s) for s in made[name].states())
                charge(name, sizes[name])
            return made[name]

        def sequence(formula: Formula, values: dict[str, str]) -> Pattern:
            whole = text("")
            for item in formula.items:
                terminal = Terminal(item.name, item.is_word, values.get(item.variable, ""))
                part = rule(item.name) if item.is_rule else text(symbol(terminal))
                whole += getattr(part, _REPEATS[item.repeat]) if item.repeat else part
            return whole

        return rule(root)

    def _expansion(self, formula: Formula, sizes: Mapping[str, int]) -> int:
        """Removing the empty arcs of a repetition copies the arcs behind them."""
        size = sum(sizes[item.name] if item.is_rule else 2 for item in formula.items)
        repeats = sum(bool(item.repeat) for item in formula.items)
        return size * (1 + repeats) * math.prod(map(len, self._values(formula).values()))

    def _optimised(self, name: str, machine: pynini.Fst) -> pynini.Fst:
        machine.rmepsilon()
        # Weights are hidden in the labels where pushing them round a cycle might never end.
        hider = EncodeMapper(machine.arc_type(), encode_labels=True, encode_weights=True)
        if is_hidden := machine.properties(WEIGHTED_CYCLES, True) == WEIGHTED_CYCLES:
            machine.encode(hider)
        # A few repetitions can take exponentially many states, so a bounded trial comes first.
        if pynini.determinize(machine, nstate=MOST_STATES).num_states() >= MOST_STATES:
            problem = f"<{name}> is over the limit of {MOST_STATES:,} states"
            raise self.error(self.lines[name], problem)
        machine.optimize()
        return machine.decode(hider) if is_hidden else machine

    def _values(self, formula: Formula) -> dict[str, list[str]]:
        values = {}
        for variable in sorted({item.variable for item in formula.items} - {""}):
            sets = [set(self._classes[i.name]) for i in formula.items if i.variable == variable]
            values[variable] = sorted(set.intersection(*sets))
        return values

    def _bindings(self, formula: Formula) -> Iterator[dict[str, str]]:
        values = self._values(formula)
        return (dict(zip(values, chosen, strict=True)) for chosen in product(*values.values()))

    def _definitions(
        self, lines: list[str]
    ) -> Iterator[tuple[str, list[tuple[int, re.Match[str]]]]]:
        found: dict[str, list[tuple[int, re.Match[str]]]] = {}
        name = ""
        for number, whole_line in enumerate(lines, 1):
            line = unicodedata.normalize("NFC", whole_line.partition("#")[0]).strip("\ufeff")
            if "\0" in line:
                raise self.error(number, "unexpected NUL")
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
        if len(items) > MOST_ITEMS:
            raise self.error(line, f"the formula is over the limit of {MOST_ITEMS} items")
        return Formula(items, weight)

    def _weight(self, cell: str, line: int) -> float:
        if (weight := parse_number(cell)) is not None and abs(weight) < 1e6:
            return weight
        raise self.error(line, f"{cell!r} is not a weight such as 2 or -0.5")

    def _check(self, chain: tuple[str, ...], depths: dict[str, int]) -> None:
        """Every name exists, and no rule derives itself: no finite acceptor could follow that."""
        if len(chain) + depths.get(chain[-1], 0) > DEEPEST:
            raise self.error(self.lines[chain[0]], f"rules nest over the limit of {DEEPEST} deep")
        if chain[-1] in depths:
            return
        depth = 0
        for item in (item for formula in self.rules[chain[-1]] for item in formula.items):
            known = self.rules if item.is_rule else self._classes
            if not item.is_word and item.name not in known:
                raise self.error(item.line, f"unknown <{item.name}>; {suggest(item.name, known)}")
            if item.variable and (item.is_rule or not self._classes[item.name]):
                raise self.error(item.line, f"<{item.name}> takes no variable")
            if item.is_rule and item.name in chain:
                raise self.error(item.line, f"<{item.name}> contains itself; repeat with * or +")
            if item.is_rule:
                self._check((*chain, item.name), depths)
                depth = max(depth, 1 + depths[item.name])
        depths[chain[-1]] = depth


_REPEATS = {"?": "ques", "*": "star", "+": "plus"}
