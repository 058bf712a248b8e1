"""Sounds, characters and the states of the suffix automaton."""

from fst.build import ANY, Symbols, one_of, text

from ..paths import LEXICONS

TABLES = LEXICONS / "japanese"

CONSONANT = one_of("kgsztdnhbpmyrw")
# V is the last vowel of a stem whose spelling already holds it (食べ, 見).
VOWEL = one_of("aiueoV")
# A stem that needs a suffix ends in "-", any other morpheme in "="; its label follows.
BOUNDARY = text("-") + ANY
EDGE = one_of("-=") + ANY

# Stems that alternate (alternations.tsv) end in a mark, not in a sound.
MARKS = Symbols("iku tou aru honorific kureru suru aisuru zuru kuru 来る ii masu", block=0)

_ROWS = {
    "": "あいうえお",
    "k": "かきくけこ",
    "g": "がぎぐげご",
    "s": "さしすせそ",
    "z": "ざじずぜぞ",
    "t": "たちつてと",
    "d": "だぢづでど",
    "n": "なにぬねの",
    "h": "はひふへほ",
    "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ",
    "m": "まみむめも",
    "r": "らりるれろ",
}
# Kunrei syllables: (onset, vowel) to kana.
SYLLABLES = {
    **{(c, v): k for c, row in _ROWS.items() for v, k in zip("aiueo", row, strict=True)},
    **{("y", v): k for v, k in zip("auo", "やゆよ", strict=True)},
    **{
        (c + "y", v): row[1] + small
        for c, row in _ROWS.items()
        for v, small in zip("auo", "ゃゅょ", strict=True)
        if c
    },
    ("w", "a"): "わ",
}


def characters(*ranges: str) -> str:
    """Each range is its first and its last character."""
    return "".join(chr(code) for ends in ranges for code in range(ord(ends[0]), ord(ends[1]) + 1))


HIRAGANA = characters("ぁゖ") + "ゝゞ"
KATAKANA = characters("ァヺ") + "ーヽヾ"
TO_KATAKANA = {ord(sign): ord(sign) + ord("ア") - ord("あ") for sign in HIRAGANA}
KANJI = characters("一鿿") + "々〆"
DIGITS = characters("09", "０９")
LETTERS = characters("AZ", "az", "ＡＺ", "ａｚ", "ÀÖ", "Øö", "øɏ", "\u0300ԯ")
SPACES = "".join(character for character in characters("\t　") if character.isspace())
SIGNS = "".join(
    sorted(
        set(characters("\x01¿", "××", "÷÷", "\u2000⯿", "、〿", "！･", "￠￮", "🀀🫿"))
        - set(DIGITS + LETTERS + SPACES + KANJI + "〇")
    )
)

# A morpheme that leads to an open state needs a suffix; in a closed state the word may end.
OPEN_STATES = (
    "consonant", "vowel", "potential", "adjective", "polite", "obligation", "respectful", "slurred",
)  # fmt: skip
_NOMINAL = ("noun", "quality", "infinitive")
_PREDICATE = ("finite", "adjectival", "denied")
_PARTICLE = ("case", "focus", "topic")
_SYMBOL = ("stop", "comma", "opening", "closing", "link", "space", "sign")
_LINKING = ("gerund", "adverbial", "alternative", "clause")
CLOSED_STATES = (
    *_NOMINAL, *_PREDICATE, *_PARTICLE, *_SYMBOL, *_LINKING,
    "mood", "attributive", "adverb", "prefix", "final",
)  # fmt: skip
# The names that a table's `after` column may use.
STATE_GROUPS = {
    **{state: (state,) for state in OPEN_STATES + CLOSED_STATES},
    "verb": ("consonant", "vowel", "potential"),
    "action": ("consonant", "vowel"),  # A potential is a state, which nobody can intend or cause.
    "nominal": _NOMINAL,
    "predicate": _PREDICATE,
    "particle": _PARTICLE,
    "symbol": _SYMBOL,
    "phrase": (*_NOMINAL, *_LINKING, "case", "focus", "adverb"),
    "anything": CLOSED_STATES,
}
