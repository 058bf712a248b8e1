"""Large word lists and class bigrams, shaped the way the runtime searches fastest."""

from collections.abc import Iterable

import numpy as np
import pynini
from numpy.typing import NDArray

from ..errors import GrammarError
from .arrays import Arrays, make_arcs

# In a row: from a stem into its ending, and then the ending's label.
_EPSILONS_JOINED = 2


def word_lattice(entries: Iterable[tuple[str, str, float]], endings: pynini.Fst) -> pynini.Fst:
    """Read any sequence of words, each an entry of one shared trie and then an ending.

    An entry is (text, key, weight). `endings` reads a key, which is one symbol, and then whatever
    may follow a text with that key; it writes the word's labels. It must not return to its start,
    and has no input epsilon there. A path of it that starts with no key of any entry is a word
    in itself, as for unknown words.
    """
    tail = Arrays.of(endings)
    leaving = tail.sources == tail.start
    children: dict[tuple[int, str], int] = {}
    ends: dict[tuple[int, int], float] = {}
    for text, key, weight in sorted(entries):
        state = tail.start
        for character in text:
            state = children.setdefault((state, character), len(tail.finals) + len(children))
        ends.setdefault((state, ord(key)), weight)

    keys = {key for _, key in ends}
    by_key = {int(arc["input"]): arc for arc in tail.arcs[leaving]}
    if missing := keys - by_key.keys():
        raise GrammarError(f"no ending starts with the key U+{min(missing):X}")
    keyed = leaving & np.isin(tail.arcs["input"], list(keys))
    if keyed.sum() > len(keys):
        raise GrammarError("the endings must be deterministic on their keys")
    links = np.array([by_key[key] for _, key in ends], tail.arcs.dtype)
    links["input"] = 0
    links["weight"] += np.array(list(ends.values()), np.float32)

    letters = [ord(character) for _, character in children]
    finals = np.append(tail.finals, np.full(len(children), np.inf, np.float32))
    whole = tail.without(keyed)._replace(finals=finals)
    whole = whole.with_arcs(
        [s for s, _ in children], make_arcs(letters, 0, 0, [*children.values()])
    )
    whole = whole.with_arcs([state for state, _ in ends], links)
    whole = Arrays.of(pynini.connect(_looped(_shortcut(_rooted(whole))).to_fst()))
    for _ in range(_EPSILONS_JOINED):
        whole = Arrays.of(pynini.connect(_written_early(whole).to_fst()))
    return whole.to_fst()


def _rooted(arrays: Arrays) -> Arrays:
    """An entry with no text leaves an empty arc at the start, which every search would try."""
    arcs = arrays.arcs
    is_empty = (arrays.sources == arrays.start) & (arcs["input"] == 0) & (arcs["output"] == 0)
    is_empty &= np.isinf(arrays.finals[arcs["next"]])
    rooted = arrays.without(is_empty)
    for arc in arcs[is_empty]:
        behind = arcs[arrays.sources == arc["next"]]
        behind["weight"] += arc["weight"]
        rooted = rooted.with_arcs([arrays.start] * len(behind), behind)
    return rooted


def _shortcut(arrays: Arrays) -> Arrays:
    """Join an empty arc with the only arc behind it, so that a search has one step less."""
    counts = np.bincount(arrays.sources, minlength=len(arrays.finals))
    only_arc = np.zeros(len(counts), np.int64)
    only_arc[arrays.sources] = np.arange(len(arrays.arcs))
    arcs = arrays.arcs.copy()
    passing = (counts == 1) & np.isinf(arrays.finals)
    joined = (arcs["input"] == 0) & (arcs["output"] == 0) & passing[arcs["next"]]
    behind = arcs[only_arc[arcs["next"][joined]]]
    behind["weight"] += arcs["weight"][joined]
    arcs[joined] = behind
    return arrays._replace(arcs=arcs)


def _looped(arrays: Arrays) -> Arrays:
    """Lead the last arc of every word straight back to the start."""
    is_final = np.isfinite(arrays.finals)
    closing = is_final[arrays.arcs["next"]]
    back = arrays.arcs[closing]
    back["weight"] += arrays.finals[back["next"]]
    back["next"] = arrays.start
    finals = np.full(len(arrays.finals), np.inf, np.float32)
    finals[arrays.start] = 0
    return arrays.with_arcs(arrays.sources[closing], back)._replace(finals=finals)


def _written_early(arrays: Arrays) -> Arrays:
    """Join each arc that reads a letter and writes nothing with the input epsilons behind it.

    One look-up then finds all the words that end with a letter, and a trie needs no leaves.
    """
    start, finals, sources, arcs = arrays.sorted()
    count = len(finals)
    is_epsilon = arcs["input"] == 0
    epsilons = np.bincount(sources[is_epsilon], minlength=count)
    first_arcs = np.searchsorted(sources, np.arange(count))
    is_joined = ~is_epsilon & (arcs["output"] == 0) & (epsilons[arcs["next"]] > 0)
    repeats = epsilons[arcs["next"][is_joined]]
    before = np.repeat(np.flatnonzero(is_joined), repeats)
    nth = np.arange(len(before)) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    joined = arcs[first_arcs[arcs["next"][before]] + nth]
    joined["input"] = arcs["input"][before]
    joined["weight"] += arcs["weight"][before]

    # The arc itself now leads to a twin of its state that has no epsilons.
    arcs["next"] = 2 * arcs["next"] + is_joined
    joined["next"] *= 2
    whole = Arrays(2 * start, np.repeat(finals, 2), 2 * sources, arcs)
    whole = whole.with_arcs(2 * sources[before], joined)
    leaving = np.concatenate([sources[~is_epsilon], sources[before]])
    return whole.with_arcs(2 * leaving + 1, np.concatenate([arcs[~is_epsilon], joined]))


def bigram(
    first_label: int, weights: NDArray[np.floating], outputs: NDArray[np.integer]
) -> pynini.Fst:
    """Weigh each pair of n neighbouring labels, numbered from `first_label`.

    `weights[i, j]` is for label j after label i, and `outputs[i, j]` is written for it. Row n is
    the start of the text and column n its end. An infinite weight forbids the pair. The runtime
    indexes a state directly if the labels that it allows are consecutive.
    """
    count = len(weights) - 1
    sources, labels = np.nonzero(np.isfinite(weights[:, :count]))
    arcs = make_arcs(
        labels + first_label, outputs[sources, labels], weights[sources, labels], labels
    )
    return Arrays(count, weights[:, count].astype(np.float32), sources, arcs).to_fst()


def dictionary(entries: Iterable[tuple[str, str, float]], skipped: str = "") -> pynini.Fst:
    """Any one of the replacements (old, new, weight), with `new` written once `old` has been read.

    That lets all entries share one trie. The symbols in `skipped` may stand between the characters
    of `old`, and are deleted.
    """
    children: dict[tuple[int, str], int] = {}
    endings: dict[tuple[str, int], int] = {}  # Outputs that end alike share their last states.
    arcs: list[tuple[int, int, int, float, int]] = []
    final = 1
    for old, new, weight in sorted(entries):
        state = 0
        for character in old:
            state = children.setdefault((state, character), 2 + len(children) + len(endings))
        target = final
        for character in reversed(new[1:]):
            target = endings.setdefault((character, target), 2 + len(children) + len(endings))
        arcs.append((state, 0, ord(new[:1] or "\0"), weight, target))
    arcs += [(source, ord(c), 0, 0.0, target) for (source, c), target in children.items()]
    arcs += [(source, 0, ord(c), 0.0, target) for (c, target), source in endings.items()]
    count = 2 + len(children) + len(endings)
    # Skipping leads to a twin of the state that has its letters but no outputs, so that a symbol
    # is skipped only inside an entry.
    twins: dict[int, int] = {}
    for (source, character), target in children.items() if skipped else ():
        if source:
            twin = twins.setdefault(source, count + len(twins))
            arcs.append((twin, ord(character), 0, 0.0, target))
    for source, twin in twins.items():
        arcs += [(state, ord(c), 0, 0.0, twin) for c in skipped for state in (source, twin)]
    finals = np.full(count + len(twins), np.inf, np.float32)
    finals[final] = 0
    sources, *columns = (np.array([arc[n] for arc in arcs]) for n in range(5))
    return Arrays(0, finals, sources.astype(np.int64), make_arcs(*columns)).to_fst()
