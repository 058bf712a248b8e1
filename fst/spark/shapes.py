"""The Arrow type of a function's results, read off its type hints."""

import inspect
import json
from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter
from types import NoneType, UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin, get_type_hints

import pyarrow as pa

_SCALARS = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}


class Shape(NamedTuple):
    """`convert` makes a value one that Arrow can read. It reads tuples and lists as they are."""

    type: pa.DataType
    convert: Callable[[Any], object] | None = None


def result_shape(function: Callable[..., object]) -> Shape:
    while isinstance(function, partial):
        function = function.func
    return _shape(
        _returns(function if inspect.isroutine(function) else type(function).__call__), ()
    )


def _shape(hint: Any, outer: tuple[type, ...]) -> Shape:
    """Where the hints give out, or a class holds itself, the value is written as JSON."""
    origin = get_origin(hint)
    items = [item for item in get_args(hint) if item not in (NoneType, ...)]
    if isinstance(hint, type) and hint in _SCALARS:
        return Shape(_SCALARS[hint])
    if origin in (Union, UnionType) and len(items) == 1:
        kind, convert = _shape(items[0], outer)
        return Shape(kind, convert and partial(_unless_null, convert))
    if origin in (list, tuple, Sequence) and len(items) == 1:
        kind, convert = _shape(items[0], outer)
        return Shape(pa.list_(kind), convert and partial(_each, convert))
    if isinstance(hint, type) and hint not in outer and (fields := _fields(hint)):
        return _record(hint, {name: _shape(h, (*outer, hint)) for name, h in fields.items()})
    return Shape(pa.string(), lambda value: json.dumps(_plain(value), ensure_ascii=False))


def _unless_null(convert: Callable[[Any], object], value: object) -> object:
    return None if value is None else convert(value)


def _each(convert: Callable[[Any], object], values: Sequence[object]) -> list[object]:
    return list(map(convert, values))


def _record(cls: type, shapes: dict[str, Shape]) -> Shape:
    kind = pa.struct([(name, shape.type) for name, shape in shapes.items()])
    if issubclass(cls, tuple) and not any(shape.convert for shape in shapes.values()):
        return Shape(kind)
    parts = [(attrgetter(name), shape.convert) for name, shape in shapes.items()]
    return Shape(
        kind, lambda value: tuple([c(get(value)) if c else get(value) for get, c in parts])
    )


def _fields(cls: type) -> dict[str, Any]:
    """Annotated attributes, or else the slots that the constructor fills; and the properties."""
    if issubclass(cls, dict):
        return {}
    if not (fields := _annotations(cls)):
        taken = _annotations(inspect.getattr_static(cls, "__init__"))
        fields = {name: hint for name, hint in taken.items() if hasattr(cls, name)}
    if not issubclass(cls, tuple):
        fields |= {n: _returns(m.fget) for n, m in vars(cls).items() if isinstance(m, property)}
    return {name: hint for name, hint in fields.items() if not name.startswith("_")}


def _returns(function: object) -> Any:
    return _annotations(function).get("return")


def _annotations(owner: object) -> dict[str, Any]:
    try:
        return get_type_hints(owner)
    except NameError:  # Some name is imported only for type checkers.
        return dict(getattr(owner, "__annotations__", {}))
    except TypeError:
        return {}


def _plain(value: Any) -> object:
    if as_dict := getattr(value, "as_dict", None) or getattr(value, "_asdict", None):
        value = as_dict()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
