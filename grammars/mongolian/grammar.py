"""Khalkha Mongolian in Cyrillic and in traditional script: the rules of the archive."""

from collections.abc import Sequence

from fst.build import Builder, Stage, compose
from fst.build.builder import Examples
from fst.build.stage import StageLike, stage, text_only

from .analysis import find_lemma, find_tags, parse, parse_listed, parse_unlisted, same_shapes
from .conversion import (
    lemma_to_cyrillic,
    lemma_to_traditional,
    stem_to_cyrillic,
    stem_to_traditional,
    weigh_suffixes,
)
from .entries import punctuation, table
from .guesser import guess_cyrillic, guess_traditional
from .inventory import CLASSES, FLAGS, SIGNS, SYMBOLS, TAGS
from .lexicon import BEAM, lexicon
from .morphotactics import morphotactics
from .romanisation import deromanise, romanise, script
from .spelling import respelling, spelling
from .traditional import narrow_space

CREDITS = (
    "Mongolian stems, suffix tables and irregular forms: model-written for this project",
    "Spelling guesser: learned from those stems and from the word list of sura0111's "
    "writtenMongolianKeyboard (MIT)",
    "Analysis weights: learned from the Mongolian sentences of the SIGMORPHON 2022 shared task "
    "on morpheme segmentation, by Khuyagbaatar Batsuren and others (CC BY-SA 3.0)",
)


def generator() -> Stage:
    # Minimising the whole takes longer than all the rest, and gains little.
    return compose(text_only(stage(lexicon)), morphotactics, spelling, optimize=False)


def word_rule(
    grammar: Builder, name: str, steps: Sequence[StageLike], doc: str, examples: Examples
) -> None:
    """A rule that starts by parsing a word, and its two halves, which are many times faster."""
    grammar.cascade(name, same_shapes, parse, *steps, doc=doc, examples=examples, beam=BEAM)
    grammar.cascade(f"_{name}_listed", same_shapes, parse_listed, *steps, beam=BEAM)
    grammar.cascade(f"_{name}_unlisted", same_shapes, parse_unlisted, *steps, beam=BEAM)


def build() -> Builder:
    grammar = Builder(__doc__.partition(":")[0], symbols=SYMBOLS, credits=CREDITS)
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
            "би+DAT": "надад",
            "2019+DAT": "2019-нд",
            script("ger") + "+DAT": script("ger-tü"),
            script("abqu") + "+PST": script("abuγsan"),
            "ном+ACC+PL": None,
        },
    )
    word_rule(
        grammar,
        "analyze",
        (find_tags, find_lemma),
        "One word of either script to its lemma and tags. A guessed lemma starts with ?.",
        {
            "зургаас": "зураг+ABL",
            "бичсэн": "бичих+PST",
            "Зороастрын": "?Зороастр+GEN",
            script("nom-un"): script("nom") + "+GEN",
        },
    )
    word_rule(
        grammar,
        "to_traditional",
        (weigh_suffixes, stem_to_traditional, guess_traditional, respelling),
        "One Cyrillic word to traditional script. A guessed spelling starts with ?.",
        {"номын": script("nom-un"), "явсан": script("yabuγsan")},
    )
    word_rule(
        grammar,
        "to_cyrillic",
        (weigh_suffixes, stem_to_cyrillic, guess_cyrillic, respelling),
        "One traditional word to Cyrillic. A guessed spelling starts with ?.",
        {script("nom-un"): "номын", script("yabuγsan"): "явсан"},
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
    rows = table("unimorph", "features tags")
    grammar.data("unimorph", [(row.items("features", separator=";"), row["tags"]) for row in rows])
    return grammar
