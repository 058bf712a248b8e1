"""Learns word-tags.tsv from the treebank, and ngrams.tsv from it and from everyday sentences."""

import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fst.text import read_lines

from ..chinese.script import fold
from .classes import Classes
from .counts import Counts, write
from .dictionary import Dictionary, segmented
from .frequencies import LONGEST_WORD, jieba_words, simplified_characters
from .inventory import EDGE, LATIN, NUMBER
from .readings import readings

_PIECE = re.compile(r"([\u4e00-\u9fff]+)|([A-Za-z][A-Za-z0-9 ]*)|(\d[\d.]*)|\S")
_LEAST_TAG_SHARE = 0.25
_LEAST_TRIPLES = 2


def train(data: Path, out: Path) -> None:
    treebank, everyday = (
        [json.loads(line) for line in read_lines(data / "chinese" / f"{name}.train.jsonl")]
        for name in ("words", "everyday")
    )
    tags = learn_tags(treebank)
    texts = [row["text"] for row in treebank + everyday]
    write(out, learn_counts(texts, Dictionary(Classes(tags))), tags)


def learn_tags(treebank: list[dict[str, Any]]) -> dict[str, list[str]]:
    """Of the words that jieba lacks, names and those seen twice are taken."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for row in treebank:
        for word, tag in zip(row["words"], row["xpos"], strict=True):
            seen[_simplified(word)][tag] += 1
    return {
        word: [t for t, n in tags.most_common() if n >= _LEAST_TAG_SHARE * tags.total()] or ["NN"]
        for word, tags in seen.items()
        if readings().can_read(word) and len(word) <= LONGEST_WORD
        if word in jieba_words() or "NNP" in tags or (tags.total() > 1 and "NN" in tags)
    }


def learn_counts(texts: list[str], dictionary: Dictionary) -> Counts:
    total = dictionary.counts.sum()
    pairs = zip(dictionary.words, dictionary.counts.tolist(), strict=True)
    costs = {word: math.log(total / count) for word, count in pairs}
    counts: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for text in dict.fromkeys(texts):
        history: tuple[str, ...] = (EDGE,)
        for word in (*_words(_simplified(text), costs), EDGE):
            if word == EDGE == history[-1]:
                continue
            for start in range(len(history)):
                counts[history[start:]][word] += 1
            history = (EDGE,) if word == EDGE else (history[-1], word)
    kept = {
        history: {w: n for w, n in following.items() if len(history) == 1 or n >= _LEAST_TRIPLES}
        for history, following in counts.items()
    }
    return {history: following for history, following in kept.items() if following}


def _simplified(text: str) -> str:
    return "".join(c if c in simplified_characters() else fold(c) for c in text)


def _words(text: str, costs: dict[str, float]) -> Iterator[str]:
    for piece in _PIECE.finditer(text):
        if piece[1]:
            yield from (word if word in costs else EDGE for word in segmented(piece[1], costs))
        else:
            yield LATIN if piece[2] else NUMBER if piece[3] else EDGE
