"""Calls the generation rules on a lemma with its tags, or with UniMorph's features."""

from functools import cached_property

from fst import NoOutputError, Output
from fst.errors import suggest

from . import words
from .morphology import Morphology, checked_script
from .results import Generation


class Inflector:
    def __init__(self, morphology: Morphology) -> None:
        self._morphology = morphology

    def generate(
        self, text: str, script: str | None = None, nbest: int = 1, narrow_space: bool = False
    ) -> Generation:
        typed, plus, tags = text.strip().partition("+")
        lemma = words.cleaned(typed.strip())
        source = "traditional" if words.has_traditional(lemma) else "cyrillic"
        if self._morphology.is_romanised(lemma):
            source, lemma = "latin", self._morphology.grammar["deromanise"].apply(lemma)
        target = checked_script(script or source)
        if (source == "cyrillic") == (target == "cyrillic"):
            name = "generate"
        else:
            name = "generate_cyrillic" if target == "cyrillic" else "generate_traditional"
        # Capitals and selectors are dropped only if that makes the lemma a known one.
        listed = self._listed_spelling(lemma) if not words.is_plain(lemma) else lemma
        outputs = self._morphology.rule(name, listed).outputs(listed + plus + tags.upper(), nbest)
        if target == "cyrillic" and lemma.istitle():
            outputs = [Output(text[:1].upper() + text[1:], weight) for text, weight in outputs]
        finished = [
            Output(self._morphology.finish(o.text, target, narrow_space), o.weight) for o in outputs
        ]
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
        for lemma, tags, _ in self._morphology.readings(word):
            is_inflected = lemma in self._nouns and inflections.issuperset(tags)
            if (
                is_inflected
                and self._morphology.grammar["generate"].apply("+".join((lemma, *tags))) == word
            ):
                return lemma
        return word

    def _listed_spelling(self, lemma: str) -> str:
        if lemma.isupper() and not words.has_cyrillic(lemma):
            return lemma
        bare = words.without_selectors(lemma).lower()
        listed = [
            reading.lemma
            for reading in self._morphology.readings(lemma)
            if reading.known and words.without_selectors(reading.lemma).lower() == bare
        ]
        return lemma if lemma in listed or not listed else listed[0]

    @cached_property
    def _nouns(self) -> frozenset[str]:
        return frozenset(self._morphology.grammar.data("nouns"))

    @cached_property
    def _unimorph(self) -> list[tuple[list[str], str]]:
        return list(self._morphology.grammar.data("unimorph"))
