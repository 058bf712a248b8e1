"""Rows of the dictionary as the words that it writes: a kind, Chinese text and a class."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from fst.tables import Row, read_table

from .inventory import classes, of_kind
from .sources import SEPARABLE

COLUMNS = ["japanese", "chinese"]
OPTIONAL_COLUMNS = ["pos", "class", "classifier", "governs", "spellings"]

# For each part of speech: the class of a row that names none, and the analyser's category.
PARTS_OF_SPEECH = {
    "noun": ("thing", "noun"),
    "pronoun": ("pronoun", "noun"),
    "name": ("name", "name"),
    "prefix": ("unlisted", "prefix"),
    "suffix": ("unlisted", "suffix"),
    "verb": ("action", "verb"),
    "adjective": ("quality", "adjective"),
    "na-adjective": ("quality", "adjective"),
    "adverb": ("adverb", "other"),
    "adnominal": ("adnominal", "other"),
    "conjunction": ("conjunction", "other"),
    "interjection": ("conjunction", "other"),
    "phrase": ("conjunction", "other"),
    "sign": ("thing", "sign"),
}
_UNTRANSLATED = "-"
_COMMON_CLASSIFIER = "个"


class Entry(NamedTuple):
    spellings: list[str]
    pos: str
    word: str
    senses: str = ""
    """The word with all its senses, if it has several."""

    @property
    def category(self) -> str:
        return PARTS_OF_SPEECH[self.pos][1]


def entry(row: Row, marks: Mapping[str, str]) -> Entry:
    """The first of a row's senses is its translation."""
    pos = row.choice("pos", PARTS_OF_SPEECH) if row["pos"] else "noun"
    spellings = [row.required("japanese"), *row.items("spellings", separator=";")]
    chinese, *later = (sense.strip() for sense in row.required("chinese").split(";"))
    chinese = "" if chinese == _UNTRANSLATED else chinese
    if not chinese and not row["class"]:
        return Entry(spellings, pos, "")
    features = row.items("governs", _features())
    name = row.choice("class", _word_classes()) if row["class"] else PARTS_OF_SPEECH[pos][0]
    if name == "quality" and len(chinese) == 1:
        name = "short"
    kind = marks[f"kind:{classes()[name]['kind']}"]
    labels = "".join(marks[f"class:{label}"] for label in (*features, name))
    placed = _placed(chinese, name, row["classifier"], marks)
    # With an object of its own, a separable verb stays whole: 出席婚礼.
    word = kind + (placed.replace(marks["@tail"], "") if "に=OBJ" in features else placed) + labels
    others = "".join(marks["or"] + sense for sense in later if sense not in ("", _UNTRANSLATED))
    # The halves of a separable verb go to different places, so they have no one alternative.
    if not others or marks["@tail"] in word:
        return Entry(spellings, pos, word)
    choice = marks["senses"] + chinese + others + marks["/senses"]
    return Entry(
        spellings, pos, word, kind + _placed(choice, name, row["classifier"], marks) + labels
    )


@cache
def _features() -> set[str]:
    return set(of_kind("feature"))


@cache
def _word_classes() -> set[str]:
    return classes().keys() - _features()


def _placed(chinese: str, name: str, classifier: str, marks: Mapping[str, str]) -> str:
    """The text, with the parts of it that belong in another place."""
    kind, head = classes()[name]["kind"], marks["@head"]
    if name == "demonstrative":
        classifier = classifier or _COMMON_CLASSIFIER
        return marks["@demonstrative"] + chinese + marks["@default"] + classifier + head
    if kind == "adnominal":
        return marks["@bare"] + chinese
    if kind in ("noun", "time") and classifier:
        return marks["@classifier"] + classifier + head + chinese
    if kind == "verb" and chinese in _separable():
        return marks["@tail"].join(_separable()[chinese])
    return chinese


@cache
def _separable() -> dict[str, tuple[str, str]]:
    rows = read_table(SEPARABLE, ["lemma", "head", "tail", "kind"])
    return {r["lemma"]: (r["head"], r["tail"]) for r in rows if r["kind"] == "verb-object"}
