"""Words that the dictionary lists in kanji, as people also write them: へや, ネコ, 受取る."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from ..japanese import ipadic
from ..japanese.inventory import TO_KATAKANA
from .entries import Entry

_IPADIC_CLASSES = {
    "noun": ("名詞,一般", "名詞,副詞可能", "名詞,サ変接続", "名詞,代名詞"),
    "verb": ("動詞,自立",),
    "adjective": ("形容詞,自立", "名詞,形容動詞語幹"),
    "other": ("副詞",),
}
_COMPOUND = re.compile("[一-鿿々]{2}")
_INNER_KANA = re.compile("(?<=^[一-鿿])[いきぎしちびみりえけげせてべめれ](?=[一-鿿])")
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in TO_KATAKANA.items()}


def kana_spellings(words: Iterable[tuple[Entry, int]]) -> Iterator[tuple[str, Entry]]:
    """Each word comes with a rank. Of homophones, only one that outranks the others is spelled so.

    The analyser must know the spelling as a word of that category, and no row may have it.
    """
    listed: set[tuple[str, str]] = set()
    homophones: dict[tuple[str, str], dict[str, tuple[int, Entry]]] = {}
    for found, rank in words:
        listed.update((spelling, found.category) for spelling in found.spellings)
        katakana = _readings().get((found.spellings[0], found.category), "")
        spellings = [katakana, katakana.translate(_TO_HIRAGANA)]
        if _COMPOUND.match(found.spellings[0]):  # カキ and ちり are not 下記 and 地理.
            spellings = spellings[1:] * (len(katakana) > 2)
        spellings.append(_INNER_KANA.sub("", found.spellings[0]) * bool(katakana))
        for kana in spellings:
            if len(kana) > 1 and _readings().get((kana, found.category)) == katakana:
                rivals = homophones.setdefault((kana, found.category), {})
                rivals.setdefault(found.word, (rank, found))
    for (kana, category), rivals in homophones.items():
        (rank, found), *others = sorted(rivals.values())
        if (kana, category) not in listed and all(rank < other for other, _ in others):
            yield kana, found


@cache
def _readings() -> dict[tuple[str, str], str]:
    """The usual reading of each dictionary form, by its spelling and category."""
    readings = {}
    for entry in sorted(ipadic.entries(), key=lambda entry: -entry.cost):
        for category, classes in _IPADIC_CLASSES.items():
            if entry.features.startswith(classes):
                form, _, reading = entry.features.split(",")[5:8]
                if form in ("*", "基本形"):
                    readings[entry.surface, category] = reading
    return readings
