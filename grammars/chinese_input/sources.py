"""The files that the grammar is compiled from."""

from pathlib import Path

from ..chinese import sources as chinese
from ..paths import GRAMMARS, LEXICONS, package_folder

TABLES = LEXICONS / "chinese_input"
FORMULAS = TABLES / "formulas.bnf"
SEPARABLE = chinese.TABLES / "separable.tsv"


def pypinyin_tables() -> list[Path]:
    """The readings of characters, and those of phrases."""
    return [package_folder("pypinyin") / f"{name}_dict.json" for name in ("pinyin", "phrases")]


def sources() -> list[Path]:
    return [
        GRAMMARS / "chinese_input",
        TABLES,
        GRAMMARS / "chinese" / "script.py",
        chinese.TABLES / "variants.tsv",
        SEPARABLE,
        chinese.jieba_dictionary(),
        *chinese.opencc_tables(),
        *pypinyin_tables(),
    ]
