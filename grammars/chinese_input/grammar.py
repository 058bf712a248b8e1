"""Chinese sentence input: formulas and statistics choose among the words that the keys spell.

After Yu and Noguchi, "Application of Grammar Parsing Technique in Chinese Language Input".
"""

from itertools import product
from pathlib import Path

import numpy as np
import pynini
from numpy.typing import NDArray

from fst.build import KEEP_BEST, Builder, Stage, compose
from fst.build.arpa import NgramModel
from fst.build.builder import Examples
from fst.testing import Property, holds, total, within

from .classes import Classes
from .counts import learned_counts, learned_tags
from .dictionary import Dictionary
from .formulas import Syntax, read_formulas
from .inventory import MARKS, codes, first_sound, strokes
from .keys import keys
from .labels import KINDS, rule_name
from .mixture import USERS_SHARE, Mixture
from .ngrams import built_in, from_arpa
from .readings import readings
from .sources import FORMULAS
from .syllables import spelled_syllables, syllables
from .words import spelling, word_ends, word_trie

CREDITS = (
    "Words, frequencies and tags: jieba (Sun Junyi; MIT)",
    "Readings: pypinyin (mozillazg and others; MIT)",
    "Character tables: OpenCC (Carbo Kuo and others; Apache-2.0)",
    "Strokes: rime-stroke (Gong Chen, Kunki Chou and others, after CNS 11643; LGPL-3)",
    "Counts and tags learned from Universal Dependencies Chinese GSD (Shen, McDonald, Zeman, Qi, "
    "Yasuoka; CC BY-SA 4.0) and from Tatoeba's contributors (CC BY 2.0 FR)",
    "Formulas, classes, classifiers, readings and separable words: model-written",
)

WIDTH = 6.5
SECOND_WORD = 5.0  # between two spaces, where a space ends a word

EXAMPLES: dict[str, Examples] = {
    "pinyin": {
        "woaibeijing": "我爱北京",
        "xi'an": "西安",
        "nü'er": "女儿",
        "zhanlue": "战略",
        "NiHao": "你好",
        "ni3 hao3": "你好",
        "wo yong Python xie le 3 ge cheng xu.": "我用Python写了3个程序.",
    },
    "pinyin-words": {
        "huiyi jinxing de hen shunli": "会议进行得很顺利",
        "fangjian shoushi de zhengqi ganjing": "房间收拾得整齐干净",
        "tm s ls": "他们是老师",
        "ta anpaile huiyi": ["他安排了会议", "她安排了会议"],
    },
    "initial-final-words": {"hUIyI jINxING dE hEN shUNlI": "会议进行得很顺利"},
    "sound-stroke-words": {"tpmp shs lhshs": "他们是老师", "t3m3 v:shi l1sh2": "他们是老师"},
    "strokes-words": {"v:tamen sn hzss": "他们是老师"},
}


def build(
    model: NgramModel | None = None, formulas: Path = FORMULAS, encoding: str | None = None
) -> Builder:
    """With a user's language model or formulas in place of the built-in ones, if they are given."""
    classes = Classes(learned_tags())
    rules = read_formulas(formulas, classes, encoding)
    seen = {word for following in learned_counts().values() for word in following}
    dictionary = Dictionary(classes, [*sorted(seen), *(model.words if model else ())])
    syntax = Syntax(rules, dictionary)
    costs, statistics = _statistics(dictionary, model)

    words = _stage(
        "words",
        "Every way to read the codes as words, each with its category.",
        word_trie(dictionary, costs, syntax.categories),
    )
    ends = _stage(
        "word_ends",
        "Prefers one word between two spaces, with any particles joined to it.",
        word_ends(syntax.attached, syntax.edge, syntax.categories, SECOND_WORD),
    )
    syntactic = _stage("formulas", "Favours the words that fit a formula.", syntax.acceptor())
    spell = _stage("spell", "Writes the characters of each word.", spelling(dictionary))
    marking = {kind: keys(kind) for kind in KINDS}
    looking_up = {False: (syllables(False), words), True: (syllables(True), words, ends)}

    grammar = Builder(
        "Chinese sentence input", symbols=[MARKS, codes(), syntax.symbols], credits=CREDITS
    )
    for kind, by_words, nbest in product(KINDS, (False, True), (False, True)):
        name = rule_name(kind, by_words, nbest)
        grammar.cascade(
            name,
            marking[kind],
            *looking_up[by_words],
            syntactic,
            *statistics,
            *([] if nbest else [KEEP_BEST]),
            spell,
            doc=f"{kind} keys to characters" + "; a space ends a word" * by_words,
            examples=None if model or formulas != FORMULAS else EXAMPLES.get(name),
            prune=(looking_up[by_words][-1].name, WIDTH),
        )
    grammar.data("codes", _codes_for_users())
    return grammar


def _statistics(
    dictionary: Dictionary, model: NgramModel | None
) -> tuple[NDArray[np.float64], list[Stage]]:
    """Each word's weight without context, and the stages that correct it."""
    ours = built_in(dictionary, learned_counts())
    doc = "Weighs each word by those before it."
    if model is None:
        return ours.costs, [_stage("statistics", doc, ours.corrections())]
    users = from_arpa(dictionary, learned_counts(), model)
    mixture = Mixture(dictionary, users, ours, set(model.words))
    return mixture.costs, [
        _stage("users_model", doc, users.corrections(USERS_SHARE)),
        _stage("regroup", "Into the words of the built-in statistics.", mixture.regrouping()),
        _stage("statistics", doc, ours.corrections(1 - USERS_SHARE)),
    ]


def _stage(name: str, doc: str, machine: pynini.Fst) -> Stage:
    return compose(machine).named(name, doc)


def _codes_for_users() -> dict[str, object]:
    """What it takes to give a user's word its keys."""
    spoken = readings().characters
    return {
        "mark": MARKS["user"],
        "symbols": dict(codes()),
        "sounds": {syllable: first_sound(syllable) for syllable in readings().syllables},
        "spellings": {keys: [s for s, _ in found] for keys, found in spelled_syllables().items()},
        "readings": {character: " ".join(found) for character, found in spoken.items()},
        "strokes": {c: " ".join(map("".join, ends)) for c, ends in strokes().items()},
    }


def properties() -> list[Property]:
    spaced = f"(({'|'.join(s for s in spelled_syllables() if s.isascii())}) ){{1,4}}"
    return [
        *(total(rule_name(kind, True, False), "[ahinsuvzP0-6 ':,我]{0,8}") for kind in KINDS),
        total("pinyin", "[a-zA-Z0-9 ':.,ü我]{0,10}"),
        within("pinyin", "[一-鿿]+", spaced, name="syllables become characters"),
        holds(
            "pinyin",
            "keeps numbers and signs",
            lambda typed, written: typed[2:] in written,
            "wo[,!?][0-9]{1,3}[,!?]",
        ),
    ]
