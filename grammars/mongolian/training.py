"""Learning the committed weights: scripts/train DATA mongolian."""

import json
import math
import random
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from fst import Grammar, Rule
from fst.build import Builder
from fst.build.compiler import Compilation
from fst.runtime.archive import Archive
from fst.tables import read_table, write_table
from fst.text import read_lines

from . import analysis, features, words
from .entries import stems, table
from .inventory import GUESSED, MVS, SMALL, SUFFIX_ROWS, SYMBOLS, TRADITIONAL
from .lexicon import entries
from .morphotactics import VERBAL
from .ngrams import estimate

# One Cyrillic letter stands for at most this many traditional ones, as у for aγu.
LONGEST_CHUNK = 4
ALIGNMENT_ROUNDS = 4
LEAST_COUNTS = (2, 1, 2, 2, 3)

EPOCHS = 12
STEP = 0.4
# How hard the weight of a single lemma is pulled towards 0.
SHRINKING = 0.05
# The corpus gives lemmas only for inflected words, so the others are taken to be bare. Some are
# merely unlabelled, and so they count for less.
UNLABELLED = 0.3
# A listed reading that costs less than this is believed even against the label.
PLAUSIBLE = 12.0

_CYRILLIC_VOWELS = "аэиоуөүыйяеёюь"
_TRADITIONAL_VOWELS = TRADITIONAL[:8]


def train(data: Path, out: Path) -> None:
    train_spelling(spelling_pairs(data / "mongolian", out), out)
    lines = read_lines(data / "mongolian" / "lemmas.jsonl")
    train_analysis([json.loads(line) for line in lines], out)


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
    write_table(out / "letter-pairs.tsv", ("pairs", "weight", "backoff"), rows)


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
        total = counts.total()
        costs = _Costs({token: math.log(total / count) for token, count in counts.items()})
        cost = costs.__getitem__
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


class Candidate(NamedTuple):
    lemma: str
    is_listed: bool
    is_bare: bool
    prior: float
    features: list[str]


def train_analysis(sentences: Sequence[dict[str, Any]], out: Path) -> None:
    """Logistic regression over each word's readings, of which those with its lemma are right."""
    readings = _Readings()
    problems = []
    for (word, lemma), count in sorted(_labelled_words(sentences).items()):
        candidates = readings.of(word)
        right = [_same(c.lemma, lemma) if lemma else c.is_bare for c in candidates]
        if any(r and c.is_listed for c, r in zip(candidates, right, strict=True)):
            right = [r and c.is_listed for c, r in zip(candidates, right, strict=True)]
        elif not lemma or any(c.is_listed and c.prior < PLAUSIBLE for c in candidates):
            continue  # The label is missing, or is most likely a slip, and would teach guessing.
        if any(right) and not all(right):
            importance = (1 + math.log(count)) * (1 if lemma else UNLABELLED)
            problems.append((candidates, right, importance))

    weights: dict[str, float] = {}
    shuffle = random.Random(0)
    for epoch in range(EPOCHS):
        problems.sort(key=lambda _: shuffle.random())
        for candidates, right, importance in problems:
            _step(weights, candidates, right, importance * STEP / (1 + epoch / 2))

    # The grammar knows no frozen forms: it gets their weight as part of each lemma's.
    for lemma, frozen in readings.frozen.items():
        name = features.lemma_feature(lemma, False)
        weights[name] = weights.get(name, 0) + features.total(weights, frozen)
    rows = [
        (name, f"{weight:.1f}")
        for name, weight in sorted(weights.items())
        if abs(weight) >= 0.1 and not name.startswith("frozen:")
    ]
    write_table(out / "analysis-weights.tsv", ("feature", "weight"), rows)


def _step(
    weights: dict[str, float], candidates: list[Candidate], right: list[bool], size: float
) -> None:
    costs = [c.prior + features.total(weights, c.features) for c in candidates]
    least = min(costs)
    odds = [math.exp(least - cost) + 1e-30 for cost in costs]
    everything, wanted = sum(odds), sum(o for o, r in zip(odds, right, strict=True) if r)
    for candidate, odd, is_right in zip(candidates, odds, right, strict=True):
        excess = odd / everything - is_right * odd / wanted
        for name in candidate.features:
            if name.startswith(("word:", "verb:")):
                weights[name] = weights.get(name, 0) * (1 - size * SHRINKING) + 2 * size * excess
            else:
                weights[name] = weights.get(name, 0) + size * excess / 4


def _labelled_words(sentences: Sequence[dict[str, Any]]) -> Counter[tuple[str, str]]:
    counts: Counter[tuple[str, str]] = Counter()
    for sentence in sentences:
        lemmas = {start: lemma for start, _, lemma in sentence["lemmas"]}
        for match in words.WORD.finditer(sentence["text"]):
            counts[words.cleaned(match[0]), lemmas.get(match.start(), "")] += 1
    return counts


def _same(lemma: str, label: str) -> bool:
    """The labels often lack a final ь."""
    return lemma.lower().rstrip("ь") == label.lower().rstrip("ь")


class _Readings:
    """The readings of words by the grammar as it is before anything has been learned."""

    def __init__(self) -> None:
        builder = Builder(symbols=SYMBOLS)
        tags = analysis.suffixes_to_tags({})
        builder.cascade("listed", analysis.parse_listed, tags, analysis.listed_lemmas({}))
        builder.cascade("unlisted", analysis.parse_unlisted, tags, analysis.guessed_lemmas({}))
        archive = Archive(Path("untrained.far"), Compilation("", dict).run(builder, None, ()))
        self._rules: list[Rule] = list(Grammar("untrained", archive).values())
        self._entries = {(e.lemma, e.pos == "verb"): e for e in reversed(entries())}
        self._verb_tags = {
            row["tags"].partition("+")[0] for row in SUFFIX_ROWS if VERBAL & set(row.items("after"))
        }
        # Listed words that are also forms of others, like хэрэгтэй, and by which tag.
        self.frozen = {
            lemma: [f"frozen:{found[0].rpartition('+')[2]}"]
            for lemma, is_verb in self._entries
            if not is_verb
            if (found := [t for t, _ in self._rules[0].nbest(lemma, 3) if "+" in t and t[0] != "?"])
        }

    def of(self, word: str) -> list[Candidate]:
        listed, unlisted = self._rules
        found = dict(unlisted.nbest(word, 5))
        for spelling in words.spellings(word):
            found |= listed.nbest(spelling, 15)
        return [self._candidate(text, weight) for text, weight in sorted(found.items())]

    def _candidate(self, text: str, prior: float) -> Candidate:
        lemma, *tags = text.removeprefix(GUESSED).split("+")
        is_verb = tags[0] in self._verb_tags if tags else (lemma, False) not in self._entries
        is_verb &= lemma.endswith("х")
        named = features.tag_features(tags)
        if text.startswith(GUESSED):
            named.append(features.guess_feature(is_verb))
        elif entry := self._entries.get((lemma, is_verb)):
            named += features.entry_features(entry)
            named += [] if is_verb else self.frozen.get(lemma, [])
        return Candidate(lemma, not text.startswith(GUESSED), not tags, prior, named)
