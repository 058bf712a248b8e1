"""The inputs that a property is checked on."""

import heapq
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TypeAlias
from weakref import WeakKeyDictionary

from hypothesis import strategies as st

from ..runtime._native import SearchError
from ..runtime.far import OTHER
from ..runtime.rule import Rule
from .automata import BUDGET, Automaton, TooLargeError
from .paths import Paths
from .regex import regex_automaton
from .subjects import OpenFst, as_rule, step_automata, whole_automaton

# The inputs of a rule or transducer, a regular expression, a list of strings, or a strategy.
DomainLike: TypeAlias = Rule | OpenFst | str | Sequence[str] | st.SearchStrategy[str]

# A finite domain up to this size is tried in full.
_MOST_EXHAUSTED = 200_000
_ARCS_PER_SAMPLE = 40

_of_rules: WeakKeyDictionary[Rule, "Domain"] = WeakKeyDictionary()


class Domain:
    """Known only by a strategy, and perhaps by a test of membership."""

    def __init__(
        self, strategy: st.SearchStrategy[str], contains: Callable[[str], object] | None = None
    ) -> None:
        self.strategy = strategy
        self._contains = contains

    @property
    def is_finite(self) -> bool:
        return False

    def __contains__(self, text: str) -> bool:
        return bool(self._contains and self._contains(text))

    def automaton(self) -> Automaton:
        raise TooLargeError

    def systematic(self, samples: int, seed: int) -> Iterator[str]:
        """Strings worth trying before random ones. If `is_finite`, they are all, shortest first."""
        return iter(())


class _Listed(Domain):
    def __init__(self, texts: Iterable[str]) -> None:
        self._texts = sorted(dict.fromkeys(texts), key=len)
        super().__init__(st.sampled_from(self._texts) if self._texts else st.nothing())

    @property
    def is_finite(self) -> bool:
        return bool(self._texts)  # An empty list is a slip, and nothing is proved by it.

    def systematic(self, samples: int, seed: int) -> Iterator[str]:
        return iter(self._texts)


def _walks(paths: Paths) -> st.SearchStrategy[str]:
    @st.composite
    def walk(draw: st.DrawFn) -> str | None:
        return paths.walk(lambda bound: draw(st.integers(0, bound - 1)) if bound > 1 else 0)

    return st.nothing() if paths.is_empty else walk().filter(lambda text: text is not None).map(str)


class _Regular(Domain):
    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        super().__init__(st.deferred(lambda: _walks(self._paths)), automaton.accepts)

    @cached_property
    def _paths(self) -> Paths:
        """Not needed where a proof succeeds."""
        return Paths(self._automaton)

    @property
    def is_finite(self) -> bool:
        return OTHER not in self._automaton.alphabet and self._paths.count <= _MOST_EXHAUSTED

    def automaton(self) -> Automaton:
        return self._automaton

    def systematic(self, samples: int, seed: int) -> Iterator[str]:
        if self.is_finite:
            yield from self._paths.shortest_first()
        else:
            yield from islice(self._paths.shortest_first(BUDGET // 4), samples)
            yield from self._paths.through_arcs(_ARCS_PER_SAMPLE * samples, seed)


class Either(Domain):
    """The strings of two domains."""

    def __init__(self, first: Domain, second: Domain) -> None:
        self._parts = first, second
        super().__init__(first.strategy | second.strategy, lambda t: t in first or t in second)

    @property
    def is_finite(self) -> bool:
        return all(part.is_finite for part in self._parts)

    def systematic(self, samples: int, seed: int) -> Iterator[str]:
        return heapq.merge(*(part.systematic(samples, seed) for part in self._parts), key=len)


class _Cascaded(Domain):
    """Draws from any step, and runs the steps before it backwards to reach an input."""

    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        self._steps = [Paths(automaton) for automaton in step_automata(rule, BUDGET)]
        drawn = [
            _walks(paths).map(lambda text, step=step: self._source(step, text))  # type: ignore[misc]
            for step, paths in enumerate(self._steps)
        ]
        super().__init__(st.one_of(drawn).filter(self._accepts).map(str), self._accepts)

    def systematic(self, samples: int, seed: int) -> Iterator[str]:
        for paths in self._steps[:1]:
            yield from filter(
                self._accepts, islice(paths.shortest_first(BUDGET // 4), 10 * samples)
            )
        most = _ARCS_PER_SAMPLE * samples // max(len(self._steps), 1)
        for step, paths in enumerate(self._steps):
            for text in paths.through_arcs(most, seed):
                if (source := self._source(step, text)) is not None and self._accepts(source):
                    yield source

    def _accepts(self, text: str | None) -> bool:
        return text is not None and bool(self._rule.apply_many([text])[0] is not None)

    @cached_property
    def _backwards(self) -> list[Callable[[str], str | None]]:
        plan = self._rule._plan
        inverse = plan.changed(not plan.inverse, plan.extensions)
        cascades = (
            inverse.cascade(plan.steps[n::-1], escape=False) for n in range(len(self._steps) - 1)
        )
        return [lambda text, c=cascade: c.decode_many([text])[0] for cascade in cascades]  # type: ignore[misc]

    def _source(self, step: int, text: str) -> str | None:
        try:
            return self._backwards[step - 1](text) if step else text
        except SearchError:
            return None


def as_domain(source: DomainLike) -> Domain:
    if isinstance(source, st.SearchStrategy):
        return Domain(source)
    if isinstance(source, str):
        if automaton := regex_automaton(source):
            return _Regular(automaton)
        return Domain(st.from_regex(source, fullmatch=True), re.compile(source).fullmatch)
    if isinstance(source, Sequence):
        return _Listed(source)
    rule = as_rule(source)
    if rule not in _of_rules:
        try:
            _of_rules[rule] = _Regular(whole_automaton(rule))
        except TooLargeError:
            _of_rules[rule] = _Cascaded(rule)
    return _of_rules[rule]


def own_alphabet(rule: Rule) -> str:
    """A regular expression for any string of the characters that the rule reads."""
    first = step_automata(rule, 0)[0]
    labels = {arc[0] for leaving in first.arcs for arc in leaving} - {0}
    if OTHER in labels:
        return ".+"
    if first.is_bytes:
        spelled = "".join(Paths(first).through_arcs(_MOST_EXHAUSTED, 0))
        labels = set(map(ord, spelled))
    letters = "".join(re.escape(chr(label)) for label in sorted(labels) if label <= 0x10FFFF)
    return f"[{letters}]+" if letters else ""
