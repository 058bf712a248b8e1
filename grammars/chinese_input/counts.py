"""What training learned: counts of word pairs and triples, and the treebank's tags."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from fst.build import read_table
from fst.files import write_atomically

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
    def ngram_lines() -> Iterator[str]:
        yield "history\twords"
        for history, following in sorted(counts.items()):
            cells = (f"{w}:{n}" if n > 1 else w for w, n in sorted(following.items()))
            yield f"{' '.join(history)}\t{' '.join(cells)}"

    by_tags: dict[str, list[str]] = {}
    for word in sorted(tags):
        by_tags.setdefault(" ".join(tags[word]), []).append(word)
    tag_lines = ["tags\twords", *(f"{t}\t{' '.join(ws)}" for t, ws in sorted(by_tags.items()))]
    for name, lines in (("ngrams.tsv", ngram_lines()), ("word-tags.tsv", tag_lines)):
        write_atomically(out / name, (f"{line}\n".encode() for line in lines))
