"""What analysis returns. Attributes mirror the keys of `fst ja analyze --json`."""

from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from .analyzer import Reading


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


class Bunsetsu:
    """A stem with its suffixes and the punctuation around it."""

    __slots__ = ("_first", "_last", "_reading", "_stem", "end", "kind", "lemma", "start", "text")

    def __init__(
        self,
        text: str,
        start: int,
        end: int,
        lemma: str,
        kind: str,
        reading: "Reading",
        first: int,
        last: int,
        stem: tuple[int, int],
    ) -> None:
        self.text, self.start, self.end, self.lemma, self.kind = text, start, end, lemma, kind
        self._reading, self._first, self._last, self._stem = reading, first, last, stem

    @property
    def morphemes(self) -> list[Morpheme]:
        return self._reading.morphemes(self._first, self._last, self._stem, self.lemma)

    @property
    def tokens(self) -> list[Token]:
        return self._reading.tokens(self._first, self._last)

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


class Analysis(NamedTuple):
    text: str
    bunsetsu: list[Bunsetsu]

    def as_dict(self) -> dict[str, Any]:
        return {"text": self.text, "bunsetsu": [unit.as_dict() for unit in self.bunsetsu]}
