"""jieba's dictionary, and what it tells about a word or a character.

These *attributes* are what weights are learned for, so that they carry over to the great majority
of words, which the training text lacks.
"""

import math
from collections import Counter
from functools import cache

from fst.build import read_table
from fst.text import read_lines

from .classes import CLASSES, USES, listed, open_class, subclasses
from .script import HAN, fold
from .sources import TABLES, jieba_dictionary

LONGEST_WORD = 7
_TRAIT_OF_TAG = {"t": "time", "i": "idiom", "an": "an", "ad": "ad"}
_NEVER_BOUND = (
    "personal",
    "question",
    "demonstrative",
    "de",
    "le",
    "final-particle",
    "negation",
    "ge",
)
_ABSENT = (0, "-")
_NAME_TAGS = ("nr", "nrfg", "nrt", "ns", "nz")


@cache
def bucket(count: int) -> int:
    """Counts of about the same size share their weights."""
    return int(math.log(count + 1) * 1.2)


def roles(length: int) -> str:
    """Each character's place in a word: beginning, middle or end."""
    return "B" + "M" * (length - 2) + "E"


class Dictionary:
    def __init__(self) -> None:
        self.entries: dict[str, tuple[int, str]] = {}
        han = set(HAN)
        for line in read_lines(jieba_dictionary()):
            spelling, count, tag = line.split()
            word = fold(spelling)
            if len(word) <= LONGEST_WORD and han.issuperset(word):
                self.entries[word] = max((int(count), tag), self.entries.get(word, _ABSENT))
        self._places: Counter[str] = Counter()
        self._add_parts()
        self._readings: dict[object, list[tuple[str, int]]] = {}
        self._uses = {
            tag: (row.items("word", USES), row.items("character", USES))
            for row in read_table(TABLES / "jieba-tags.tsv", ["tags", "word", "character"])
            for tag in row.items("tags")
        }

    def _add_parts(self) -> None:
        """The treebank cuts 王世充 and 坡子街 in two, so 世充 and 坡子 are words too."""
        places = []
        for word, (_, tag) in self.entries.items():
            if len(word) > 1:
                kind = "foreign" if tag == "nrt" else "name" if tag in _NAME_TAGS else tag[0]
                places += [kind + role + c for role, c in zip(roles(len(word)), word, strict=True)]
            if len(word) > 2 and word[:-1] in self.entries:
                places.append("suffix" + word[-1])
            if len(word) == 3 and tag == "nr":
                places += ["surname" + word[0], "given" + word[1], "given" + word[2]]
        self._places.update(places)
        for word, (_, tag) in list(self.entries.items()):
            if len(word) == 3 and tag in ("nr", "nrfg") and self._places["surname" + word[0]] > 30:
                self.entries.setdefault(word[1:], (0, "nr"))
            elif 3 <= len(word) <= 5 and tag[0] == "n" and self._places["suffix" + word[-1]] > 100:
                self.entries.setdefault(word[:-1], (0, tag))

    def uses(self, word: str) -> list[str]:
        """How a word may be used, going by its tag."""
        if word not in self.entries:
            return [*listed().get(word, ())] or (["n", "np"] if word in HAN else ["w"])
        by_tag = self._uses[self.entries[word][1]][len(word) == 1]
        return [*dict.fromkeys([*listed().get(word, ()), *by_tag])]

    def class_of(self, word: str, use: str) -> int:
        if use in listed().get(word, ()):
            return listed()[word][use]
        tag = self.entries.get(word, _ABSENT)[1]
        return open_class(use, _traits(tag, len(word), subclasses().get(word), use))

    def readings(self, word: str) -> list[tuple[str, int]]:
        """Each of the word's uses, with its class."""
        is_ordinary = word in self.entries and word not in listed() and word not in subclasses()
        key = (self.entries[word][1], len(word)) if is_ordinary else word
        if key not in self._readings:
            self._readings[key] = [(use, self.class_of(word, use)) for use in self.uses(word)]
        return self._readings[key]

    def attributes(self, word: str) -> list[str]:
        count, tag = self.entries.get(word, _ABSENT)
        size = min(len(word), 5)
        found = [
            f"size{size}:{bucket(count)}",
            f"tag{size}:{tag}",
            f"tag:{tag}:{bucket(count) // 3}",
        ]
        if size == 1:
            return [
                *found,
                f"S:{word}",
                f"suffix:{bucket(self._places['suffix' + word])}",
                f"surname:{bucket(self._places['surname' + word])}",
            ]
        start, start_tag = self.entries.get(word[:-1], _ABSENT)
        rest, rest_tag = self.entries.get(word[1:], _ABSENT)
        found += [f"B:{word[0]}", f"E:{word[-1]}"]
        if size == 2:
            cohesion = bucket(10**9 * count // (start + 10) // (rest + 10))
            closed = sum(character in listed() for character in word)
            return [
                *found,
                f"closed:{closed}",
                f"cohesion:{cohesion}",
                f"parts:{start_tag}:{rest_tag}",
            ]
        halves = any(
            word[:cut] in self.entries and word[cut:] in self.entries
            for cut in range(2, len(word) - 1)
        )
        suffix = bucket(self._places["suffix" + word[-1]]) // 2
        return [
            *found,
            f"long-B:{word[0]}",
            f"long-E:{word[-1]}",
            f"splits{size}:{_compared(start, count)}{_compared(rest, count)}{halves:d}",
            f"splits:{tag}:{start > 0:d}{rest > 0:d}{halves:d}",
            f"stem:{start_tag}:{suffix}",
            f"foreign:{bucket(min([self._places.get('foreignM' + c, 0) for c in word]))}",
        ]

    def character_attributes(self, character: str, role: str, length: int) -> list[str]:
        """For a character of an unknown word."""
        count, tag = self.entries.get(character, _ABSENT)
        size = min(length, 3)
        kinds = ("foreign", "name", "v", "n")
        return [
            f"{role}:{character}",
            f"guess:{character}",
            f"guess-tag{size}{role}:{tag}",
            f"guess-count{size}{role}:{bucket(count)}",
            f"guess-given{size}:{bucket(self._places['given' + character])}",
            *(f"guess-{k}{size}{role}:{bucket(self._places[k + role + character])}" for k in kinds),
        ]

    def can_be_guessed(self, character: str) -> bool:
        """An unknown word does not swallow a pronoun, a particle or a negation."""
        return not any(
            CLASSES[n].name in _NEVER_BOUND for n in listed().get(character, {}).values()
        )

    def is_foreign(self, character: str) -> bool:
        """Whether foreign names are spelled with this character."""
        return sum(self._places["foreign" + role + character] for role in "BME") >= 2


def _compared(part: int, whole: int) -> str:
    return "-" if not part else "<" if part <= whole else ">" if part < 20 * whole else "!"


@cache
def _traits(tag: str, length: int, given: frozenset[str] | None, use: str) -> frozenset[str]:
    traits = set(given or ())
    if length == 1:
        return frozenset({"short", *traits})
    if tag == "vn" or (tag[0] == "v" and use[0] == "n"):
        traits.add("vn")
    if tag in _TRAIT_OF_TAG and (tag != "i" or length == 4):
        traits.add(_TRAIT_OF_TAG[tag])
    return frozenset(traits)


@cache
def dictionary() -> Dictionary:
    return Dictionary()
