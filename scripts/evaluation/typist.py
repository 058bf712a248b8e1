"""The keys that a typist would press for a Chinese sentence, word by word."""

import logging
import re
from functools import cache
from importlib import import_module
from pathlib import Path

from fst.tables import read_table

KINDS = ("initial-final", "sound-stroke", "strokes")

_STROKES = Path(__file__).parents[2] / "lexicons" / "chinese_input" / "strokes.tsv"


def words_of(text: str) -> list[str]:
    """By the dictionary alone: a typist would not know the words that jieba guesses."""
    jieba = import_module("jieba")
    jieba.setLogLevel(logging.WARNING)
    return list(jieba.cut(text, HMM=False))


def keys(kind: str, words: list[str], pinyin: str) -> str:
    """`pinyin` has a syllable for each character."""
    syllables = iter(pinyin.split())
    return " ".join("".join(_keys(kind, c, next(syllables, "")) for c in word) for word in words)


def _keys(kind: str, character: str, syllable: str) -> str:
    strokes = _end_strokes().get(character, "")
    if kind == "sound-stroke":
        return re.sub("^([zcs]h|.).*", r"\1", syllable) + strokes[:1]
    return strokes if kind == "strokes" else syllable


@cache
def _end_strokes() -> dict[str, str]:
    """Of a character's several orders, the one listed first."""
    rows = reversed(read_table(_STROKES, ["first", "last", "characters"]))
    return {
        character: row["first"] + row["last"] for row in rows for character in row["characters"]
    }
