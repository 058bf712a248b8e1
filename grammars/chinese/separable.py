"""Separable words (离合词): what may stand between the halves, and which halves belong together.

`insertions` marks any head and any tail around material that insertions.tsv allows, and `halves`
then keeps the pairs of separable.tsv. Apart, the two stay small; composed, they would multiply.
The table's characters match across the tagger's word boundaries, which are unsure around a half.
"""

import dataclasses
from functools import cache, reduce
from operator import add

import numpy as np

from fst.build import (
    UNLISTED,
    Pattern,
    Row,
    Stage,
    Symbols,
    compose,
    delete,
    either,
    insert,
    one_of,
    read_table,
    text,
    track,
    weighted,
)
from fst.build.arrays import Arrays
from fst.build.stage import stage

from .classes import CLASSES, LABELS, labels
from .marks import CLOSE, OPEN, knowing_marks
from .notation import in_any_script
from .script import forms_of
from .sources import TABLES

KINDS = ("verb-object", "verb-complement")
ROLES = (
    "aspect", "complement", "continuation", "object", "adverbial", "particle", "reduplication"
)  # fmt: skip
PARTS = Symbols(["head", "tail", *ROLES, *KINDS, "word-start", "word-end"], block=18)
"""A half or a role stands before its text, and a kind after the whole use."""

_ENTRIES = read_table(TABLES / "separable.tsv", ["lemma", "head", "tail", "kind"])
MORPHEMES = Symbols(
    sorted({row.required(half) for row in _ENTRIES for half in ("head", "tail")}), block=19
)
"""After a half, whichever script it is written in."""

# A use is found if the weights of its rows in insertions.tsv add up to less than this. No sum
# equals it, so no tie decides.
_REWARD = 4.0625
_BOUNDARY = CLOSE.ques + text(OPEN).ques


@cache
def _rows() -> list[Row]:
    return read_table(TABLES / "insertions.tsv", ["symbol", "expansion", "role", "weight"])


@cache
def _character() -> Pattern:
    mentioned = "".join([*MORPHEMES, *(row["expansion"] for row in _rows())])
    return (
        UNLISTED | one_of("".join(forms_of(c) for c in mentioned if not c.isascii()))
    ).optimize()


class _Grammar:
    """Expands the symbols of insertions.tsv for one kind of separable word."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._expanded: dict[str, Pattern | None] = {}

    def symbol(self, name: str, used_in: Row | None = None) -> Pattern:
        if name not in self._expanded:
            self._expanded[name] = None
            if rows := [row for row in _rows() if row["symbol"] == name]:
                self._expanded[name] = either(*map(self._row, rows)).optimize()
        if (expanded := self._expanded[name]) is None:
            problem = f"{name!r} has no rows, or is defined by itself"
            raise (used_in or _rows()[0]).error("expansion", problem)
        return expanded

    def _row(self, row: Row) -> Pattern:
        role = row.choice("role", ("", *ROLES))
        whole = weighted(insert(PARTS[role] if role else ""), row.number("weight"))
        for item in row.required("expansion").split():
            bare = item.rstrip("?*+")
            part = either(*(self._item(choice, row) for choice in bare.split("|")))
            whole += {"?": part.ques, "*": part.star, "+": part.plus}.get(item[-1], part)
        return whole

    def _item(self, item: str, row: Row) -> Pattern:
        if item in ("HEAD", "TAIL"):
            return self._half(item.lower(), PARTS[item.lower()])
        if item == "AGAIN":
            return self._half("head", PARTS["reduplication"])
        if item == "$":
            return insert(PARTS["word-end"])
        if item[0] == "<":
            return _BOUNDARY + _classes(item[1:-1], row) + insert(PARTS["word-start"])
        if item[0] == "[":
            return _BOUNDARY + _classes(item[1:-1], row) + _character().plus + self._item("$", row)
        if item.isascii():
            return self.symbol(item, row)
        return reduce(add, (_maybe_new_word() + in_any_script(c) for c in item), text(""))

    def _half(self, column: str, mark: str) -> Pattern:
        return _maybe_new_word() + insert(mark) + _spelled_halves(self._kind, column)


@cache
def _spelled_halves(kind: str, column: str) -> Pattern:
    found = {row[column] for row in _ENTRIES if row.choice("kind", KINDS) == kind}
    return either(*(in_any_script(h) + insert(MORPHEMES[h]) for h in sorted(found))).optimize()


def _maybe_new_word() -> Pattern:
    return (_BOUNDARY + labels(bool)).ques


def _classes(names: str, row: Row) -> Pattern:
    """Classes by their name or their use."""
    chosen = set(names.split(","))
    if unknown := chosen - {"any", *(name for c in CLASSES for name in (c.name, c.use))}:
        raise row.error("expansion", f"classes.tsv has no class or use {min(unknown)!r}")
    return labels(lambda c: chosen & {"any", c.name, c.use})


def _word_edges() -> Stage:
    """Text follows the start of a word, and none follows its end."""
    mark = PARTS.any(["head", "tail", *ROLES, *KINDS]) | MORPHEMES.any()
    boundary = CLOSE | OPEN | labels(bool)
    start = delete(PARTS["word-start"]) + mark.star + UNLISTED
    end = (delete(PARTS["word-end"]) + mark.star).plus
    return knowing_marks((UNLISTED | mark | start | end.ques + boundary).star + end.ques)


def _late_roles() -> Stage:
    """Mark a role once its word has begun, where the next character can rule it out at once."""
    boundary = CLOSE | OPEN | labels(bool)
    roles = [PARTS[role] for role in ROLES]
    moved = either(*(delete(role) + boundary.star + insert(role) + UNLISTED for role in roles))
    return knowing_marks((UNLISTED | boundary | moved).optimize().star)


def insertions() -> Stage:
    """Mark what could be a split use, and the role of each part of it."""
    uses = either(*(_Grammar(kind).symbol(kind) + insert(PARTS[kind]) for kind in KINDS))
    other = _character() | CLOSE | OPEN | labels(bool)
    return compose(
        knowing_marks((other | weighted(uses, -_REWARD)).optimize().star),
        _word_edges(),
        _late_roles(),
    )


def drop_text() -> Stage:
    """Offsets are enough to find the text again."""
    kept = CLOSE | OPEN | LABELS.any() | PARTS.any() | MORPHEMES.any()
    return stage((kept | delete(UNLISTED)).optimize().star.optimize())


def insertions_without_text() -> Stage:
    """A morpheme is written on the arc that reads its last character. All heads then lead to the
    same states, and the runtime meets few subsets that are new to it."""
    whole = compose(insertions, drop_text)
    arrays = Arrays.of(whole.fst)
    arcs = arrays.arcs
    is_late = (arcs["input"] == 0) & np.isin(arcs["output"], [*map(ord, MORPHEMES.values())])
    is_late &= ~np.isin(arrays.sources, arcs["next"][arcs["output"] != 0])
    order = np.argsort(arcs["next"], kind="stable")
    bounds = np.searchsorted(arcs["next"][order], np.arange(len(arrays.finals) + 1))
    entering = [order[bounds[state] : bounds[state + 1]] for state in arrays.sources[is_late]]
    before = np.concatenate(entering)
    joined = np.repeat(arcs[is_late], [*map(len, entering)])
    joined["input"] = arcs["input"][before]
    joined["weight"] += arcs["weight"][before]
    early = arrays.without(is_late).with_arcs(arrays.sources[before], joined)
    return dataclasses.replace(whole, fst=early.to_fst().connect().optimize())


def halves() -> Stage:
    """Keep the marks only where head and tail are those of one word."""
    partners: dict[tuple[str, str, bool], list[str]] = {}
    for row in _ENTRIES:
        head, tail, kind = row["head"], row["tail"], row.choice("kind", KINDS)
        if row["lemma"] != head + tail:
            raise row.error("lemma", f"it must be the head and the tail together, {head + tail}")
        track(row, reads=MORPHEMES[head], writes=MORPHEMES[tail])
        partners.setdefault((head, kind, True), []).append(tail)
        partners.setdefault((tail, kind, False), []).append(head)
    uses = []
    for (first, kind, is_head), seconds in partners.items():
        opening, closing = ("head", "tail") if is_head else ("tail", "head")
        start = PARTS[opening] + UNLISTED.star + MORPHEMES[first]
        between = (UNLISTED | MORPHEMES[first]).star if is_head else UNLISTED.star
        end = PARTS[closing] + UNLISTED.star + MORPHEMES.any(seconds) + UNLISTED.star
        uses.append(start + between + end + PARTS[kind])
    return stage(either(UNLISTED, *uses).optimize().star.optimize())
