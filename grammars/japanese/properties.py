"""What must hold of the Japanese grammar, whatever the input."""

import re
from itertools import product

from hypothesis import strategies as st

from fst.testing import Property, equivalent, functional, holds, idempotent, total, within

from . import analyze

# One of each conjugation, with the consonant-stem verbs first.
_CONSONANT_VERBS = ["書く", "泳ぐ", "話す", "待つ", "死ぬ", "遊ぶ", "読む", "取る", "買う"]
_VERBS = [
    *_CONSONANT_VERBS,
    "食べる",
    "見る",
    "行く",
    "来る",
    "する",
    "勉強する",
    "愛する",
    "下さる",
    "笑う",
]
_VOICES = ["", "+CAUS", "+PASS", "+CAUS+PASS", "+GER+PROG"]
_ADJECTIVE_ENDINGS = ["+NPST", "+PST", "+GER", "+COND", "+NEG+NPST", "+NEG+PST"]
_ENDINGS = [
    *_ADJECTIVE_ENDINGS,
    "+VOL",
    "+POL+NPST",
    "+POL+PST",
    "+POL+NEG",
    "+POL+VOL",
    "+DES+PST",
]
_FORMS = ["".join(parts) for parts in product(_VERBS, _VOICES, _ENDINGS)]
_FORMS += ["".join(parts) for parts in product(["高い", "美しい"], _ADJECTIVE_ENDINGS)]
# 書いてよう is also 書いて with a final particle.
_PROGRESSIVES = [form for form in _FORMS if "+PROG" in form and "+PROG+VOL" not in form]

# The school grammar's table, which knows nothing of connecting sounds, as an independent check.
_ROWS = ["かきくけこい", "がぎぐげごい", "さしすせそし", "たちつてとっ", "なにぬねのん"]
_ROWS += ["ばびぶべぼん", "まみむめもん", "らりるれろっ", "わいうえおっ"]
_SCHOOL = {
    "NEG": (0, "ない"), "CAUS": (0, "せる"), "PASS": (0, "れる"), "POL": (1, "ます"),
    "DES": (1, "たい"), "NPST": (2, ""), "COND": (3, "ば"), "IMP": (3, ""), "POT": (3, "る"),
    "VOL": (4, "う"), "PST": (5, "た"), "GER": (5, "て"), "COMPL": (5, "てしまう"),
}  # fmt: skip

_JAPANESE = st.characters(min_codepoint=0x3000, max_codepoint=0x30FF) | st.sampled_from("本日書来 ")
_UNTIDY = st.sampled_from("ｶﾞﾃﾟ\u3099\ufe0f\U000e0100\u200d\0😀Ａ1\U00100400")
_ANY_TEXT = st.text(_JAPANESE | _UNTIDY | st.characters(), max_size=30)


def school_grammar(tagged: str) -> str:
    lemma, *_, tag = tagged.split("+")
    row = next(row for row in _ROWS if row[2] == lemma[-1])
    column, ending = _SCHOOL[tag]
    if column == 5 and lemma[-1] in "ぐぬぶむ":
        ending = ending.translate(str.maketrans("たて", "だで"))
    return lemma[:-1] + row[column] + ending


def _returns_its_source(tagged: str, form: str) -> bool:
    lemma, *tags = tagged.split("+")
    units = analyze(f"彼が{form}").bunsetsu[1:]
    found = "+".join(morpheme.tag for unit in units for morpheme in unit.morphemes[1:])
    # 行った is 行く or 行う, and 愛す and 愛する share most forms.
    is_lemma = [unit.lemma[:1] for unit in units] == [lemma[:1]] and units[0].kind != "noun"
    return is_lemma and found == "+".join(tags)


def _drops_its_i(tagged: str, form: str) -> bool:
    """Speech says 書いてた for 書いていた."""
    casual = re.sub("(?<=[てで])い(?=[るたてれなま])", "", form)
    return _returns_its_source(tagged.replace("+GER+PROG", "+PROG"), casual)


def _tiles(text: str, _: str) -> bool:
    at = 0
    for unit in analyze(text).bunsetsu:
        is_piece = at <= unit.start < unit.end and text[unit.start : unit.end] == unit.text
        if not is_piece or text[at : unit.start].strip():
            return False
        at = unit.end
    return not text[at:].strip()


def _keeps_the_text(text: str, output: str) -> bool:
    return re.sub(r" ?\[[A-Z][A-Z0-9.+]*\]", "", output).replace(" ", "") == text.replace(" ", "")


def properties() -> list[Property]:
    school_tags = [tag.replace("COMPL", "GER+COMPL") for tag in _SCHOOL]
    return [
        total("generate", _FORMS),
        functional("generate", _FORMS),
        within("generate", "[一-鿿ぁ-ん]+", _FORMS, name="no sound or boundary is left unwritten"),
        equivalent(
            "generate", school_grammar, [f"{v}+{t}" for v in _CONSONANT_VERBS for t in school_tags]
        ),
        holds("generate", "analysing a form returns its source", _returns_its_source, _FORMS),
        holds("generate", "a progressive is also read without い", _drops_its_i, _PROGRESSIVES),
        holds("analyze", "offsets tile the input", _tiles, _ANY_TEXT),
        holds("analyze", "no character is lost", _keeps_the_text, st.text(_JAPANESE, max_size=30)),
        functional("romanize"),
        idempotent("romanize", "[ぁ-ぢつ-んァ-ヂツ-ン]+"),
        within("romanize", "[a-z]+", "[ぁ-ぢつ-んァ-ヂツ-ン]+", name="kana become Latin letters"),
    ]
