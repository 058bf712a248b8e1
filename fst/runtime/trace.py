"""The string after each stage of a rule, along the path that gives its output."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from ._native import Cascade, Transducer
from .far import Arc, assemble
from .plan import Plan, Step

_EDGE = struct.Struct("<IIif")


class Snapshot(NamedTuple):
    """A stage's output with the weight gathered so far. Private symbols are left as they are."""

    stage: str
    text: str
    weight: float


def trace(plan: Plan, text: str) -> list[Snapshot]:
    """One snapshot for each stage, up to the stage that rejects the text if one does."""
    stages = plan.stages
    rejection = plan.cascade(stages).diagnose(text)
    snapshots: list[Snapshot] = []
    for count in range(rejection[0] if rejection else len(stages), 0, -1):
        prefix = stages[:count]
        found = []
        # The best string after a stage need not be the one that wins in the end.
        if snapshots and (sources := _sources(plan, stages[count], snapshots[-1].text)):
            found = plan.cascade([*prefix, sources]).decode(text, 1, False)
            if found:
                only = _acceptor(plan, found[0][0])
                found = plan.cascade([*prefix, only]).decode(text, 1, False)
        found = found or plan.cascade(prefix).decode(text, 1, False)
        snapshots.append(Snapshot(prefix[-1].name, *found[0]))
    return snapshots[::-1]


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


def _sources(plan: Plan, stage: Step, output: str) -> Step | None:
    """An acceptor of the strings that the stage turns into `output`, weighted as it does."""
    if not isinstance(stage.action, Transducer):
        return None
    backwards = plan.changed(not plan.inverse, plan.extensions).cascade([stage], escape=False)
    found = lattice(backwards, output)
    return Step("", assemble(found[0], {len(found[0]) - 1: 0.0})) if found else None


def _acceptor(plan: Plan, text: str) -> Step:
    def arcs() -> Iterator[list[Arc]]:
        labels = text.encode(errors="replace") if plan.token_type == "byte" else map(ord, text)
        for number, label in enumerate(labels, 1):
            yield [(label, label, 0.0, number)]
        yield []

    states = list(arcs())
    return Step("", assemble(states, {len(states) - 1: 0.0}))
