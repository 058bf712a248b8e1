"""Machines and lattices in Graphviz's DOT."""

from collections.abc import Mapping, Sequence

from ..runtime.far import OTHER, Arc
from ..runtime.plan import Plan

_MOST_LABELS = 6


def dot(
    plan: Plan,
    arcs: Sequence[Sequence[Arc]],
    finals: Mapping[int, float],
    captions: Sequence[str] = (),
) -> str:
    """State 0 is the start. Parallel arcs are drawn as one, with a line for each kind."""
    lines = [
        "digraph {",
        "  rankdir=LR",
        "  node [shape=circle]",
        '  start [shape=none, label=""]',
        "  start -> 0",
    ]
    for state, leaving in enumerate(arcs):
        caption = captions[state] if captions else str(state)
        shape = ", shape=doublecircle" * (state in finals)
        lines.append(
            f"  {state} [label={_quoted([caption + _weight(finals.get(state, 0))])}{shape}]"
        )
        parallel: dict[int, list[str]] = {}
        for read, written, weight, target in leaving:
            pair = _name(plan, read) + (f":{_name(plan, written)}" if written != read else "")
            # Plain copies are the bulk of a rewrite rule, and the least telling.
            labels = parallel.setdefault(target, [])
            labels.insert(len(labels) if read == written else 0, pair + _weight(weight))
        for target, labels in parallel.items():
            if len(labels) > _MOST_LABELS:
                labels[_MOST_LABELS - 1 :] = [f"and {len(labels) - _MOST_LABELS + 1:,} more"]
            lines.append(f"  {state} -> {target} [label={_quoted(labels)}]")
    return "\n".join([*lines, "}", ""])


def in_characters(arcs: Sequence[Sequence[Arc]]) -> tuple[list[list[Arc]], list[int]]:
    """A lattice over UTF-8 with a whole character on each arc, and each node's former number."""

    def whole(state: int, read: bytes, weight: float) -> list[Arc]:
        needed = 1 if read[0] < 0xC0 else 2 if read[0] < 0xE0 else 3 if read[0] < 0xF0 else 4
        if len(read) == needed:
            label = ord(read.decode(errors="replace")[0])
            return [(label, label, weight, state)]
        return [
            arc
            for label, _, more, target in arcs[state]
            if target > state
            for arc in whole(target, read + bytes([min(label, 255)] * bool(label)), weight + more)
        ]

    joined: list[list[Arc]] = []
    numbers = {0: 0}
    order = [0]
    for state in order:
        leaving = [arc for a, _, w, n in arcs[state] for arc in whole(n, bytes([min(a, 255)]), w)]
        for *_, target in leaving:
            if numbers.setdefault(target, len(order)) == len(order):
                order.append(target)
        joined.append([(a, b, w, numbers[n]) for a, b, w, n in leaving])
    return joined, order


def _name(plan: Plan, label: int) -> str:
    if label in plan.symbols:
        return f"<{plan.symbols[label]}>"
    if label in (0, 32, OTHER):
        return {0: "ε", 32: "␣", OTHER: "<other>"}[label]
    if (
        label > 0x10FFFF
        or not chr(label).isprintable()
        or (plan.token_type == "byte" and 127 < label < 256)
    ):
        return f"0x{label:02X}"
    return chr(label)


def _weight(weight: float) -> str:
    return f"/{round(weight, 3):g}" if round(weight, 3) else ""


def _quoted(lines: Sequence[str]) -> str:
    escaped = (
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines
    )
    return '"' + "\\n".join(escaped) + '"'
