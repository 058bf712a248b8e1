"""Kana to Kunrei romanisation, for the underlying forms of stems."""

from fst.build import Stage, compose, delete, either, mapping, replace, rewrite

from .inventory import HIRAGANA, SYLLABLES, TO_KATAKANA

_SMALL_VOWELS = dict(zip("ぁぃぅぇぉ", "aiueo", strict=True))


def hiragana() -> Stage:
    return rewrite(mapping((sign.translate(TO_KATAKANA), sign) for sign in HIRAGANA))


def digraphs() -> Stage:
    """きゃ → kya, and the syllables of loanwords: ふぁ → fa."""
    pairs = {sign: onset + vowel for (onset, vowel), sign in SYLLABLES.items() if len(sign) == 2}
    onsets = {
        "ふ": "f",
        "ゔ": "v",
        "う": "w",
        "て": "t",
        "で": "d",
        "し": "sy",
        "じ": "zy",
        "ち": "ty",
    }
    for first, onset in onsets.items():
        pairs |= {first + small: onset + vowel for small, vowel in _SMALL_VOWELS.items()}
    return rewrite(mapping(pairs | {"ぢゃ": "zya", "ぢゅ": "zyu", "ぢょ": "zyo"}))


def syllables() -> Stage:
    plain = {sign: onset + vowel for (onset, vowel), sign in SYLLABLES.items() if len(sign) == 1}
    odd = {"ぢ": "zi", "づ": "zu", "ゐ": "i", "ゑ": "e", "を": "o", "ん": "n", "ゔ": "vu"}
    small = {"ゃ": "ya", "ゅ": "yu", "ょ": "yo", "ゎ": "wa", "ゕ": "ka", "ゖ": "ke"}
    return rewrite(mapping(plain | odd | small | _SMALL_VOWELS))


def length() -> Stage:
    """っ doubles the consonant after it, and ー the vowel before it."""
    long_vowel = either(*(vowel + replace("ー", vowel) for vowel in "aiueo"))
    long_consonant = either(*(replace("っ", c) + c for c in "kgsztdhbpfv"))
    repeats = [rewrite(delete(sign), before=sign) for sign in "っー"]
    return compose(*repeats, rewrite(long_vowel | long_consonant))
