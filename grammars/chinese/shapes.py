"""Words that are known by their shape: figures, numerals, Latin text and white space."""

import string
import unicodedata
from typing import NamedTuple

from fst.build import Pattern, one_of, text

from .classes import listed, open_class

# Latin with its accents, Greek and Cyrillic; then kana, bopomofo and hangul's syllables.
_ALPHABETS = (range(0x41, 0x250), range(0x370, 0x530), range(0x1E00, 0x1F00))
_SYLLABARIES = (range(0x3041, 0x3130), range(0xAC00, 0xD7A4))


class Shape(NamedTuple):
    """`uses` are those that its words can have."""

    name: str
    pattern: Pattern
    uses: tuple[str, ...]
    traits: tuple[str, ...] = ()

    def class_of(self, use: str) -> int:
        return open_class(use, self.traits)


def _letters(blocks: tuple[range, ...]) -> Pattern:
    return one_of(chr(code) for block in blocks for code in block if chr(code).isalpha())


def shapes() -> list[Shape]:
    digit, letter = one_of(string.digits), _letters(_ALPHABETS)
    accent = one_of(map(chr, range(0x300, 0x370)))
    figure = digit.plus + (one_of(".:/") + digit.plus | "," + digit + digit + digit).star
    power, about = one_of("十百千万亿"), one_of("多余")
    scaled = (figure + about.ques + power.plus).plus + digit.star
    unit = one_of("〇零一二两三四五六七八九十廿卅百千万亿")
    numeral = (unit | one_of("几数")) + (unit | "几").plus | unit + "几"
    whole = unit.plus
    latin = letter + (letter | digit | accent).star
    address = one_of(string.ascii_letters + string.digits + "./-_?=&%#~")
    spaces = (c for c in map(chr, range(1, 0x3001)) if c.isspace())
    marks = (c for c in map(chr, range(0x21, 0xFF66)) if unicodedata.category(c)[0] == "P")
    figures, foreign = ("figure",), ("x", "x+")
    return [
        Shape("figure", figure, ("m", "m+"), figures),
        Shape("amount", one_of("$¥€£") + figure | figure + one_of("%‰°"), ("m",), figures),
        Shape("scaled", scaled + about.ques | figure + about, ("m",), figures),
        Shape("ordinal", text("第") + (digit.plus | whole), ("m", "m+")),
        Shape("numeral", numeral, ("m", "m+")),
        Shape("approximate", whole + about + power.star, ("m",)),
        Shape("fraction", whole + "分之" + whole + (text("点") + whole).ques, ("m",)),
        Shape("latin", latin, foreign),
        Shape("hyphenated", latin + (one_of("-.'@_&") + (letter | digit).plus).plus, foreign),
        Shape("code", digit.plus + latin, foreign),
        Shape("address", one_of(["http://", "https://"]) + address.plus, ("x",)),
        Shape("syllabic", _letters(_SYLLABARIES).plus, ("x",)),
        Shape("mark", one_of(set(marks) - listed().keys()), ("w",)),
        Shape("dash", one_of("-—─").plus | text("…").plus | ".." + text(".").plus, ("w",)),
        Shape("space", one_of(spaces).plus, ("space",)),
    ]
