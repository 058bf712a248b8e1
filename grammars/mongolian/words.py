"""Finding the words of a line, and undoing what keyboards and old fonts did to them."""

import re
import unicodedata
from collections.abc import Iterator

from fst.text import Legacy

MVS, NARROW_SPACE = "\u180e", "\u202f"

_INVISIBLE = "\u00ad\u200b-\u200d\u2060\ufe00-\ufe0f\ufeff\u180a"
_SELECTORS = "\u180b-\u180d\u180f"
_TRADITIONAL = "\u1820-\u1842"
_LATIN = "A-Za-zÀ-ÖØ-öø-ž"
_LETTER = f"0-9{_LATIN}Ѐ-ӿƟɵΘθ{_TRADITIONAL}"
_INSIDE = f"{_LETTER}\u0300-\u036f{_INVISIBLE}{_SELECTORS}"

WORD = re.compile(
    f"""[{_LETTER}][{_INSIDE}]*
    (?: (?: (?<=[0-9]) [.,:] (?=[0-9])
          | (?<=[0-9A-Za-zА-ЯЁӨҮ%]) [-\u2010\u2011] (?=[{_LETTER}])
          | (?<=[{_TRADITIONAL}]) · (?=[{_TRADITIONAL}])
          | [{MVS}{NARROW_SPACE}] (?=[{_SELECTORS}]*[{_TRADITIONAL}])
        ) [{_INSIDE}]+
      | (?<=[0-9]) %
    )*""",
    re.VERBOSE,
)
ROMANISED_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f]|[-'’](?=[^\W\d_]))*")

has_cyrillic = re.compile("[Ѐ-ӿ]").search
has_traditional = re.compile(f"[{_TRADITIONAL}]").search
has_scholarly_letter = re.compile("[γɣǰ]|j\u030c").search
is_plain = re.compile("[а-яёөү]+").fullmatch
_UNSEEN = re.compile(f"[{_INVISIBLE}\u0301]")
_SELECTOR = re.compile(f"[{_SELECTORS}]")
_PIECE = re.compile("[^-]+")

# ѳ, є, ї and v stood in for ө and ү when keyboards and code pages lacked them.
_STAND_INS = dict(zip("ѳѲєЄїЇұҰɵƟθΘvV", "өӨөӨүҮүҮөӨөӨүҮ", strict=True))
_LOOK_ALIKES = dict(zip("aceëopxykABCEËHKMOPTXY", "асеёорхукАВСЕЁНКМОРТХҮ", strict=True))
_TO_CYRILLIC = str.maketrans(_STAND_INS | _LOOK_ALIKES)
_JOINERS = str.maketrans({NARROW_SPACE: MVS, "\u2010": "-", "\u2011": "-"})

LEGACY = Legacy(("cp1251",), lambda letter: has_cyrillic(letter) or letter in "«»–—№…“”")


def cleaned(word: str) -> str:
    """The word in its usual code points. Traditional script keeps its variation selectors."""
    if is_plain(word):
        return word
    word = _UNSEEN.sub("", unicodedata.normalize("NFC", word)).translate(_JOINERS)
    return word if has_traditional(word) else _PIECE.sub(_mended, without_selectors(word))


def without_selectors(word: str) -> str:
    return _SELECTOR.sub("", word)


def _mended(piece: re.Match[str]) -> str:
    """A piece that would stay partly Latin, as in Facebookт, is left as it is."""
    mended = piece[0].translate(_TO_CYRILLIC)
    is_mongolian = has_cyrillic(piece[0]) and not re.search("[A-Za-z]", mended)
    return mended if is_mongolian else piece[0]


def spellings(word: str) -> Iterator[str]:
    """The word as typed, then as the lexicon may have it if its capitals mean nothing."""
    yield word
    if word.islower() or not has_cyrillic(word):
        return
    stem, hyphen, suffix = word.rpartition("-")
    others = (stem + hyphen + suffix.lower(),) if hyphen else (word.lower(), word.capitalize())
    yield from (other for other in others if other != word)
