"""Where each result lies in the text, given the labels of a bunsetsu. A label ends its morpheme."""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache

import fst
from fst.runtime.templates import PATH, At, Field, Index, Joined, Layer, Record, Span, layer

from .labels import Label, reading_shard
from .results import Bunsetsu, Details, Morpheme, Token

# Each label as a letter: S a stem or prefix, I an infinitive, Y a sign, _ a space, X the rest.
# A bunsetsu's stem runs from its first S to the last one that only I, Y and _ part from it.
_STEM = re.compile("[^S]*(S(?:[IY_]*S)*)")
_BRACKETS = re.compile("[「」『』“”]")

Text = list[Span | str]


class Pieces:
    """Makes the layers. Each sees labels as one if they differ in nothing that it uses."""

    def __init__(self, grammar: fst.Grammar, user_readings: Mapping[str, str]) -> None:
        described = grammar.data("labels")
        self._classes = [Label(*fields) for fields in described["classes"]]
        symbols = [chr(described["first"] + n) for n in range(2 * len(self._classes))]
        self._labels = dict(zip(symbols, self._classes * 2, strict=True))
        self._letters = dict(
            zip(map(ord, symbols), [*map(_letter, self._classes)] * 2, strict=True)
        )
        self._starts = set(symbols[len(self._classes) :])
        self._grammar, self._user_readings = grammar, user_readings
        self._shard = lru_cache(None)(grammar.data)

    def bunsetsu(self) -> Layer:
        details = Details(
            self._layer(_in_morphemes, _Piece.morphemes),
            self._layer(lambda label: (_in_morphemes(label), _is_known(label)), _Piece.tokens),
        )
        return self._layer(_in_lemmas, lambda piece: piece.bunsetsu(details))

    def glosses(self) -> Layer:
        return self._layer(_in_glosses, _Piece.gloss)

    def words(self) -> Layer:
        word = Span(At(-1), At(0), typed=True)
        return layer(
            {symbol: "_" if x.tag == "SPACE" else "w" for symbol, x in self._labels.items()},
            lambda kinds: None if kinds == "_" else word,
            self._labels,
        )

    def _layer(self, key: Callable[[Label], Hashable], make: Callable[["_Piece"], Field]) -> Layer:
        firsts: dict[Hashable, str] = {}
        pairs = zip(self._labels, self._classes, strict=False)
        seen = [firsts.setdefault(key(label), symbol) for symbol, label in pairs]
        labels, letters, romanised = self._labels, self._letters, self._romanised

        def template(piece: str) -> Field:
            return make(_Piece([labels[s] for s in piece], piece.translate(letters), romanised))

        return layer(dict(zip(labels, seen * 2, strict=True)), template, self._starts)

    def _romanised(self, written: str, symbol: str) -> str:
        label = self._labels[symbol]
        if label.yields == "slurred":
            written += label.ending[:-1]
        reading = self._user_readings.get(written)
        if not reading:
            readings = self._shard(reading_shard(written))
            reading = readings.get(f"{written} {label.name}") or readings.get(written, written)
        return self._grammar["romanize"].apply(reading)


def _letter(label: Label) -> str:
    if label.role == "symbol":
        return "_" if label.tag == "SPACE" else "X" if label.yields == "comma" else "Y"
    return "S" if label.kind else "I" if label.tag == "INF" else "X"


def _in_lemmas(label: Label) -> Hashable:
    letter = _letter(label)
    if letter != "S":
        return letter
    return label.role == "stem", label.kind, label.skip, label.cut, label.ending


def _in_glosses(label: Label) -> Hashable:
    if label.role == "symbol":
        return _letter(label), label.underlying
    tag = label.role != "stem" and label.tag
    return _letter(label), tag, label.underlying, label.gloss, label.skip, label.cut, label.ending


def _in_morphemes(label: Label) -> Hashable:
    return _in_glosses(label), label.role, label.tag


def _is_known(label: Label) -> bool:
    return not label.name.startswith("unknown-") or label.tag == "NUM"


def _without_brackets(lemma: str, _label: str) -> str:
    return _BRACKETS.sub("", lemma)


class _Piece:
    """The labels of one bunsetsu. Its stem is those from `low` up to `high`, if they differ."""

    def __init__(
        self, labels: list[Label], letters: str, romanised: Callable[[str, str], str]
    ) -> None:
        self.labels, self.letters, self.romanised = labels, letters, romanised
        self.first, self.last = len(letters) - len(letters.lstrip("_")), len(letters.rstrip("_"))
        stem = _STEM.match(letters)
        self.low, self.high = stem.span(1) if stem else (0, 0)

    def bunsetsu(self, details: Details) -> Field:
        if not self.last:
            return None
        kind = self.labels[self.high - 1].kind if self.high else "symbol"
        place, lemma = _place(self.first, self.last), Joined(self._lemma())
        return Record(
            Bunsetsu, (*place, lemma, kind, details, PATH, Index(0), Index(len(self.labels)))
        )

    def morphemes(self) -> Field:
        found = []
        for low, high, role, underlying, gloss in self._morphemes():
            text, start, end = _place(low, high)
            tag = self.labels[high - 1].tag
            fields = text, Joined(underlying), tag, role, Joined(gloss), start, end
            found.append(Record(Morpheme, fields))
        return found

    def gloss(self) -> Field:
        if not self.last:
            return None
        sounds: Text = []
        meanings: Text = []
        for _, high, role, underlying, gloss in self._morphemes():
            sounds += "-", *underlying
            tag = self.labels[high - 1].tag.replace("+", ".")
            meanings += "-", *(gloss if role == "stem" else [tag])
        written = _place(self.first, self.last)[0]
        return Record(tuple, (written, Joined(sounds[1:]), Joined(meanings[1:])))

    def tokens(self) -> Field:
        found = []
        for at, label in enumerate(self.labels):
            if label.tag != "SPACE":
                place = _place(at, at + 1)
                lemma = Joined(self._cited(at, at + 1)) if label.role == "stem" else place[0]
                fields = *place, lemma, label.tag, label.role, _is_known(label)
                found.append(Record(Token, fields))
        return found

    def _morphemes(self) -> list[tuple[int, int, str, Text, Text]]:
        """The labels, role, underlying form and gloss of each. The stem is one morpheme."""
        low, high = self.low, self.high
        if high and self.labels[high - 1].role != "stem":  # 勉強できる: 勉強 and a suffix.
            high -= 1
        found = []
        for at, label in enumerate(self.labels):
            if at == low < high:
                underlying = [part for n in range(low, high) for part in self._underlying(n)]
                found.append((low, high, "stem", underlying, self._lemma()))
            elif label.role != "symbol" and not low < at < high:
                gloss: Text = [label.gloss] if label.gloss else self._cited(at, at + 1)
                found.append((at, at + 1, label.role, self._underlying(at), gloss))
        return found

    def _lemma(self) -> Text:
        low, high = self.low, self.high
        if not high:
            return [Span(At(self.first - 1), At(self.last - 1))]
        if high - low == 1 and not self.labels[low].ending:
            return [Span(At(low - 1), At(low))]
        return self._cited(low, high)

    def _cited(self, low: int, high: int) -> Text:
        """The dictionary form of a stem made of these labels."""
        head = self.labels[high - 1]
        end = At(high - 1, -head.cut) if head.role == "stem" else At(high - 2)
        convert = _without_brackets if "Y" in self.letters[low:high] else None
        return [Span(At(low - 1, self.labels[low].skip), end, False, convert, low), head.ending]

    def _underlying(self, at: int) -> Text:
        label = self.labels[at]
        if label.role != "stem":
            return [label.underlying]
        written = Span(At(at - 1, label.skip), At(at, -label.cut), False, self.romanised, at)
        return ["o" * label.skip, written, label.underlying]


def _place(low: int, high: int) -> tuple[Span, At, At]:
    """The text as typed of the labels from `low` up to `high`, and its start and end."""
    start, end = At(low - 1), At(high - 1)
    return Span(start, end, True), start, end
