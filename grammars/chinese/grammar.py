"""Chinese analysis: words and tags, then compounds, then separable words."""

import re
from typing import Any

from hypothesis import strategies as st

from fst.build import KEEP_BEST, KEEP_BEST_WITH_INPUT, Builder, Stage, compose, read_table
from fst.testing import Property, holds, idempotent

from .analysis import analyze
from .classes import CLASSES, LABELS, USER_USES
from .compounds import compose_by_rule, compose_by_tag, drop_constraints
from .constraints import CONSTRAINTS, tagger_breaks, tagger_verbs
from .marks import MARKS, OPEN, compound_rows, rule_name
from .notation import read_tags, write_compounds
from .script import common_characters, simplify
from .separable import KINDS, MORPHEMES, PARTS, ROLES, halves, insertions, insertions_without_text
from .sources import TABLES
from .words import classes, words
from .writing import write_analysis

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


def build() -> Builder:
    grammar = Builder(__doc__, symbols=[LABELS, MARKS, PARTS, MORPHEMES], credits=CREDITS)
    front = (simplify, words, classes, KEEP_BEST, compounds, KEEP_BEST_WITH_INPUT)
    grammar.cascade(
        "analyze",
        *(*front, insertions, halves, write_analysis),
        doc="Text to tagged words, with compounds in brackets and separated halves in braces.",
        examples={
            "那是翻译文献": "那/r 是/v7 [翻译/vn 文献/n]n9#12",
            "他們見了面": "他們/r1 {見}/v 了/u {面}/n",
        },
    )
    grammar.rule(
        "compound",
        *(read_tags, *CONSTRAINTS, compose_by_tag, drop_constraints, write_compounds),
        doc="Tagged words to the same with compounds joined.",
        examples={
            "那/r 是/v 翻译/vn 文献/n": "那/r 是/v 翻译文献/n9",
            "他/r1 正在/d 翻译/vn 文献/n4": "他/r1 正在/d 翻译/vn 文献/n4",
            "山/n 清/a 水/n 秀/a": "山清水秀/N9",
            "翻译": None,
        },
        alphabet=common_characters(),
    )
    grammar.cascade("_analysis", *front, insertions_without_text, halves)
    grammar.cascade("_simplify", simplify, examples={"畢業": "毕业", "ＡＩ": "AI"})
    grammar.data("labels", _labels())
    grammar.data("placeholders", _placeholders())
    return grammar


def properties() -> list[Property]:
    any_text = r"[他我的了不一个大吃亏洗澡翻译文献學習是在，。Aa1.% \x00😀]{0,30}|(?s:.){0,20}"
    word = "[山水翻]{1,2}/(n|n4|n9|vn|av|an|ad|a|m|m9|q|r|s|h|v|d|i)|(叫|送|用)/v|一/m|，/w"
    tagged = st.lists(st.from_regex(word, fullmatch=True), max_size=8).map(" ".join)
    return [
        holds("_analysis", "words tile the input", _words_tile, any_text),
        holds("compound", "composing never changes the characters", _same_characters, tagged),
        idempotent("compound", tagged),
    ]


def _words_tile(text: str, _labels: str) -> bool:
    found = analyze(text).words
    is_placed = all(word.text and text[word.start : word.end] == word.text for word in found)
    return is_placed and "".join(word.text for word in found) == "".join(text.split())


def _same_characters(before: str, after: str) -> bool:
    return re.sub(r"/\w+ ?", "", before) == re.sub(r"/\w+ ?", "", after)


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
