"""Stages: the transducers that a cascade is made of.

A stage that passes unknown text on does not list all of Unicode. It has arcs labelled OTHER,
which stand for every symbol outside its alphabet; composing spells out what the other side knows.
"""

import dataclasses
import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, reduce
from typing import Literal, NamedTuple, TypeAlias

import pynini

from ..errors import GrammarError
from ..runtime.far import FIRST_PRIVATE, OTHER
from ..tables import Row
from .arrays import Arrays
from .patterns import (
    ANY_LABEL,
    EDGE_LABELS,
    END,
    START,
    Pattern,
    PatternLike,
    delete,
    machine,
    mapping,
    one_of,
)


class TrackedRow(NamedTuple):
    """A table row counts as used where its stage reads `reads` and writes `writes`."""

    table: str
    line: int
    reads: str
    writes: str


@dataclasses.dataclass(frozen=True, eq=False)
class Stage:
    """A finished transducer. `parts` are the named stages that were composed into it."""

    fst: pynini.Fst
    alphabet: frozenset[int]
    name: str = ""
    doc: str = ""
    parts: tuple["Stage", ...] = ()
    rows: tuple[TrackedRow, ...] = ()

    def named(self, name: str, doc: str = "") -> "Stage":
        return dataclasses.replace(self, name=name, doc=doc)

    def inverted(self) -> "Stage":
        """The same stage from outputs to inputs."""
        return dataclasses.replace(
            self,
            fst=pynini.invert(self.fst),
            parts=tuple(part.inverted() for part in reversed(self.parts)),
            rows=tuple(row._replace(reads=row.writes, writes=row.reads) for row in self.rows),
        )


StageLike: TypeAlias = Stage | pynini.Fst | Callable[[], Stage | pynini.Fst]

_tracked: list[list[TrackedRow]] = []
_listeners: list[Callable[[str], object]] = []


def stage(source: StageLike) -> Stage:
    """A function gives a stage with its name and docstring, and is called only once."""
    if isinstance(source, Stage):
        return source
    if isinstance(source, pynini.Fst):
        return _settle(source)
    if not callable(source):
        raise GrammarError(f"a stage is a transducer or a function, not {type(source).__name__}")
    return _call(source)


def rewrite(
    change: PatternLike,
    after: PatternLike = "",
    before: PatternLike = "",
    *,
    direction: Literal["ltr", "rtl", "sim"] = "ltr",
    optional: bool = False,
) -> Stage:
    """Make the change wherever it stands after `after` and before `before`; copy all else.

    From left to right, `after` is matched against text that has already been changed.
    """
    parts = [Arrays.of(machine(part)) for part in (change, after, before)]
    for name, context in zip(("after", "before"), parts[1:], strict=True):
        if (context.arcs["input"] != context.arcs["output"]).any():
            raise GrammarError(f"the context {name}= must match text, not replace it")
    mentioned = frozenset().union(*(part.labels() for part in parts))
    alphabet = mentioned - {ANY_LABEL, *EDGE_LABELS} | {OTHER}
    tau, left, right = (_spell_any(part, alphabet).to_fst().optimize() for part in parts)
    everything = pynini.optimize(one_of(map(chr, alphabet)).star)
    rule = pynini.cdrewrite(tau, left, right, everything, direction, "opt" if optional else "obl")
    return Stage(rule.optimize(), alphabet)


def forbid(sequence: PatternLike) -> Stage:
    """Copy any text that nowhere contains the sequence, and reject the rest."""
    arrays = Arrays.of(machine(sequence))
    if not arrays.labels().isdisjoint(EDGE_LABELS):
        return _forbid_at_edges(arrays)
    alphabet = arrays.labels() - {ANY_LABEL} | {OTHER}
    everything = one_of(map(chr, alphabet)).star
    containing = everything + _spell_any(arrays, alphabet).to_fst() + everything
    return Stage((everything - containing).optimize(), alphabet)


def _forbid_at_edges(sequence: Arrays) -> Stage:
    """Judge the text between START and END, then take them off."""
    alphabet = sequence.labels() - {ANY_LABEL, *EDGE_LABELS} | {OTHER}
    inside = one_of(map(chr, alphabet)).star
    anything = (inside | START | END).star
    containing = anything + _spell_any(sequence, alphabet).to_fst() + anything
    allowed = (START + inside + END - containing) @ (delete(START) + inside + delete(END))
    return Stage(allowed.project("output").optimize(), alphabet)


def compose(*stages: StageLike, optimize: bool = True) -> Stage:
    """One stage that does these in order. `fst trace` still shows the named ones apart."""
    if not stages:
        raise GrammarError("compose needs at least one stage")
    resolved = [stage(source) for source in stages]
    whole = reduce(lambda first, second: _compose_two(first, second, optimize), resolved)
    if not any(part.name or part.parts for part in resolved):
        return whole
    return Stage(whole.fst, whole.alphabet, parts=tuple(p for s in resolved for p in leaves(s)))


def leaves(whole: Stage) -> tuple[Stage, ...]:
    return whole.parts or (whole,)


def text_only(whole: Stage) -> Stage:
    """Without the paths that read private symbols, which no user can type."""
    arrays = Arrays.of(whole.fst)
    private = (arrays.arcs["input"] >= FIRST_PRIVATE) & (arrays.arcs["input"] != OTHER)
    if not private.any():
        return whole
    return dataclasses.replace(whole, fst=arrays.without(private).to_fst().connect())


def lookup(rows: Iterable[Row], old: str, new: str, weight: str | None = None) -> Pattern:
    """Any one replacement of a row's `old` cell by its `new` cell."""
    entries = []
    for row in rows:
        entries.append((row.required(old), row[new], row.number(weight) if weight else 0.0))
        track(row, reads=row[old], writes=row[new])
    return mapping(entries)


def track(row: Row, reads: str = "", writes: str = "") -> None:
    """Tell `fst coverage` how to see that the stage being built has used this row."""
    if _tracked:
        _tracked[-1].append(TrackedRow(row.path.name, row.line, reads, writes))


@contextmanager
def tracking() -> Iterator[list[TrackedRow]]:
    _tracked.append([])
    try:
        yield _tracked[-1]
    finally:
        _tracked.pop()


@contextmanager
def listening(listener: Callable[[str], object]) -> Iterator[None]:
    """Report the name of each stage as it is built, and let go of them all afterwards."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.pop()
        if not _listeners:  # A stage may compile a helper grammar of its own.
            _call.cache_clear()


@cache
def _call(function: Callable[[], Stage | pynini.Fst]) -> Stage:
    name = getattr(function, "__name__", "").strip("_")
    name = name if name.isidentifier() else ""
    for listener in _listeners:
        listener(name)
    with tracking() as rows:
        result = function()
    if not isinstance(result, Stage | pynini.Fst):
        raise GrammarError(f"stage {name} returned {type(result).__name__}, not a transducer")
    made = stage(result)
    doc = (inspect.getdoc(function) or "").partition("\n\n")[0].replace("\n", " ") if name else ""
    return dataclasses.replace(
        made, name=name or made.name, doc=doc or made.doc, rows=(*made.rows, *rows)
    )


def _settle(source: pynini.Fst) -> Stage:
    arrays = Arrays.of(source)
    labels = arrays.labels()
    if ANY_LABEL not in labels:
        return Stage(source, labels)
    alphabet = labels - {ANY_LABEL} | {OTHER}
    # Optimising first keeps the arcs to spell out few. Optimising after could multiply them.
    return Stage(_spell_any(Arrays.of(pynini.optimize(source)), alphabet).to_fst(), alphabet)


def _spell_any(arrays: Arrays, alphabet: frozenset[int]) -> Arrays:
    if ((arrays.arcs["output"] == ANY_LABEL) & (arrays.arcs["input"] != ANY_LABEL)).any():
        raise GrammarError("ANY can be copied, deleted or replaced, but not inserted")
    spelled = arrays.spelled_out(ANY_LABEL, alphabet)
    return spelled.without(spelled.arcs["input"] == ANY_LABEL)


def _compose_two(first: Stage, second: Stage, optimize: bool) -> Stage:
    alphabet = first.alphabet | second.alphabet
    left, right = (
        Arrays.of(part.fst).spelled_out(OTHER, alphabet - part.alphabet).to_fst()
        if OTHER in part.alphabet
        else part.fst
        for part in (first, second)
    )
    # With both sides sorted, OpenFst walks the state that has fewer arcs.
    composed = pynini.compose(pynini.arcsort(left, "olabel"), pynini.arcsort(right, "ilabel"))
    return Stage(composed.optimize() if optimize else composed, alphabet)
