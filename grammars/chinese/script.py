"""Characters: traditional and full-width forms are read as simplified and ASCII ones.

The dictionary is folded in the same way, so 乾隆 is still found although 乾 folds to 干.
"""

import string
from functools import cache

from fst.build import UNLISTED, Pattern, mapping, read_table
from fst.text import read_lines

from .sources import TABLES, opencc_tables

HAN = "".join(map(chr, range(0x4E00, 0xA000)))

_FULL_WIDTH_OFFSET = 0xFEE0


@cache
def folding() -> dict[int, str]:
    """A table for str.translate. Folding twice changes nothing more."""
    simplified, *regional = (
        {line[0]: line[2] for line in read_lines(path) if line[1:2] == "\t"}
        for path in opencc_tables()
    )
    # Some regional variants, such as 吃 and 才, are everyday simplified characters too.
    steps = {old: new for table in regional for old, new in table.items() if not _in(old, "gb2312")}
    steps |= simplified
    steps |= {chr(ord(c) + _FULL_WIDTH_OFFSET): c for c in string.ascii_letters + string.digits}
    steps |= {"％": "%", "．": "."}
    for row in read_table(TABLES / "variants.tsv", ["variant", "simplified"]):
        steps[row.required("variant")] = row.required("simplified")
    folded = {old: steps.get(new, new) for old, new in steps.items()}
    return {ord(old): new for old, new in folded.items() if folded.get(new, new) == new != old}


def fold(word: str) -> str:
    return word.translate(folding())


@cache
def _unfolding() -> dict[str, str]:
    forms: dict[str, str] = {}
    for old, new in sorted(folding().items()):
        forms[new] = forms.get(new, new) + chr(old)
    return forms


def forms_of(character: str) -> str:
    """Every character that folds as this one does."""
    return _unfolding().get(fold(character), character)


def common_characters() -> str:
    """ASCII, punctuation, the Han characters of GB 2312 and the frequent ones of Big5."""
    signs = (*range(0x21, 0x7F), 0xB7, *range(0x2010, 0x2027), *range(0x3001, 0x3020))
    others = "".join(map(chr, (*signs, *range(0xFF01, 0xFF5F))))
    return others + "".join(
        c for c in HAN if _in(c, "gb2312") or b"" < c.encode("big5", "ignore") < b"\xc7"
    )


def _in(character: str, encoding: str) -> bool:
    return bool(character.encode(encoding, "ignore"))


def simplify() -> Pattern:
    """畢業 → 毕业, ＡＩ → AI."""
    changes = {new: new for new in folding().values()} | {chr(o): n for o, n in folding().items()}
    return (mapping(changes) | UNLISTED).optimize().star.optimize()
