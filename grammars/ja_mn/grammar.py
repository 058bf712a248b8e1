"""Japanese to Mongolian, bunsetsu by bunsetsu: stems and suffixes are transferred one for one.

After Bai, Hasebe and Ishikawa (2006), with the neighbouring bunsetsu as context.
"""

from fst.build import KEEP_BEST, Builder, Stage, compose
from fst.build.stage import StageLike

from ..japanese import grammar as japanese
from ..japanese import lemmatised
from ..mongolian import running_text
from . import syntax
from .bunsetsu import each_word_marked, stems_and_suffixes
from .dictionary import stem_transfer
from .inventory import JOINTS, MARKS, WORDS, added_tags, bunsetsu_break, joint, tags
from .properties import properties
from .suffixes import suffix_transfer
from .target import marked_words, plain_text, stand_ins
from .tokens import tokens

__all__ = ["build", "properties"]

SCRIPTS = ("cyrillic", "traditional", "latin")


def clause_rules() -> Stage:
    return compose(syntax.questions, syntax.prohibition, syntax.objects)


def build() -> Builder:
    symbols = [
        *japanese.analysis_symbols(),
        lemmatised.signs(),
        *running_text.SYMBOLS,
        WORDS,
        MARKS,
        added_tags(),
    ]
    credits = [*japanese.CREDITS, "Dictionary and transfer tables: model-written"]
    grammar = Builder("Japanese to Mongolian", symbols=symbols, credits=credits)
    source = [*lemmatised.analysis(), tokens, KEEP_BEST]
    transfer: list[StageLike] = [
        stem_transfer,
        syntax.government,
        clause_rules,
        syntax.contexts,
        suffix_transfer,
    ]
    # Deciding at each stage is several times faster than keeping the senses open to the end.
    greedy = [step for stage in transfer for step in (stage, KEEP_BEST)]
    grammar.cascade("_tokens", *source)
    grammar.cascade("_senses", *source, *transfer, beam=4)
    grammar.cascade("_best", *source, *greedy[:-1])
    for script in SCRIPTS:
        target = [plain_text, marked_words, *running_text.inflection(script), stand_ins]
        grammar.cascade(f"_{script}", *target)
        # Far faster, but it fails where the Mongolian grammar refuses a tag.
        grammar.cascade(f"_{script}-strict", *target[:2], KEEP_BEST, *target[2:])
        grammar.cascade(
            "translate" if script == "cyrillic" else f"translate-{script}",
            *source,
            *greedy,
            *target,
            doc=f"running text to Mongolian, in {script} script",
        )
    grammar.rule(
        "bunsetsu",
        stems_and_suffixes,
        suffix_transfer,
        each_word_marked,
        running_text.cyrillic_words,
        doc="one bunsetsu of a known noun or verb to Cyrillic",
        optimize=False,
        examples={
            "本を": "номыг",
            "馬で": "мориор",
            "書かせた": "бичүүлсэн",
            "食べなかった": "идээгүй",
            "行けば": "явбал",
        },
    )
    grammar.data(
        "symbols",
        {
            "words": dict(WORDS),
            "break": bunsetsu_break(),
            "joints": "".join(map(joint, JOINTS)),
            "npst": tags()["NPST"],
        },
    )
    return grammar
