"""Results built from a best path at native speed, by templates that Python works out once.

A layer cuts the path's labels into pieces. For each kind of piece it asks for a template, which
says where in the text the result's strings and offsets lie. Not part of the public API.
"""

from _thread import allocate_lock
from collections.abc import Callable, Container, Mapping
from itertools import groupby
from types import MemberDescriptorType
from typing import NamedTuple, TypeAlias

from ._native import BestPath as BestPath
from ._native import Cascade
from ._native import Layer as Layer
from .rule import Rule


class At(NamedTuple):
    """The offset at which a label of the piece was written, plus `shift`.

    Label -1 is the one before the piece, or the text's start. The one after its last label is
    the next, or the text's end. As a field, it counts in the text as typed.
    """

    label: int
    shift: int = 0


class Span(NamedTuple):
    """A part of the text as the rule read it, or else as `typed`.

    It is replaced by `convert(part, label)` for the label numbered `by`, which is remembered.
    """

    start: At
    end: At
    typed: bool = False
    convert: Callable[[str, str], str] | None = None
    by: int = 0


class Joined(NamedTuple):
    parts: list[Span | str]


class Record(NamedTuple):
    """A tuple of that class, or an object with the fields in the order of its __slots__."""

    kind: type
    fields: tuple["Field", ...]


class Index(NamedTuple):
    """The place in the whole path of a label of the piece, for `Layer.read_piece`."""

    label: int


PATH = object()
"""As a field, the path itself."""

Field: TypeAlias = object
"""One of the above, a list of fields, or else a constant."""

# In the order of Filler::Operation in templates.h.
_CONSTANT, _OFFSET, _INDEX, _PATH, _SPAN, _CONVERTED, _LETTERS, _JOINED = range(8)
_LIST, _TUPLE, _OBJECT = range(8, 11)


def layer(
    labels: Mapping[str, str], template: Callable[[str], Field], starts: Container[str] = ()
) -> Layer:
    """A layer that sees these labels, each as the one that it maps to, and skips the rest.

    A piece begins at each of `starts`. `template` gets a piece's labels, and gives None for a
    piece that has no result. It must not refer to the layer, or neither would ever be freed.
    """
    roles = [(ord(label), ord(seen), label in starts) for label, seen in labels.items()]
    return Layer(roles, lambda: _Compiler(template))


def best_path(rule: Rule, text: str, typed: str, offsets: list[int] | None = None) -> BestPath:
    """`text` was cleaned from `typed`, where its offsets lie at `offsets` if they differ."""
    return rule._found(Cascade.best_path, text, typed, offsets or ())


class _Compiler:
    """Turns templates into the programs that Filler in templates.h runs, which trusts them."""

    def __init__(self, template: Callable[[str], Field]) -> None:
        self._template = template
        self.objects: list[object] = []
        self._numbers: dict[int, int] = {}
        self._lock = allocate_lock()

    def compile(self, piece: str) -> list[int]:
        return self._field(self._template(piece), len(piece))

    def _field(self, field: Field, size: int) -> list[int]:
        if type(field) is Span:
            return self._span(field, size)
        if type(field) is Joined:
            return self._text(field.parts, size)
        if type(field) is At:
            return [_OFFSET, _checked(field.label, -1, size), field.shift]
        if type(field) is Record:
            return self._record(field, size)
        if type(field) is Index:
            return [_INDEX, _checked(field.label, -1, size)]
        if type(field) is list:
            return [_LIST, len(field), *(word for f in field for word in self._field(f, size))]
        return [_PATH] if field is PATH else [_CONSTANT, self._number(field)]

    def _record(self, record: Record, size: int) -> list[int]:
        kind, fields = record
        is_tuple = issubclass(kind, tuple)
        slots = [] if is_tuple else [getattr(kind, name) for name in vars(kind)["__slots__"]]
        if not is_tuple and [*map(type, slots)] != [MemberDescriptorType] * len(fields):
            raise TypeError(f"{kind.__name__} needs a slot for each field")
        program = [_TUPLE if is_tuple else _OBJECT, len(fields), self._number(kind)]
        for at, field in enumerate(fields):
            if not is_tuple:
                program.append(self._number(slots[at]))
            program += self._field(field, size)
        return program

    def _text(self, parts: list[Span | str], size: int) -> list[int]:
        program: list[int] = []
        count = 0
        for kind, run in groupby(filter(None, parts), type):
            if kind is str:
                letters = "".join(map(str, run))
                program += _LETTERS, len(letters), *map(ord, letters)
                count += 1
                continue
            for span in run:
                program += self._span(span, size)
                count += 1
        return program if count == 1 else [_JOINED, count, *program]

    def _span(self, span: object, size: int) -> list[int]:
        if type(span) is not Span:
            raise TypeError("only texts can be joined")
        (first, skip), (last, cut), typed, convert, by = span
        place = [typed, _checked(first, -1, size), skip, _checked(last, -1, size), cut]
        if convert is None:
            return [_SPAN, *place]
        return [_CONVERTED, *place, self._number(convert), _checked(by, 0, size - 1)]

    def _number(self, constant: object) -> int:
        with self._lock:
            if id(constant) not in self._numbers:
                self._numbers[id(constant)] = len(self.objects)
                self.objects.append(constant)
            return self._numbers[id(constant)]


def _checked(label: int, lowest: int, highest: int) -> int:
    if not lowest <= label <= highest:
        raise IndexError(f"the piece has no label {label}")
    return label
