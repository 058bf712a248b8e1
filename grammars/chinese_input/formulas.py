"""The sentence formulas, as an acceptor that weighs each way through the lattice of words.

A word's category stands for all the terminals that it matches, so a word needs one path however
many classes it has.
"""

from functools import cached_property
from pathlib import Path

import numpy as np
import pynini

from fst.build import Symbols
from fst.build.arrays import Arrays, make_arcs
from fst.build.bnf import Formulas, Terminal
from fst.runtime.far import OTHER

from ..chinese.user_words import LEGACY
from .classes import Classes
from .dictionary import Dictionary
from .inventory import EDGE, STAND_INS

SENTENCE, PART = "SENTENCE", "PART"
ATTACHED = "u2"
BYPASS = 0.25  # for each word that no formula covers
STEP = 0.02  # from each formula to the next


def read_formulas(path: Path, classes: Classes, encoding: str | None = None) -> Formulas:
    formulas = Formulas(path, classes.values, encoding, LEGACY)
    if formulas.rules and not formulas.rules.keys() & {SENTENCE, PART}:
        line = min(formulas.lines.values())
        raise formulas.error(line, f"no rule is used: define <{SENTENCE}> or <{PART}>")
    return formulas


class Syntax:
    def __init__(self, formulas: Formulas, dictionary: Dictionary) -> None:
        self._formulas = formulas
        named = {item.name for item in formulas.items() if item.is_word}
        for item in formulas.items():
            if item.is_word and item.name not in dictionary.numbers:
                problem = f"{item.name!r} is no word of the dictionary; part words with spaces"
                raise formulas.error(item.line, problem)
        named |= set(STAND_INS)
        numbers: dict[frozenset[Terminal], int] = {}
        found = []
        for word in dictionary.words:
            terminals = dictionary.classes.terminals(word)
            if word in named:
                terminals |= {Terminal(word, is_word=True)}
            found.append(numbers.setdefault(terminals, len(numbers)))
        self.symbols = Symbols([_name(terminals) for terminals in numbers], block=36)
        symbols = list(self.symbols.values())
        self.categories = [symbols[number] for number in found]
        self.edge = self.categories[dictionary.numbers[EDGE]]
        self._matching: dict[Terminal, list[str]] = {}
        for terminals, number in numbers.items():
            for terminal in terminals:
                self._matching.setdefault(terminal, []).append(symbols[number])

    @property
    def attached(self) -> set[str]:
        """The categories that may be typed joined to the word before them."""
        return set(self._matching[Terminal(ATTACHED)])

    def acceptor(self) -> pynini.Fst:
        """Each clause is a sentence, or parts and lone words. Reads categories, copies words."""
        lone = [category for category in self.symbols.values() if category != self.edge]
        finals, arcs = [0.0, 0.0, 0.0], []
        start, amid, complete = range(3)
        for state in (start, amid, complete):
            arcs.append((state, ord(self.edge), 0.0, start))
        arcs += [(s, ord(category), BYPASS, amid) for s in (start, amid) for category in lone]
        for root, entries, exit_ in ((SENTENCE, [start], complete), (PART, [start, amid], amid)):
            if root in self._formulas.rules:
                arcs += self._spliced(root, entries, exit_, finals)
        sources, labels, weights, targets = zip(*arcs, strict=True)
        states = np.arange(len(finals))
        whole = Arrays(
            start,
            np.array(finals, np.float32),
            np.array(sources),
            make_arcs(labels, 0, weights, targets),
        )
        return whole.with_arcs(states, make_arcs(OTHER, OTHER, 0, states)).to_fst()

    @cached_property
    def _terminals(self) -> list[Terminal]:
        return sorted(self._matching)

    def _spliced(
        self, root: str, entries: list[int], exit_: int, finals: list[float]
    ) -> list[tuple[int, int, float, int]]:
        """The rule's arcs between those states, with no empty arc. Adds its states to `finals`."""
        letters = {terminal: chr(0x10000 + n) for n, terminal in enumerate(self._terminals)}
        rule = Arrays.of(self._formulas.acceptor(root, lambda t: letters.get(t, "?"), STEP))
        first, leads_on = len(finals), set(rule.sources.tolist())
        finals += [np.inf] * len(rule.finals)
        best: dict[tuple[int, int, int], float] = {}
        for source, (label, _, weight, target) in zip(
            rule.sources, rule.arcs.tolist(), strict=True
        ):
            if label == ord("?"):  # A class without words.
                continue
            ways = [(first + target, weight)] if target in leads_on else []
            if np.isfinite(rule.finals[target]):
                ways.append((exit_, weight + float(rule.finals[target])))
            origins = [first + int(source), *(entries if source == rule.start else ())]
            for category in self._matching[self._terminals[label - 0x10000]]:
                for origin in origins:
                    for end, cost in ways:
                        key = (origin, ord(category), end)
                        best[key] = min(cost, best.get(key, cost))
        return [(origin, label, cost, end) for (origin, label, end), cost in best.items()]


def _name(terminals: frozenset[Terminal]) -> str:
    """As `fst trace` shows the category."""
    names = (f"{t.name}:{t.value}" if t.value else t.name for t in terminals)
    return ",".join(sorted(f"'{n}'" if Terminal(n, True) in terminals else n for n in names))
