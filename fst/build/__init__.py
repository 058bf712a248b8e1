"""Compile time: a small layer over pynini for writing grammars. See docs/writing-a-grammar.md."""

from ..tables import Row, read_table
from .builder import KEEP_BEST, KEEP_BEST_WITH_INPUT, Builder, Sort
from .patterns import (
    ANY,
    END,
    START,
    UNLISTED,
    Pattern,
    delete,
    either,
    insert,
    mapping,
    one_of,
    replace,
    text,
    weighted,
)
from .stage import Stage, compose, forbid, lookup, rewrite, track
from .symbols import Symbols

__all__ = [
    "ANY",
    "END",
    "KEEP_BEST",
    "KEEP_BEST_WITH_INPUT",
    "START",
    "UNLISTED",
    "Builder",
    "Pattern",
    "Row",
    "Sort",
    "Stage",
    "Symbols",
    "compose",
    "delete",
    "either",
    "forbid",
    "insert",
    "lookup",
    "mapping",
    "one_of",
    "read_table",
    "replace",
    "rewrite",
    "text",
    "track",
    "weighted",
]
