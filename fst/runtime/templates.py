"""Results built from a best path at native speed, by templates that Python works out once.

A layer cuts the path's labels into pieces. For each kind of piece it asks for a template, which
says where in the text the result's strings and offsets lie. Not part of the public API.
"""

from collections.abc import Callable, Container, Mapping
from typing import Any, NamedTuple, TypeAlias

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

# In the order of Field::Kind in templates.h.
_CONSTANT, _OFFSET, _INDEX, _PATH, _SPAN, _TYPED_SPAN, _JOINED, _LIST, _TUPLE, _OBJECT = range(10)


def layer(
    labels: Mapping[str, str], template: Callable[[str], Field], starts: Container[str] = ()
) -> Layer:
    """A layer that sees these labels, each as the one that it maps to, and skips the rest.

    A piece begins at each of `starts`. `template` gets a piece's labels, and gives None for a
    piece that has no result. It must not refer to the layer, or neither would ever be freed.
    """
    roles = [(ord(label), ord(seen), label in starts) for label, seen in labels.items()]
    return Layer(roles, lambda piece: _flat(template(piece)))


def best_path(rule: Rule, text: str, typed: str, offsets: list[int] | None = None) -> BestPath:
    """`text` was cleaned from `typed`, where its offsets lie at `offsets` if they differ."""
    return rule._found(Cascade.best_path, text, typed, offsets or ())


def _flat(field: Field) -> tuple[int, Any, tuple[Any, ...]]:
    if type(field) is str:
        return _CONSTANT, field, ()
    if type(field) is Span:
        start, end, typed, convert, by = field
        return _TYPED_SPAN if typed else _SPAN, convert, (*start, *end, by)
    if type(field) is At:
        return _OFFSET, None, field
    if type(field) is Joined:
        parts: list[Span | str] = []
        for part in field.parts:
            if isinstance(part, str) and parts and isinstance(parts[-1], str):
                parts[-1] += part
            elif part:
                parts.append(part)
        return _flat(parts[0]) if len(parts) == 1 else (_JOINED, None, tuple(map(_flat, parts)))
    if type(field) is Record:
        kind = _TUPLE if issubclass(field.kind, tuple) else _OBJECT
        return kind, field.kind, tuple(map(_flat, field.fields))
    if type(field) is Index:
        return _INDEX, None, field
    if type(field) is list:
        return _LIST, None, tuple(map(_flat, field))
    return (_PATH, None, ()) if field is PATH else (_CONSTANT, field, ())
