"""Word classes: what the tagger tells apart, and what the later stages read.

The treebank settles a word's *use* in a sentence, such as `v`, or `n+` for a noun that leads on to
the next word of a compound. The use and the word itself then settle its class.
"""

from collections.abc import Callable, Collection
from functools import cache
from typing import NamedTuple

from fst.build import Pattern, Symbols, read_table

from .script import fold
from .sources import TABLES

SUBCLASSES = ("vn", "av", "an", "ad", "v1", "v1-pivot", "v1-gei", "v2")
_TRAITS = ("", "short", "time", "idiom", "figure", "guessed", *SUBCLASSES)


class WordClass(NamedTuple):
    """A row of classes.tsv. It holds its `words`, or else any word with the trait `only`."""

    name: str
    use: str
    only: str
    tag: str
    upos: str
    words: tuple[str, ...]

    @property
    def is_short(self) -> bool:
        """Whether its words are single characters, as in a four-character idiom."""
        return self.only == "short" or self.tag in ("a1", "m1", "n3") or self.name == "ge"


CLASSES = [
    WordClass(
        row.required("class"),
        row.required("use"),
        row.choice("only", _TRAITS),
        row.required("tag"),
        row.required("upos"),
        tuple(map(fold, row.items("words"))),
    )
    for row in read_table(TABLES / "classes.tsv", ["class", "use", "only", "tag", "upos", "words"])
]
USER_USES = ("n", "np", "v", "a", "d", "m", "q", "r", "p", "c", "y")
PLACEHOLDERS = [f"user-{kind}{use}" for kind in ("", "latin-") for use in USER_USES]
"""What stands for a word of a user's dictionary, until the bigram writes its class."""
LABELS = Symbols([*(c.name for c in CLASSES), *PLACEHOLDERS], block=16)
USES = tuple(dict.fromkeys(c.use for c in CLASSES))


def labels(test: Callable[[WordClass], object]) -> Pattern:
    """The label of any class that passes the test."""
    return LABELS.any([c.name for c in CLASSES if test(c)])


@cache
def subclasses() -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for row in read_table(TABLES / "subclasses.tsv", ["word", "subclass"]):
        word = fold(row.required("word"))
        found[word] = found.get(word, frozenset()) | {row.choice("subclass", SUBCLASSES)}
    return found


@cache
def listed() -> dict[str, dict[str, int]]:
    """For each word that a class names, the number of its class by use."""
    found: dict[str, dict[str, int]] = {}
    for number, word_class in enumerate(CLASSES):
        for word in word_class.words:
            found.setdefault(word, {}).setdefault(word_class.use, number)
    return found


@cache
def open_class(use: str, traits: Collection[str] = ()) -> int:
    """The number of the first class that fits. A use without an open class takes its last one."""
    numbers = [number for number, c in enumerate(CLASSES) if c.use == use]
    fitting = (n for n in numbers if not CLASSES[n].words and CLASSES[n].only in ("", *traits))
    return next(fitting, numbers[-1])
