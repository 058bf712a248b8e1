"""Backed-off n-gram models: estimating one from sequences, and laying it out as a transducer."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence

import pynini
from pywrapfst import Arc

EDGE = "#"
DISCOUNT = 0.8

Gram = tuple[str, ...]
# For each n-gram, the cost of its last token after the others, and that of backing off from it.
Model = dict[Gram, tuple[float, float]]


def estimate(sequences: Iterable[Sequence[str]], least_counts: Sequence[int]) -> Model:
    """Kneser-Ney smoothing. An n-gram is kept if it occurs `least_counts[n - 1]` times."""
    order = len(least_counts)
    seen: Counter[Gram] = Counter()
    for sequence in sequences:
        tokens = (EDGE, *sequence, EDGE)
        for end in range(2, len(tokens) + 1):
            seen.update(tokens[start:end] for start in range(max(0, end - order), end))
    continuations = Counter(gram[1:] for gram in seen)
    following: dict[Gram, dict[str, int]] = defaultdict(dict)
    for gram, count in seen.items():
        following[gram[:-1]][gram[-1]] = continuations[gram] or count

    chances: dict[Gram, float] = {}
    left_over: dict[Gram, float] = {}
    for context in sorted(following, key=len):
        if context and context not in chances:
            continue
        total = sum(following[context].values())
        kept = {
            token: count - DISCOUNT * bool(context)
            for token, count in following[context].items()
            if seen[(*context, token)] >= least_counts[len(context)]
            and (not context or (*context[1:], token) in chances)
        }
        left_over[context] = 1 - sum(kept.values()) / total
        for token, share in kept.items():
            lower = chances[(*context[1:], token)] if context else 0
            chances[(*context, token)] = share / total + left_over[context] * lower
    return {
        gram: (-math.log(chance), abs(math.log(left_over.get(gram, 1))))
        for gram, chance in chances.items()
    }


def transducer(model: Model, sides: Callable[[str], tuple[str, str]]) -> pynini.Fst:
    """`sides` gives the one symbol that a token reads and the string that it writes."""
    machine = pynini.Fst()
    contexts = sorted({gram[:-1] for gram in model})
    states = {context: machine.add_state() for context in contexts}
    machine.set_start(states[(EDGE,)])
    tails: dict[tuple[str, int], int] = {}

    def longest(gram: Gram) -> int:
        return states[gram] if gram in states else longest(gram[1:])

    def writing(rest: str, target: int) -> int:
        if not rest:
            return target
        if (rest, target) not in tails:
            arc = Arc(0, ord(rest[0]), 0, writing(rest[1:], target))
            tails[rest, target] = machine.add_state()
            machine.add_arc(tails[rest, target], arc)
        return tails[rest, target]

    for context in filter(None, contexts):
        machine.add_arc(states[context], Arc(0, 0, model[context][1], longest(context[1:])))
    for gram, (cost, _) in sorted(model.items()):
        if gram[-1] == EDGE:
            machine.set_final(states[gram[:-1]], cost)
            continue
        read, written = sides(gram[-1])
        target = writing(written[1:], longest(gram))
        arc = Arc(ord(read), ord(written[:1] or "\0"), cost, target)
        machine.add_arc(states[gram[:-1]], arc)
    return machine
