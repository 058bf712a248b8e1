"""Transducers as Python lists, and the constructions on them."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, count

from ..runtime._native import Transducer
from ..runtime.far import ARC, FIRST_PRIVATE, OTHER, Arc, assemble

# Steps that one exact construction may take: a second or two.
BUDGET = 400_000

States = frozenset[int]


class TooLargeError(Exception):
    """An exact construction passed its budget. `suspects` are worth trying all the same."""

    def __init__(self, suspects: Iterable[str] = ()) -> None:
        self.suspects = list(suspects)


class Automaton:
    """State 0 is the start. Labels are code points, or bytes of UTF-8 if `is_bytes`.

    `alphabet` holds the labels that OTHER does not stand for.
    """

    def __init__(
        self,
        arcs: list[list[Arc]],
        finals: dict[int, float],
        is_bytes: bool,
        alphabet: frozenset[int] | None = None,
    ) -> None:
        self.arcs, self.finals, self.is_bytes = arcs, finals, is_bytes
        mentioned = (label for leaving in arcs for arc in leaving for label in arc[:2])
        self.alphabet = (frozenset(mentioned) if alphabet is None else alphabet) - {0}
        self._steps: dict[States, dict[int, States]] = {}
        self._closures: dict[States, States] = {}

    @classmethod
    def of(cls, transducer: Transducer, is_bytes: bool, inverse: bool = False) -> "Automaton":
        start = transducer.start
        if start < 0:
            return cls([[]], {}, is_bytes)
        packed_finals, packed_firsts, packed_arcs = transducer.arrays()
        firsts = memoryview(packed_firsts).cast("I").tolist()
        swap = {0: start, start: 0}
        flat = [
            (b, a, w, swap.get(n, n)) if inverse else (a, b, w, swap.get(n, n))
            for a, b, w, n in ARC.iter_unpack(packed_arcs)
        ]
        order = [swap.get(state, state) for state in range(transducer.state_count)]
        arcs = [
            [arc for arc in flat[firsts[s] : firsts[s + 1]] if arc[2] < math.inf] for s in order
        ]
        weights = memoryview(packed_finals).cast("f")
        finals = {swap.get(s, s): float(w) for s, w in enumerate(weights) if w < math.inf}
        return cls(arcs, finals, is_bytes)

    def transducer(self) -> Transducer:
        return assemble(self.arcs, self.finals)

    def inverted(self) -> "Automaton":
        arcs = [[(b, a, w, n) for a, b, w, n in leaving] for leaving in self.arcs]
        return Automaton(arcs, self.finals, self.is_bytes, self.alphabet)

    def identity(self) -> "Automaton":
        """The acceptor of its inputs."""
        arcs = [[(a, a, 0.0, n) for a, _, _, n in leaving] for leaving in self.arcs]
        return Automaton(arcs, dict.fromkeys(self.finals, 0.0), self.is_bytes, self.alphabet)

    def typable(self) -> "Automaton":
        """Without the arcs that read private symbols."""
        arcs = [
            [a for a in leaving if a[0] < FIRST_PRIVATE or a[0] == OTHER] for leaving in self.arcs
        ]
        return Automaton(arcs, self.finals, self.is_bytes, self.alphabet)

    def widened(self, alphabet: frozenset[int]) -> "Automaton":
        """The same relation, with arcs of their own for more labels."""
        added = sorted(alphabet - self.alphabet - {OTHER})
        if OTHER not in self.alphabet or not added:
            return self
        wild = sum(arc[0] == OTHER for leaving in self.arcs for arc in leaving)
        if wild * len(added) > BUDGET:
            raise TooLargeError

        def copies(leaving: list[Arc]) -> Iterator[Arc]:
            for a, b, w, n in leaving:
                yield a, b, w, n
                if a == OTHER:
                    yield from ((label, label if b == OTHER else b, w, n) for label in added)

        arcs = [list(copies(leaving)) for leaving in self.arcs]
        return Automaton(arcs, self.finals, self.is_bytes, self.alphabet | alphabet)

    def in_bytes(self) -> "Automaton":
        """The acceptor of its inputs, over UTF-8. OTHER becomes just one character."""
        arcs: list[list[Arc]] = [[] for _ in self.arcs]
        for source, leaving in enumerate(self.arcs):
            for label, _, _, target in leaving:
                if (character := self.spell([label])) is None:
                    continue
                *first, last = character.encode()
                state = source
                for byte in first:
                    arcs[state].append((byte, byte, 0.0, len(arcs)))
                    state = len(arcs)
                    arcs.append([])
                arcs[state].append((last, last, 0.0, target))
        return Automaton(arcs, self.finals, True)

    @cached_property
    def stranger(self) -> int:
        """A character to show where OTHER stands."""
        return next(code for code in count(ord("☃")) if code not in self.alphabet)

    def spell(self, labels: Iterable[int]) -> str | None:
        """None if the labels are no text."""
        try:
            if self.is_bytes:
                return bytes(labels).decode()
            text = "".join(chr(self.stranger if label == OTHER else label) for label in labels)
            text.encode()
        except ValueError:
            return None
        return text

    def accepts(self, text: str) -> bool:
        states = self.initial
        for label in text.encode(errors="surrogatepass") if self.is_bytes else map(ord, text):
            states = self.step(states, label)
        return self.is_final(states)

    @cached_property
    def initial(self) -> States:
        return self._closure(frozenset([0]))

    def is_final(self, states: States) -> bool:
        return not self.finals.keys().isdisjoint(states)

    def step(self, states: States, label: int) -> States:
        return self.steps(states).get(label if label in self.alphabet else OTHER, frozenset())

    def steps(self, states: States) -> dict[int, States]:
        """The subset construction, one state at a time."""
        if states not in self._steps:
            targets: dict[int, set[int]] = {}
            for state in states:
                for label, _, _, target in self.arcs[state]:
                    if label:
                        targets.setdefault(label, set()).add(target)
            self._steps[states] = {
                label: self._closure(frozenset(targets[label])) for label in sorted(targets)
            }
        return self._steps[states]

    def effort(self, states: States) -> int:
        """What `steps` costs the first time, in the units of BUDGET."""
        scanned = sum(len(self.arcs[state]) for state in states)
        return (scanned + sum(map(len, set(self.steps(states).values())))) // 8

    @cached_property
    def may_sink(self) -> bool:
        """Whether a cycle that reads nothing may have negative weight, so that no path is best."""
        todo = [
            s for s, arcs in enumerate(self.arcs) if any(w < 0 and not a for a, _, w, _ in arcs)
        ]
        lowest = dict.fromkeys(todo, (0.0, 0))
        for work, state in enumerate(todo):
            weight, length = lowest[state]
            if length > len(self.arcs) or work > BUDGET:
                return True
            for read, _, more, target in self.arcs[state]:
                if not read and weight + more < lowest.get(target, (0.0,))[0] - 1e-7:
                    lowest[target] = weight + more, length + 1
                    todo.append(target)
        return False

    @cached_property
    def _epsilons(self) -> list[list[int]]:
        return [[arc[3] for arc in leaving if not arc[0]] for leaving in self.arcs]

    def _closure(self, states: States) -> States:
        if states not in self._closures:
            reached, fresh = set(states), set(states)
            while fresh:
                fresh = set(chain.from_iterable(map(self._epsilons.__getitem__, fresh))) - reached
                reached |= fresh
            self._closures[states] = frozenset(reached) if len(reached) > len(states) else states
        return self._closures[states]


class Budget:
    """Counts the work of one construction, the same whatever earlier ones left in the caches."""

    def __init__(self, steps: float) -> None:
        self._left = steps
        self._paid: set[tuple[Automaton, States]] = set()

    def spend(self, steps: int, automaton: Automaton, states: States) -> None:
        """Pay for `steps`, and once for the subset construction at `states`."""
        self._left -= steps
        if (automaton, states) not in self._paid:
            self._paid.add((automaton, states))
            self._left -= automaton.effort(states)
        if self._left < 0:
            raise TooLargeError


def _alike(first: Automaton, second: Automaton) -> tuple[Automaton, Automaton, frozenset[int]]:
    if first.is_bytes != second.is_bytes:
        raise TooLargeError
    alphabet = first.alphabet | second.alphabet
    return first.widened(alphabet), second.widened(alphabet), alphabet


def composed(first: Automaton, second: Automaton) -> Automaton:
    first, second, alphabet = _alike(first, second)
    by_label: dict[int, dict[int, list[Arc]]] = {}
    numbers = {(0, 0): 0}
    pairs = [(0, 0)]
    arcs: list[list[Arc]] = []
    work = 0
    for left, right in pairs:
        if right not in by_label:
            by_label[right] = {}
            for arc in second.arcs[right]:
                by_label[right].setdefault(arc[0], []).append(arc)
        moves = [(0, c, w, (left, n)) for _, c, w, n in by_label[right].get(0, ())]
        for a, b, w, n in first.arcs[left]:
            matching = by_label[right].get(b, ()) if b else [(0, 0, 0.0, right)]
            moves += [(a, c, w + v, (n, m)) for _, c, v, m in matching]
        work += len(moves) + len(first.arcs[left]) // 4
        if work > BUDGET:
            raise TooLargeError
        for *_, pair in moves:
            if numbers.setdefault(pair, len(pairs)) == len(pairs):
                pairs.append(pair)
        arcs.append([(a, c, w, numbers[pair]) for a, c, w, pair in moves])
    finals = {
        number: first.finals[left] + second.finals[right]
        for (left, right), number in numbers.items()
        if left in first.finals and right in second.finals
    }
    return Automaton(arcs, finals, first.is_bytes, alphabet)


def unweighted_union(first: Automaton, second: Automaton) -> Automaton:
    first, second, alphabet = _alike(first, second)
    arcs: list[list[Arc]] = [[]]
    finals: dict[int, float] = {}
    for part in (first, second):
        offset = len(arcs)
        arcs[0].append((0, 0, 0.0, offset))
        arcs += [[(a, b, 0.0, n + offset) for a, b, _, n in leaving] for leaving in part.arcs]
        finals |= {state + offset: 0.0 for state in part.finals}
    return Automaton(arcs, finals, first.is_bytes, alphabet)
