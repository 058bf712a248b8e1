"""The one place where bytes become lines of text, whatever program saved them."""

import codecs
import re
from collections.abc import Callable, Iterator
from io import BufferedIOBase
from pathlib import Path
from typing import NamedTuple

from .errors import FileError

_CHUNK = 1 << 16
_CONTROL = re.compile("[\x01-\x08\x0e-\x1a]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A legacy encoding is believed when this many characters, and this share of them, look right.
_LEAST_EVIDENCE = 2
_USUAL_SHARE = 0.9


class Legacy(NamedTuple):
    """A language's older encodings, and a test for the characters usual in its text."""

    encodings: tuple[str, ...] = ()
    is_usual: Callable[[str], object] = bool


UNICODE_ONLY = Legacy()


def open_bytes(path: Path) -> BufferedIOBase:
    try:
        return path.open("rb")
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from None


def read_lines(path: Path, encoding: str | None = None, legacy: Legacy = UNICODE_ONLY) -> list[str]:
    with open_bytes(path) as file:
        return [line for batch in line_batches(file, str(path), encoding, legacy) for line in batch]


def line_batches(
    stream: BufferedIOBase, name: str, encoding: str | None = None, legacy: Legacy = UNICODE_ONLY
) -> Iterator[list[str]]:
    """Yield lines as soon as they have arrived. A line ends at LF, CR or CRLF."""
    count = 0
    unfinished: list[str] = []
    after_return = False
    try:
        for number, text in enumerate(_decode(stream, encoding, legacy)):
            text = text.removeprefix("\ufeff") if number == 0 else text
            text = text.removeprefix("\n") if after_return else text
            after_return = text.endswith("\r")
            *lines, rest = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
            if lines:
                lines[0] = "".join(unfinished) + lines[0]
                unfinished.clear()
                count += len(lines)
                yield lines
            unfinished.append(rest)
    except UnicodeError as error:
        expected = getattr(error, "encoding", encoding)
        raise FileError(
            f"{name}, line {count + 1}: the bytes are not {expected}; "
            "save the file as UTF-8, or name its encoding with --encoding"
        ) from None
    if last := "".join(unfinished):
        yield [last]


def _decode(stream: BufferedIOBase, encoding: str | None, legacy: Legacy) -> Iterator[str]:
    chunk = stream.read1(_CHUNK)
    while chunk and any(mark != chunk and mark.startswith(chunk) for mark, _ in _MARKS):
        if not (more := stream.read1(_CHUNK)):  # A pipe may deliver half a mark.
            break
        chunk += more
    encoding = encoding or _wide_encoding(chunk)
    while encoding is None and chunk:
        if chunk.isascii():
            yield chunk.decode("ascii")
            chunk = stream.read1(_CHUNK)
        else:
            # A pipe may deliver half a line, which is too little to judge by.
            if b"\n" not in chunk and b"\r" not in chunk:
                chunk += stream.read1(_CHUNK)
            encoding = _guess(chunk, legacy)
    try:
        decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
        "".encode(encoding or "utf-8")  # Refuses codecs that are not for text.
    except LookupError:
        raise FileError(f"unknown encoding {encoding!r}") from None
    while chunk:
        state = decoder.getstate()
        try:
            if text := decoder.decode(chunk):
                yield text
        except UnicodeDecodeError:
            decoder.setstate(state)
            yield from filter(None, (decoder.decode(bytes([byte])) for byte in chunk))
        chunk = stream.read1(_CHUNK)
    decoder.decode(b"", final=True)


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in its line ends, which have a zero byte beside them. A NUL at
    # the edge of a UTF-8 line looks the same, but then the rest of that file is clean text.
    narrow = _decodes(head, "utf-8")
    if narrow and not _CONTROL.search(narrow) and 4 * narrow.count("\0") < max(len(narrow), 12):
        return None
    for encoding in ("utf-16-le", "utf-16-be"):
        text = "" if len(head) % 2 else _decodes(head, encoding)
        if "\0" not in text and 2 * text.count("\n") > head.count(b"\n"):
            return encoding
    return None


def _decodes(data: bytes, encoding: str) -> str:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeDecodeError:
        return ""


def _guess(sample: bytes, legacy: Legacy) -> str:
    """UTF-8, unless the bytes fit exactly one of the legacy encodings."""
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    broken = as_utf8.count("\ufffd")
    if 4 * broken <= sum(not character.isascii() for character in as_utf8):
        return "utf-8"
    fitting = []
    for encoding in legacy.encodings:
        letters = [character for character in _decodes(sample, encoding) if not character.isascii()]
        usual = sum(bool(legacy.is_usual(letter)) for letter in letters)
        if usual >= max(_LEAST_EVIDENCE, _USUAL_SHARE * len(letters)):
            fitting.append(encoding)
    return fitting[0] if len(fitting) == 1 else "utf-8"
