"""Words that the dictionary lacks: characters are converted, and katakana is spelled by sound."""

from collections.abc import Set
from functools import cache

import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    delete,
    either,
    insert,
    mapping,
    one_of,
    read_table,
    replace,
    text,
    weighted,
)
from fst.build.patterns import pattern
from fst.text import read_lines

from ..chinese.script import fold, folding
from ..japanese.inventory import DIGITS, HIRAGANA, KATAKANA, LETTERS, SPACES
from .inventory import classes
from .sources import TABLES, japanese_characters
from .symbols import MARKS, all_of, any_of, marks, put

_UNKNOWN_COST = 3.0
_PLAIN_COST = 1.2
_KANA_COST = 0.35  # So that a listed word of five kana or more is found inside an unknown one.
_PART_COST = 0.6
_SYLLABLE_COST = 0.001  # So that the longest syllable is read.
# The class that a word gets from the analyser's categories.
_NOUN_GUESSES = {"unlisted": "noun number suffix prefix", "name": "name"}
_OTHER_GUESSES = {"action": "verb", "quality": "adjective", "adverb": "other"}
_FINAL = "$"  # In katakana.tsv, the end of the word.
_INITIAL = "^"
_STARTS_NO_WORD = "ーッンァィゥェォャュョ"


@cache
def conversion() -> dict[str, str]:
    """From a Japanese character through its traditional form to the simplified one."""
    cells = (line.split() for line in read_lines(japanese_characters()) if line[1:2] == "\t")
    traditional = {old: min([*new, old], key=_is_rare) for old, *new in cells}
    changed = {old: fold(traditional.get(old, old)) for old in [*traditional, *map(chr, folding())]}
    return {old: new for old, new in changed.items() if new != old}


def _is_rare(character: str) -> bool:
    return not fold(character).encode("gb2312", "ignore")


@cache
def _syllables() -> dict[str, str]:
    rows = read_table(TABLES / "katakana.tsv", ["kana", "chinese"])
    return {row.required("kana"): row["chinese"] for row in rows}


def fallback_letters() -> set[str]:
    """The characters that this module mentions."""
    tables = (conversion(), _syllables())
    spelled = "".join(old + new for table in tables for old, new in table.items())
    return set(spelled + HIRAGANA + LETTERS + DIGITS + SPACES + ".,'’&-/:_@")


def unknown_words(letters: Set[str]) -> pynini.Fst:
    """`letters` are all that the stage mentions, since UNLISTED does not stand for them."""
    others = letters - {kana for kana in _syllables() if len(kana) == 1}
    letter = either(_converted("".join(others)), _sounds(), UNLISTED).optimize()
    # Kana after a verb's or an adjective's last character only spell its ending.
    character = pattern(_converted("".join(others - {*HIRAGANA})) | UNLISTED)
    ending = character + weighted(delete(one_of(HIRAGANA)), -_SYLLABLE_COST).plus
    noun_end = either(
        *(
            delete(any_of("cat:", categories)) + put(f"unknown class:{name}")
            for name, categories in _NOUN_GUESSES.items()
        )
    )
    part_end = weighted(put("unknown class:unlisted"), _PART_COST)
    name = _sounds(initial=True).ques + _sounds().star + _sounds(final=True).ques
    name = (one_of(KATAKANA).star - _no_word()) @ name
    guesses = [
        put("kind:noun") + letter.star + noun_end,
        put("kind:noun") + weighted(name, -0.01) + (noun_end | part_end),
        *(
            text(MARKS[f"kind:{classes()[guess]['kind']}"])
            + letter.star
            + ending.ques
            + replace(any_of("cat:", category), marks(f"unknown class:{guess}"))
            for guess, category in _OTHER_GUESSES.items()
        ),
    ]
    sign = MARKS["kind:sign"] + (one_of(letters) | UNLISTED).star + delete(MARKS["cat:sign"])
    space = delete(MARKS["kind:sign"] + one_of(SPACES).star + MARKS["cat:sign"])
    words = weighted(either(*guesses), _UNKNOWN_COST) | weighted(_latin() | sign, _PLAIN_COST)
    return pynini.optimize(words | weighted(space, _PLAIN_COST - 0.1))


def _no_word() -> Pattern:
    """No word starts with ー or ン, and one kana alone is none."""
    return one_of(_STARTS_NO_WORD) + one_of(KATAKANA).star | one_of(KATAKANA).ques


def _sounds(initial: bool = False, final: bool = False) -> Pattern:
    """A syllable of katakana.tsv, which may have a spelling of its own at either end of a word."""
    edged = [
        (kana.strip(_INITIAL + _FINAL), chinese)
        for kana, chinese in _syllables().items()
        if (kana.startswith(_INITIAL), kana.endswith(_FINAL)) == (initial, final)
    ]
    cost = -_SYLLABLE_COST if initial or final else _SYLLABLE_COST
    return mapping((kana, chinese, cost + _KANA_COST * len(kana)) for kana, chinese in edged)


def _converted(characters: str) -> Pattern:
    return pattern(mapping((c, conversion().get(c, c)) for c in characters).optimize())


def _latin() -> Pattern:
    """Latin text is kept, with the spaces and signs inside it."""
    letter = _converted(LETTERS)
    either_sort = _converted(LETTERS + DIGITS)
    gap = delete(all_of("cat:") + text(MARKS["unit"]).ques + text(MARKS["kind:sign"]).ques).ques
    further = gap + (one_of(" .,'’&-/:_@") + gap).star + either_sort
    end = delete(all_of("cat:")) + insert(MARKS["class:name"])
    return insert(MARKS["kind:noun"]) + letter + further.star + end
