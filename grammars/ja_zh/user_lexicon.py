"""A user's words and patterns: one table, in which a row is a word or else a pattern."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from fst import FileError, Grammar, Rule
from fst.tables import Row, has_header, table_rows
from fst.text import read_lines

from ..japanese.cleaning import clean
from ..japanese.user_lexicon import UserClasses
from . import entries, notation
from .inventory import CATEGORIES, UNLIKE_NOUNS

_WORD_WEIGHT = -1.0  # Beats any reading by the dictionary.
_STEM_WEIGHT = -3.0  # As in a user's lexicon for analysis.
_PATTERN_BONUS = 0.05  # Beats a built-in pattern that is no more specific.
# What the analyser is told that a new word is. It needs to learn no other kind.
_STEM_CLASSES = {"noun": "noun", "name": "name", "verb": "verb", "adjective": "adjective"}

Replacement = tuple[str, str, float]


class UserLexicon(NamedTuple):
    """Replacements to go in front of four stages, and how to describe each pattern."""

    stems: list[Replacement]
    words: list[Replacement]
    words_with_senses: list[Replacement]
    noun_patterns: list[Replacement]
    clause_patterns: list[Replacement]
    descriptions: dict[str, str]

    def added_to(self, rule: Rule, all_senses: bool = False) -> Rule:
        stages = {"words": self.stems}
        stages |= (
            {"all_senses": self.words_with_senses} if all_senses else {"dictionary": self.words}
        )
        stages |= {"noun_patterns": self.noun_patterns, "clause_patterns": self.clause_patterns}
        for stage, replacements in stages.items():
            rule = rule.extended(replacements, before=stage) if replacements else rule
        return rule


def read_user_lexicon(path: Path, encoding: str | None, grammar: Grammar) -> UserLexicon:
    marks = grammar.data("marks")
    classes = UserClasses(grammar.data("user classes"))
    lexicon = UserLexicon([], [], [], [], [], {})
    words: dict[str, entries.Entry] = {}
    for row in _rows(path, encoding):
        if any(row[column] for column in notation.COLUMNS):
            _add_pattern(lexicon, row, marks)
            continue
        entry = entries.entry(row, marks)
        for spelling in (clean(spelling)[0] for spelling in entry.spellings):
            words |= dict.fromkeys((spelling + marks[f"cat:{name}"] for name in CATEGORIES), entry)
            analysed = _analysed(spelling, entry, grammar, marks)
            is_one_token = analysed[:-1] == spelling
            words[analysed or spelling] = entry
            pos = _STEM_CLASSES.get(entry.category)
            if pos and not is_one_token and (stem := classes.stem(spelling, pos, _STEM_WEIGHT, "")):
                lexicon.stems.append((stem.written, stem.symbol, stem.cost))
    for old, entry in words.items():
        first, every = (
            marks["user"] + w + marks["/user"] for w in (entry.word, entry.senses or entry.word)
        )
        lexicon.words.append((old, first, _WORD_WEIGHT))
        lexicon.words_with_senses.append((old, every, _WORD_WEIGHT))
    return lexicon


def _rows(path: Path, encoding: str | None) -> list[Row]:
    """No older encoding is guessed: GBK, which holds both languages, would pass for EUC-JP."""
    lines = read_lines(path, encoding)
    for_words = [*entries.COLUMNS, *entries.OPTIONAL_COLUMNS]
    for_patterns = [*notation.COLUMNS, *notation.OPTIONAL_COLUMNS]
    required = notation.COLUMNS if has_header(lines, notation.COLUMNS) else entries.COLUMNS
    optional = [column for column in for_words + for_patterns if column not in required]
    return table_rows(path, lines, required, optional)


def _add_pattern(lexicon: UserLexicon, row: Row, marks: Mapping[str, str]) -> None:
    if row["japanese"]:
        raise row.error("japanese", "a row is a word or a pattern, not both")
    name = f"pattern:user-{len(lexicon.descriptions)}"
    if name not in marks:
        raise FileError(f"{row.path}, line {row.line}: at most {notation.MOST_ADDED} patterns")
    lexicon.descriptions[marks[name]] = notation.describe(row)
    written = marks[name] + notation.structure(row, marks)
    for of_nouns, patterns in ((True, lexicon.noun_patterns), (False, lexicon.clause_patterns)):
        found = notation.replacements(row, written, marks, of_nouns)
        patterns.extend((old, new, weight - _PATTERN_BONUS) for old, new, weight in found)


def _analysed(
    spelling: str, entry: entries.Entry, grammar: Grammar, marks: Mapping[str, str]
) -> str:
    """The word as the analyser reads it unaided, which may be in several tokens."""
    form = grammar["_lemmas"].apply(spelling).removeprefix(marks["unit"])
    form = form.lstrip("".join(marks[f"kind:{kind}"] for kind in UNLIKE_NOUNS.values()))
    if entry.category in ("verb", "adjective"):
        form = form.removesuffix(grammar.data("non-past"))
    return form
