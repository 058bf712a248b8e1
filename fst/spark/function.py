"""The column function, and the loop that answers a batch of rows on an executor."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

import pyarrow as pa
from pyspark.sql import Column, SparkSession, functions
from pyspark.sql.pandas.types import from_arrow_type

from ..errors import FileError, FstError, GrammarError
from ..runtime.rule import Output, Rule
from .shapes import Shape, result_shape
from .shipping import Parcel, pack, unpack

_METHODS = ("analyze", "translate", "convert")
# These are no fault of a row: every row would get them.
_FATAL = (FileError, GrammarError)


def column_function(target: object) -> Callable[[Column | str], Column]:
    """A function from a column of text to a struct of `value` and `error`, one of which is null.

    `target` is a Rule, a function of one text, or an object with the method `analyze`,
    `translate` or `convert`. Its archives and lexicon are sent to the active session's executors.
    """
    function = _function_of(target)
    try:
        function("")  # Whatever it loads on first use is then compiled, and can be sent.
    except _FATAL:
        raise
    except Exception:
        pass
    parcel = pack(function, SparkSession.active().sparkContext)

    def answer(texts: pa.Array) -> pa.Array:
        return _answer(parcel, texts)

    schema = from_arrow_type(_row_type(result_shape(function)))
    udf = cast(Any, functions).arrow_udf(answer, schema)

    def apply(column: Column | str) -> Column:
        texts = functions.col(column) if isinstance(column, str) else column
        # As bytes, since one string that is not UTF-8 would spoil its whole batch.
        return cast(Column, udf(texts.cast("string").cast("binary")))

    return apply


def _function_of(target: object) -> Callable[[str], Any]:
    if isinstance(target, Rule):
        return partial(_best, target)
    if not isinstance(target, type | str | bytes):
        for found in (target, *(getattr(target, name, None) for name in _METHODS)):
            if callable(found):
                return cast(Callable[[str], Any], found)
    raise TypeError(f"expected a rule, an analyser or a function of one text, not {target!r}")


def _best(rule: Rule, text: str) -> Output:
    return rule.outputs(text)[0]


def _row_type(shape: Shape) -> pa.DataType:
    return pa.struct([("value", shape.type), ("error", pa.string())])


def _answer(parcel: Parcel, texts: pa.Array) -> pa.Array:
    function = unpack(parcel)
    shape = result_shape(function)
    convert, row_type = shape.convert, _row_type(shape)
    rows: list[tuple[object, str | None]] = []
    for text in texts.to_pylist():
        if text is None:
            rows.append((None, "the text is null"))
            continue
        try:
            value = function(text.decode())
            rows.append((convert(value) if convert else value, None))
        except _FATAL:
            raise
        except Exception as error:
            rows.append(_failure(error))
    try:
        return pa.array(rows, row_type)
    except (pa.ArrowException, ValueError, TypeError, OverflowError):
        return pa.array([_storable(row, row_type) for row in rows], row_type)


def _storable(row: tuple[object, str | None], row_type: pa.DataType) -> tuple[object, str | None]:
    """The row, or an error if its value is not what the type hints promised."""
    try:
        pa.array([row], row_type)
    except (pa.ArrowException, ValueError, TypeError, OverflowError) as error:
        return _failure(error)
    return row


def _failure(error: Exception) -> tuple[None, str]:
    message = str(error) if isinstance(error, FstError) else f"{type(error).__name__}: {error}"
    return None, message.encode(errors="backslashreplace").decode()
