"""Finding and analysing the words of a line. Inflection and conversion build on that."""

from functools import cached_property, lru_cache
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING

import fst
from fst import Output, Rule
from fst.errors import suggest

from . import words
from .results import Analysis, Conversion, Generation, Reading, Word

if TYPE_CHECKING:
    from .inflector import Inflector
    from .transcriber import Transcriber
    from .user_lexicon import UserLexicon

SCRIPTS = ("cyrillic", "traditional", "latin")
MOST_READINGS = 10
# No Mongolian word is this long, and guessing at one takes long.
LONGEST_WORD = 80

GUESSED = "?"
REMEMBERED_WORDS = 100_000
# What it costs to take a word's capitals as meaningless.
_RECASED = 0.5
# A listed reading that costs less than this, and 1 for each letter, is taken without guessing.
_CHEAPEST_GUESS = 11.0


# A word's start and end, and the word in the script that the rules read.
_Token = tuple[int, int, str]
# A named tuple's own constructor takes twice as long.
_new = tuple.__new__


class Morphology:
    """The Mongolian grammar, with a user's stems if there are any."""

    def __init__(self, lexicon: Path | None = None, encoding: str | None = None) -> None:
        self.grammar = fst.load("mongolian")
        self._lexicon: UserLexicon | None = None
        if lexicon is not None:
            from . import user_lexicon

            self._lexicon = user_lexicon.UserLexicon(
                lexicon, self.grammar.data("symbols"), encoding
            )
        self.readings = lru_cache(REMEMBERED_WORDS)(self._find_readings)

    def generate(
        self, text: str, script: str | None = None, nbest: int = 1, narrow_space: bool = False
    ) -> Generation:
        return self._inflector.generate(text, script, nbest, narrow_space)

    def from_unimorph(self, line: str) -> str:
        return self._inflector.from_unimorph(line)

    def analyze(self, text: str) -> Analysis:
        readings = self.readings
        found = [_new(Word, (text[a:b], a, b, readings(word))) for a, b, word in self.tokens(text)]
        return Analysis(text, found)

    def convert(
        self,
        text: str,
        to: str,
        source: str | None = None,
        nbest: int = 1,
        narrow_space: bool = False,
    ) -> Conversion:
        return self._transcriber.convert(text, to, source, nbest, narrow_space)

    def rule(self, name: str, word: str) -> Rule:
        """The rule, with those of the user's entries that bear on the word."""
        rule = self.grammar[name]
        return self._lexicon.extend(rule, word) if self._lexicon else rule

    def tokens(self, text: str, romanised: bool = False) -> list[_Token]:
        """The words. A traditional suffix that stands behind a space is joined to its word."""
        if romanised:
            found = [
                (*match.span(), outputs[0].text)
                for match in words.ROMANISED_WORD.finditer(text)
                if (outputs := self.grammar["deromanise"].nbest(match[0].lower(), 1))
            ]
        else:
            found = [(*match.span(), match[0]) for match in words.WORD.finditer(text)]
            if not words.has_traditional(text):
                return found
        joined: list[_Token] = []
        for start, end, word in found:
            first = words.without_selectors(words.cleaned(word)).partition(words.MVS)[0]
            if joined and first in self._particles and text[joined[-1][1] : start] == " ":
                whole = f"{joined[-1][2]} {word}"
                if self.readings(whole):
                    start, word = joined.pop()[0], whole
            joined.append((start, end, word))
        return joined

    def search(self, name: str, typed: str, n: int) -> list[Output]:
        """The best outputs for any spelling of the word. A guess keeps the capitals as typed."""
        word = words.without_selectors(words.cleaned(typed))
        if len(word) > LONGEST_WORD:
            return []
        if self._lexicon or not word.islower():
            listed = self._listed(name, word, n)
        else:
            listed = self.grammar[f"_{name}_listed"].nbest(word, n)
        if listed and listed[0].weight <= _CHEAPEST_GUESS + len(word):
            return listed
        guessable = word if word.istitle() or "-" in word else word.lower()
        guessed = self.grammar[f"_{name}_unlisted"].nbest(guessable, n)
        return _ranked(dict(guessed) | dict(listed), n) if listed else guessed

    def _listed(self, name: str, word: str, n: int) -> list[Output]:
        best: dict[str, float] = {}
        for spelling in words.spellings(word):
            extended = self._lexicon and self._lexicon.has_entries(spelling)
            rule = self.rule(name, spelling) if extended else self.grammar[f"_{name}_listed"]
            for text, weight in rule.nbest(spelling, n):
                if spelling != word:
                    if text.startswith(GUESSED) and "-" not in word:
                        continue
                    weight += _RECASED
                best[text] = min(weight, best.get(text, weight))
        return _ranked(best, n)

    def _find_readings(self, typed: str) -> tuple[Reading, ...]:
        """Guesses are offered only where one is better than any known reading."""
        readings: list[Reading] = []
        for text, _ in self.search("analyze", typed, MOST_READINGS):
            known = not text.startswith(GUESSED)
            if known or not (readings and readings[0].known):
                lemma, *tags = text.removeprefix(GUESSED).split("+")
                readings.append(_new(Reading, (lemma, tuple(tags), known)))
        return tuple(readings)

    def finish(self, word: str, script: str, narrow_space: bool) -> str:
        """A rule's output as it is printed: romanised, or with its suffixes' older space."""
        if script == "latin":
            return self.grammar["romanise"].apply(word)
        return self.grammar["narrow_space"].apply(word) if narrow_space else word

    def is_romanised(self, text: str) -> bool:
        """Latin text is foreign, unless it all reads as romanisation and looks Mongolian."""
        if words.has_cyrillic(text) or words.has_traditional(text):
            return False
        latin = words.ROMANISED_WORD.findall(text)
        tokens = self.tokens(text, romanised=True)
        if not tokens or any(word.isupper() for word in latin):
            return False
        if not all(self.grammar["deromanise"].nbest(word.lower(), 1) for word in latin):
            return False
        known = sum(r.known for *_, word in tokens for r in self.readings(word)[:1])
        return 2 * known > len(tokens) or bool(words.has_scholarly_letter(text))

    @cached_property
    def _particles(self) -> frozenset[str]:
        return frozenset(self.grammar.data("particles"))

    # These two are imported late, so that analysis starts without them.
    @cached_property
    def _inflector(self) -> "Inflector":
        from .inflector import Inflector

        return Inflector(self)

    @cached_property
    def _transcriber(self) -> "Transcriber":
        from .transcriber import Transcriber

        return Transcriber(self)


def _ranked(weights: dict[str, float], n: int) -> list[Output]:
    return sorted(map(Output._make, weights.items()), key=itemgetter(1))[:n]


def checked_script(script: str) -> str:
    if script not in SCRIPTS:
        raise ValueError(f"no script {script!r}; {suggest(script, SCRIPTS)}")
    return script
