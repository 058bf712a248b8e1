"""The second stage: each piece that `keys` marked becomes the codes that it may stand for."""

import string
from collections.abc import Iterable
from functools import cache

from fst.build import Stage, compose
from fst.runtime.far import OTHER

from .inventory import LETTERS, MARKS, SIGNS, SOUNDS, STROKES, codes, first_sound
from .readings import readings
from .trie import Trie

WRONGLY_NEUTRAL = 4.0
BARE_RETROFLEX = 1.0  # z for zh before a stroke


def _spellings(syllable: str) -> list[str]:
    """ü is typed as v, ü or u, and after j, q, x and y the u is really one."""
    if "v" in syllable:
        spelled = [syllable.replace("v", u) for u in ("v", "ü", "u\u0308", "u")]
    elif syllable[0] in "jqxy" and syllable[1] == "u":
        spelled = [syllable.replace("u", u) for u in ("u", "v", "ü", "u\u0308")]
    else:
        spelled = [syllable]
    return spelled


@cache
def spelled_syllables() -> dict[str, list[tuple[str, float]]]:
    """For each toneless spelling, its syllables. nu is nü only at a cost, since nu exists too."""
    plain = {syllable[:-1] for syllable in readings().syllables}
    found: dict[str, list[tuple[str, float]]] = {}
    for syllable in readings().syllables:
        for spelling in _spellings(syllable[:-1]):
            is_taken = spelling != syllable[:-1] and spelling in plain
            found.setdefault(spelling, []).append((syllable, 2.0 * is_taken))
    return found


def _pieces() -> Iterable[tuple[str, str, float]]:
    """Marked keys, a code that they stand for, and its weight."""
    for spelling, syllables in spelled_syllables().items():
        marked = spelling + MARKS["syllable"]
        for syllable, weight in syllables:
            yield marked, syllable, weight
            yield marked + syllable[-1], syllable, weight
            if syllable[-1] != "5":
                yield marked + "5", syllable, weight + WRONGLY_NEUTRAL
    for syllable in readings().syllables:
        for sound in sorted({syllable[0], first_sound(syllable)}):
            yield sound + MARKS["initial"], syllable, 0
    for stroke in STROKES:
        for sound in SOUNDS:
            yield sound + stroke + MARKS["sound-stroke"], f"{sound}+{stroke}", 0
            if len(sound) > 1:
                yield sound[0] + stroke + MARKS["sound-stroke"], f"{sound}+{stroke}", BARE_RETROFLEX
        for last in STROKES:
            yield stroke + last + MARKS["strokes"], f"{stroke}-{last}", 0


def syllables(keeps_spaces: bool) -> Stage:
    """hao· → hao1, hao2, hao3 or hao4. A tree, so that the lattice gets one edge for each code."""
    space, apostrophe, close = (MARKS[name] for name in ("space", "apostrophe", "close"))
    dropped = ["", apostrophe] + [space, space + apostrophe] * (not keeps_spaces)
    tree = Trie()
    for piece, code, weight in _pieces():
        for before in dropped:
            tree.add(before + piece, ord(codes()[code]), weight)
    copied = chr(OTHER) + SIGNS
    if keeps_spaces:
        copied += space
    starts = [0]
    if not keeps_spaces:
        starts.append(spaced := tree.state(space))
        tree.finals.append(spaced)
    inside = tree.new_state()
    for start in starts:
        tree.copy(start, copied, 0)
        tree.copy(start, MARKS["latin"] + MARKS["number"], inside)
    tree.copy(inside, LETTERS + LETTERS.upper() + string.digits + " " + SIGNS, inside)
    tree.copy(inside, close, 0)
    return compose(tree.to_fst()).named("syllables", "Every code that each piece may stand for.")
