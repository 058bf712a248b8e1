"""The string after each stage of a rule, along the path that gives its output."""

import struct
from typing import NamedTuple

from ..errors import NoOutputError
from ._native import Cascade, SearchError
from .far import Arc
from .plan import Plan
from .rule import Rule

_EDGE = struct.Struct("<IIif")


class Snapshot(NamedTuple):
    """A stage's output with the weight gathered so far. Private symbols are left as they are."""

    stage: str
    text: str
    weight: float


def trace(plan: Plan, text: str) -> list[Snapshot]:
    """One snapshot for each stage, up to the stage that rejects the text if one does."""
    stages = plan.stages
    cascade = plan.cascade(stages)
    strings = cascade.trace(text)
    if not strings and (rejection := cascade.diagnose(text)) and rejection[0]:
        strings = plan.cascade(stages[: rejection[0]]).trace(text)
    return [Snapshot(stage.name, *string) for stage, string in zip(stages, strings, strict=False)]


def traced(rule: Rule, text: str) -> tuple[list[Snapshot], NoOutputError | None]:
    """The snapshots as they are shown, and why the rule gives no output if it gives none."""
    try:
        snapshots = trace(rule._plan, text)
    except SearchError as error:
        raise rule._failed(error) from None
    shown = [Snapshot(s.stage, rule._plan.readable(s.text), round(s.weight, 4)) for s in snapshots]
    return shown, None if rule.nbest(text, 1) else rule._rejection(text)


def traced_as_json(rule: Rule, text: str) -> dict[str, object]:
    snapshots, failure = traced(rule, text)
    stages = [snapshot._asdict() for snapshot in snapshots]
    return {"stages": stages, "error": str(failure)} if failure else {"stages": stages}


def lattice(cascade: Cascade, text: str) -> tuple[list[list[Arc]], list[int]] | None:
    """The arcs and the input offset of each node. The first is the start and the last the end."""
    found = cascade.lattice(text)
    if found is None:
        return None
    edges, positions, _ = found
    states: list[list[Arc]] = [[] for _ in positions]
    for source, target, label, weight in _EDGE.iter_unpack(edges):
        states[source].append((label, label, weight, target))
    return states, positions
