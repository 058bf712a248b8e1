"""Learns the weights of words and classes from a treebank: `scripts/train DATA chinese`.

What the treebank says about a word is an attribute too. Each sentence sees only what the *other*
folds say, so those attributes are trusted as far as they hold on new text.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fst.build import training
from fst.build.arrays import Arrays
from fst.text import read_lines

from .classes import CLASSES, listed, open_class
from .dictionary import LONGEST_WORD, bucket, dictionary, roles
from .script import HAN, fold
from .shapes import Shape, shapes
from .weights import EDGE, FOREIGN_FROM, GROUPS, GUESSES, UNIT, Table, Weights, groups_of

_FOLDS = 10
_EPOCHS = 7
_STEP = 0.02
_LEAST_WEIGHT = 2
_WELL_ATTESTED = 12  # A word seen this often has no uses but those that it was seen in.
_WRONG_USE = 0.5
_ROW = 4  # Features on one arc. A word with more is a chain of arcs.

_USES = {
    tag: use
    for use, tags in {
        "n": "NN", "k": "SFN SFV SFA", "np": "NNP", "x": "FW ADD", "be": "VC", "v": "VV VERB",
        "aux": "MD", "a": "JJ", "pre": "PFA PFN", "d": "RB", "p": "IN", "ba": "BB", "c": "CC",
        "m": "CD LS", "q": "NNB", "r": "PRP PRD WP", "det": "DT", "de": "DEC", "dev": "DEV",
        "asp": "AS", "y": "UH",
    }.items()
    for tag in tags.split()
}  # fmt: skip
_LEADING = {c.use for c in CLASSES if c.use.endswith("+")}
_HAN = frozenset(HAN)


class Sentence(NamedTuple):
    text: str
    uses: dict[tuple[int, int], str]


class Reading(NamedTuple):
    """`features` is padded to whole rows."""

    use: str
    word_class: int
    features: list[int]


def read_treebank(path: Path) -> Iterator[Sentence]:
    for row in map(json.loads, read_lines(path)):
        text, uses, end = row["text"], {}, 0
        nominal = [(a, b) for a, b, kind in row["compounds"] if kind != "quantity"]
        for word, tag in zip(row["words"], row["xpos"], strict=True):
            start = text.index(word, end)
            if start > end:
                uses[end, start] = "space"
            end = start + len(word)
            use = _USES.get(tag, "w")
            leads = f"{use}+" in _LEADING and any(a <= start and end < b for a, b in nominal)
            uses[start, end] = use + "+" * leads
        yield Sentence(fold(text), uses)


class Evidence:
    """How some sentences use each word, and how often they cut it up instead."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.uses: dict[str, Counter[str]] = defaultdict(Counter)
        self.cuts: Counter[str] = Counter()
        for text, uses in sentences:
            for (start, end), use in uses.items():
                if _HAN.issuperset(word := text[start:end]) and len(word) <= LONGEST_WORD:
                    self.uses[word][use] += 1
            ends = [0, *(end for _, end in uses)]
            for skip in (2, 3):
                self.cuts.update(text[a:b] for a, b in zip(ends, ends[skip:], strict=False))

    def attributes(self, word: str) -> dict[str, list[str]]:
        """For each use that the word can have."""
        seen = self.uses.get(word, Counter())
        total, cuts = seen.total(), self.cuts[word]
        allowed = listed().get(word, ()) if total >= _WELL_ATTESTED else dictionary().uses(word)
        if seen and word not in dictionary().entries and word not in listed():
            allowed = ()
        kinds = Counter(use.rstrip("+") for use in seen.elements())
        twins = [use for kind in kinds for use in (kind, f"{kind}+") if use in {kind, *_LEADING}]
        counts = f"{min(bucket(2 * total), 5)}:{min(bucket(2 * cuts), 4)}"
        found = {}
        for use in dict.fromkeys([*allowed, *twins]):
            kind = use.rstrip("+")
            found[use] = ["listed"] * (use in listed().get(word, ()))
            if total or cuts:
                found[use] += [
                    f"seen{min(len(word), 3)}:{counts}",
                    f"share:{min(bucket(2 * total), 4)}:{_share(kinds[kind], total)}",
                    f"lead:{min(bucket(2 * kinds[kind]), 4)}:{_share(seen[use], kinds[kind])}",
                ]
            if total >= 2:
                found[use].append(f"word:{word}")
        return found


def _share(part: int, whole: int) -> int:
    return -(-5 * part // whole) if whole else -1


class Features:
    """Numbers for the weights: first the pairs of classes, then each attribute in each group."""

    def __init__(self) -> None:
        self.classes = len(CLASSES) + 1
        self.first = 1 + self.classes**2
        self.numbers: dict[str, int] = {}

    def __len__(self) -> int:
        return self.first + len(self.numbers) * len(GROUPS)

    def of(self, attributes: list[str], use: str) -> list[int]:
        numbers = self.numbers
        bases = [numbers.setdefault(a, len(numbers)) * len(GROUPS) for a in attributes]
        return [base + offset for offset in self._offsets(use) for base in bases]

    @cache  # noqa: B019  There is one instance.
    def _offsets(self, use: str) -> list[int]:
        return [self.first + GROUPS.index(group) for group in groups_of(use)]


class Matcher:
    """Finds where a shape occurs, by walking the same acceptor that is compiled."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        start, finals, sources, arcs = Arrays.of(shape.pattern.copy().optimize())
        self._start, self._is_final = start, np.isfinite(finals).tolist()
        steps = zip(sources.tolist(), map(chr, arcs["input"].tolist()), strict=True)
        self._next = dict(zip(steps, arcs["next"].tolist(), strict=True))

    def ends(self, text: str, at: int) -> Iterator[int]:
        state = self._start
        while at < len(text) and (state, text[at]) in self._next:
            state, at = self._next[state, text[at]], at + 1
            if self._is_final[state]:
                yield at


class Lattices:
    """The readings that the compiled lattice offers, with their features."""

    def __init__(self, features: Features, evidence: Evidence, matchers: list[Matcher]) -> None:
        self._features, self._evidence, self._matchers = features, evidence, matchers
        self._known = cache(self._known_readings)
        self._character = cache(self._character_features)

    def readings(self, text: str) -> Iterator[tuple[int, int, Reading]]:
        for start in range(len(text)):
            spans = [
                (end, reading)
                for end in range(start + 1, min(start + LONGEST_WORD, len(text)) + 1)
                for reading in (*self._known(text[start:end]), *self._guesses(text[start:end]))
            ]
            for matcher in self._matchers:
                shape = matcher.shape
                for end in matcher.ends(text, start):
                    for use in shape.uses:
                        features = self._features.of([f"shape:{shape.name}"], use)
                        spans.append((end, _reading(use, shape.class_of(use), features)))
            if not spans:
                spans.append((start + 1, _reading("other", open_class("other"), [0])))
            yield from ((start, end, reading) for end, reading in spans)

    def _known_readings(self, word: str) -> list[Reading]:
        words = dictionary()
        if not any(word in known for known in (words.entries, self._evidence.uses, listed(), _HAN)):
            return []
        general = words.attributes(word)
        return [
            _reading(use, words.class_of(word, use), self._features.of(general + own, use))
            for use, own in self._evidence.attributes(word).items()
        ]

    def _guesses(self, word: str) -> Iterator[Reading]:
        if not _HAN.issuperset(word) or not all(map(dictionary().can_be_guessed, word)):
            return
        if len(word) >= FOREIGN_FROM and not all(map(dictionary().is_foreign, word)):
            return
        for use, lengths in GUESSES.items():
            if len(word) in lengths:
                features = self._features.of([f"guess-size:{len(word)}"], use)
                for character, role in zip(word, roles(len(word)), strict=True):
                    features += self._character(character, role, len(word), use)
                yield _reading(use, open_class(use, ("guessed",)), features)

    def _character_features(self, character: str, role: str, length: int, use: str) -> list[int]:
        return self._features.of(dictionary().character_attributes(character, role, length), use)


def _reading(use: str, word_class: int, features: list[int]) -> Reading:
    return Reading(use, word_class, features + [0] * (-len(features) % _ROW))


def problem(sentence: Sentence, lattices: Lattices, classes: int) -> training.Problem:
    """A node for each class that ends or starts at a place, and one inside each word's chain."""
    text, edge = sentence.text, classes - 1
    ending: list[list[tuple[int, Reading]]] = [[] for _ in range(len(text) + 1)]
    starting: list[set[int]] = [*(set() for _ in text), {edge}]
    for start, end, reading in lattices.readings(text):
        ending[end].append((start, reading))
        starting[start].add(reading.word_class)

    sources: list[int] = []
    targets: list[int] = []
    features: list[int] = []
    losses: dict[int, float] = {}
    pairs = []
    entries: list[dict[int, int]] = []
    count = 1
    for end, words in enumerate(ending):
        count += sum(len(reading.features) // _ROW - 1 for _, reading in words)
        ended = sorted({reading.word_class for _, reading in words})
        exits = {c: count + n for n, c in enumerate(ended)} if end else {edge: 0}
        inner = count - sum(len(reading.features) // _ROW - 1 for _, reading in words)
        for start, reading in words:
            losses[len(sources)] = _loss(sentence, start, end, reading)
            chain = range(inner, inner + len(reading.features) // _ROW - 1)
            inner += len(chain)
            sources += [entries[start][reading.word_class], *chain]
            targets += [*chain, exits[reading.word_class]]
            features += reading.features
        count += len(ended)
        entries.append({c: count + n for n, c in enumerate(sorted(starting[end]))})
        count += len(starting[end])
        left, right = (
            np.array([*n.items()], np.int32).reshape(-1, 2) for n in (exits, entries[-1])
        )
        pairs.append(np.hstack([left.repeat(len(right), 0), np.tile(right, (len(left), 1))]))

    left_class, left_node, right_class, right_node = np.vstack(pairs).T
    rows = np.zeros((len(sources) + len(left_node), _ROW), np.int32)
    rows[: len(sources)] = np.reshape(features, (-1, _ROW))
    rows[len(sources) :, 0] = 1 + left_class * classes + right_class
    loss = np.zeros(len(rows), np.float32)
    loss[list(losses)] = list(losses.values())
    all_sources = np.append(np.array(sources, np.int32), left_node)
    all_targets = np.append(np.array(targets, np.int32), right_node)
    order = np.argsort(all_targets, kind="stable")
    prior = np.broadcast_to(np.float32(0), len(rows))
    return training.Problem(all_sources[order], all_targets[order], prior, rows[order], loss[order])


def _loss(sentence: Sentence, start: int, end: int, reading: Reading) -> float:
    right = sentence.uses.get((start, end))
    if right is None:
        return 0.5 + 0.5 * (end - start)
    if CLASSES[reading.word_class].only == "guessed":
        right = right.rstrip("+")
    return _WRONG_USE * (reading.use != right)


def learn(sentences: Sequence[Sentence]) -> Weights:
    features, matchers = Features(), [Matcher(shape) for shape in shapes()]
    problems = []
    # A fold is a run of sentences, since neighbours come from one article and share its names.
    for start, end in pairwise(len(sentences) * n // _FOLDS for n in range(_FOLDS + 1)):
        lattices = Lattices(features, Evidence([*sentences[:start], *sentences[end:]]), matchers)
        problems += [problem(s, lattices, features.classes) for s in sentences[start:end]]
    learned = training.train(problems, len(features), epochs=_EPOCHS, step=_STEP) / UNIT

    names = [*(c.name for c in CLASSES), EDGE]
    by_pair = learned[1 : features.first].reshape(len(names), -1).tolist()
    by_group = learned[features.first :].reshape(-1, len(GROUPS)).tolist()
    exact = {
        key: dict(zip(GROUPS, row, strict=True))
        for key, row in zip(features.numbers, by_group, strict=True)
    }
    evidence = Evidence(sentences)
    cut_words = evidence.cuts.keys() & dictionary().entries.keys()
    words: Table = {
        word: {
            use: round(sum(exact[a][g] for a in own if a in exact for g in groups_of(use)))
            for use, own in evidence.attributes(word).items()
        }
        for word in {*evidence.uses, *cut_words, *listed()}
    }
    of_words = ("listed", "seen", "share:", "lead:", "word:")
    return Weights(
        _rounded({key: row for key, row in exact.items() if not key.startswith(of_words)}),
        words,
        _rounded(
            {n: dict(zip(names, r, strict=True)) for n, r in zip(names, by_pair, strict=True)}
        ),
    )


def _rounded(table: Table) -> Table:
    kept: Table = {
        key: {name: round(w) for name, w in row.items() if abs(round(w)) >= _LEAST_WEIGHT}
        for key, row in table.items()
    }
    return {key: row for key, row in kept.items() if row}


def train(data: Path, out: Path) -> None:
    learn(list(read_treebank(data / "chinese" / "words.train.jsonl"))).write(out)
