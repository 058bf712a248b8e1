"""Japanese to Chinese by pattern transfer.

After Xie and others, "パターン変換型機械翻訳システムにおける日中翻訳文の生成方式について".
"""

from fst.build import KEEP_BEST, Builder, Sort
from fst.build.builder import Keep
from fst.build.stage import StageLike

from ..japanese.grammar import CREDITS as JAPANESE_CREDITS
from ..japanese.grammar import analysis_symbols, store_labels
from ..japanese.lemmatised import signs
from . import tokens
from .clauses import clauses
from .dependence import arguments, discourse, moods
from .dictionary import dictionary
from .linearisation import linearise, plain_text, senses, style
from .notation import describe, pattern_rows
from .particles import particles, wording
from .patterns import (
    clause_patterns,
    noun_conditions,
    noun_patterns,
    predicate_conditions,
    structures,
)
from .phrases import phrases
from .properties import properties
from .punctuation import punctuation
from .symbols import MARKS, REORDER, SHIFT

__all__ = ["build", "properties"]

CREDITS = [
    *JAPANESE_CREDITS,
    "Character conversion: OpenCC's tables, Apache-2.0",
    "Dictionary, key words and patterns: model-written",
]
EXAMPLES = {
    "朝食を食べる太った団長の李さん": "吃早饭的胖团长李先生",
    "この三冊の面白い本": "这三本有趣的书",
    "彼は学生ではない。": "他不是学生。",
    "彼と二回会った。": "跟他见了两次面。",
}

Step = StageLike | Keep | Sort


def build() -> Builder:
    symbols = [*analysis_symbols(), signs(), MARKS]
    grammar = Builder("Japanese to Chinese by pattern transfer", symbols=symbols, credits=CREDITS)
    lemmas: list[Step] = [*tokens.japanese_steps(), KEEP_BEST]
    tokens.analyser()
    # All but the last stage of a run have one output, so it costs little to search them together.
    # Composed, they would have ten times the states.
    bracketed: list[Step] = [dictionary, KEEP_BEST, particles, wording, phrases, KEEP_BEST]
    bracketed += [discourse, moods, arguments, KEEP_BEST, clauses, KEEP_BEST]
    matched: list[Step] = [*bracketed, noun_patterns, noun_conditions, KEEP_BEST]
    matched += [clause_patterns, predicate_conditions, KEEP_BEST, structures]
    ordered: list[Step] = [*matched, SHIFT, REORDER]
    written = [*ordered, linearise, style, KEEP_BEST, punctuation]
    grammar.cascade(
        "translate",
        *lemmas,
        *written,
        KEEP_BEST,
        plain_text,
        doc="Japanese text to Chinese",
        examples=EXAMPLES,
    )
    grammar.cascade("_units", *lemmas, *written)
    grammar.cascade("_senses", *lemmas, tokens.all_senses, *written, KEEP_BEST, plain_text, senses)
    grammar.cascade("_structure", *lemmas, *ordered)
    grammar.cascade("_patterns", *lemmas, *matched)
    grammar.cascade("_lemmas", *lemmas[:-1])
    grammar.data("marks", dict(MARKS))
    grammar.data("patterns", {MARKS[f"pattern:{r.line}"]: describe(r) for r in pattern_rows()})
    grammar.data("non-past", signs()["NPST"])
    store_labels(grammar)
    return grammar
