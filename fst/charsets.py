"""Which encoding some bytes are in. Where they leave a doubt, nothing is guessed."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# An encoding is believed when this many characters, and this share of them, look right.
_LEAST_EVIDENCE = 2
_USUAL_SHARE = 0.9
_MISPLACED_SHARE = 0.4
# So many characters of well-formed UTF-8 are no accident, whatever they are.
_SURE_UTF8 = 12
_CONTROL = re.compile("[\x01-\x08\x0e-\x1a]")
_SHIFT = re.compile(rb"\x1b\$[@B]")  # ISO 2022 spells other scripts in ASCII bytes.
_TELLING = re.compile(rb"[\x80-\xff]|" + _SHIFT.pattern)
_UTF8_LINE = re.compile(
    rb"[\r\n]((?:[^\r\n\x80-\xff]*+[\xc2-\xf4][\x80-\xbf]{1,3}+){2,}+[^\r\n\x80-\xff]*+)(?![^\r\n])"
)


class Legacy(NamedTuple):
    """A language's older encodings, and a test for the characters usual in its text.

    `is_foreign` spots another language's bytes where they would pass for these.
    """

    encodings: tuple[str, ...] = ()
    is_usual: Callable[[str], object] = bool
    is_foreign: Callable[[bytes], object] | None = None


UNICODE_ONLY = Legacy()


def unicode_encoding(head: bytes, named: str | None) -> str | None:
    """The form of Unicode that a file's mark gives, or else its name, or else its first bytes."""
    for mark, encoding in MARKS:
        if head.startswith(mark):
            return encoding
    if named in ("utf-16", "utf-32"):
        is_big = head[:2] == b"\0\0" or _unmarked_utf16(head) == "utf-16-be"
        return f"{named}-{'be' if is_big else 'le'}"
    return named if named and named.startswith("utf") else _unmarked_utf16(head)


def _unmarked_utf16(head: bytes) -> str | None:
    # UTF-16 shows in its line ends, which have a zero byte beside them. A NUL at the edge of a
    # UTF-8 line looks the same, but then the rest of that file is clean text.
    narrow = _decoded(head, "utf-8")
    is_clean = narrow and not _CONTROL.search(narrow) and not narrow.endswith("\n\0")
    if is_clean and 4 * narrow.count("\0") < max(len(narrow), 8):
        return None
    for encoding, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        text = "" if len(head) % 2 else _decoded(head, encoding)
        if not text or "\0" in text or _CONTROL.search(text.rstrip("\x1a")):
            continue
        if any((2 if narrow else 5) * text.count(end) > head.count(end.encode()) for end in "\n\r"):
            return encoding
        # Without a line end, it shows in an alphabet, whose high bytes are control codes.
        is_alphabet = all(byte < 9 or 14 <= byte < 27 or byte == 32 for byte in high)
        if is_alphabet and len(high) > 1 and b"\n" not in head:
            return encoding
    return None


def is_plain(data: bytes, named: str | None) -> bool:
    """Whether the bytes say nothing of their encoding."""
    if not data.isascii() or (b"\x1b" in data and _SHIFT.search(data)):
        return False
    return not named or _decoded(data, named) == data.decode("ascii")


def plain_length(data: bytes) -> int:
    telling = _TELLING.search(data)
    return telling.start() if telling else len(data)


def has_whole_line(data: bytes) -> bool:
    """Whether the first line that says something of the encoding has arrived, if there is one."""
    rest = data[plain_length(data) :]
    return not rest or b"\n" in rest or b"\r" in rest


def guess(sample: bytes, legacy: Legacy) -> str | None:
    """UTF-8, unless the bytes fit exactly one legacy encoding. None if they fit several."""
    as_utf8 = _beyond_ascii(codecs.getincrementaldecoder("utf-8")("replace").decode(sample))
    is_utf8 = 4 * as_utf8.count("\ufffd") <= len(as_utf8) > 0
    if is_utf8 and not (legacy.encodings and _is_accident(as_utf8, sample)):
        return "utf-8"
    fitting = [encoding for encoding in legacy.encodings if _fits(sample, encoding, legacy)]
    if fitting and legacy.is_foreign and legacy.is_foreign(sample):
        return "utf-8" if is_utf8 else None
    if (is_utf8 and fitting) or len(fitting) > 1 or (sample.isascii() and not fitting):
        return None
    return fitting[0] if fitting else "utf-8"


def is_surely_utf8(sample: bytes, legacy: Legacy) -> bool:
    letters = _beyond_ascii(_decoded(sample, "utf-8"))
    return len(letters) >= _SURE_UTF8 or (bool(legacy.encodings) and _are_usual(letters, legacy))


def first_utf8_line(data: bytes, legacy: Legacy) -> int | None:
    """Where a line of UTF-8 follows a line end amid a legacy encoding, as in joined files."""
    lines = (line for line in _UTF8_LINE.finditer(data) if is_surely_utf8(line[1], legacy))
    return next((line.start(1) for line in lines), None)


def _decoded(data: bytes, encoding: str) -> str:
    """Empty if the bytes are not in that encoding. They may stop within a character."""
    try:
        return codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeError:
        return ""


def _beyond_ascii(text: str) -> str:
    return re.sub("[\0-\x7f]+", "", text)


def _are_usual(letters: str, legacy: Legacy) -> bool:
    usual = sum(bool(legacy.is_usual(letter)) for letter in letters)
    return usual >= max(_LEAST_EVIDENCE, _USUAL_SHARE * len(letters))


def _fits(sample: bytes, encoding: str, legacy: Legacy) -> bool:
    text = _decoded(sample, encoding)
    letters = _beyond_ascii(text)
    if len(text) == len(sample):
        # Any bytes pass for a one-byte code page. The wrong one shows in capitals inside words,
        # or in letters among Latin ones.
        misplaced = sum(
            (letter.isupper() and before.isalpha())
            or any(near.isascii() and near.isalpha() for near in (before, after))
            for before, letter, after in zip(f" {text}", text, f"{text[1:]} ", strict=False)
            if not letter.isascii()
        )
        if misplaced > _MISPLACED_SHARE * len(letters):
            return False
    return _are_usual(letters, legacy)


def _is_accident(letters: str, sample: bytes) -> bool:
    """A word or two of a two-byte encoding may be well-formed UTF-8, but is then a jumble."""
    if len(letters) >= _SURE_UTF8 or max(letters) > "\u07ff":
        return False
    for word in re.findall("[^\0-\x7f]{2,}", _decoded(sample, "utf-8")):
        names = (unicodedata.name(c, "?") for c in word if unicodedata.category(c)[0] in "LC")
        if len({name.partition(" ")[0] for name in names} - {"MICRO", "MODIFIER"}) > 1:
            return True
    return False
