"""The dictionary's readings as one trie, kept small because a search waits mostly for memory."""

from collections.abc import Iterable

import numpy as np

from fst.build import Pattern
from fst.build.arrays import Arrays, make_arcs
from fst.build.patterns import pattern
from fst.runtime.far import FIRST_PRIVATE

from .inventory import CATEGORIES, UNLIKE_NOUNS
from .symbols import MARKS

Reading = tuple[str, str, float]
"""What is read, without the boundaries inside it; what is written; the cost."""

TOKEN_ENDS = "".join(MARKS[f"cat:{name}"] for name in CATEGORIES)
FRONTS = "".join(MARKS[f"kind:{kind}"] for kind in UNLIKE_NOUNS.values())
TOKEN_STARTS = MARKS["unit"] + FRONTS

_START, _FINAL = 0, 1


def trie(readings: Iterable[Reading]) -> Pattern:
    """Any one reading, written once it has been read. It may span tokens and bunsetsu."""
    listed = sorted(readings)
    prefixes = sorted({old[:length] for old, _, _ in listed for length in range(1, len(old))})
    nodes = {"": _START} | {prefix: number for number, prefix in enumerate(prefixes, 2)}
    count = 2 + len(prefixes)
    arcs = [(nodes[prefix[:-1]], ord(prefix[-1]), 0, 0.0, nodes[prefix]) for prefix in prefixes]

    tails = {"": _FINAL}  # Outputs that end alike share their last states.
    for old, new, cost in listed:
        for tail in [] if new[1:] in tails else [new[at:] for at in range(len(new) - 1, 0, -1)]:
            if tail not in tails:
                tails[tail], count = count, count + 1
                arcs.append((tails[tail], 0, ord(tail[0]), 0.0, tails[tail[1:]]))
        arcs.append((nodes[old[:-1]], ord(old[-1]), ord(new[:1] or "\0"), cost, tails[new[1:]]))

    # Behind a boundary stands a twin of the node, with only the arcs that a next token can take.
    twins: dict[int, int] = {}
    no_token = {0, *map(ord, TOKEN_ENDS + MARKS["senses"])}
    for source, read, written, cost, target in list(arcs):
        if source != _START and read not in no_token:
            arcs.append((twins.setdefault(source, count + len(twins)), read, written, cost, target))
    for source, twin in twins.items():
        after_letter = ord(prefixes[source - 2][-1]) < FIRST_PRIVATE
        first = TOKEN_ENDS if after_letter else TOKEN_STARTS
        arcs += [(source, ord(boundary), 0, 0.0, twin) for boundary in first]
        arcs += [(twin, ord(boundary), 0, 0.0, twin) for boundary in TOKEN_STARTS]

    finals = np.full(count + len(twins), np.inf, np.float32)
    finals[_FINAL] = 0
    sources, *columns = map(np.array, zip(*arcs, strict=True))
    return pattern(Arrays(_START, finals, sources.astype(np.int64), make_arcs(*columns)).to_fst())
