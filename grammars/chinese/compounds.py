"""Compounds: the patterns of compounds.tsv, applied until none applies.

A compound counts as a word of its tag in further patterns (n9 as n*), except an idiom (N9).
"""

from collections.abc import Callable
from functools import cache, reduce

from fst.build import UNLISTED, Pattern, Row, Stage, delete, either, insert, text, track, weighted

from .classes import CLASSES, LABELS, labels
from .marks import (
    BLOCK,
    BREAK,
    CLOSE,
    JOIN,
    MARKS,
    OPEN,
    RESULTS,
    compound_rows,
    knowing_marks,
    rule_name,
)

# Each word or compound costs 1, so the longest compounds win, and an idiom before any other.
_IDIOM = -2.0
# A compound is named for its last step, which is rightward if it can be, and by a long pattern.
_LEFTWARD = 0.25
_PER_WORD = -0.0625

_GAP = (UNLISTED | LABELS["space"] | JOIN).star
_NOTHING = either()


def _fits(element: str, tag: str) -> bool:
    return any(
        tag.startswith(choice[:-1]) if choice.endswith("*") else tag == choice
        for choice in element.split(",")
    )


def _word(row: Row, element: str) -> Pattern:
    if not any(_fits(element, c.tag) for c in CLASSES):
        raise row.error("pattern", f"no class has a tag that fits {element!r}")
    in_idiom = row["result"] == "N9" and len(row.items("pattern")) > 1
    return labels(lambda c: _fits(element, c.tag) and (c.is_short or not in_idiom))


def _joined(parts: list[Pattern], gap: Pattern = _GAP) -> Pattern:
    return reduce(lambda left, right: left + gap + right, parts).optimize()


def _inner_results(element: str) -> list[str]:
    return [result for result in RESULTS if result.endswith("9") and _fits(element, result)]


def _phrase(row: Row, element: str, without: str = "") -> Pattern:
    compounds = (_closure(result) for result in _inner_results(element) if result != without)
    return either(_word(row, element), *compounds)


@cache
def _closure(result: str) -> Pattern:
    """All that composes to this tag: X → core | before X | X after | X between X."""
    parts: dict[tuple[bool, bool], list[Pattern]] = {}
    for row in (row for row in compound_rows() if row["result"] == result):
        elements = row.items("pattern")
        plain = [_phrase(row, element, without=result) for element in elements]
        for left in {False, result in _inner_results(elements[0])}:
            for right in {False, result in _inner_results(elements[-1])}:
                rest = plain[left : len(plain) - right]
                parts.setdefault((left, right), []).append(_joined(rest) if rest else text(""))
    core, before, after, between = (
        either(*parts.get(key, [_NOTHING])).optimize()
        for key in ((False, False), (False, True), (True, False), (True, True))
    )
    one = ((before + _GAP).star + core + (_GAP + after).star).optimize()
    return (one + (_GAP + between + _GAP + one).star).optimize()


def _made_by(row: Row, closing: str, ranked: bool) -> Pattern:
    elements = row.required("pattern").split()
    if row["result"] == "N9":
        idiom = _joined([_word(row, element) for element in elements], (_GAP | BREAK).star)
        return idiom + weighted(insert(closing), _IDIOM)
    first, last = _phrase(row, elements[0]), elements[-1]
    start = [first, *(_word(row, element) for element in elements[1:-1])]
    rank = ranked * _PER_WORD * len(elements)
    return either(
        _joined([*start, _word(row, last)]) + weighted(insert(closing), rank),
        _joined([*start, _phrase(row, last)]) + weighted(insert(closing), ranked * _LEFTWARD),
    )


def _composition(closing: Callable[[Row], str], ranked: bool) -> Stage:
    for row in compound_rows():
        if row["result"] != "N9" and len(row.items("pattern")) < 2:
            raise row.error("pattern", "only an idiom can be a single word")
        track(row, writes=closing(row))
    compound = either(*(_made_by(row, closing(row), ranked) for row in compound_rows())).optimize()
    unit = JOIN.ques + insert(OPEN) + compound | (JOIN | BLOCK).ques + labels(bool)
    between = (UNLISTED | BREAK).star
    return knowing_marks(between + (weighted(unit, 1) + between).star)


def compose_by_rule() -> Stage:
    """Bracket each compound, and close it with its tag and the number of its pattern."""
    return _composition(lambda row: MARKS[rule_name(row)], ranked=True)


def compose_by_tag() -> Stage:
    """Bracket each compound, and close it with its tag."""
    return _composition(lambda row: MARKS[row.choice("result", RESULTS)], ranked=False)


def drop_constraints() -> Stage:
    """The marks of the constraints have done their work."""
    kept = UNLISTED | labels(bool) | OPEN | CLOSE
    return knowing_marks((kept | delete(JOIN | BLOCK | BREAK)).star)
