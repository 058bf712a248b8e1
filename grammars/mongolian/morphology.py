"""Running the compiled rules on lines of text."""

import heapq
import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING

import fst
from fst import NoOutputError, Output, Rule
from fst.errors import suggest

from . import words
from .results import Analysis, Conversion, Generation, Reading, Unit, Word

if TYPE_CHECKING:
    from .user_lexicon import UserLexicon

SCRIPTS = ("cyrillic", "traditional", "latin")
MOST_READINGS = 10
# No Mongolian word is this long, and guessing at one takes long.
LONGEST_WORD = 80

_GUESSED = "?"
_REMEMBERED_WORDS = 100_000
# What it costs to take a word's capitals as meaningless.
_RECASED = 0.5
# A listed reading that costs less than this, and 1 for each letter, is taken without guessing.
_CHEAPEST_GUESS = 11.0
# The first letter of a sentence that has an end.
_SENTENCE_START = re.compile(r"([^\W_])((?:[^.!?…]|(?<=\d)\.(?=\d))*+)([.!?…]?)")


# A word's start and end, and the word in the script that the rules read.
_Token = tuple[int, int, str]
# A named tuple's own constructor takes twice as long.
_new = tuple.__new__


class Morphology:
    """The Mongolian grammar, with a user's stems if there are any."""

    def __init__(self, lexicon: Path | None = None, encoding: str | None = None) -> None:
        self._grammar = fst.load("mongolian")
        self._lexicon: UserLexicon | None = None
        if lexicon is not None:
            from . import user_lexicon

            self._lexicon = user_lexicon.UserLexicon(
                lexicon, self._grammar.data("symbols"), encoding
            )
        self.readings = lru_cache(_REMEMBERED_WORDS)(self._find_readings)
        self._converted = lru_cache(_REMEMBERED_WORDS)(self._convert_word)

    def generate(
        self, text: str, script: str | None = None, nbest: int = 1, narrow_space: bool = False
    ) -> Generation:
        typed, plus, tags = text.strip().partition("+")
        lemma = words.cleaned(typed.strip())
        source = "traditional" if words.has_traditional(lemma) else "cyrillic"
        if self._is_romanised(lemma):
            source, lemma = "latin", self._grammar["deromanise"].apply(lemma)
        target = _checked(script or source)
        if (source == "cyrillic") == (target == "cyrillic"):
            name = "generate"
        else:
            name = "generate_cyrillic" if target == "cyrillic" else "generate_traditional"
        # Capitals and selectors are dropped only if that makes the lemma a known one.
        listed = self._listed_spelling(lemma) if not words.is_plain(lemma) else lemma
        outputs = self._rule(name, listed).outputs(listed + plus + tags.upper(), nbest)
        if target == "cyrillic" and lemma.istitle():
            outputs = [Output(text[:1].upper() + text[1:], weight) for text, weight in outputs]
        finished = [Output(self._finish(o.text, target, narrow_space), o.weight) for o in outputs]
        return Generation(text, finished)

    def from_unimorph(self, line: str) -> str:
        """`lemma<TAB>N;GEN;PL` as `lemma+PL+GEN`."""
        lemma, *cells = line.split("\t")
        if not cells:
            raise NoOutputError("expected a lemma, a tab and features, such as N;GEN;SG")
        left = {feature.strip().upper() for feature in cells[-1].split(";")} - {""}
        if "N" in left:
            lemma = self._noun_of(lemma.strip())
        for features, tag in self._unimorph:
            if left.issuperset(features):
                left.difference_update(features)
                lemma += f"+{tag}" if tag else ""
        if left:
            known = {feature for features, _ in self._unimorph for feature in features}
            feature = min(left)
            raise NoOutputError(
                f"no tag for the feature {feature}; {suggest(feature, sorted(known))}"
            )
        return lemma

    def _noun_of(self, word: str) -> str:
        """Reinflection: a word that is only a form of a listed noun stands for that noun."""
        if word in self._nouns or not word.islower():
            return word
        inflections = {tag for _, tag in self._unimorph}
        for lemma, tags, _ in self.readings(word):
            is_inflected = lemma in self._nouns and inflections.issuperset(tags)
            if is_inflected and self._grammar["generate"].apply("+".join((lemma, *tags))) == word:
                return lemma
        return word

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
        _checked(to)
        romanised = _checked(source) == "latin" if source else self._is_romanised(text)
        marks = self._punctuation[to]
        pieces: list[Sequence[Output]] = []
        units, done = [], 0
        for start, end, word in self.tokens(text, romanised):
            choices, known = self._converted(word, to, nbest, narrow_space)
            pieces += [[Output(text[done:start].translate(marks), 0)], choices]
            units.append(Unit(text[start:end], start, end, choices[0].text, known))
            done = end
        pieces.append([Output(text[done:].translate(marks), 0)])
        outputs = _best_joined(pieces, nbest)
        if to == "cyrillic" and (romanised or words.has_traditional(text)):
            outputs = [Output(_SENTENCE_START.sub(_capital, o.text), o.weight) for o in outputs]
            units = list(_as_written(units, pieces, outputs[0].text))
        return Conversion(text, outputs, units)

    def _rule(self, name: str, word: str) -> Rule:
        rule = self._grammar[name]
        return self._lexicon.extend(rule, word) if self._lexicon else rule

    def tokens(self, text: str, romanised: bool = False) -> list[_Token]:
        """The words. A traditional suffix that stands behind a space is joined to its word."""
        if romanised:
            found = [
                (*match.span(), outputs[0].text)
                for match in words.ROMANISED_WORD.finditer(text)
                if (outputs := self._grammar["deromanise"].nbest(match[0].lower(), 1))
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

    def _search(self, name: str, typed: str, n: int) -> list[Output]:
        """The best outputs for any spelling of the word. A guess keeps the capitals as typed."""
        word = words.without_selectors(words.cleaned(typed))
        if len(word) > LONGEST_WORD:
            return []
        if self._lexicon or not word.islower():
            listed = self._listed(name, word, n)
        else:
            listed = self._grammar[f"_{name}_listed"].nbest(word, n)
        if listed and listed[0].weight <= _CHEAPEST_GUESS + len(word):
            return listed
        guessable = word if word.istitle() or "-" in word else word.lower()
        guessed = self._grammar[f"_{name}_unlisted"].nbest(guessable, n)
        return _ranked(dict(guessed) | dict(listed), n) if listed else guessed

    def _listed(self, name: str, word: str, n: int) -> list[Output]:
        best: dict[str, float] = {}
        for spelling in words.spellings(word):
            extended = self._lexicon and self._lexicon.has_entries(spelling)
            rule = self._rule(name, spelling) if extended else self._grammar[f"_{name}_listed"]
            for text, weight in rule.nbest(spelling, n):
                if spelling != word:
                    if text.startswith(_GUESSED) and "-" not in word:
                        continue
                    weight += _RECASED
                best[text] = min(weight, best.get(text, weight))
        return _ranked(best, n)

    def _find_readings(self, typed: str) -> tuple[Reading, ...]:
        """Guesses are offered only where one is better than any known reading."""
        readings: list[Reading] = []
        for text, _ in self._search("analyze", typed, MOST_READINGS):
            known = not text.startswith(_GUESSED)
            if known or not (readings and readings[0].known):
                lemma, *tags = text.removeprefix(_GUESSED).split("+")
                readings.append(_new(Reading, (lemma, tuple(tags), known)))
        return tuple(readings)

    def _listed_spelling(self, lemma: str) -> str:
        if lemma.isupper() and not words.has_cyrillic(lemma):
            return lemma
        bare = words.without_selectors(lemma).lower()
        listed = [
            reading.lemma
            for reading in self.readings(lemma)
            if reading.known and words.without_selectors(reading.lemma).lower() == bare
        ]
        return lemma if lemma in listed or not listed else listed[0]

    def _convert_word(
        self, typed: str, to: str, nbest: int, narrow_space: bool
    ) -> tuple[list[Output], bool]:
        is_traditional = bool(words.has_traditional(typed))
        if is_traditional != (to == "cyrillic"):
            kept = words.cleaned(typed) if is_traditional else typed
            known = any(reading.known for reading in self.readings(typed)[:1])
            return [Output(self._finish(kept, to, narrow_space), 0)], known
        found = self._search("to_cyrillic" if is_traditional else "to_traditional", typed, nbest)
        if not found:
            return [Output(typed, 0)], False
        outputs = [
            Output(self._finish(text.removeprefix(_GUESSED), to, narrow_space), weight)
            for text, weight in found
        ]
        return outputs, not found[0].text.startswith(_GUESSED)

    def _finish(self, word: str, script: str, narrow_space: bool) -> str:
        if script == "latin":
            return self._grammar["romanise"].apply(word)
        return self._grammar["narrow_space"].apply(word) if narrow_space else word

    def _is_romanised(self, text: str) -> bool:
        """Latin text is foreign, unless it all reads as romanisation and looks Mongolian."""
        if words.has_cyrillic(text) or words.has_traditional(text):
            return False
        latin = words.ROMANISED_WORD.findall(text)
        tokens = self.tokens(text, romanised=True)
        if not tokens or any(word.isupper() for word in latin):
            return False
        if not all(self._grammar["deromanise"].nbest(word.lower(), 1) for word in latin):
            return False
        known = sum(r.known for *_, word in tokens for r in self.readings(word)[:1])
        return 2 * known > len(tokens) or bool(words.has_scholarly_letter(text))

    @cached_property
    def _particles(self) -> frozenset[str]:
        return frozenset(self._grammar.data("particles"))

    @cached_property
    def _nouns(self) -> frozenset[str]:
        return frozenset(self._grammar.data("nouns"))

    @cached_property
    def _unimorph(self) -> list[tuple[list[str], str]]:
        return list(self._grammar.data("unimorph"))

    @cached_property
    def _punctuation(self) -> dict[str, dict[int, str]]:
        marks: dict[str, str] = self._grammar.data("punctuation")
        back = {ord(new): old for old, new in marks.items()}
        return {"traditional": str.maketrans(marks), "cyrillic": back, "latin": back}


def _ranked(weights: dict[str, float], n: int) -> list[Output]:
    return sorted(map(Output._make, weights.items()), key=itemgetter(1))[:n]


def _checked(script: str) -> str:
    if script not in SCRIPTS:
        raise ValueError(f"no script {script!r}; {suggest(script, SCRIPTS)}")
    return script


def _best_joined(pieces: Sequence[Sequence[Output]], n: int) -> list[Output]:
    """The n best lines that take one choice from each piece."""
    if n == 1:
        return [Output("".join(p[0].text for p in pieces), sum(p[0].weight for p in pieces))]
    lines = {"": 0.0}
    for choices in pieces:
        longer = (
            (cost + weight, line + text) for line, cost in lines.items() for text, weight in choices
        )
        lines = {line: cost for cost, line in reversed(heapq.nsmallest(n, longer))}
    return sorted(map(Output._make, lines.items()), key=lambda output: output.weight)


def _capital(sentence: re.Match[str]) -> str:
    first, rest, stop = sentence.groups()
    return (first.upper() if stop and words.has_cyrillic(first) else first) + rest + stop


def _as_written(units: list[Unit], pieces: list[Sequence[Output]], line: str) -> Iterator[Unit]:
    """The units with the capitals that they got in the line. Every other piece is a unit."""
    place = 0
    for unit, gap in zip(units, pieces[::2], strict=False):
        start = place + len(gap[0].text)
        place = start + len(unit.output)
        yield unit._replace(output=line[start:place])
