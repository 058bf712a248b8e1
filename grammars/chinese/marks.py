"""The marks that stages leave among the class labels."""

from functools import cache

from fst.build import Pattern, Row, Stage, Symbols, read_table
from fst.build.stage import stage

from .classes import LABELS
from .sources import TABLES

RESULTS = ("n9", "N9", "m9", "mq", "r9")


@cache
def compound_rows() -> list[Row]:
    return read_table(TABLES / "compounds.tsv", ["rule", "pattern", "result"])


def rule_name(row: Row) -> str:
    return f"{row.choice('result', RESULTS)}:{row.required('rule')}"


_JOINS = "I:join II:join III:join IV:join V:join"
_BLOCKS = "II:block IV:block V:block VI:block verb"
MARKS = Symbols(
    [*f"{_JOINS} {_BLOCKS} break compound".split(), *RESULTS, *map(rule_name, compound_rows())],
    block=17,
)

JOIN = MARKS.any(_JOINS)
"""Before a dual word that a constraint lets into a compound."""
BLOCK = MARKS.any(_BLOCKS)
"""Before a dual word that is a predicate, and so joins nothing."""
BREAK = MARKS["break"]
"""Between two words that no nominal compound joins."""
OPEN = MARKS["compound"]
CLOSE = MARKS.any([*RESULTS, *map(rule_name, compound_rows())])
"""After a compound: its tag, alone or with the number of its rule."""


def knowing_marks(pattern: Pattern) -> Stage:
    """A stage in which UNLISTED is text, and never a label or a mark."""
    made = stage(pattern.optimize())
    return Stage(made.fst, made.alphabet | set(map(ord, [*LABELS.values(), *MARKS.values()])))
