"""What training learned: counts of word pairs and triples, and the treebank's tags."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from fst.tables import read_table, write_table

from .sources import TABLES

Counts = dict[tuple[str, ...], dict[str, int]]
"""For each history of one or two words, how often each word followed it."""


@cache
def learned_counts() -> Counts:
    return {
        tuple(row.items("history")): dict(map(_counted, row.items("words")))
        for row in read_table(TABLES / "ngrams.tsv", ["history", "words"])
    }


@cache
def learned_tags() -> dict[str, list[str]]:
    rows = read_table(TABLES / "word-tags.tsv", ["tags", "words"])
    return {word: row.items("tags") for row in rows for word in row.items("words")}


def _counted(cell: str) -> tuple[str, int]:
    word, _, count = cell.partition(":")
    return word, int(count or 1)


def write(out: Path, counts: Counts, tags: Mapping[str, list[str]]) -> None:
    def cell(following: dict[str, int]) -> str:
        return " ".join(f"{w}:{n}" if n > 1 else w for w, n in sorted(following.items()))

    ngrams = ((" ".join(history), cell(counts[history])) for history in sorted(counts))
    write_table(out / "ngrams.tsv", ("history", "words"), ngrams)
    by_tags: dict[str, list[str]] = {}
    for word in sorted(tags):
        by_tags.setdefault(" ".join(tags[word]), []).append(word)
    tagged = ((names, " ".join(words)) for names, words in sorted(by_tags.items()))
    write_table(out / "word-tags.tsv", ("tags", "words"), tagged)
