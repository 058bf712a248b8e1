"""The stage to look at when a check fails."""

from difflib import SequenceMatcher

from ..errors import NoOutputError
from ..runtime._native import SearchError
from ..runtime.rule import Rule
from ..runtime.trace import Snapshot, trace
from .report import Counterexample


def mismatch(rule: Rule, text: str, expected: str, wanted: str | None = None) -> Counterexample:
    """`expected` is for people; `wanted` is the output itself, where there is just one."""
    try:
        actual = rule.apply(text)
    except NoOutputError as error:
        return Counterexample(text, expected, str(error), error.stage)
    return Counterexample(text, expected, repr(actual), _blamed_stage(rule, text, wanted))


def _blamed_stage(rule: Rule, text: str, wanted: str | None) -> str | None:
    """The last stage that touched the place where the output first departs from the wanted one."""
    try:
        snapshots = [Snapshot("", text, 0), *trace(rule._plan, text)]
    except SearchError:
        return None
    if len(snapshots) <= 2:
        return None
    output = snapshots[-1].text
    changes = _changes(wanted or "", output)
    low, high = changes[0][2:] if changes else (0, len(output))
    for before, after in zip(snapshots[-2::-1], snapshots[:0:-1], strict=True):
        shift = 0
        for old_start, old_end, start, end in _changes(before.text, after.text):
            # A stage that only removed private symbols has not made the fault.
            is_tidying = start == end and min(before.text[old_start:old_end]) > "\U000fffff"
            if (
                start <= high
                and end >= low
                and not is_tidying
                and (start < high or low == high or start == end)
            ):
                shown = map(rule._plan.readable, (before.text, after.text))
                return f"{after.stage}, which turned {' into '.join(map(repr, shown))}"
            if end <= low:
                shift += (old_end - old_start) - (end - start)
        low, high = low + shift, high + shift
    return "none changed that place"


def _changes(old: str, new: str) -> list[tuple[int, int, int, int]]:
    opcodes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return [(a, b, c, d) for kind, a, b, c, d in opcodes if kind != "equal"]


def diverging_stage(rule: Rule, text: str) -> str | None:
    """The first stage after which two strings are tied for best."""
    plan = rule._plan
    for count, stage in enumerate(plan.stages if len(plan.stages) > 1 else (), 1):
        found = plan.cascade(plan.stages[:count]).decode(text, 2, False)
        if len(found) == 2 and is_tie(found[0][1], found[1][1]):
            return (
                f"{stage.name}, which gave {' and '.join(repr(plan.readable(f[0])) for f in found)}"
            )
    return None


def is_tie(first: float, second: float) -> bool:
    return abs(first - second) <= 1e-5 + 2e-7 * abs(first)
