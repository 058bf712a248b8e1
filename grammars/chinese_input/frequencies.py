"""jieba's words, with their counts and tags."""

from functools import cache

from fst.text import read_lines

from ..chinese.script import HAN, folding
from ..chinese.sources import jieba_dictionary

LONGEST_WORD = 7


@cache
def simplified_characters() -> frozenset[str]:
    return frozenset(c for c in HAN if ord(c) not in folding() or c.encode("gb2312", "ignore"))


@cache
def jieba_words() -> dict[str, tuple[int, str]]:
    characters = simplified_characters()
    rows = map(str.split, read_lines(jieba_dictionary()))
    return {
        word: (int(count), tag)
        for word, count, tag in rows
        if len(word) <= LONGEST_WORD and characters.issuperset(word)
    }
