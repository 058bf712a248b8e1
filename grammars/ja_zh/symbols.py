"""The private symbols between the stages, and patterns for them."""

from collections.abc import Iterable

from fst.build import Pattern, Sort, Symbols, insert, one_of

from . import inventory
from .inventory import conditions, keys, keys_with
from .notation import MOST_ADDED, pattern_rows

# The stages that search write one symbol for each of these, and `structures` spells it out.
ABBREVIATIONS = {
    "phrase": "( shift:open [ shift:stay",
    "/phrase": "] )",
    "clause": "( shift:stay [",
    "signs": "@end ( shift:stay",
    "cut": "] [",
}
MARKS = Symbols(
    [
        *("[", "]", "(", ")", "unit", "unknown", "sentence", "implied", "user", "/user"),
        *("senses", "or", "/senses", "quotation", "apart"),
        *ABBREVIATIONS,
        *(f"cat:{name}" for name in inventory.CATEGORIES),
        *(f"kind:{name}" for name in inventory.KINDS),
        *(f"start:{name}" for name in inventory.STARTS),
        *(f"end:{name}" for name in inventory.ENDS),
        *(f"shift:{name}" for name in inventory.SHIFTS),
        *(f"@{name}" for name in inventory.PLACES),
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


def put(names: str) -> Pattern:
    return insert(marks(names))


def key(names: str) -> Pattern:
    return any_of("key:", names)


def role(*roles: str) -> Pattern:
    """Any key word with one of these roles."""
    return any_of("key:", keys_with(*roles))


def kind(names: str) -> Pattern:
    return any_of("kind:", names)


def end(names: str) -> Pattern:
    return any_of("end:", names)


def classed(names: str) -> Pattern:
    """Any class that is one of these, or lies in one of these groups."""
    return any_of("class:", (member for name in names.split() for member in conditions()[name]))
