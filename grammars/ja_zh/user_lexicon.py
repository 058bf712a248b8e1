"""A user's words and patterns: one table, in which a row is a word or else a pattern."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from fst import FileError, Grammar, Rule
from fst.tables import Row, has_header, read_table
from fst.text import read_lines

from ..japanese.cleaning import clean
from ..japanese.user_lexicon import UserClasses
from . import entries, notation
from .inventory import CATEGORIES

_WORD_WEIGHT = -1.0  # Beats any reading by the dictionary.
_STEM_WEIGHT = -3.0  # As in a user's lexicon for analysis.
_PATTERN_BONUS = 0.05  # Beats a built-in pattern that is no more specific.
# What the analyser is told that a new word is. It needs to learn no other kind.
_STEM_CLASSES = {"noun": "noun", "name": "name", "verb": "verb", "adjective": "adjective"}

Replacement = tuple[str, str, float]


class UserLexicon(NamedTuple):
    """Replacements to go in front of three stages, and how to describe each pattern."""

    stems: list[Replacement]
    words: list[Replacement]
    patterns: list[Replacement]
    descriptions: dict[str, str]

    def added_to(self, rule: Rule) -> Rule:
        stages = {"words": self.stems, "dictionary": self.words, "patterns": self.patterns}
        for stage, replacements in stages.items():
            rule = rule.extended(replacements, before=stage) if replacements else rule
        return rule


def read_user_lexicon(path: Path, encoding: str | None, grammar: Grammar) -> UserLexicon:
    marks = grammar.data("marks")
    classes = UserClasses(grammar.data("user classes"))
    lexicon = UserLexicon([], [], [], {})
    words: dict[str, str] = {}
    for row in _rows(path, encoding):
        if any(row[column] for column in notation.COLUMNS):
            _add_pattern(lexicon, row, marks)
            continue
        entry = entries.entry(row, marks)
        for spelling in (clean(spelling)[0] for spelling in entry.spellings):
            word = marks["user"] + entry.word + marks["/user"]
            words |= dict.fromkeys((spelling + marks[f"cat:{name}"] for name in CATEGORIES), word)
            analysed = _analysed(spelling, entry, grammar, marks)
            is_one_token = analysed[:-1] == spelling
            words[analysed or spelling] = word
            pos = _STEM_CLASSES.get(entry.category)
            if pos and not is_one_token and (stem := classes.stem(spelling, pos, _STEM_WEIGHT, "")):
                lexicon.stems.append((stem.written, stem.symbol, stem.cost))
    lexicon.words.extend((old, new, _WORD_WEIGHT) for old, new in words.items())
    return lexicon


def _rows(path: Path, encoding: str | None) -> list[Row]:
    """No older encoding is guessed: GBK, which holds both languages, would pass for EUC-JP."""
    lines = read_lines(path, encoding)
    for_words = [*entries.COLUMNS, *entries.OPTIONAL_COLUMNS]
    for_patterns = [*notation.COLUMNS, *notation.OPTIONAL_COLUMNS]
    required = notation.COLUMNS if has_header(lines, notation.COLUMNS) else entries.COLUMNS
    optional = [column for column in for_words + for_patterns if column not in required]
    return read_table(path, required, optional, encoding=encoding)


def _add_pattern(lexicon: UserLexicon, row: Row, marks: Mapping[str, str]) -> None:
    if row["japanese"]:
        raise row.error("japanese", "a row is a word or a pattern, not both")
    name = f"pattern:user-{len(lexicon.descriptions)}"
    if name not in marks:
        raise FileError(f"{row.path}, line {row.line}: at most {notation.MOST_ADDED} patterns")
    lexicon.descriptions[marks[name]] = notation.describe(row)
    for old, new, weight in notation.replacements(row, name, marks):
        lexicon.patterns.append((old, new, weight - _PATTERN_BONUS))


def _analysed(
    spelling: str, entry: entries.Entry, grammar: Grammar, marks: Mapping[str, str]
) -> str:
    """The word as the analyser reads it unaided, which may be in several tokens."""
    form = grammar["_lemmas"].apply(spelling).removeprefix(marks["unit"])
    if entry.category in ("verb", "adjective"):
        form = form.removesuffix(grammar.data("non-past"))
    return form
