"""Runs the cascade, and turns the labels that it writes into results."""

import os
from functools import cache
from typing import NamedTuple

import fst

from .user_words import with_user_words


class Word(NamedTuple):
    """`tag` is the paper's and `upos` that of Universal Dependencies. A guess is not `known`."""

    text: str
    start: int
    end: int
    tag: str
    upos: str
    known: bool


class Compound(NamedTuple):
    """`rule` is the number of the pattern that completed it."""

    text: str
    start: int
    end: int
    tag: str
    rule: int


class Half(NamedTuple):
    text: str
    start: int
    end: int


class Insertion(NamedTuple):
    """`role` is what it is to the whole word. A complement around the tail is spelled 起…来."""

    text: str
    start: int
    end: int
    role: str


class Separable(NamedTuple):
    """A split use. `kind` is verb-object or verb-complement. A fronted tail precedes its head."""

    lemma: str
    kind: str
    head: Half
    tail: Half
    inserted: list[Insertion]


class Analysis(NamedTuple):
    text: str
    words: list[Word]
    compounds: list[Compound]
    separable: list[Separable]


# A named tuple's own constructor takes twice as long.
_new = tuple.__new__


class Analyzer:
    """Analyses with the words of a user's dictionary, which is read once. Threads may share it."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        grammar = fst.load("chinese")
        self._rule = grammar["_analysis"]
        if lexicon is not None:
            self._rule = with_user_words(grammar, self._rule, lexicon, encoding)
        labels = grammar.data("labels")
        self._classes: dict[str, tuple[str, str, bool]] = labels["classes"]
        self._closings: dict[str, tuple[str, int]] = labels["closings"]
        self._opening: str = labels["opening"]
        self._space: str = labels["space"]
        self._parts: dict[str, str] = labels["parts"]
        self._morphemes: dict[str, str] = labels["morphemes"]
        self._kinds: dict[str, str] = labels["kinds"]

    def analyze(self, text: str) -> Analysis:
        symbols, _, offsets = self._rule.align(text)[0]
        classes, closings = self._classes, self._closings
        words: list[Word] = []
        compounds: list[Compound] = []
        marks: list[tuple[str, int]] = []
        # Each label stands where its word starts, so reading backwards gives the ends.
        end = compound_end = len(text)
        closing = ("", 0)
        for symbol, at in zip(reversed(symbols), reversed(offsets), strict=True):
            if symbol in classes:
                tag, upos, known = classes[symbol]
                words.append(_new(Word, (text[at:end], at, end, tag, upos, known)))
                end = at
            elif symbol in closings:
                closing, compound_end = closings[symbol], end
            elif symbol == self._opening:
                compounds.append(
                    _new(Compound, (text[at:compound_end], at, compound_end, *closing))
                )
            elif symbol == self._space:
                end = at
            else:
                marks.append((symbol, at))
        words.reverse()
        compounds.reverse()
        return Analysis(text, words, compounds, self._separable(text, marks[::-1]) if marks else [])

    def _separable(self, text: str, marks: list[tuple[str, int]]) -> list[Separable]:
        """Each part runs up to the next mark. A half ends in its morpheme, a use in its kind."""
        found = []
        halves: dict[str, tuple[Half, str]] = {}
        inserted: list[Insertion] = []
        for (symbol, start), (following, end) in zip(marks, [*marks[1:], marks[-1]], strict=True):
            role, piece = self._parts.get(symbol), text[start:end]
            if role in ("head", "tail"):
                halves[role] = Half(piece, start, end), self._morphemes[following]
            elif role == "continuation":
                first = next(part for part in reversed(inserted) if part.role == "complement")
                whole = first._replace(text=f"{first.text}…{piece}", end=end)
                inserted[inserted.index(first)] = whole
            elif role:
                inserted.append(Insertion(piece, start, end, role))
            elif symbol in self._kinds:
                (head, verb), (tail, rest) = halves["head"], halves["tail"]
                found.append(Separable(verb + rest, self._kinds[symbol], head, tail, inserted))
                inserted = []
        return found


@cache
def _default() -> Analyzer:
    return Analyzer()


def analyze(text: str, lexicon: str | os.PathLike[str] | None = None) -> Analysis:
    """Words, compounds and split separable words. For many texts and a lexicon, use Analyzer."""
    return (_default() if lexicon is None else Analyzer(lexicon)).analyze(text)
