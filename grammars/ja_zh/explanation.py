"""What `--explain` shows, read off the marks that the stages leave."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from fst import Rule

from .inventory import CLASSIFIERS

_CLASSIFIERS = [f"@{place}" for place in CLASSIFIERS]
_EMPTY_PIECE = re.compile(r" [a-z]+:(?= |\]|$)|\[\]")


class Explanation(NamedTuple):
    """Brackets enclose clauses and noun phrases. `structure` names the place of each piece."""

    brackets: str
    patterns: list[str]
    structure: str

    def __str__(self) -> str:
        lines = [f"phrases    {self.brackets}", *(f"pattern    {p}" for p in self.patterns)]
        return "\n".join([*lines, f"structure  {self.structure}"])


def explain(
    text: str,
    matched: Rule,
    ordered: Rule,
    marks: Mapping[str, str],
    descriptions: Mapping[str, str],
) -> Explanation:
    names = {symbol: name for name, symbol in marks.items()}
    symbols, _, places = matched.align(text)[0]
    patterns = [descriptions[symbol] for symbol in symbols if symbol in descriptions]
    brackets = _bracketed(text, [names.get(symbol, "") for symbol in symbols], places)
    structure = "".join(_shown(symbol, names.get(symbol)) for symbol in ordered.apply(text))
    while (shorter := _EMPTY_PIECE.sub("", structure)) != structure:
        structure = shorter
    return Explanation(brackets, patterns, structure.replace("[ ", "["))


def _bracketed(text: str, names: list[str], places: list[int]) -> str:
    """A bracket stands where the next unit starts, since a key word may not have been read yet."""
    starts, start = [], len(text)
    for name, place in zip(reversed(names), reversed(places), strict=True):
        start = place if name == "unit" else start
        starts.append(start)
    pieces, done = [], 0
    for name, start in zip(names, reversed(starts), strict=True):
        if name in ("[", "]"):
            pieces += [text[done:start], name]
            done = max(done, start)
    return ("".join(pieces) + text[done:]).replace("[]", "")


def _shown(symbol: str, name: str | None) -> str:
    if name is None or name in ("[", "]"):
        return name or symbol
    if name in _CLASSIFIERS:
        return " classifier:"
    return f" {name[1:]}:" if name.startswith("@") else ""
