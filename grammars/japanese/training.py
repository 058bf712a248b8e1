"""Learns pair-weights.tsv and word-weights.tsv from bunsetsu annotated with their lemmas.

The annotation does not show morphemes. The right ones are taken to be those that the dictionary's
costs prefer among the paths with its boundaries and lemmas. Left free to choose, training would
split words at will and spoil the analysis of any text unlike the corpus.
"""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst.build import Builder, training
from fst.build.compiler import compile_built
from fst.build.training import Problem, WordPairs
from fst.tables import write_table

from .analysis_stages import AnalysisStages, distinct_class
from .cleaning import clean
from .everyday import everyday_sentences
from .morphemes import Morpheme
from .weights import BREAK, DECISIONS, TEMPLATES, Learned, prior, views

EPOCHS = 5
EVERYDAY_REPEATS = 2
STEP = 0.1
BOUNDARY_LOSS = 4.0
LEMMA_LOSS = 2.0
MORPHEME_LOSS = 0.5
DISTINCT_WORDS = 450
CONFUSED_VERBS = 20
SMALLEST_WEIGHT = 0.08
# The corpus says nothing about a class that it hardly has, such as interjections, except that it
# is never right there. Such a class keeps the dictionary's costs.
LEAST_ATTESTED = 15
_CERTAIN = 100

Word = tuple[str, str]
# A path through a sentence: the left word, the right word and the decision between them.
Steps = list[tuple[int, int, int]]


class Sentence(NamedTuple):
    """`loss[pair, decision]`; `words` are (written, class name), or None for what is no stem."""

    pairs: WordPairs
    classes: NDArray[np.int32]
    words: list[Word | None]
    loss: NDArray[np.float32]


def train(data: Path, out: Path) -> None:
    lines = (data / "japanese" / "bunsetsu.train.jsonl").read_text(encoding="utf-8").splitlines()
    rows = [*map(json.loads, lines), *list(everyday_sentences()) * EVERYDAY_REPEATS]
    write(learn(*read_sentences(rows)), out)


def read_sentences(rows: list[dict[str, Any]]) -> tuple[list[Morpheme], list[Sentence]]:
    stages = AnalysisStages(Learned({}, {}, set()))
    grammar = Builder()
    grammar.cascade("words", stages.words)
    rule = compile_built(grammar)["words"]
    first = ord(next(iter(stages.labels.values())))
    sentences = []
    for row in rows:
        text = row["text"]
        if clean(text)[0] != text:
            continue
        pairs = training.word_pairs(rule, text)
        numbers = np.where(pairs.labels, pairs.labels - first, -1)
        spans = zip(
            numbers[1:-1].tolist(), pairs.starts[1:].tolist(), pairs.ends[1:].tolist(), strict=False
        )
        found = [(stages.classes[number], start, end) for number, start, end in spans]
        words = [
            (text[start : end - m.cut * (m.yields != "slurred")], m.name)
            if m.role == "stem" and not m.name.startswith("unknown-")
            else None
            for m, start, end in found
        ]
        sentences.append(Sentence(pairs, numbers, [None, *words, None], _loss(row, pairs, found)))
    return stages.classes, sentences


def _loss(
    row: dict[str, Any], pairs: WordPairs, found: list[tuple[Morpheme, int, int]]
) -> NDArray[np.float32]:
    text = row["text"]
    units = list(_located(row))
    starts = np.zeros(len(text) + 1, bool)
    starts[[start for start, _ in units] + [len(text)]] = True
    owner = np.cumsum(starts) - 1
    word_loss = np.zeros(len(pairs.labels), np.float32)
    for number, (morpheme, start, end) in enumerate(found, 1):
        if start < end and owner[start] != owner[end - 1]:
            word_loss[number] = BOUNDARY_LOSS * (owner[end - 1] - owner[start])
        elif _contradicts(text, morpheme, start, end, *units[max(owner[max(end - 1, 0)], 0)]):
            word_loss[number] = LEMMA_LOSS
    must_break = (starts[pairs.starts] & ((pairs.starts < pairs.ends) | (pairs.labels == 0)))[
        pairs.right
    ]
    wrong = np.stack([must_break, ~must_break], axis=1)
    return np.asarray(BOUNDARY_LOSS * wrong + word_loss[pairs.right, None], np.float32)


def _located(row: dict[str, Any]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each bunsetsu with its start. White space counts with the one before it."""
    at = 0
    for unit in row["bunsetsu"]:
        if visible := unit["text"].strip():
            at = row["text"].index(visible, at)
            yield at, unit
            at += len(visible)


def _contradicts(
    text: str, morpheme: Morpheme, start: int, end: int, at: int, unit: dict[str, str]
) -> bool:
    """Whether a morpheme cannot be part of a bunsetsu, starting at `at`, that has this lemma."""
    lemma = unit["lemma"]
    if morpheme.tag == "INTJ":  # Such words are cheap, and would stand in for お and other pieces.
        return not text.startswith(lemma, start) or end - start < len(lemma)
    if unit["pos"] not in ("VERB", "ADJ"):
        low = text.find(lemma, at, at + len(unit["text"]))
        is_suffix = morpheme.role in ("syntactic", "derivational") and morpheme.tag != "INF"
        ends_clause = morpheme.is_bound and morpheme.yields in (
            "finite",
            "adjectival",
            "gerund",
            "mood",
        )
        return (
            low >= 0
            and is_suffix
            and low <= start < low + len(lemma) + (ends_clause and start == end)
        )
    fixed = lemma[:-2] if lemma.endswith(("する", "ずる", "できる")) else lemma[:-1]
    low = text.find(fixed, at, at + len(unit["text"]))
    key = low + len(fixed) - (not lemma.endswith("する") and bool(fixed))
    if low < 0 or not start <= key < end:
        return False
    if morpheme.role != "stem":
        return morpheme.tag != "POT" and not morpheme.ending
    own = text[start + morpheme.skip : end - morpheme.cut] + morpheme.ending
    is_potential = morpheme.yields == "consonant" and lemma.endswith(text[start:end] + "る")
    return not (morpheme.ending and (lemma.endswith(own) or is_potential))


def learn(classes: list[Morpheme], sentences: list[Sentence]) -> Learned:
    plain = prior(classes)
    paths = [_right_path(sentence, plain) for sentence in sentences]
    distinct = {*_distinct_words(sentences, paths), *_confused_verbs(classes, sentences, paths)}
    features = _Features(classes, sorted(distinct), sentences, paths)
    problems = [features.problem(*pair) for pair in zip(sentences, paths, strict=True)]
    weights = training.train(problems, features.count, epochs=EPOCHS, step=STEP)
    return features.named(np.where(np.abs(weights) < SMALLEST_WEIGHT, 0, weights))


class _Features:
    """Numbers the features: a block for each template of pairs, and then the words."""

    def __init__(
        self,
        classes: list[Morpheme],
        distinct: list[Word],
        sentences: list[Sentence],
        paths: list[Steps],
    ) -> None:
        by_name = {morpheme.name: morpheme for morpheme in classes}
        self._distinct = {word: number for number, word in enumerate(distinct, len(classes))}
        classes = classes + [distinct_class(written, by_name[name]) for written, name in distinct]
        self._prior = prior(classes)
        numbered = (np.unique(view, return_inverse=True) for view in views(classes))
        self._names, self._ids = zip(*numbered, strict=True)
        sizes = [2 * len(self._names[a]) * len(self._names[b]) for a, b in TEMPLATES]
        self._offsets: list[int] = np.cumsum([1, *sizes]).tolist()
        self._words: dict[Word | None, int] = {None: 0}
        right = np.concatenate(
            [
                self._classes(s)[[step[1] for step in path]]
                for s, path in zip(sentences, paths, strict=True)
            ]
        )
        self._attested = [
            (np.bincount(ids[right], minlength=ids.max() + 1) >= LEAST_ATTESTED)[ids]
            for ids in self._ids
        ]
        self._attested[0] = self._attested[1]  # A rare word of a common class may have weights.

    @property
    def count(self) -> int:
        return self._offsets[-1] + len(self._words)

    def _classes(self, sentence: Sentence) -> NDArray[np.int32]:
        numbered = zip(sentence.words, sentence.classes.tolist(), strict=True)
        return np.array([self._distinct.get(word, c) if word else c for word, c in numbered])

    def problem(self, sentence: Sentence, path: Steps) -> Problem:
        classes = self._classes(sentence)
        decision, problem = _arcs(sentence, classes, self._prior)
        left, right = classes[problem.sources], classes[problem.targets]
        columns = [
            (
                offset
                + 2 * (self._ids[a][left] * len(self._names[b]) + self._ids[b][right])
                + decision
            )
            * (self._attested[a][left] & self._attested[b][right])
            for offset, (a, b) in zip(self._offsets, TEMPLATES, strict=False)
        ]
        words = np.array([self._words.setdefault(word, self.count) for word in sentence.words])
        columns.append((words * self._attested[1][classes])[problem.targets])
        strays = ~np.isin(problem.targets, [step[1] for step in path])
        return problem._replace(
            features=np.stack(columns, 1).astype(np.int32),
            loss=np.asarray(problem.loss + MORPHEME_LOSS * strays, np.float32),
        )

    def named(self, weights: NDArray[np.float32]) -> Learned:
        pairs = {}
        for (start, end), (a, b) in zip(pairwise(self._offsets), TEMPLATES, strict=True):
            block = weights[start:end].reshape(len(self._names[a]), len(self._names[b]), 2)
            for left, right, decision in np.argwhere(block).tolist():
                key = str(self._names[a][left]), str(self._names[b][right]), decision
                pairs[key] = float(block[left, right, decision])
        words = {word: float(weights[n]) for word, n in self._words.items() if word and weights[n]}
        return Learned(pairs, words, set(self._distinct))


def _arcs(
    sentence: Sentence, classes: NDArray[np.int32], weights: NDArray[np.float32]
) -> tuple[NDArray[np.intp], Problem]:
    """An arc for each pair and each decision that is possible there, as yet without features."""
    words = sentence.pairs
    costs = weights[classes[words.left], classes[words.right]] + words.weights[words.right, None]
    pair, decision = np.nonzero(np.isfinite(costs))
    empty = np.zeros((0, 0), np.int32)
    return decision, Problem(
        words.left[pair],
        words.right[pair],
        costs[pair, decision],
        empty,
        sentence.loss[pair, decision],
    )


def _right_path(sentence: Sentence, weights: NDArray[np.float32]) -> Steps:
    decisions, problem = _arcs(sentence, sentence.classes, weights)
    arcs = training.best_path(problem, problem.prior + _CERTAIN * problem.loss)
    columns = (column[arcs].tolist() for column in (problem.sources, problem.targets, decisions))
    return list(zip(*columns, strict=True))


def _distinct_words(sentences: list[Sentence], paths: list[Steps]) -> list[Word]:
    """The words at which the boundaries most often differ from what their classes suggest."""
    seen = [
        ((s.classes[left], s.classes[right]), decision, s.words[left], s.words[right])
        for s, path in zip(sentences, paths, strict=True)
        for left, right, decision in path
    ]
    decisions = Counter((context, decision) for context, decision, _, _ in seen)
    surprise: Counter[Word] = Counter()
    for context, decision, *words in seen:
        other = decisions[context, BREAK - decision]
        share = round(100 * other / (other + decisions[context, decision]))
        for word in filter(None, words):
            surprise[word] += share
    return sorted(word for word, _ in surprise.most_common(DISTINCT_WORDS))


def _confused_verbs(
    classes: list[Morpheme], sentences: list[Sentence], paths: list[Steps]
) -> list[Word]:
    """Those that the prior most often misses: を降ります is 降りる, but が降ります is 降る."""
    weights = prior(classes)
    missed: Counter[Word] = Counter()
    for sentence, path in zip(sentences, paths, strict=True):
        _, problem = _arcs(sentence, sentence.classes, weights)
        found = set(problem.targets[training.best_path(problem, problem.prior)].tolist())
        for _, right, _ in path:
            word, morpheme = sentence.words[right], classes[sentence.classes[right]]
            if word and morpheme.kind == "verb" and right not in found:
                missed[word] += 1
    return [word for word, _ in missed.most_common(CONFUSED_VERBS)]


def write(learned: Learned, out: Path) -> None:
    pairs = [(a, b, DECISIONS[d], f"{w:.2f}") for (a, b, d), w in sorted(learned.pairs.items())]
    write_table(out / "pair-weights.tsv", ("left", "right", "decision", "weight"), pairs)
    words = [
        [*word, f"{learned.words.get(word, 0):.2f}"] + ["yes"] * (word in learned.distinct)
        for word in sorted(learned.words.keys() | learned.distinct)
    ]
    write_table(out / "word-weights.tsv", ("written", "class", "weight", "distinct"), words)
