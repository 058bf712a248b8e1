"""Khalkha Mongolian in Cyrillic and in traditional script: the rules of the archive."""

import dataclasses
from collections.abc import Sequence
from functools import partial

from fst.build import Builder, Stage, compose
from fst.build.stage import StageLike, stage, text_only

from .analysis import (
    find_lemma,
    find_listed_lemma,
    find_tags,
    guess_lemma,
    listed_flags,
    parse,
    parse_listed,
    parse_unlisted,
    same_shapes,
)
from .conversion import (
    TO_CYRILLIC,
    TO_TRADITIONAL,
    guessed_stems,
    lemma_to_cyrillic,
    lemma_to_traditional,
    listed_stems,
    stem_to_cyrillic,
    stem_to_traditional,
    weigh_suffixes,
)
from .entries import punctuation, table
from .guesser import guess_cyrillic, guess_traditional
from .inventory import CLASSES, FLAGS, SIGNS, SYMBOLS, TAGS
from .lexicon import BEAM, lexicon, words
from .morphotactics import morphotactics
from .properties import properties
from .romanisation import deromanise, romanise, script
from .spelling import respelling, spelling
from .traditional import narrow_space

__all__ = ["build", "properties"]

CREDITS = (
    "Mongolian stems, suffix tables and irregular forms: model-written for this project",
    "Spelling guesser: learned from those stems and from the word list of sura0111's "
    "writtenMongolianKeyboard (MIT)",
    "Analysis weights: learned from the Mongolian sentences of the SIGMORPHON 2022 shared task "
    "on morpheme segmentation, by Khuyagbaatar Batsuren and others (CC BY-SA 3.0)",
)

PARSING = (same_shapes, parse, listed_flags)
# Readings that are this much worse than the best are not worth listing.
READINGS_BEAM = 7


def generator() -> Stage:
    # Minimising the whole takes longer than all the rest, and gains little.
    whole = compose(text_only(stage(lexicon)), morphotactics, spelling, optimize=False)
    # The stages on their own still take a user's entries, which are marked by private symbols.
    return dataclasses.replace(whole, parts=(stage(lexicon), *whole.parts[1:]))


def add_halves(
    grammar: Builder, name: str, listed: Sequence[StageLike], unlisted: Sequence[StageLike]
) -> None:
    """A rule again, for listed stems and for others. Each half is far faster than the whole."""
    grammar.cascade(f"_{name}_listed", same_shapes, parse_listed, *listed, beam=READINGS_BEAM)
    grammar.cascade(f"_{name}_unlisted", same_shapes, parse_unlisted, *unlisted, beam=READINGS_BEAM)


def build() -> Builder:
    grammar = Builder(
        "Khalkha Mongolian, in Cyrillic and in traditional script", symbols=SYMBOLS, credits=CREDITS
    )
    grammar.rule(
        "generate",
        generator,
        doc="A lemma and its tags to the word, in the lemma's script.",
        tags=TAGS,
        beam=BEAM,
        examples={
            "ном+ACC": "номыг",
            "өвөл+GEN": "өвлийн",
            "морь+DAT+REFL": "мориндоо",
            "бичих+CAUS+PST": "бичүүлсэн",
            "ном+PL+ABL": "номуудаас",
            "гэр+DAT": "гэрт",
            "хүү+ACC": "хүүг",
            "би+DAT": "надад",
            "2019+DAT": "2019-нд",
            script("ger") + "+DAT": script("ger-tü"),
            script("abqu") + "+PST": script("abuγsan"),
            script("yabuqu") + "+PST": script("yabuγsan"),
            "ном+ACC+PL": None,
        },
    )
    grammar.cascade(
        "analyze",
        *(*PARSING, find_tags, find_lemma),
        doc="One word of either script to its lemma and tags. A guessed lemma starts with ?.",
        beam=BEAM,
        examples={
            "зургаас": "зураг+ABL",
            "бичсэн": "бичих+PST",
            "Зороастрын": "?Зороастр+GEN",
            script("nom-un"): script("nom") + "+GEN",
        },
    )
    add_halves(grammar, "analyze", (find_tags, find_listed_lemma), (find_tags, guess_lemma))
    grammar.cascade(
        "to_traditional",
        *(*PARSING, weigh_suffixes, stem_to_traditional, guess_traditional, respelling),
        doc="One Cyrillic word to traditional script. A guessed spelling starts with ?.",
        beam=BEAM,
        examples={"номын": script("nom-un"), "явсан": script("yabuγsan")},
    )
    grammar.cascade(
        "to_cyrillic",
        *(*PARSING, weigh_suffixes, stem_to_cyrillic, guess_cyrillic, respelling),
        doc="One traditional word to Cyrillic. A guessed spelling starts with ?.",
        beam=BEAM,
        examples={script("nom-un"): "номын", script("yabuγsan"): "явсан"},
    )
    for way, guess in ((TO_TRADITIONAL, guess_traditional), (TO_CYRILLIC, guess_cyrillic)):
        add_halves(
            grammar,
            f"to_{way[1]}",
            (weigh_suffixes, partial(listed_stems, *way), respelling),
            (weigh_suffixes, partial(guessed_stems, *way), guess, respelling),
        )
    grammar.cascade(
        "generate_traditional",
        *(lemma_to_traditional, guess_traditional, morphotactics, respelling),
        doc="A Cyrillic lemma and its tags to the word in traditional script.",
        tags=TAGS,
        beam=BEAM,
        examples={"ус+GEN": script("usun-u")},
    )
    grammar.cascade(
        "generate_cyrillic",
        *(lemma_to_cyrillic, guess_cyrillic, morphotactics, respelling),
        doc="A traditional lemma and its tags to the word in Cyrillic.",
        tags=TAGS,
        beam=BEAM,
        examples={script("usu") + "+GEN": "усны"},
    )
    grammar.rule(
        "romanise",
        romanise,
        doc="Traditional script to Latin letters; other text is copied.",
        examples={"ᠬᠠᠭᠠᠨ": "qaγan", "ᠪᠢᠴᠢᠭ": "bičig"},
    )
    grammar.rule(
        "deromanise",
        deromanise,
        doc="Romanised words to traditional script.",
        beam=0.5,
        examples={"qaγan": "ᠬᠠᠭᠠᠨ", "bic\u030cig": "ᠪᠢᠴᠢᠭ", "ном": None},
    )
    grammar.rule(
        "narrow_space",
        narrow_space,
        doc="Detach suffixes with U+202F, as before Unicode 16.",
        examples={script("aq-a-yin"): script("aq-a") + "\u202f" + script("yin")},
    )

    grammar.data("symbols", {**FLAGS, **CLASSES, **SIGNS})
    grammar.data("punctuation", punctuation())
    grammar.data("particles", [row["traditional"] for row in table("particles", "traditional")])
    grammar.data("nouns", [entry.lemma for entry in words() if entry.pos == "noun"])
    rows = table("unimorph", "features tags")
    grammar.data("unimorph", [(row.items("features", separator=";"), row["tags"]) for row in rows])
    return grammar
