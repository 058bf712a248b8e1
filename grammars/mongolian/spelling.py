"""Both scripts' spelling rules as one stage, since the lemma's letters say which apply."""

import dataclasses

from fst.build import ANY, Pattern, Stage, compose, one_of, text
from fst.build.patterns import pattern
from fst.build.stage import leaves, stage

from .cyrillic import cyrillic_spelling
from .inventory import GUESSED, TRADITIONAL
from .traditional import traditional_spelling


def spelling() -> Stage:
    """Spell the word in the script of its stem."""
    cyrillic, traditional = stage(cyrillic_spelling), stage(traditional_spelling)
    parts = [_for_script(part, traditional=False) for part in leaves(cyrillic)]
    parts += [_for_script(part, traditional=True) for part in leaves(traditional)]
    both = stage(pattern(cyrillic.fst) | traditional.fst)
    return dataclasses.replace(both, parts=tuple(parts))


def respelling() -> Pattern:
    """Spell the word in the script of its stem, and keep the mark of a guess."""
    return text(GUESSED).ques + stage(spelling).fst


def _for_script(part: Stage, traditional: bool) -> Stage:
    """For `fst trace`, which runs the processes in a row: let the other script's words by."""
    alphabet = compose(part, one_of(TRADITIONAL) + ANY.star, optimize=False).alphabet
    symbol, letter = one_of(map(chr, alphabet)), one_of(TRADITIONAL)
    own, other = (letter, symbol - letter) if traditional else (symbol - letter, letter)
    restricted = compose(Stage(own + symbol.star, alphabet), part, optimize=False)
    either = pattern(restricted.fst) | other + symbol.star
    return dataclasses.replace(part, fst=either.optimize(), alphabet=alphabet)
