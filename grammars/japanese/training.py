"""Learns pair-weights.tsv and word-weights.tsv from bunsetsu annotated with their lemmas.

The annotation does not show morphemes. The right ones are taken to be those that the dictionary's
costs prefer among the paths with its boundaries and lemmas. Left free to choose, training would
split words at will and spoil the analysis of any text unlike the corpus.
"""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst.build import Builder, training
from fst.build.compiler import compile_built
from fst.build.training import Problem, WordPairs

from .analysis import Analyser, distinct_class
from .cleaning import clean
from .morphemes import Morpheme
from .weights import BREAK, DECISIONS, TEMPLATES, Learned, prior, views

EPOCHS = 8
STEP = 0.25
BOUNDARY_LOSS = 4.0
LEMMA_LOSS = 2.0
MORPHEME_LOSS = 0.5
DISTINCT_WORDS = 450
SMALLEST_WEIGHT = 0.15
_CERTAIN = 100


class Sentence(NamedTuple):
    """`loss[pair, decision]`; `words` are (written, class name), or None for what is no stem."""

    pairs: WordPairs
    classes: NDArray[np.int32]
    words: list[tuple[str, str] | None]
    loss: NDArray[np.float32]


def train(data: Path, out: Path) -> None:
    lines = (data / "japanese" / "bunsetsu.train.jsonl").read_text(encoding="utf-8").splitlines()
    write(learn(*read_sentences([json.loads(line) for line in lines])), out)


def read_sentences(rows: list[dict[str, Any]]) -> tuple[list[Morpheme], list[Sentence]]:
    analyser = Analyser(Learned({}, {}, set()))
    grammar = Builder()
    grammar.cascade("words", analyser.words)
    rule = compile_built(grammar)["words"]
    first = ord(next(iter(analyser.labels.values())))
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
        found = [(analyser.classes[number], start, end) for number, start, end in spans]
        words = [
            (text[start : end - m.cut * (m.yields != "slurred")], m.name)
            if m.role == "stem" and not m.name.startswith("unknown-")
            else None
            for m, start, end in found
        ]
        sentences.append(Sentence(pairs, numbers, [None, *words, None], _loss(row, pairs, found)))
    return analyser.classes, sentences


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
    own = text[start : end - morpheme.cut] + morpheme.ending
    is_potential = morpheme.yields == "consonant" and lemma.endswith(text[start:end] + "る")
    return not (morpheme.ending and (lemma.endswith(own) or is_potential))


def learn(classes: list[Morpheme], sentences: list[Sentence]) -> Learned:
    distinct = _distinct_words(classes, sentences)
    plain_weights = prior(classes)
    sentences = [_anchored(sentence, plain_weights) for sentence in sentences]
    by_name = {morpheme.name: morpheme for morpheme in classes}
    numbers = {word: len(classes) + number for number, word in enumerate(distinct)}
    classes = classes + [distinct_class(written, by_name[name]) for written, name in distinct]
    weights = prior(classes)
    names, ids = zip(
        *(np.unique(view, return_inverse=True) for view in views(classes)), strict=True
    )
    sizes = [2 * len(names[left]) * len(names[right]) for left, right in TEMPLATES]
    offsets = np.cumsum([1, *sizes]).tolist()
    word_ids: dict[tuple[str, str] | None, int] = {None: 0}

    def problem(sentence: Sentence) -> Problem:
        own = [
            numbers.get(w, c) if w else c
            for w, c in zip(sentence.words, sentence.classes.tolist(), strict=True)
        ]
        decision, base = _arcs(sentence, np.array(own), weights)
        left, right = np.array(own)[base.sources], np.array(own)[base.targets]
        words = [word_ids.setdefault(word, offsets[-1] + len(word_ids)) for word in sentence.words]
        columns = [
            offset + 2 * (ids[a][left] * len(names[b]) + ids[b][right]) + decision
            for offset, (a, b) in zip(offsets, TEMPLATES, strict=False)
        ]
        return base._replace(
            features=np.stack([*columns, np.array(words)[base.targets]], 1).astype(np.int32)
        )

    problems = [problem(sentence) for sentence in sentences]
    learned = training.train(problems, offsets[-1] + len(word_ids) + 1, epochs=EPOCHS, step=STEP)
    learned[np.abs(learned) < SMALLEST_WEIGHT] = 0
    pairs = {}
    for offset, size, (a, b) in zip(offsets, sizes, TEMPLATES, strict=False):
        block = learned[offset : offset + size].reshape(len(names[a]), len(names[b]), 2)
        for left, right, decision in np.argwhere(block).tolist():
            pairs[str(names[a][left]), str(names[b][right]), decision] = float(
                block[left, right, decision]
            )
    words = {
        word: float(learned[number])
        for word, number in word_ids.items()
        if word and learned[number]
    }
    return Learned(pairs, words, set(distinct))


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


def _anchored(sentence: Sentence, weights: NDArray[np.float32]) -> Sentence:
    _, problem = _arcs(sentence, sentence.classes, weights)
    path = training.best_path(problem, problem.prior + _CERTAIN * problem.loss)
    strays = ~np.isin(sentence.pairs.right, problem.targets[path])
    return sentence._replace(
        loss=np.asarray(sentence.loss + MORPHEME_LOSS * strays[:, None], np.float32)
    )


def _distinct_words(classes: list[Morpheme], sentences: list[Sentence]) -> list[tuple[str, str]]:
    """The words at which the boundaries most often differ from what their classes suggest."""
    weights = prior(classes)
    seen: list[tuple[tuple[int, int], int, tuple[str, str] | None, tuple[str, str] | None]] = []
    for sentence in sentences:
        choices, problem = _arcs(sentence, sentence.classes, weights)
        for arc in training.best_path(problem, problem.prior + _CERTAIN * problem.loss):
            left, right = problem.sources[arc], problem.targets[arc]
            context = sentence.classes[left], sentence.classes[right]
            seen.append((context, int(choices[arc]), sentence.words[left], sentence.words[right]))
    decisions = Counter((context, decision) for context, decision, _, _ in seen)
    surprise: Counter[tuple[str, str]] = Counter()
    for context, decision, *words in seen:
        other = decisions[context, BREAK - decision]
        share = round(100 * other / (other + decisions[context, decision]))
        for word in filter(None, words):
            surprise[word] += share
    return sorted(word for word, _ in surprise.most_common(DISTINCT_WORDS))


def write(learned: Learned, out: Path) -> None:
    pairs = [f"{a}\t{b}\t{DECISIONS[d]}\t{w:.2f}" for (a, b, d), w in sorted(learned.pairs.items())]
    words = [
        f"{written}\t{name}\t{learned.words.get((written, name), 0):.2f}"
        + "\tyes" * ((written, name) in learned.distinct)
        for written, name in sorted(learned.words.keys() | learned.distinct)
    ]
    for name, header, lines in (
        ("pair-weights.tsv", "left\tright\tdecision\tweight", pairs),
        ("word-weights.tsv", "written\tclass\tweight\tdistinct", words),
    ):
        (out / name).write_text("\n".join([header, *lines, ""]), encoding="utf-8")
