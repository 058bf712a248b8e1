"""The scholarly romanisation of traditional script, letter by letter and in both directions."""

import unicodedata
from functools import cache

from fst.build import Pattern, Stage, compose, either, insert, mapping, one_of, rewrite, weighted

from .entries import table
from .inventory import MVS, SELECTORS, TRADITIONAL

ROWS = table("romanisation", "latin front traditional also")


@cache
def script(romanised: str) -> str:
    """Lets the rules and the suffix table be written in Latin letters."""
    for row in sorted(ROWS, key=lambda row: -len(row["latin"])):
        for spelling in filter(None, (row["latin"], row["front"])):
            romanised = romanised.replace(spelling, row["traditional"])
    return romanised


def any_of(romanised: str) -> Pattern:
    """Any one of the traditional letters named, with spaces between them."""
    return one_of(map(script, romanised.split()))


def apostrophe() -> Stage:
    """An apostrophe parts letters that would be read as one: n'g is not ng."""
    return compose(
        rewrite(insert("'"), after=script("n"), before=script("g")),
        rewrite(insert("'"), after=script("l"), before=script("h")),
    )


def consonant_harmony() -> Stage:
    """One letter is q or k, and one γ or g, as the nearest vowel is back or front: aγ, eg, gi."""
    front = mapping((row["traditional"], row["front"]) for row in ROWS if row["front"])
    neutral = one_of(TRADITIONAL + SELECTORS + MVS + "'kg") - any_of("a o u e ö ü ē")
    back = mapping((row["traditional"], row["latin"]) for row in ROWS if row["front"])
    return compose(
        rewrite(front, before=one_of(SELECTORS + MVS).star + any_of("e i ö ü ē")),
        rewrite(back, before=one_of(SELECTORS + MVS).star + any_of("a o u")),
        rewrite(back, after=any_of("a o u") + (neutral | one_of("qγ")).star),
        rewrite(front),
    )


def latin_letters() -> Stage:
    """Every other letter has one spelling."""
    return rewrite(mapping((row["traditional"], row["latin"]) for row in ROWS))


def romanise() -> Stage:
    """Traditional script to Latin letters. Other text is copied."""
    return compose(apostrophe, consonant_harmony, latin_letters)


def deromanise() -> Pattern:
    """One romanised word, composed or decomposed, to traditional script."""
    spellings = {
        (unicodedata.normalize(form, spelling), row["traditional"])
        for row in ROWS
        for spelling in (row["latin"], *row.items("front"), *row.items("also"))
        for form in ("NFC", "NFD")
    }
    # Each letter costs the same, so ng is read as one letter unless an apostrophe parts it.
    return either(weighted(mapping(spellings), 1), mapping({"'": "", "’": "", " ": " "})).plus
