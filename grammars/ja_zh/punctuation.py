"""Punctuation and a few short words, as written Chinese has them."""

from functools import reduce
from operator import add

from fst.build import END, START, UNLISTED, Stage, compose, delete, one_of, replace, rewrite, text

from .linearisation import UNIT_MARKS

_FEW = 8
_MARKS = UNIT_MARKS.star
_STOP = one_of("。？！")


def commas() -> Stage:
    """A clause's comma gives way to the next sign."""
    conjunction = one_of(["但", "但是", "而", "并", "因此", "所以"])
    joining = one_of("，、") + conjunction.ques
    return compose(
        rewrite(delete(joining | "："), before=_MARKS + (_STOP | one_of("，）"))),
        rewrite(delete("，"), before=_MARKS + "”" + _MARKS + "，"),
        rewrite(delete("，"), after=(START | one_of("“（。：")) + _MARKS),
        rewrite(delete(conjunction), after="，", before=END),
    )


def short_reports() -> Stage:
    """No comma comes before a thought of a few words: 我认为他对。"""
    word = _MARKS + (UNLISTED | one_of("认为听说"))
    few = reduce(add, [word.ques] * _FEW) + _MARKS + (_STOP | "，" | END)
    return rewrite(delete("，"), after=one_of(["认为", "听说"]), before=few)


def quoted_stops() -> Stage:
    """A quoted sentence has its stop inside the quotation marks, and only there."""
    quoted = "：" + _MARKS + "“" + (UNLISTED | UNIT_MARKS | one_of("。？！：")).star
    unstopped = quoted + (UNLISTED | UNIT_MARKS)
    return compose(
        rewrite(delete("。"), after=_STOP + _MARKS + "”" + _MARKS),
        rewrite(replace("”", "。") + _MARKS + replace("。", "”"), after=unstopped),
    )


def speech_tags() -> Stage:
    """表示 cannot end a sentence, and a verb of speech leads into a quotation with a colon."""
    return compose(
        rewrite(replace("表示", "说"), before=_MARKS + "。"),
        rewrite(replace("。", "："), after=one_of(["说", "写道"]) + _MARKS, before=_MARKS + "“"),
    )


def question_marks() -> Stage:
    """A set phrase that ends in 吗 is a question."""
    return rewrite(replace("。", "？"), after="吗" + _MARKS)


def subordinate_aspect() -> Stage:
    """了 is not said before 时."""
    return rewrite(delete("了"), before="时，")


def crowds() -> Stage:
    """人 follows a figure without 个 or 们: 832人. Nor does a role or a modified 人 take 们."""
    figure = one_of("0123456789百千万亿")
    counted = (figure | one_of("的些多他国轻疑")) + _MARKS + "人"
    return compose(
        rewrite(delete("个"), after=figure, before=_MARKS + text("人")),
        rewrite(delete("们"), after=(counted | one_of(["者", "员", "男子", "女子"])) + _MARKS),
    )


def repetitions() -> Stage:
    """Two phrases that start or end together share a preposition, 的, 已经, 也, 州 or 表示."""
    # The 在 of 现在 is no preposition. Nothing precedes START: that only keeps 现 out of UNLISTED.
    preposition = (START | UNLISTED | UNIT_MARKS | "在" | "现" + START) + "在"
    earlier = {"在": preposition} | {word: text(word) for word in ("对", "的", "已经", "也", "州")}
    shared = (rewrite(delete(word), after=first + _MARKS) for word, first in earlier.items())
    said = rewrite(delete("表示，"), after=one_of(["表示，", "称，"]) + _MARKS)
    return compose(*shared, said)


def meetings() -> Stage:
    """Things happen 上 a meeting, and 中 other events."""
    return rewrite(
        replace("中", "上"), after=one_of(["会", "会议"]), before=one_of("，的") | UNIT_MARKS
    )


def weekdays() -> Stage:
    """A weekday has its short name, unless it ends the sentence: 周一出发, 今天是星期一."""
    short = replace("星期", "周") + (one_of("一二三四五六") | replace("天", "日"))
    going_on = _MARKS + (UNLISTED | one_of("一二三四五六天日周星"))
    return rewrite(short, before=going_on | _STOP + START)


def punctuation() -> Stage:
    """Removes the signs and short words that their neighbours make needless."""
    signs = (commas, short_reports, quoted_stops, speech_tags, question_marks)
    words = (subordinate_aspect, crowds, repetitions, meetings, weekdays)
    return compose(*(rule() for rule in (*signs, *words)))
