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
from .dictionary import dictionary
from .linearisation import linearise, plain_text
from .notation import describe, pattern_rows
from .patterns import noun_conditions, patterns, predicate_conditions
from .phrases import phrases
from .properties import properties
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
    lemmas: list[Step] = [*tokens.japanese_steps()]
    tokens.analyser()
    bracketed: list[Step] = [*lemmas, KEEP_BEST, dictionary, KEEP_BEST, phrases]
    matched: list[Step] = [*bracketed, KEEP_BEST, patterns, noun_conditions, predicate_conditions]
    ordered: list[Step] = [*matched, SHIFT, REORDER]
    grammar.cascade(
        "translate",
        *ordered,
        linearise,
        plain_text,
        doc="Japanese text to Chinese",
        examples=EXAMPLES,
    )
    grammar.cascade("_units", *ordered, linearise)
    grammar.cascade("_structure", *ordered)
    grammar.cascade("_patterns", *matched)
    grammar.cascade("_lemmas", *lemmas)
    grammar.data("marks", dict(MARKS))
    grammar.data("patterns", {MARKS[f"pattern:{r.line}"]: describe(r) for r in pattern_rows()})
    grammar.data("non-past", signs()["NPST"])
    store_labels(grammar)
    return grammar
