"""Chinese analysis: words and tags, then compounds, then separable words."""

from typing import Any

from fst.build import KEEP_BEST, KEEP_BEST_WITH_INPUT, Builder, Stage, compose, read_table

from .classes import CLASSES, LABELS, USER_USES
from .compounds import compose_by_rule, compose_by_tag, drop_constraints
from .constraints import CONSTRAINTS, tagger_breaks, tagger_verbs
from .marks import MARKS, OPEN, compound_rows, rule_name
from .notation import read_tags, write_compounds
from .script import common_characters, simplify
from .separable import KINDS, MORPHEMES, PARTS, ROLES, drop_text, halves, insertions
from .sources import TABLES
from .words import classes, words

CREDITS = (
    "Words, frequencies and tags: jieba (Sun Junyi; MIT)",
    "Character tables: OpenCC (Carbo Kuo and others; Apache-2.0)",
    "Weights learned from Universal Dependencies Chinese GSD (Shen, McDonald, Zeman, Qi, Yasuoka; "
    "CC BY-SA 4.0)",
    "Compound patterns and constraints after Fan, Ren, Miyanaga and Tochinai (1992); "
    "separable words after Izuha",
    "Classes, subclasses, separable words and insertions: model-written",
)


def compounds() -> Stage:
    """Constraints, then the tagger's own evidence, then the patterns."""
    return compose(*CONSTRAINTS, tagger_verbs, tagger_breaks, compose_by_rule, drop_constraints)


def insertions_without_text() -> Stage:
    return compose(insertions, drop_text)


def build() -> Builder:
    grammar = Builder(__doc__, symbols=[LABELS, MARKS, PARTS, MORPHEMES], credits=CREDITS)
    front = (simplify, words, classes, KEEP_BEST, compounds, KEEP_BEST_WITH_INPUT)
    grammar.cascade("_analysis", *front, insertions_without_text, halves)
    grammar.cascade("_simplify", simplify, examples={"畢業": "毕业", "ＡＩ": "AI"})
    grammar.data("labels", _labels())
    grammar.data("placeholders", _placeholders())
    return grammar


def _labels() -> dict[str, Any]:
    """What the symbols of `_analysis` mean."""
    return {
        "classes": {
            LABELS[c.name]: (c.tag, c.upos, c.only != "guessed" and c.use != "other")
            for c in CLASSES
            if c.use != "space"
        },
        "space": LABELS["space"],
        "opening": OPEN,
        "closings": {
            MARKS[rule_name(row)]: (row["result"], int(row.number("rule")))
            for row in compound_rows()
        },
        "parts": {PARTS[name]: name for name in ("head", "tail", *ROLES)},
        "morphemes": {symbol: morpheme for morpheme, symbol in MORPHEMES.items()},
        "kinds": {PARTS[kind]: kind for kind in KINDS},
    }


def _placeholders() -> dict[str, tuple[str, str]]:
    """For each tag of a user's dictionary, what stands for a Chinese word and for a Latin one."""
    uses = {
        tag: row.choice("user", USER_USES)
        for row in read_table(TABLES / "jieba-tags.tsv", ["tags", "user"])
        for tag in row.items("tags")
    }
    return {tag: (LABELS[f"user-{u}"], LABELS[f"user-latin-{u}"]) for tag, u in uses.items()}
