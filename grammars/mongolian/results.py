"""What the functions return. The attributes are the keys of the commands' JSON."""

from typing import NamedTuple

from fst import Output

from ..translation import Unit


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


class Conversion(NamedTuple):
    """A unit is a word. It is not `known` where its spelling is a guess."""

    text: str
    outputs: list[Output]
    units: list[Unit]
