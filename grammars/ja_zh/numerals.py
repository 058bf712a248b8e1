"""Numbers and their counters: 2冊 → 两本, 二回目 → 第二次, 何人 → 几个人, 2019年 → 2019年."""

from functools import cache

from fst.build import (
    Pattern,
    Row,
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
_USES = (
    "counter", "measure", "frequency", "duration", "price", "number", "rank", "date", "year",
    "clock", "before", "after",
)  # fmt: skip

_END = delete(all_of("cat:"))
# The analyser may cut a number anywhere.
_GAP = (_END + delete(MARKS["unit"]).ques + delete(kind("sign adverb")).ques).ques
_DIGIT = one_of("0123456789") | mapping(zip("０１２３４５６７８９", "0123456789", strict=True))
_KANJI = one_of("〇一二三四五六七八九十百千万兆") | replace("億", "亿")
_SPELLED = mapping(zip("123456789１２３４５６７８９", "一二三四五六七八九" * 2, strict=True))
_TWO = replace(one_of("2２二"), "两")


def numerals() -> Pattern:
    """A number with its counter is one word, whose class the counter gives."""
    counted = either(_quantities(), _amounts(), _dates(), _ordinals()) + _END
    alone = _word("number", _figure() | _hundreds()) + delete(any_of("cat:", "number noun"))
    # 11の店 counts with the noun's own classifier.
    uncounted = _quantity(_cardinal(), "counter", insert("个")) + delete(MARKS["cat:number"])
    uncounted += replace(signs()["GEN"], MARKS["key:の"])
    # もの after a number is も and の: 300人もの学生.
    stressed = counted + delete(MARKS["unit"]).ques + _read("もの") + _END + insert(MARKS["key:の"])
    return weighted(_read_first(counted | alone | uncounted | stressed), _COST)


def counters() -> Pattern:
    """The words that can follow a number to say how many, as Japanese spells them."""
    rows = _rows("counter", "measure", "frequency", "duration", "price", "date")
    return one_of(spelling for row in rows for spelling in row.items("japanese", separator=";"))


def _rows(*uses: str) -> list[Row]:
    rows = read_table(TABLES / "counters.tsv", ["japanese", "chinese", "class"])
    used = [row for row in rows if row.choice("class", _USES) in uses]
    for row in used:
        track(row, writes=row["chinese"][:1])
    return used


def _spelled(row: Row) -> Pattern:
    return either(*map(_read, row.items("japanese", separator=";")))


def _counter(*uses: str) -> Pattern:
    """A noun after the classifier is said only when no other is counted: 三个人, 三个学生."""
    said = ((row, row["chinese"].replace(" ", MARKS["implied"])) for row in _rows(*uses))
    return _GAP + either(*(_spelled(row) + insert(chinese) for row, chinese in said))


def _over(counted: Pattern) -> Pattern:
    """As it is, or with a word such as 以上, whose Chinese comes first."""
    qualified = (insert(row["chinese"]) + counted + _GAP + _spelled(row) for row in _rows("after"))
    return either(counted, *qualified)


def _quantities() -> Pattern:
    """三冊, 二杯 and もう一人."""
    another = _read("もう") + _GAP + replace(one_of("1１一"), "另一")
    counter = either(*(insert(MARKS[f"@{use}"]) + _counter(use) for use in ("counter", "measure")))
    counted = _over((_cardinal() | another) + counter)
    return _word("quantity", insert(MARKS["@quantity"]) + counted + insert(MARKS["@head"]))


def _amounts() -> Pattern:
    """二回, 三時間あまり, 五日, 百円, 20代, 5% and 3分の1."""
    odd = _GAP + (_read("あまり") | _read("余り")) + insert("多")
    few = _several() | weighted(_TWO, -0.03) | weighted(_SPELLED, -0.02)
    duration = _cardinal() + _counter("duration") + odd.ques | few + _GAP + replace("日", "天")
    # 80度 is a temperature, but 二度 is twice.
    figure = weighted(_DIGIT + _DIGIT, -0.005) | weighted(_figure(), 0.005) | _how_many()
    part = _GAP + _read("分") + _GAP + delete(one_of([signs()["GEN"], "の"])) + _GAP
    part += delete(MARKS["unit"]).ques
    number = figure + _counter("number") | _ordinal() + part + insert("分之") + _ordinal()
    return either(
        _word("frequency", _no_classifier() + _over(_cardinal() + _counter("frequency"))),
        _word("duration", _no_classifier() + _over(duration)),
        _word("price", _over(_cardinal() + _counter("price")) | _decade() + _GAP + _read("代")),
        _word("number", _over(_roughly().ques + number)),
    )


def _dates() -> Pattern:
    """2019年, 1980年代 (20世纪80年代), 三月, 4月17日, 七時半 and 9:30."""
    year = weighted(_DIGIT + _GAP + _DIGIT + _GAP + _DIGIT + _GAP + _DIGIT, -0.05)
    century = either(*(_read(str(n)) + insert(f"{n + 1}世纪") for n in (17, 18, 19)))
    decade = century + _GAP + one_of("23456789") + _GAP + "0"
    minutes = _GAP + _figure() + _GAP + "分"
    colon = _GAP + replace(one_of(":："), ":") + _GAP
    dates = either(
        year + _counter("year"),
        weighted(decade + _GAP + _read("年代") + insert("年代"), -0.05),
        (_ordinal() | _how_many()) + _counter("date"),
        _figure() + _GAP + "月" + _GAP + _figure() + _GAP + "日",
        _cardinal() + _counter("clock") + minutes.ques,
        _DIGIT + _DIGIT.ques + colon + _DIGIT + _DIGIT,
    )
    return _word("date", dates)


def _ordinals() -> Pattern:
    """第三, 二回目 and 2位."""
    counter = _counter("counter", "measure", "frequency", "duration")
    nth = (counter | _counter("date")) + _GAP + _read("目") | _counter("rank")
    return _word(
        "number", "第" + _GAP + _ordinal() + counter.ques | insert("第") + _ordinal() + nth
    )


def _ordinal() -> Pattern:
    return weighted(_SPELLED, -0.01) | _figure()


def _roughly() -> Pattern:
    """A word such as 約."""
    return either(*(_spelled(row) + insert(row["chinese"]) for row in _rows("before"))) + _GAP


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
    """Digits and characters as they are, but 二千 is 两千, and 25,000 has no comma."""
    point = mapping({",": ",", "，": ",", ".": ".", "．": "."})
    further = _END.ques + (_DIGIT | _KANJI) | (_GAP + point + _GAP + _DIGIT)
    further |= weighted(_GAP + delete(one_of(",，")) + _GAP + _DIGIT + _DIGIT + _DIGIT, -0.001)
    two_thousand = weighted(replace("二", "两"), -0.01) + _END.ques + (_KANJI @ one_of("千万亿"))
    return (_DIGIT | _KANJI | two_thousand) + further.star


def _how_many() -> Pattern:
    return replace(one_of("何幾"), "几" + MARKS["class:wh"])


def _decade() -> Pattern:
    """The ages in 10代 and 20代."""
    later = (_DIGIT @ one_of("23456789")) + _END.ques + replace(one_of("0０"), "0多岁")
    return either(*(replace(ten, "十几岁") for ten in ("10", "１０", "十")), later)


def _several() -> Pattern:
    return replace("数", "几") | replace("幾多", "好几") | _hundreds()


def _hundreds() -> Pattern:
    """数百 and 何百."""
    return replace(one_of("数何"), "数") + (_END.ques + _KANJI).plus


@cache
def _cardinal() -> Pattern:
    """Before a classifier, a single digit is spelled out, and two is 两."""
    number = either(weighted(_TWO, -0.02), weighted(_SPELLED, -0.01), _figure(), _several())
    to = _END + delete(signs()["ABL"] + text(MARKS["unit"]).ques)
    to |= _GAP + delete(one_of("〜～~")) + _GAP
    span = _figure() + to + insert("至") + _figure()
    return (_roughly().ques + (number | span) | _how_many()).optimize()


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
