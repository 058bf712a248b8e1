"""Runs the cascade, and turns the labels that it writes into results."""

import os
from functools import cache
from typing import Any, NamedTuple

import fst
from fst.runtime.templates import At, BestPath, Field, Record, Span, best_path, layer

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


class _Layers:
    """Reads a best path as words, compounds and marks. A label stands where its part starts."""

    def __init__(self, labels: dict[str, Any]) -> None:
        classes, closings, opening = labels["classes"], labels["closings"], labels["opening"]
        self._parts: dict[str, str] = labels["parts"]
        self._morphemes: dict[str, str] = labels["morphemes"]
        self._kinds: dict[str, str] = labels["kinds"]
        place = Span(At(0), At(1)), At(0), At(1)

        def word(label: str) -> Field:
            return Record(Word, (*place, *classes[label])) if label in classes else None

        def compound(brackets: str) -> Field:
            return Record(Compound, (*place, *closings[brackets[1]]))

        words = {label: label for label in (*classes, labels["space"])}
        marks = {label: label for label in (*self._parts, *self._morphemes, *self._kinds)}
        self._words = layer(words, word, words).read
        self._compounds = layer({c: c for c in (opening, *closings)}, compound, opening).read
        self._marks = layer(marks, lambda mark: Record(tuple, (mark, At(0))), marks).read

    def read(self, text: str, path: BestPath) -> Analysis:
        marks = self._marks(path)
        separable = self._separable(text, marks) if marks else marks
        return tuple.__new__(Analysis, (text, self._words(path), self._compounds(path), separable))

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
def _layers() -> _Layers:
    return _Layers(fst.load("chinese").data("labels"))


class Analyzer:
    """Analyses with the words of a user's dictionary, which is read once. Threads may share it."""

    def __init__(
        self, lexicon: str | os.PathLike[str] | None = None, encoding: str | None = None
    ) -> None:
        grammar = fst.load("chinese")
        self._rule = grammar["_analysis"]
        if lexicon is not None:
            self._rule = with_user_words(grammar, self._rule, lexicon, encoding)

    def analyze(self, text: str) -> Analysis:
        return _layers().read(text, best_path(self._rule, text, text))


@cache
def _default() -> Analyzer:
    return Analyzer()


def analyze(text: str, lexicon: str | os.PathLike[str] | None = None) -> Analysis:
    """Words, compounds and split separable words. For many texts and a lexicon, use Analyzer."""
    return (_default() if lexicon is None else Analyzer(lexicon)).analyze(text)
