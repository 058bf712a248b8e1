"""Regular patterns over code points. A string in a pattern is always plain text, never syntax."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

import pynini

from ..errors import GrammarError
from ..runtime.far import OTHER

PatternLike: TypeAlias = pynini.Fst | str

ANY_LABEL = OTHER - 1
# pynini's [BOS] and [EOS].
EDGE_LABELS = (0xF8FE, 0xF8FF)


class Pattern(pynini.Fst):
    """A pynini transducer whose operators read strings as plain code points, not as bytes."""

    def __add__(self, other: PatternLike) -> "Pattern":
        return pattern(pynini.concat(self, machine(other)))

    def __radd__(self, other: PatternLike) -> "Pattern":
        return pattern(other) + self

    def __or__(self, other: PatternLike) -> "Pattern":
        return either(self, other)

    def __ror__(self, other: PatternLike) -> "Pattern":
        return either(other, self)

    def __sub__(self, other: PatternLike) -> "Pattern":
        return pattern(pynini.difference(self, pynini.optimize(machine(other))))

    def __matmul__(self, other: PatternLike) -> "Pattern":
        return pattern(pynini.compose(self, machine(other)))

    def __rmatmul__(self, other: PatternLike) -> "Pattern":
        return pattern(other) @ self

    # pynini's versions change the left side in place, which would alter a shared constant.
    __iadd__, __ior__, __isub__, __imatmul__ = __add__, __or__, __sub__, __matmul__

    @property
    def star(self) -> "Pattern":
        return pattern(pynini.closure(self))

    @property
    def plus(self) -> "Pattern":
        return pattern(pynini.closure(self, 1))

    @property
    def ques(self) -> "Pattern":
        return pattern(pynini.closure(self, 0, 1))


def machine(source: PatternLike) -> pynini.Fst:
    if isinstance(source, pynini.Fst):
        return source
    if not isinstance(source, str):
        raise GrammarError(f"expected a string or a transducer, not {type(source).__name__}")
    return pynini.accep(_escaped(source), token_type="utf8")


def pattern(source: PatternLike) -> Pattern:
    if isinstance(source, Pattern):
        return source
    wrapped = Pattern()
    wrapped.union(machine(source))
    return wrapped


def text(string: str) -> Pattern:
    """Exactly this string."""
    return pattern(string)


def one_of(strings: Iterable[str]) -> Pattern:
    """Any one of the strings; given a single string, any one of its characters."""
    lines = [[_escaped(string)] for string in sorted(set(strings))]
    return pattern(pynini.string_map(lines, **_UTF8).optimize())


def either(*alternatives: PatternLike) -> Pattern:
    union = Pattern()
    for alternative in alternatives:
        union.union(machine(alternative))
    return union


def replace(old: PatternLike, new: PatternLike) -> Pattern:
    return pattern(pynini.cross(machine(old), machine(new)))


def insert(new: PatternLike) -> Pattern:
    return replace("", new)


def delete(old: PatternLike) -> Pattern:
    return replace(old, "")


def weighted(source: PatternLike, weight: float) -> Pattern:
    """The same pattern at a cost. Lower weights win."""
    return pattern(source) + pynini.accep("", weight=weight)


def mapping(
    entries: Mapping[str, str] | Iterable[tuple[str, str] | tuple[str, str, float]],
) -> Pattern:
    """Any one of the replacements (old, new) or (old, new, weight), as a trie."""
    pairs = entries.items() if isinstance(entries, Mapping) else entries
    lines = sorted([_escaped(e[0]), _escaped(e[1]), *map(str, e[2:])] for e in pairs)
    return pattern(pynini.string_map(lines, **_UTF8))


def _escaped(string: str) -> str:
    if "\0" in string:
        raise GrammarError(f"NUL cannot be a label, as in {string!r}; ANY matches it")
    return pynini.escape(string)


_UTF8: dict[str, "pynini.TokenType"] = {"input_token_type": "utf8", "output_token_type": "utf8"}

ANY = text(chr(ANY_LABEL))
"""Any one symbol. Its meaning is settled when the pattern becomes a stage, so `-` and `@` on
patterns do not see through it."""
UNLISTED = text(chr(OTHER))
"""Any one symbol that the stage mentions nowhere else."""
START, END = (text(chr(label)) for label in EDGE_LABELS)
