"""Analysis: generation read backwards, with weights, and with room for how people really write."""

import itertools

import pynini

from fst.build import (
    Pattern,
    Row,
    Stage,
    compose,
    either,
    insert,
    mapping,
    one_of,
    replace,
    track,
    weighted,
)
from fst.build.patterns import pattern
from fst.build.stage import stage

from . import features, guesser, ngrams
from .entries import ABBREVIATION, FLAG_GROUPS, models
from .features import Weights
from .inventory import (
    CAPITALS,
    CLASSES,
    FLAGS,
    GUESSED,
    INITIALS_DOT,
    MVS,
    QUOTABLE,
    SELECTORS,
    SMALL,
    SUFFIX_ROWS,
    SUFFIXES,
    TAGS,
    TRADITIONAL,
    in_a_row,
)
from .lexicon import USERS_ENTRY, entries, known, lemma_of, quoted, stem_of, words
from .morphotactics import STEM_SYMBOL, endings, read_tags, suffix_symbol
from .romanisation import any_of, script
from .spelling import spelling

# A stem that inflects otherwise than its flags say, for each flag that differs.
OTHER_FLAG = 4.0
# A traditional letter typed as another of the same shape.
SAME_SHAPE = 3.0
# Any stem that is not listed, on top of what its letters cost.
GUESSED_STEM = 6.0
# An abbreviation that is not listed, and each small Cyrillic letter in quoted text.
GUESSED_ABBREVIATION = 24.0
QUOTED_LETTER = 12.0

_SCRIPTS = ("cyrillic", "traditional")


def same_shapes() -> Pattern:
    """Traditional script can be typed in ways that look alike: o and u, t and d, ayi and ai.

    Variation selectors have been taken out of the input, and are put back where a stem has them.
    """
    swaps = [(script(a), script(b)) for a, b in ("ou", "öü", "td", "ḳḵ")]
    harmony = [(script(a), script(b)) for a, b in ("ae", "ea", "uü", "üu")]
    vowel = any_of("a e o u ö ü")
    variants = either(
        weighted(mapping(swaps + [(b, a) for a, b in swaps]), SAME_SHAPE),
        weighted(
            vowel + (insert(script("y")) | replace(script("i"), script("y"))) + script("i"), 1
        ),
        # Writers differ on the harmony of a loanword's or a figure's suffix.
        weighted(MVS + (one_of(TRADITIONAL) | mapping(harmony)).plus, 2 * OTHER_FLAG),
        weighted(mapping({" ": MVS, MVS: " "}), 1),
        weighted(one_of(TRADITIONAL) + insert(one_of(SELECTORS[:1])), 0.125),
    )
    return pattern(
        (one_of(QUOTABLE + TRADITIONAL + MVS + INITIALS_DOT + " ") | variants).star.optimize()
    )


def usual_flags() -> Pattern:
    """A stem, from the flags that it is listed with to those it is written with, and its suffixes.

    One flag may differ. ATTR is found only where it shows, as an н.
    """
    groups = [FLAGS.any(group).ques for group in FLAG_GROUPS]
    flags = in_a_row(groups)
    for number, flag in enumerate(groups):
        changed = [*groups[:number], replace(flag, flag), *groups[number + 1 :]]
        flags |= weighted(in_a_row(changed), OTHER_FLAG)
    attributive = one_of(suffix_symbol(row) for row in SUFFIX_ROWS if row["tags"] == "ATTR")
    suffixes = (SUFFIXES.any() - attributive).star
    with_n = flags @ (FLAGS.any().star + FLAGS["n"])
    ending = (flags + CLASSES.any() | with_n + CLASSES.any() + attributive) + suffixes
    return pattern((STEM_SYMBOL.plus + ending).optimize())


def _parser(stems: Pattern) -> Stage:
    """From a word to any of these stems, with its flags, class and suffixes."""
    whole = compose(stems.optimize() + SUFFIXES.any().star, usual_flags)
    whole = compose(whole, spelling, optimize=False)
    return Stage(whole.fst.rmepsilon(), whole.alphabet).inverted()


def parse() -> Stage:
    """Every stem, flags and suffixes that are spelt like this."""
    whole = stage(spelling)
    return Stage(whole.fst, whole.alphabet).inverted()


def listed_flags() -> Stage:
    """The flags that the stem may be listed with."""
    return stage(usual_flags).inverted()


def parse_listed() -> Stage:
    """Like `parse`, but fast, since it follows the lexicon. Figures and Latin words count."""
    listed = one_of(stem_of(entry, name) for entry in words() for name in _SCRIPTS)
    capitals = (one_of(QUOTABLE) - one_of(SMALL)).plus
    for name in _SCRIPTS:
        listed |= (capitals @ quoted_text(name)).project("output")
    return _parser(pattern(pynini.arcmap(listed, map_type="rmweight")))


def parse_unlisted() -> Stage:
    """Like `parse`, but only with the flags that a guess would have."""
    guessed = (g.stems + g.grammar(name) for name in _SCRIPTS for g in guesser.guesses(name))
    return _parser(either(*guessed))


def suffix_cost(weights: Weights, row: Row) -> float:
    return row.number("weight") + features.tags_cost(weights, row.items("tags", separator="+"))


def suffixes_to_tags(weights: Weights) -> Pattern:
    tagging = endings(lambda row: suffix_cost(weights, row)).invert()
    return pattern(((STEM_SYMBOL | FLAGS.any()).star + tagging).optimize())


def stem_shapes(script_name: str, verbs: bool) -> Pattern:
    """Any string, at the cost of its letters by a trigram model of the listed lemmas."""
    lemmas = {
        lemma_of(entry, script_name).lower() for entry in words() if (entry.pos == "verb") == verbs
    }
    alphabet = SMALL if script_name == "cyrillic" else TRADITIONAL + MVS
    model = ngrams.estimate([*sorted(lemmas), *alphabet], (1, 2, 3))
    shapes = pattern(ngrams.transducer(model, lambda letter: (letter, letter)))
    lower = mapping(zip(CAPITALS, SMALL, strict=True)).ques + one_of(alphabet).star
    return pattern((lower @ shapes).project("input"))


def quoted_text(script_name: str) -> Pattern:
    """Quoted text to its stem with any model, since writers differ on these suffixes."""
    usual = quoted(script_name)
    model = insert(one_of(guesser.like(row, script_name) for row in models()))
    other = guesser.QUOTED_STEM @ guesser.quotation(script_name) + model
    return pattern((usual | weighted(other, OTHER_FLAG)).optimize())


def quoted_lemmas() -> Pattern:
    """Weigh quoted text, and mark as guessed what is neither listed, a figure nor in Latin."""
    listed = one_of(entry.lemma for entry in entries() if ABBREVIATION.fullmatch(entry.lemma))
    foreign = (one_of(QUOTABLE) - one_of(SMALL + CAPITALS)).plus
    priced = (one_of(QUOTABLE) - one_of(SMALL) | weighted(one_of(SMALL), QUOTED_LETTER)).plus
    unlisted = (guesser.ANYTHING - listed - foreign) @ priced
    return either(
        weighted(listed | foreign, features.BAND_COSTS[1]),
        weighted(insert(GUESSED) + unlisted, GUESSED_ABBREVIATION),
    )


def listed_lemmas(weights: Weights) -> Pattern:
    listed = (known(s, s, lambda entry: features.entry_cost(weights, entry)) for s in _SCRIPTS)
    quoted_stems = either(*(pattern(quoted_text(s).invert()) @ quoted_lemmas() for s in _SCRIPTS))
    others = pattern(quoted_stems.optimize()) | USERS_ENTRY
    whole = others + pattern(read_tags().invert()).star | either(*listed).optimize().invert()
    return pattern(whole.rmepsilon())


def guessed_lemmas(weights: Weights) -> Pattern:
    """A guess is never a word derived from a noun: the derived word is as good a guess."""
    found = []
    for name, is_verb in itertools.product(_SCRIPTS, (False, True)):
        chosen = (guess for guess in guesser.guesses(name) if (guess.kind == "verb") == is_verb)
        stems = either(*(guess.stems + insert(guess.grammar(name)) for guess in chosen))
        cost = GUESSED_STEM + weights.get(features.guess_feature(is_verb), 0)
        found.append(weighted((stem_shapes(name, is_verb) @ stems.optimize()).invert(), cost))
    derived = {row["tags"] for row in SUFFIX_ROWS if "singular" in row.items("after")}
    tags = (read_tags(set(TAGS) - derived) + read_tags().star).ques
    return insert(GUESSED) + either(*found) + pattern(tags.optimize().invert())


def find_tags() -> Pattern:
    """Name the suffixes by their tags, at what each costs."""
    for row in SUFFIX_ROWS:
        if suffix := suffix_symbol(row):
            track(row, reads=suffix)
    return suffixes_to_tags(features.learned())


def find_listed_lemma() -> Pattern:
    """Look the stem up."""
    return listed_lemmas(features.learned())


def guess_lemma() -> Pattern:
    """Take the stem for a lemma, and start the analysis with a question mark."""
    return guessed_lemmas(features.learned())


def find_lemma() -> Pattern:
    """Look the stem up, or guess it and start the analysis with a question mark."""
    for entry in words():
        track(entry.row, reads=stem_of(entry, "cyrillic"), writes=entry.lemma)
    return pattern(stage(find_listed_lemma).fst) | stage(guess_lemma).fst
