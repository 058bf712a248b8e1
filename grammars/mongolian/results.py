"""What the functions return. The attributes are the keys of the commands' JSON."""

from typing import NamedTuple

from fst import Output


class Generation(NamedTuple):
    text: str
    outputs: list[Output]


class Reading(NamedTuple):
    """`known` is false where the lemma is a guess."""

    lemma: str
    tags: tuple[str, ...]
    known: bool


class Word(NamedTuple):
    """`start` and `end` count code points of the text as given. The best reading is first."""

    text: str
    start: int
    end: int
    analyses: tuple[Reading, ...]


class Analysis(NamedTuple):
    text: str
    words: list[Word]


class Unit(NamedTuple):
    """A word and what it became. `known` is false where its spelling is a guess."""

    text: str
    start: int
    end: int
    output: str
    known: bool


class Conversion(NamedTuple):
    text: str
    outputs: list[Output]
    units: list[Unit]
