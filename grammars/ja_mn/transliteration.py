"""Names and loanwords by their sound, and figures as Mongolian writes them."""

from functools import cache

from fst.build import Pattern, delete, either, insert, mapping, one_of, replace, weighted

from .inventory import JOINTS, joint, table

DIGIT = one_of("0123456789")


@cache
def syllables() -> dict[str, str]:
    return {row["kana"]: row["cyrillic"] for row in table("katakana.tsv", "kana cyrillic closing")}


def japanese_name() -> Pattern:
    """Every syllable keeps its vowel, and long vowels are written short: トウキョウ → Токё."""
    long = {
        kana + "ウ": sound for kana, sound in syllables().items() if sound.endswith(tuple("оуёю"))
    }
    rest = mapping((kana, sound, 0.1) for kana, sound in (syllables() | long).items())
    first = mapping(
        (kana, sound.capitalize(), 0.1) for kana, sound in (syllables() | long).items() if sound
    )
    return (first + rest.star).optimize()


def loanword() -> Pattern:
    """The vowel that Japanese adds after a consonant goes, unless it is long or closed."""
    closing = {
        r["kana"]: r["closing"]
        for r in table("katakana.tsv", "kana cyrillic closing")
        if r["closing"]
    }
    rest = syllables() | closing
    rest |= {kana + "ー": syllables()[kana] for kana in closing} | {
        kana + "ッ": syllables()[kana] for kana in closing
    }
    rest |= {kana + "ン": syllables()[kana] + "н" for kana in closing if kana != "イ"} | {
        "イン": "йн"
    }
    clusters = {
        first + second: closing[first] + syllables()[second]
        for first in "クグストドフブプ"
        for second in "タテトカコパペポ" * (first == "ス") + "ラリルレロ"
    }
    first = mapping(
        (kana, sound.capitalize(), 0.01)
        for kana, sound in (syllables() | clusters).items()
        if sound
    )
    return (first + mapping((kana, sound, 0.01) for kana, sound in rest.items()).star).optimize()


def figure() -> Pattern:
    return (
        DIGIT.plus
        + (replace(one_of(",，"), ",") + DIGIT.plus | replace(one_of(".．"), ".") + DIGIT.plus).star
    )


def large_figure() -> Pattern:
    """Japanese counts in ten thousands, and Mongolian in thousands: 5万 → 50 мянга."""
    any_joint = one_of(joint(name) for name in JOINTS)
    man, oku = delete(any_joint + "万"), delete(any_joint + "億")
    up_to_two = DIGIT + DIGIT.ques
    hundredths = (
        weighted(delete("00"), -0.2)
        | weighted(insert(".") + DIGIT + delete("0"), -0.1)
        | insert(".") + DIGIT + DIGIT
    )
    tenths = weighted(delete("0"), -0.1) | insert(".") + DIGIT
    return either(
        up_to_two + man + insert("0 мянга"),
        up_to_two + hundredths + man + insert(" сая"),
        DIGIT + oku + insert("00 сая"),
        up_to_two + DIGIT.ques + tenths + oku + insert(" тэрбум"),
        figure() + delete(any_joint + "兆") + insert(" их наяд"),
    )
