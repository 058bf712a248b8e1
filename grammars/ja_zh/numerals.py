"""Numbers and their counters: 2冊 → 两本, 二回目 → 第二次, 何人 → 几个人, 2019年 → 2019年."""

from fst.build import (
    Pattern,
    delete,
    either,
    insert,
    mapping,
    one_of,
    read_table,
    replace,
    text,
    track,
    weighted,
)
from fst.build.arrays import Arrays

from ..japanese.lemmatised import signs
from .inventory import classes
from .sources import TABLES
from .symbols import MARKS, all_of, any_of, kind, marks

_COST = 1.1  # A little more than an entry, so that 一番 and 十分 may be words.
_USES = ("counter", "measure", "frequency", "duration", "price", "number", "date", "year", "clock")

_END = delete(all_of("cat:"))
# The analyser may cut a number anywhere.
_GAP = (_END + delete(MARKS["unit"]).ques + delete(kind("sign adverb")).ques).ques
_DIGIT = one_of("0123456789") | mapping(zip("０１２３４５６７８９", "0123456789", strict=True))
_KANJI = one_of("〇一二三四五六七八九十百千万兆") | replace("億", "亿")
_SPELLED = mapping(zip("123456789１２３４５６７８９", "一二三四五六七八九" * 2, strict=True))
_TWO = replace(one_of("2２二"), "两")


def numerals() -> Pattern:
    """A number with its counter is one word, whose class the counter gives."""
    rows = read_table(TABLES / "counters.tsv", ["japanese", "chinese", "class"])
    counters: dict[str, list[Pattern]] = {use: [] for use in _USES}
    for row in rows:
        track(row, writes=row["chinese"][:1])
        spelled = either(*map(_read, row.items("japanese", separator=";")))
        # A noun after the classifier is said only when no other is counted: 三个人, 三个学生.
        chinese = row["chinese"].replace(" ", MARKS["implied"])
        counters[row.choice("class", _USES)].append(spelled + insert(chinese))
    counter = {use: _GAP + either(*listed) for use, listed in counters.items()}
    figure, cardinal = _figure(), _cardinal()
    minutes = _GAP + figure + _GAP + _read("分") + insert("分")
    year = _DIGIT + _GAP + _DIGIT + _GAP + _DIGIT + _GAP + _DIGIT
    ordinal = weighted(_SPELLED, -0.01) | figure
    counted = either(*(counter[use] for use in ("counter", "measure", "frequency", "duration")))
    more = _GAP + (_read("あまり") | _read("余り")) + insert("多")
    few = _several() | weighted(_TWO, -0.03) | weighted(_SPELLED, -0.02)
    words = either(
        *(_quantity(cardinal, place, counter[place]) for place in ("counter", "measure")),
        _word("frequency", _no_classifier() + cardinal + counter["frequency"]),
        _word("duration", _no_classifier() + cardinal + counter["duration"] + more.ques),
        _word("duration", _no_classifier() + few + _GAP + _read("日") + insert("天")),
        _word("date", figure + _GAP + "月" + _GAP + figure + _GAP + "日"),
        _word("price", cardinal + counter["price"]),
        _word(
            "number",
            (weighted(_DIGIT + _DIGIT, -0.005) | weighted(figure, 0.005) | _how_many())
            + counter["number"],
        ),
        _word("price", _decade() + _GAP + _read("代")),
        _word("number", insert("第") + ordinal + _GAP + _read("番目")),
        _word("date", (ordinal | _how_many()) + counter["date"]),
        _word("date", weighted(year, -0.05) + counter["year"]),
        _word("date", cardinal + counter["clock"] + minutes.ques),
        _word(
            "date",
            _DIGIT + _DIGIT.ques + _GAP + replace(one_of(":："), ":") + _GAP + _DIGIT + _DIGIT,
        ),
        _word("number", text("第") + _GAP + ordinal + counted.ques),
        _word("number", insert("第") + ordinal + (counted | counter["date"]) + _GAP + _read("目")),
    )
    alone = _word(
        "number", figure | (replace(one_of("数何"), "数") + (_END.ques + _KANJI).plus)
    ) + delete(any_of("cat:", "number noun"))
    # 11の店 counts with the noun's own classifier.
    uncounted = _quantity(cardinal, "counter", insert("个")) + delete(MARKS["cat:number"])
    uncounted += replace(signs()["GEN"], MARKS["key:の"])
    return weighted(_read_first((words + _END) | alone | uncounted), _COST)


def _read_first(words: Pattern) -> Pattern:
    """The same, but nothing is written before the first letter, so other words try no numeral."""
    gate, letters = MARKS["implied"], [chr(label) for label in Arrays.of(words).labels()]
    first = either(*(replace(letter, gate + letter) for letter in letters))
    return (first + one_of(letters).star) @ (delete(gate) + words).optimize()


def _read(spelling: str) -> Pattern:
    read = delete(spelling[0])
    for letter in spelling[1:]:
        read += _END.ques + delete(letter)
    return read


def _figure() -> Pattern:
    """Digits and characters as they are, but 二千 is 两千."""
    point = mapping({",": ",", "，": ",", ".": ".", "．": "."})
    further = _END.ques + (_DIGIT | _KANJI) | (_GAP + point + _GAP + _DIGIT)
    two_thousand = weighted(replace("二", "两"), -0.01) + _END.ques + (_KANJI @ one_of("千万亿"))
    return (_DIGIT | _KANJI | two_thousand) + further.star


def _how_many() -> Pattern:
    return replace(one_of("何幾"), "几" + MARKS["class:wh"])


def _decade() -> Pattern:
    """The ages in 10代 and 20代."""
    later = (_DIGIT @ one_of("23456789")) + _END.ques + replace(one_of("0０"), "0多岁")
    return either(*(replace(ten, "十几岁") for ten in ("10", "１０", "十")), later)


def _several() -> Pattern:
    """数年 is 几年, but 数百 and 何百 are 数百."""
    powers = (_END.ques + _KANJI).plus
    return replace("数", "几") | replace(one_of("数何"), "数") + powers


def _cardinal() -> Pattern:
    """Before a classifier, a single digit is spelled out, and two is 两."""
    about = (replace("約", "约") + _GAP).ques
    number = either(weighted(_TWO, -0.02), weighted(_SPELLED, -0.01), _figure(), _several())
    to = (
        _END + delete(signs()["ABL"] + text(MARKS["unit"]).ques)
        | _GAP + delete(one_of("〜～~")) + _GAP
    )
    span = _figure() + to + insert("至") + _figure()
    return (about + (number | span)) | _how_many()


def _quantity(number: Pattern, place: str, counter: Pattern) -> Pattern:
    placed = insert(MARKS["@quantity"]) + number + insert(MARKS[f"@{place}"]) + counter
    return _word("quantity", placed + insert(MARKS["@head"]))


def _no_classifier() -> Pattern:
    """この三年 is 这三年: an empty measure word ousts the demonstrative's 个."""
    return insert(marks("@measure @head"))


def _word(name: str, body: Pattern) -> Pattern:
    return (
        insert(MARKS[f"kind:{classes()[name]['kind']}"])
        + body
        + insert(text(MARKS[f"class:{name}"]))
    )
