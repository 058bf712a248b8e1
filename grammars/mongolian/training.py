"""Learning the committed weights: scripts/train DATA mongolian."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from fst.tables import read_table

from .entries import stems, table
from .inventory import MVS, SMALL, TRADITIONAL
from .ngrams import estimate

# One Cyrillic letter stands for at most this many traditional ones, as у for aγu.
LONGEST_CHUNK = 4
ALIGNMENT_ROUNDS = 4
LEAST_COUNTS = (2, 1, 2, 2, 3)

_CYRILLIC_VOWELS = "аэиоуөүыйяеёюь"
_TRADITIONAL_VOWELS = TRADITIONAL[:8]


def train(data: Path, out: Path) -> None:
    train_spelling(spelling_pairs(data / "mongolian", out), out)


def spelling_pairs(data: Path, lexicons: Path) -> list[tuple[str, str]]:
    """Words in both scripts. Where the two sources have the same word, the lexicon's counts."""
    listed = read_table(data / "spelling.machine.tsv", ["cyrillic", "traditional"])
    pairs = {row["cyrillic"]: row["traditional"].replace("\u202f", MVS) for row in listed}
    # The converter writes a medial diphthong as aii, and the lexicon as ayi.
    pairs = {c: re.sub("(?<=[ᠠᠡᠣᠤᠥᠦ])ᠢᠢ", "ᠶᠢ", t) for c, t in pairs.items()}
    pairs |= {e.lemma.lower(): e.traditional for e in reversed(stems(lexicons)) if e.traditional}
    return sorted(
        (cyrillic, traditional)
        for cyrillic, traditional in pairs.items()
        if re.fullmatch(f"[{SMALL}]+", cyrillic)
        and re.fullmatch(f"[{TRADITIONAL}][{TRADITIONAL}\u180b-\u180e ]*", traditional)
    )


def train_spelling(pairs: Sequence[tuple[str, str]], out: Path) -> None:
    model = estimate(aligned(pairs), LEAST_COUNTS)
    rows = (
        (" ".join(gram), f"{cost:.1f}", f"{backoff:.1f}" if backoff else "")
        for gram, (cost, backoff) in sorted(model.items())
    )
    _write(out / "letter-pairs.tsv", ("pairs", "weight", "backoff"), rows)


def aligned(pairs: Sequence[tuple[str, str]]) -> list[list[str]]:
    """Each word as tokens: a Cyrillic letter and the traditional letters that it stands for."""
    counterparts = {
        row["cyrillic"].lower(): row["traditional"]
        for row in table("initials", "cyrillic traditional")
    }
    counterparts |= {"в": "ᠪᠸ", "з": "ᠵᠽ", "ц": "ᠴᠼ", "ш": "ᠰᠱ", "н": "ᠨᠩ"}

    def first_guess(token: str) -> float:
        letter, chunk = token[0], token[1:]
        if letter in _CYRILLIC_VOWELS:
            return len(chunk) + 2 * (not chunk or chunk[-1] not in _TRADITIONAL_VOWELS)
        return len(chunk) + 6 * (not chunk or chunk[0] not in counterparts[letter])

    cost: Callable[[str], float] = first_guess
    for _ in range(ALIGNMENT_ROUNDS):
        words = [word for pair in pairs if (word := _best_alignment(*pair, cost))]
        counts = Counter(token for word in words for token in word)
        cost = _Costs(
            {token: math.log(counts.total() / n) for token, n in counts.items()}
        ).__getitem__
    return [[token.replace(" ", "_") for token in word] for word in words]


class _Costs(dict[str, float]):
    def __missing__(self, token: str) -> float:
        return 20.0


def _best_alignment(cyrillic: str, traditional: str, cost: Callable[[str], float]) -> list[str]:
    best: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
    for letter in cyrillic:
        reached: dict[int, tuple[float, tuple[str, ...]]] = {}
        for start, (before, tokens) in best.items():
            for end in range(start, min(start + LONGEST_CHUNK, len(traditional)) + 1):
                token = letter + traditional[start:end]
                total = before + cost(token)
                if end not in reached or total < reached[end][0]:
                    reached[end] = total, (*tokens, token)
        best = reached
    return list(best[len(traditional)][1]) if len(traditional) in best else []


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    path.write_text("".join("\t".join(row) + "\n" for row in (header, *rows)), encoding="utf-8")
