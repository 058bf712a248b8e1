"""The private symbols between the stages, and patterns for them."""

from collections.abc import Iterable

from fst.build import Pattern, Sort, Symbols, one_of

from . import inventory
from .inventory import keys
from .notation import MOST_ADDED, pattern_rows

MARKS = Symbols(
    [
        *("[", "]", "(", ")", "unit", "unknown", "sentence", "speaker", "implied", "user", "/user"),
        *(f"@{name}" for name in inventory.PLACES),
        *(f"shift:{name}" for name in inventory.SHIFTS),
        *(f"cat:{name}" for name in inventory.CATEGORIES),
        *(f"kind:{name}" for name in inventory.KINDS),
        *(f"class:{name}" for name in inventory.classes()),
        *(f"key:{name}" for name in keys()),
        *(f"if:{name}" for name in ("any", *inventory.noun_heads(), *inventory.predicate_heads())),
        *(f"pattern:{row.line}" for row in pattern_rows()),
        "pattern:none",
        *(f"pattern:user-{number}" for number in range(MOST_ADDED)),
    ],
    block=48,
)

SHIFT = Sort(MARKS["("], MARKS[")"], [MARKS[f"shift:{s}"] for s in inventory.SHIFTS], "shift")
REORDER = Sort(MARKS["["], MARKS["]"], [MARKS[f"@{p}"] for p in inventory.PLACES], "reorder")


def marks(names: str) -> str:
    """The symbols with these names, one after the other."""
    return "".join(MARKS[name] for name in names.split())


def any_of(prefix: str, names: str | Iterable[str]) -> Pattern:
    listed = names.split() if isinstance(names, str) else names
    return one_of(MARKS[prefix + name] for name in listed)


def all_of(prefix: str) -> Pattern:
    return one_of(symbol for name, symbol in MARKS.items() if name.startswith(prefix))
