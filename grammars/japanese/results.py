"""What analysis returns. Attributes mirror the keys of `fst ja analyze --json`."""

from typing import Any, NamedTuple

from fst.runtime.templates import BestPath, Layer


class Morpheme(NamedTuple):
    """`surface` is the written piece; a kana belongs to the morpheme that gave its consonant.

    `role` is stem, derivational or syntactic. Punctuation is no morpheme.
    """

    surface: str
    underlying: str
    tag: str
    role: str
    gloss: str
    start: int
    end: int


class Token(NamedTuple):
    """A word in the sense of other analysers: each part of a compound stem, suffix or sign."""

    text: str
    start: int
    end: int
    lemma: str
    tag: str
    role: str
    known: bool


class Details(NamedTuple):
    """The layers that work out a bunsetsu's parts, when they are asked for."""

    morphemes: Layer
    tokens: Layer


class Bunsetsu:
    """A stem with its suffixes and the punctuation around it."""

    # The template in pieces.py fills these in this order.
    __slots__ = ("text", "start", "end", "lemma", "kind", "_details", "_path", "_first", "_last")  # noqa: RUF023
    text: str
    start: int
    end: int
    lemma: str
    kind: str
    _details: Details
    _path: BestPath
    _first: int
    _last: int

    @property
    def morphemes(self) -> list[Morpheme]:
        found: list[Morpheme] = self._details.morphemes.read_piece(
            self._path, self._first, self._last
        )
        return found

    @property
    def tokens(self) -> list[Token]:
        return [
            token if token.known or not token.text.isascii() else token._replace(known=True)
            for token in self._details.tokens.read_piece(self._path, self._first, self._last)
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.text, self.start, self.end, self.lemma, self.kind
        return _Unpickled, (*fields, self.morphemes, self.tokens)

    def as_dict(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "start": self.start,
            "end": self.end,
            "lemma": self.lemma,
            "kind": self.kind,
            "morphemes": [morpheme._asdict() for morpheme in self.morphemes],
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bunsetsu) and self.as_dict() == other.as_dict()

    def __hash__(self) -> int:
        return hash((self.text, self.start, self.lemma))

    def __repr__(self) -> str:
        return f"Bunsetsu({self.text!r}, lemma={self.lemma!r}, kind={self.kind!r})"


class _Unpickled(Bunsetsu):
    """One that has all its parts, so that it needs no grammar."""

    __slots__ = ("morphemes", "tokens")

    def __init__(self, *fields: object) -> None:
        for name, value in zip((*Bunsetsu.__slots__[:5], *self.__slots__), fields, strict=True):
            setattr(self, name, value)


class Analysis(NamedTuple):
    text: str
    bunsetsu: list[Bunsetsu]

    def as_dict(self) -> dict[str, Any]:
        return {"text": self.text, "bunsetsu": [unit.as_dict() for unit in self.bunsetsu]}
