"""The paper's system as one transducer: a single bunsetsu of a known stem, with no context."""

from string import ascii_uppercase

import pynini

from fst.build import Pattern, compose, delete, either, insert, mapping, one_of, text
from fst.build.lexicon import dictionary
from fst.build.patterns import pattern

from ..japanese import generation
from ..japanese.morphemes import conjugations
from ..japanese.sounds import SOUND_RULES
from ..japanese.stems import predicates
from ..mongolian.running_text import MARKS
from .dictionary import entries, target
from .entries import NOUN_CLASSES, SENSE_COST, VERB_CLASSES
from .inventory import CYRILLIC, WORDS, context, tags

# Stems and suffix chains multiply with Mongolian spelling, so both are bounded.
_COMMONEST_ROWS = 6000
_VOICES = "CAUS PASS POT DES"
_ENDINGS = "NPST PST NEG NEG+PST GER COND COND.PST VOL IMP SIM"
_PARTICLES = "NOM ACC DAT INS DIR COM ABL CMPR LIM GEN TOP ADD"


def stems_and_suffixes() -> Pattern:
    """書かせた → бичих, with the tags of its Japanese suffixes."""
    classes = {entry.surface: c for entry, c in sorted(predicates(), key=lambda p: -p[0].cost)}
    classes["する"], classes["くる"] = conjugations()["suru"], conjugations()["kuru"]
    by_conjugation: dict[str, list[tuple[str, str, float]]] = {}
    for entry in (entry for entry in entries() if entry.row.line <= _COMMONEST_ROWS):
        if entry.rank or entry.is_variant or not entry.mongolian.replace(" ", "").isalpha():
            continue
        lemma, written = (
            entry.japanese,
            WORDS[entry.word_class] + target(entry).lstrip(entry.marks(WORDS)),
        )
        conjugation = classes.get(lemma) or classes.get(
            lemma[-2:] if lemma.endswith("する") else ""
        )
        if entry.word_class in VERB_CLASSES and conjugation and conjugation.state != "adjective":
            stem = lemma.removesuffix(conjugation.ending)
            by_conjugation.setdefault(conjugation.name, []).append((stem, written, 0.0))
        elif entry.word_class in NOUN_CLASSES and entry.pos in ("noun", "pronoun", "name"):
            is_closed_class = entry.row.path.name != "stems.tsv"
            by_conjugation.setdefault("", []).append(
                (lemma, written, SENSE_COST * (not is_closed_class))
            )
    tries = (pattern(dictionary(found)) + _suffixes(name) for name, found in by_conjugation.items())
    return either(*tries) + insert(context("end"))


def _suffixes(conjugation: str) -> pynini.Fst:
    """From the kana after a stem to tags: generation, run backwards."""
    own = generation.tags()

    def chain(names: str) -> Pattern:
        return one_of("".join(own[name] for name in item.split("+")) for item in names.split())

    if conjugation:
        stem = conjugations()[conjugation]
        start, rest = (
            f"{stem.final}-{own[stem.state + ' stem']}",
            chain(_VOICES).ques + chain("POL").ques + chain(_ENDINGS),
        )
    else:
        start, rest = "=" + own["noun stem"], chain(_PARTICLES).ques
    written = compose(
        insert(start) + rest, generation.suffix_automaton, *SOUND_RULES, generation.plain_text
    )
    renamed = mapping(
        (own[name], "" if name == "POL" else tags()[name]) for name in generation.tag_names()
    )
    return compose(written.inverted().fst, renamed.star).fst


def each_word_marked() -> Pattern:
    """Marks each word for the Mongolian grammar."""
    word = (
        insert(MARKS["word"])
        + one_of(CYRILLIC + ascii_uppercase + "+.").plus
        + insert(MARKS["end"])
    )
    return delete(" ") + word + (text(" ") + word).star
