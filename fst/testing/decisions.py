"""Exact decisions. Each yields the inputs at fault, shortest first, and none if there are none.

Weights may excuse such an input, so the caller tries each. TooLargeError means "not decided".
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from ..runtime.far import FIRST_PRIVATE, OTHER
from .automata import BUDGET, Automaton, Budget, States, TooLargeError, composed, unweighted_union

_MOST_FOUND = 2000
_MOST_COMPARED = 50


def inputs_outside(inner: Automaton, outer: Automaton) -> Iterator[str]:
    """Inputs of `inner` that `outer` rejects."""
    is_exact = inner.is_bytes == outer.is_bytes or OTHER not in inner.alphabet | outer.alphabet
    if inner.is_bytes != outer.is_bytes:
        inner, outer = (side if side.is_bytes else side.in_bytes() for side in (inner, outer))
    inner = inner.widened(_typable(outer))
    start = inner.initial, outer.initial
    seen = {start}
    earlier = {inner.initial: [outer.initial]}
    queue: deque[tuple[tuple[States, States], tuple[int, ...]]] = deque([(start, ())])
    budget = Budget(2 * BUDGET)
    while queue:
        (left, right), labels = queue.popleft()
        if inner.is_final(left) and not outer.is_final(right):
            if (text := inner.spell(labels)) is None:
                is_exact = False
            else:
                yield text
        steps = inner.steps(left)
        budget.spend(len(steps) // 4, inner, left)
        budget.spend(1, outer, right)
        for label in sorted(steps, key=lambda label: label < 33):
            if (pair := (steps[label], outer.step(right, label))) in seen:
                continue
            seen.add(pair)
            # With more states `outer` rejects less, so whatever is missing there is found sooner.
            rivals = earlier.setdefault(pair[0], [])
            if not any(map(pair[1].issuperset, rivals)):
                rivals += [pair[1]] * (len(rivals) < _MOST_COMPARED)
                queue.append((pair, (*labels, label)))
    if not is_exact:
        raise TooLargeError


def inputs_leaving(rule: Automaton, language: Automaton) -> Iterator[str]:
    """Inputs with an output that the language lacks."""
    if rule.is_bytes and not language.is_bytes and OTHER not in language.alphabet:
        language = language.in_bytes()
    if rule.is_bytes != language.is_bytes:
        raise TooLargeError
    rule = rule.widened(_typable(language))
    seen: set[tuple[int, States]] = set()
    queue: deque[tuple[int, States, tuple[int, ...]]] = deque([(0, language.initial, ())])
    budget, is_exact = Budget(2 * BUDGET), True
    while queue:
        state, states, labels = queue.popleft()
        if (state, states) in seen:
            continue
        seen.add((state, states))
        if state in rule.finals and not language.is_final(states):
            if (text := rule.spell(labels)) is None:
                is_exact = False
            else:
                yield text
        budget.spend(len(rule.arcs[state]), language, states)
        for read, written, _, target in rule.arcs[state]:
            following = language.step(states, written) if written else states
            if not read:
                queue.appendleft((target, following, labels))
            elif (target, following) not in seen:
                queue.append((target, following, (*labels, read)))
    if not is_exact:
        raise TooLargeError


def tied_inputs(rule: Automaton) -> Iterator[str]:
    """Inputs with two outputs of one weight."""
    # Two outputs may differ only in which unlisted character they copy, so one gets a name.
    rule = rule.widened(frozenset([rule.stranger]))
    machine = rule.transducer()
    budget = 4 * BUDGET + 16 * machine.arc_count
    found, is_complete = machine.ambiguous_inputs(False, budget, _MOST_FOUND)
    yield from (text for labels in found if (text := rule.spell(labels)) is not None)
    if found or not is_complete:
        raise TooLargeError


def disagreements(first: Automaton, second: Automaton) -> Iterator[str]:
    """Inputs that only one accepts, or that have two outputs between them."""
    return _merged(
        lambda: inputs_outside(first, second),
        lambda: inputs_outside(second, first),
        lambda: tied_inputs(unweighted_union(first, second)),
    )


def unreturned(first: Automaton, second: Automaton, wanted: Automaton) -> Iterator[str]:
    """Inputs for which `second`, applied to an output of `first`, does not give what is wanted."""
    return _merged(
        lambda: inputs_leaving(first, second),
        lambda: tied_inputs(unweighted_union(wanted, composed(first, second))),
    )


def _merged(*searches: Callable[[], Iterable[str]]) -> Iterator[str]:
    found: list[str] = []
    is_decided = is_ordered = True
    for search in searches:
        before = len(found)
        try:
            for text in islice(search(), _MOST_FOUND // 4):
                found.append(text)  # One by one, to keep what was found before giving up.
        except TooLargeError:
            is_decided = False
            is_ordered &= len(found) > before  # Otherwise it may have missed a shorter one.
    if not is_ordered:
        raise TooLargeError(sorted(found, key=len))
    yield from sorted(found, key=len)
    if not is_decided:
        raise TooLargeError


def _typable(automaton: Automaton) -> frozenset[int]:
    return frozenset(label for label in automaton.alphabet if label < FIRST_PRIVATE)
