"""Strings of an automaton: shortest first, one through each arc, or at random."""

import heapq
import random
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from ..runtime.far import Arc
from .automata import Automaton, Budget, States, TooLargeError

Labels = tuple[int, ...]
# Picks a number below its argument. Picking 0 every time gives a shortest string.
Chooser = Callable[[int], int]

_MOST_DETOURS = 12


def _shortest_ways(
    arcs: Sequence[Sequence[Arc]], origins: Sequence[int], forwards: bool
) -> dict[int, Labels]:
    """The fewest input labels that lead from an origin to each state."""
    ways: dict[int, Labels] = {}
    queue: deque[tuple[int, Labels]] = deque((origin, ()) for origin in origins)
    while queue:
        state, labels = queue.popleft()
        if state in ways:
            continue
        ways[state] = labels
        queued = set()
        for label, _, _, target in arcs[state]:
            if not label:
                queue.appendleft((target, labels))
            elif target not in ways and target not in queued and not 0 < label < 33:
                queued.add(target)
                queue.append((target, (*labels, label) if forwards else (label, *labels)))
        # Spaces and control characters make poor examples, so they come last.
        for label, _, _, target in reversed(arcs[state]):
            if 0 < label < 33 and target not in ways and target not in queued:
                queued.add(target)
                queue.append((target, (*labels, label) if forwards else (label, *labels)))
    return ways


class Paths:
    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self._entering: list[list[Arc]] = [[] for _ in automaton.arcs]
        for source, leaving in enumerate(automaton.arcs):
            for label, output, weight, target in leaving:
                self._entering[target].append((label, output, weight, source))
        self._before = _shortest_ways(automaton.arcs, [0], True)
        self._after = _shortest_ways(self._entering, list(automaton.finals), False)
        useful = self._before.keys() & self._after.keys()
        self._states = sorted(useful, key=lambda s: (len(self._before[s]) + len(self._after[s]), s))
        self._options: dict[tuple[int, bool], list[list[Arc]]] = {}

    @property
    def is_empty(self) -> bool:
        return not self._states

    @cached_property
    def count(self) -> float:
        """How many paths there are; infinite if there is a cycle."""
        useful = set(self._states)
        waiting = {s: sum(arc[3] in useful for arc in self._entering[s]) for s in useful}
        ways = dict.fromkeys(useful, 0) | {0: 1}
        ready = [0] if waiting.get(0) == 0 else []
        for state in ready:
            for *_, target in self.automaton.arcs[state]:
                if target in useful:
                    ways[target] += ways[state]
                    waiting[target] -= 1
                    ready += [] if waiting[target] else [target]
        if len(ready) < len(useful):
            return float("inf")
        return sum(ways[state] for state in useful & self.automaton.finals.keys())

    def shortest_first(self, most_steps: float = float("inf")) -> Iterator[str]:
        automaton = self.automaton
        remaining: dict[States, int | None] = {}
        heap: list[tuple[int, int, int, Labels, States]] = [(0, 0, 0, (), automaton.initial)]
        order, budget = 0, Budget(most_steps)
        while heap:
            *_, labels, states = heapq.heappop(heap)
            if automaton.is_final(states) and (text := automaton.spell(labels)) is not None:
                yield text
            try:
                budget.spend(len(automaton.steps(states)), automaton, states)
            except TooLargeError:
                return
            for label, targets in automaton.steps(states).items():
                if targets not in remaining:
                    lengths = (len(self._after[s]) for s in targets if s in self._after)
                    remaining[targets] = min(lengths, default=None)
                if (left := remaining[targets]) is not None:
                    order += 1
                    rank = left + (label < 33) * 1000
                    heapq.heappush(
                        heap, (len(labels) + 1 + left, rank, order, (*labels, label), targets)
                    )

    def through_arcs(self, most: int, seed: int) -> list[str]:
        """A shortest string through each arc. If those are too many, states are served first."""
        firsts: list[tuple[int, int, int]] = []
        others: list[tuple[int, int, int]] = []
        for state in self._states:
            targets = set()
            for label, _, _, target in self.automaton.arcs[state]:
                if target in self._after:
                    (others if target in targets else firsts).append((state, label, target))
                    targets.add(target)
        shuffle = random.Random(seed).shuffle
        shuffle(firsts)
        shuffle(others)
        texts: dict[str | None, None] = {}
        for state, label, target in firsts + others:
            if len(texts) >= most:
                break
            middle = (label,) if label else ()
            texts[self.automaton.spell(self._before[state] + middle + self._after[target])] = None
        return sorted((text for text in texts if text is not None), key=len)

    def walk(self, choose: Chooser) -> str | None:
        """Pick a state, wander on from it to an end and back from it to the start."""
        state = self._states[choose(len(self._states))]
        after, end = self._wander(state, True, choose)
        before, start = self._wander(state, False, choose)
        return self.automaton.spell(
            (*self._before[start], *before[::-1], *after, *self._after[end])
        )

    def _wander(self, state: int, forwards: bool, choose: Chooser) -> tuple[list[int], int]:
        labels = []
        for _ in range(_MOST_DETOURS):
            options = self._neighbours(state, forwards)
            if not options or not choose(5):
                break
            # The neighbour is picked before the arc, so that one rare arc has as good a chance as
            # a thousand parallel ones.
            parallel = options[choose(len(options))]
            label, _, _, state = parallel[choose(len(parallel))]
            labels += [label] if label else []
        return labels, state

    def _neighbours(self, state: int, forwards: bool) -> list[list[Arc]]:
        if (state, forwards) not in self._options:
            ways = self._after if forwards else self._before
            groups: dict[int, list[Arc]] = {}
            for arc in (self.automaton.arcs if forwards else self._entering)[state]:
                if arc[3] in ways:
                    groups.setdefault(arc[3], []).append(arc)
            ranked = sorted(groups, key=lambda neighbour: len(ways[neighbour]))
            self._options[state, forwards] = [
                sorted(groups[neighbour], key=lambda arc: 0 < arc[0] < 33) for neighbour in ranked
            ]
        return self._options[state, forwards]
