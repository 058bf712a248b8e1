"""How words are pronounced: pypinyin's readings, weighed by how often each is used."""

import json
import math
import unicodedata
from collections import Counter, defaultdict
from functools import cache

from fst.build import read_table

from .frequencies import jieba_words
from .sources import TABLES, pypinyin_tables

Reading = tuple[str, ...]

_TONE_MARKS = "\u0304\u0301\u030c\u0300"
_UNATTESTED = 7.0
# In a word that pypinyin does not list, a character may take another reading up to this cost.
_PLAUSIBLE = 3.0
_GUESSED = 1.0


@cache
def numbered(marked: str) -> str:
    """lǜ → lv4, de → de5."""
    letters = unicodedata.normalize("NFD", marked).replace("u\u0308", "v")
    tone = next((n for n, mark in enumerate(_TONE_MARKS, 1) if mark in letters), 5)
    return "".join(letter for letter in letters if letter.isascii()) + str(tone)


class Readings:
    def __init__(self) -> None:
        characters, phrases = (json.loads(path.read_bytes()) for path in pypinyin_tables())
        listed = {
            chr(int(code)): [s for s in map(numbered, marked.split(",")) if set(s) & set("aeiouv")]
            for code, marked in characters.items()
            if 0x4E00 <= int(code) < 0xA000
        }
        self._phrases: dict[str, Reading] = {}
        uses: dict[str, Counter[str]] = defaultdict(Counter)
        for phrase, marked in phrases.items():
            reading = tuple(numbered(choices[0]) for choices in marked)
            if len(reading) == len(phrase) and all(set(s) & set("aeiouv") for s in reading):
                self._phrases[phrase] = reading
                for character, syllable in zip(phrase, reading, strict=True):
                    uses[character][syllable[:-1]] += jieba_words().get(phrase, (1,))[0]
        self.characters = {c: _weighed(found, uses[c]) for c, found in listed.items() if found}
        self._in_words = dict(self.characters)
        self._written = _written()
        for word, weights in self._written.items():
            if len(word) == 1:
                self.characters[word] = {reading[0]: cost for reading, cost in weights.items()}
                self._in_words.setdefault(word, self.characters[word])
        self._usual = {c: next(iter(weights)) for c, weights in self._in_words.items()}
        self._others = {c: self._other_sounds(c) for c in self._in_words}
        whole = [*self._phrases.values(), *(r for rs in self._written.values() for r in rs)]
        tables = (*self.characters.values(), *self._in_words.values(), *whole)
        self.syllables = sorted({syllable for table in tables for syllable in table})

    def can_read(self, word: str) -> bool:
        return all(character in self._usual for character in word)

    def of(self, word: str) -> dict[Reading, float]:
        """Each reading with its cost, the usual one first."""
        if word in self._written:
            return self._written[word]
        if len(word) == 1:
            return {(syllable,): cost for syllable, cost in self.characters[word].items()}
        plain = tuple([self._usual[character] for character in word])
        reading = self._from_phrases(word, plain)
        found = {reading: 0.0}
        if reading != plain:
            # People also type the tone that a character has alone: yi1ge4 for yí gè.
            pairs = zip(reading, plain, strict=True)
            found.setdefault(tuple(p if p[:-1] == s[:-1] else s for s, p in pairs), 0.0)
            found.setdefault(plain, _PLAUSIBLE)
        if word not in self._phrases:
            for place, character in enumerate(word):
                for syllable, cost in self._others[character]:
                    found.setdefault((*reading[:place], syllable, *reading[place + 1 :]), cost)
        return found

    def _other_sounds(self, character: str) -> list[tuple[str, float]]:
        costs = self._in_words[character] | self.characters[character]
        usual = self._usual[character][:-1]
        return [(s, c + _GUESSED) for s, c in costs.items() if c < _PLAUSIBLE and s[:-1] != usual]

    def _from_phrases(self, word: str, plain: Reading) -> Reading:
        """By the longest listed phrases in it."""
        reading: Reading = ()
        while (start := len(reading)) < len(word) - 1:
            for end in range(len(word), start + 1, -1):
                if part := self._phrases.get(word[start:end]):
                    break
            reading += part or (plain[start],)
        return reading + plain[len(reading) :]


def _weighed(syllables: list[str], uses: Counter[str]) -> dict[str, float]:
    """The first reading is free. Another costs by its share of the phrases with the character."""
    costs: dict[str, float] = {}
    for place, syllable in enumerate(syllables):
        if syllable[:-1] == syllables[0][:-1]:
            cost = 0.5 * bool(place)
        elif count := uses[syllable[:-1]]:
            cost = min(0.7 + math.log(uses.total() / count), _UNATTESTED)
        elif uses:
            continue  # An obsolete reading.
        else:
            cost = _PLAUSIBLE
        costs.setdefault(syllable, cost)
    return costs


def _written() -> dict[str, dict[Reading, float]]:
    found: dict[str, dict[Reading, float]] = {}
    for row in read_table(TABLES / "readings.tsv", ["word", "reading", "weight"]):
        reading = tuple(row.items("reading"))
        if len(reading) != len(row.required("word")) or any(s[-1] not in "12345" for s in reading):
            raise row.error("reading", "give a syllable and its tone for each character")
        found.setdefault(row["word"], {})[reading] = row.number("weight")
    return found


@cache
def readings() -> Readings:
    return Readings()
