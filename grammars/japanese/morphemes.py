"""The classes of morphemes that analysis tells apart, from the tables of suffixes and symbols."""

from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from fst.build import Row, read_table

from . import ipadic
from .inventory import OPEN_STATES, SIGNS, SPACES, STATE_GROUPS, TABLES
from .sounds import with_marks

_BOUND_SUFFIX_COST = -2.0  # About what IPADIC charges for an auxiliary with its connection.
_NOMINAL_RESULTS = ("noun", "quality")


@dataclass(frozen=True)
class Morpheme:
    """One label of the analyser.

    `left` and `right` are IPADIC contexts. `after` holds the states that it may follow; a stem
    may follow any. A lemma is the text without its first `skip` and last `cut` characters, plus
    `ending`. `general` names the wider class whose weights it shares.
    """

    name: str
    general: str
    role: str
    tag: str
    yields: str
    left: int
    right: int
    after: frozenset[str] = frozenset()
    joins: str = ""
    kind: str = ""
    conjugation: str = ""
    spellings: tuple[str, ...] = ()
    underlying: str = ""
    gloss: str = ""
    cost: float = 0.0
    skip: int = 0
    cut: int = 0
    ending: str = ""
    use: str = ""
    row: Row | None = field(default=None, compare=False)

    @property
    def is_open(self) -> bool:
        return self.yields in OPEN_STATES

    @property
    def is_bound(self) -> bool:
        return bool(self.after) and self.after <= set(OPEN_STATES)


class Conjugation(NamedTuple):
    """`final` stands for the `ending` of the dictionary form while the sound rules apply.

    In an inflected form, the stem takes `cut` kana beyond its fixed spelling: 書か-ない.
    """

    name: str
    ending: str
    final: str
    underlying: str
    cut: int
    state: str
    ipadic: list[str]
    example: str


@cache
def conjugations() -> dict[str, Conjugation]:
    columns = ["conjugation", "ending", "final", "underlying", "kana", "state", "ipadic", "example"]
    return {
        row["conjugation"]: Conjugation(
            row["conjugation"],
            row.required("ending"),
            with_marks(row.required("final")),
            row["underlying"],
            int(row.number("kana")),
            row.choice("state", OPEN_STATES),
            row.items("ipadic"),
            row["example"],
        )
        for row in read_table(TABLES / "conjugations.tsv", columns)
    }


@cache
def suffixes() -> list[Morpheme]:
    columns = ["underlying", "spelled", "tag", "gloss", "after", "yields", "like", "cost", "use"]
    found: dict[str, Morpheme] = {}
    for row in read_table(TABLES / "suffixes.tsv", columns, ["lemma"]):
        after, yields = _states(row), row.choice("yields", STATE_GROUPS)
        is_bound = after <= set(OPEN_STATES)
        if not is_bound and after & set(OPEN_STATES):
            raise row.error("after", "a suffix follows either open stems or whole words")
        left, right, cost = _contexts(row, required=not is_bound or yields not in OPEN_STATES)
        name = f"{row.required('tag')}:{row.required('underlying').replace(' ', '_')}"
        name += f"/{row.items('after')[0]}" if name in found else ""
        derives = yields in OPEN_STATES + _NOMINAL_RESULTS
        found[name] = Morpheme(
            name,
            general=("bound-" if is_bound else "free-") + yields,
            role="derivational" if derives else "syntactic",
            tag=row["tag"],
            yields=yields,
            left=left,
            right=right,
            after=after,
            kind="verb" if row["lemma"] else "",
            spellings=tuple(map(with_marks, row.items("spelled", separator=";")))
            or (row["underlying"],),
            underlying=row["underlying"],
            gloss=row["gloss"],
            cost=row.number("cost", _BOUND_SUFFIX_COST) if is_bound else cost + row.number("cost"),
            ending=row["lemma"],
            use=row.choice("use", ["", "analysis", "generation"]),
            row=row,
        )
    return list(found.values())


@cache
def symbols() -> list[Morpheme]:
    """A sign has a class for each kind of word before it, so that the next word sees past it."""
    found = []
    for row in read_table(
        TABLES / "symbols.tsv", ["name", "characters", "after", "yields", "like"]
    ):
        left, right, cost = _contexts(row, required=True)
        yields = row.choice("yields", STATE_GROUPS)
        found.append(
            Morpheme(
                row["name"], f"symbol-{yields}", "symbol", "PUNCT", yields, left, right,
                after=_states(row), spellings=tuple(row["characters"]), cost=cost, row=row,
            )
        )  # fmt: skip
    sign = known_exemplar("・:記号,一般")
    nominal, anything = frozenset(STATE_GROUPS["nominal"]), frozenset(STATE_GROUPS["anything"])
    for name, tag, yields, after, spellings in (
        ("sign", "SYM", "sign", anything, SIGNS),
        ("space-after-noun", "SPACE", "space", nominal, SPACES),
        ("space", "SPACE", "space", anything - nominal, SPACES),
    ):
        found.append(
            Morpheme(
                name, f"symbol-{name}", "symbol", tag, yields, sign.context, sign.context,
                after=after, spellings=tuple(spellings), cost=8.0 if name == "sign" else 0.0,
            )
        )  # fmt: skip
    return found


def known_exemplar(description: str) -> ipadic.Entry:
    entry = ipadic.exemplar(description)
    assert entry, description
    return entry


def _states(row: Row) -> frozenset[str]:
    row.required("after")
    return frozenset(
        state for name in row.items("after", STATE_GROUPS) for state in STATE_GROUPS[name]
    )


def _contexts(row: Row, required: bool) -> tuple[int, int, float]:
    """A row connects, and costs, like the IPADIC words that its `like` cell describes."""
    words = []
    for description in (row.required("like") if required else row["like"]).split():
        if not (entry := ipadic.exemplar(description)):
            raise row.error("like", f"IPADIC has no entry like {description!r}")
        words.append(entry)
    if not words:
        return 0, 0, 0.0
    joints = sum(float(ipadic.connections()[a.context, b.context]) for a, b in pairwise(words))
    return words[0].context, words[-1].context, joints + sum(word.cost for word in words)
