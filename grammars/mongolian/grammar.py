"""Khalkha Mongolian in Cyrillic and in traditional script: the rules of the archive."""

from fst.build import Builder, Pattern
from fst.build.patterns import pattern
from fst.build.stage import stage

from .cyrillic import cyrillic_spelling
from .inventory import SYMBOLS, TAGS
from .lexicon import BEAM, cyrillic_lexicon, tags, traditional_lexicon
from .morphotactics import morphotactics
from .traditional import traditional_spelling


def lexicon() -> Pattern:
    """Give a lemma its flags and class."""
    return pattern(stage(cyrillic_lexicon).fst) | stage(traditional_lexicon).fst


def spelling() -> Pattern:
    """Spell the word in the script of its lemma."""
    return pattern(stage(cyrillic_spelling).fst) | stage(traditional_spelling).fst


def build() -> Builder:
    grammar = Builder("Mongolian morphology", symbols=SYMBOLS)
    grammar.rule("generate", tags, lexicon, morphotactics, spelling, tags=TAGS, beam=BEAM)
    return grammar
