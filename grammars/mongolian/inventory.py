"""The letters of both scripts, and the private symbols that stand between the stages.

Between the lexicon and the spelling rules a word is its lemma, its flags, its class, and one
symbol for each suffix. That level is the same for both scripts, apart from the lemma's letters.
"""

import string
from collections.abc import Iterable
from functools import reduce

from fst.build import Pattern, Stage, Symbols, one_of
from fst.build.stage import stage
from fst.runtime.far import OTHER

from .entries import SOUND_FLAGS, table

SUFFIX_ROWS = table("suffixes", "tags after gives cyrillic traditional weight")

TAGS = Symbols((tag for row in SUFFIX_ROWS for tag in row.items("tags", separator="+")), block=8)
CLASSES = Symbols(
    (f"{name}:" for row in SUFFIX_ROWS for name in (*row.items("after"), row["gives"])), block=9
)
SUFFIXES = Symbols(
    (f"{row['tags']}@{row.line}" for row in SUFFIX_ROWS if row["cyrillic"]), block=10
)
FLAGS = Symbols(SOUND_FLAGS, block=11)
# The capitals of suffixes.tsv: sounds that the spelling rules settle.
SOUNDS = Symbols("A B C D E J M N P Q R U V W Y Z", block=12)
SIGNS = Symbols("+ | quote like spell spelt listed end-listed", block=13)
MARKS = Symbols("word end", block=14)
SYMBOLS = (TAGS, CLASSES, SUFFIXES, FLAGS, SOUNDS, SIGNS, MARKS)

# The boundary before a suffix: one for verb stems, and one for all others.
JOIN, VERB_JOIN = SIGNS["+"], SIGNS["|"]
# QUOTE text LIKE word: text that is kept as it is, and takes the suffixes of a word left unwritten.
QUOTE, LIKE = SIGNS["quote"], SIGNS["like"]
# Around letters that the spelling guesser must put into the other script.
SPELL, SPELT = SIGNS["spell"], SIGNS["spelt"]
# Around an entry of a user's lexicon, which is put in at run time.
LISTED, END_LISTED = SIGNS["listed"], SIGNS["end-listed"]
# Starts an analysis or a conversion whose stem was guessed.
GUESSED = "?"

SMALL = "абвгдеёжзийклмноөпрстуүфхцчшщъыьэюя"
CAPITALS = SMALL.upper()
LATIN = string.ascii_letters + "".join(c for c in map(chr, range(0xC0, 0x17F)) if c.isalpha())
DIGITS = string.digits
QUOTABLE = SMALL + CAPITALS + LATIN + DIGITS + "-.,:/%&'’_°№$"

MVS = "\u180e"
SELECTORS = "\u180b\u180c\u180d\u180f"
TRADITIONAL = "".join(map(chr, range(0x1820, 0x1843)))
# Parts the letters of an abbreviation in traditional script.
INITIALS_DOT = "·"


def kind(name: str) -> str:
    """The symbol of a class of suffixes.tsv."""
    return CLASSES[f"{name}:"]


def flagged(names: Iterable[str]) -> str:
    return "".join(FLAGS[name] for name in names)


def letters(small: str) -> Pattern:
    """Any of these Cyrillic letters, in either case."""
    return one_of(small + small.upper())


def in_a_row(parts: Iterable[Pattern]) -> Pattern:
    return reduce(Pattern.__add__, parts)


def amid_text(change: Pattern, reserved: str) -> Stage:
    """Make the change any number of times, and copy every other symbol but the reserved ones."""
    alphabet = stage(change).alphabet | set(map(ord, reserved)) | {OTHER}
    copied = one_of(chr(label) for label in alphabet if chr(label) not in reserved)
    return Stage((copied | change).star, alphabet)
