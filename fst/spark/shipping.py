"""Sending a function to the executors, with the archives and lexicons that it reads."""

import hashlib
import inspect
import io
import mmap
import os
import pickle
import shutil
import tempfile
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple, cast

from pyspark import SparkContext, SparkFiles
from pyspark.cloudpickle import Pickler

from .. import loading
from ..plugins import installed, plugin
from ..runtime.archive import Archive
from ..runtime.rule import Rule
from ..text import open_bytes

# For each context, the folder from which it serves its files.
_outboxes: weakref.WeakKeyDictionary[SparkContext, Path] = weakref.WeakKeyDictionary()
_sending = threading.Lock()


class Parcel(NamedTuple):
    """Two pickles: the archives that the function loads by name, and the function."""

    archives: bytes
    function: bytes


def pack(function: Callable[[str], Any], context: SparkContext) -> Parcel:
    def dumps(value: object) -> bytes:
        cast(pickle.Pickler, _Packer(buffer := io.BytesIO(), context)).dump(value)
        return buffer.getvalue()

    return Parcel(dumps({n: loading.opened[n] for n in _grammars_of(function)}), dumps(function))


@lru_cache(64)
def unpack(parcel: Parcel) -> Callable[[str], Any]:
    """Spark reuses its Python workers, so this runs once in each and not once a task."""
    loading.opened.update(pickle.loads(parcel.archives))
    function: Callable[[str], Any] = pickle.loads(parcel.function)
    return function


def _grammars_of(function: Callable[..., object]) -> list[str]:
    """A rule holds its archive, and a grammar's code loads that one. Other code may load any."""
    while isinstance(function, partial):
        function = function.func
    module = f"{getattr(function, '__module__', '')}."
    if module.startswith((f"{Rule.__module__}.", f"{__package__}.")):
        return []
    own = [n for n in installed() if module.startswith(f"{plugin(n).module.rpartition('.')[0]}.")]
    return [name for name in loading.opened if name in own or not own]


class _Packer(Pickler):
    """Writes, in place of each of the driver's files, a call that finds the executor's copy."""

    def __init__(self, file: io.BytesIO, context: SparkContext) -> None:
        cast(Any, super()).__init__(file)
        self._context = context

    def reducer_override(self, obj: Any) -> Any:
        if isinstance(obj, Archive):
            return _received_archive, (_send(obj.data, ".far", self._context), obj.path.name)
        if isinstance(obj, _File):
            with open_bytes(obj.path) as file:
                return _received_path, (_send(file.read(), obj.path.suffix, self._context),)
        if type(obj) is partial:
            return _partial, (obj.func, *_marking_files(obj.func, obj.args, obj.keywords))
        if inspect.isfunction(getattr(type(obj), "__reduce__", None)):
            reduced = obj.__reduce__()
            if isinstance(reduced, tuple) and len(reduced) == 2:
                return reduced[0], _marking_files(reduced[0], reduced[1], {})[0]
        return cast(Any, super()).reducer_override(obj)


class _File(NamedTuple):
    path: Path


def _marking_files(
    function: Callable[..., object], args: Sequence[object], keywords: Mapping[str, object]
) -> tuple[tuple[object, ...], dict[str, object]]:
    """An argument is a file if its parameter is annotated as a path; its look would not tell."""
    try:
        call = inspect.signature(function).bind_partial(*args, **keywords)
    except (TypeError, ValueError):
        return tuple(args), dict(keywords)

    def marked(name: str, value: object) -> object:
        parameter = call.signature.parameters.get(name)
        is_path = parameter and "Path" in str(parameter.annotation)
        return _File(Path(value)) if is_path and isinstance(value, str | os.PathLike) else value

    names = [*call.signature.parameters, *[""] * len(args)]
    return tuple(map(marked, names, args)), {k: marked(k, v) for k, v in keywords.items()}


def _send(data: bytes | memoryview, suffix: str, context: SparkContext) -> str:
    """Executors fetch a file when they first need it, so Spark gets a copy that cannot change."""
    # Spark reads the name as part of a URL.
    kind = suffix if suffix.isascii() and suffix[1:].isalnum() else ""
    name = f"fst-{hashlib.sha256(data).hexdigest()[:24]}{kind}"
    with _sending:
        if context not in _outboxes:
            _outboxes[context] = Path(tempfile.mkdtemp(prefix="fst-spark-"))
            weakref.finalize(context, shutil.rmtree, _outboxes[context], ignore_errors=True)
        path = _outboxes[context] / name
        if not path.exists():
            try:
                path.write_bytes(data)
                context.addFile(path.as_uri())
            except BaseException:
                path.unlink(missing_ok=True)
                raise
    return name


def _received_path(name: str) -> Path:
    return Path(SparkFiles.get(name))


@cache
def _received_archive(name: str, original: str) -> Archive:
    """It keeps its original name, after which the rule of a lone transducer is called."""
    with open_bytes(_received_path(name)) as file:
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return Archive(Path(original), cast(bytes, mapped))


def _partial(
    function: Callable[..., object], args: Sequence[object], keywords: Mapping[str, object]
) -> Callable[..., object]:
    return partial(function, *args, **keywords)
