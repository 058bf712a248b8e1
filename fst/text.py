"""The one place where bytes become lines of text, whatever program saved them."""

import codecs
from collections.abc import Iterator
from io import BufferedIOBase, BufferedReader
from itertools import chain
from pathlib import Path

from . import charsets
from .charsets import UNICODE_ONLY as UNICODE_ONLY
from .charsets import Legacy as Legacy
from .errors import FileError

LONGEST_LINE = 10_000_000
# These two bound the files that are read whole, such as tables. A stream of text has no end.
MOST_LINES = 5_000_000
MOST_CHARACTERS = 250_000_000

_CHUNK = 1 << 16
_NOT_TEXT = {
    b"PK\x03\x04": "a ZIP archive, such as .xlsx or .docx; save it as CSV or plain text",
    b"\xd0\xcf\x11\xe0\xa1\xb1": "an .xls or .doc file; save it as CSV or plain text",
    b"\x1f\x8b\x08": "compressed with gzip; unpack it first",
    b"\xfd7zXZ\0": "compressed with xz; unpack it first",
}
# Python counts these as text encodings, but no file is saved in one.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7")


class _UnreadableError(Exception):
    """What is wrong with the next line."""


def open_bytes(path: Path) -> BufferedReader:
    try:
        return path.open("rb")
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from None


def read_lines(path: Path, encoding: str | None = None, legacy: Legacy = UNICODE_ONLY) -> list[str]:
    lines: list[str] = []
    size = 0
    with open_bytes(path) as file:
        for batch in line_batches(file, str(path), encoding, legacy):
            lines += batch
            size += sum(map(len, batch))
            if len(lines) > MOST_LINES or size > MOST_CHARACTERS:
                raise FileError(
                    f"{path} is over the limit of {MOST_LINES:,} lines or {MOST_CHARACTERS:,} "
                    "characters for a table"
                )
    return lines


def line_batches(
    stream: BufferedIOBase, name: str, encoding: str | None = None, legacy: Legacy = UNICODE_ONLY
) -> Iterator[list[str]]:
    """Yield lines as soon as they have arrived. A line ends at LF, CR or CRLF.

    `encoding` serves where the bytes do not show theirs: one option covers a command's files.
    """
    count = length = 0
    unfinished: list[str] = []
    after_return = False
    try:
        for number, text in enumerate(_decode(stream, encoding and _codec(encoding), legacy)):
            text = text.lstrip("\ufeff") if number == 0 else text
            text = text.removeprefix("\n") if after_return else text
            after_return = text.endswith("\r")
            *lines, rest = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
            if length + len(lines[0] if lines else rest) > LONGEST_LINE:
                raise _UnreadableError(
                    f"it is over the limit of {LONGEST_LINE:,} characters a line"
                )
            if lines:
                lines[0] = "".join(unfinished) + lines[0]
                unfinished.clear()
                count, length = count + len(lines), 0
                yield lines
            unfinished.append(rest)
            length += len(rest)
    except _UnreadableError as error:
        raise FileError(f"{name}, line {count + 1}: {error}") from None
    except OSError as error:
        raise FileError(f"cannot read {name}: {error.strerror or error}") from None
    # DOS programs end a file with Ctrl-Z.
    if (last := "".join(unfinished)) not in ("", "\x1a"):
        yield [last]


def _codec(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_FOR_FILES:
            "".encode(name)  # Refuses codecs that are not for text.
            return name
    except (LookupError, ValueError):
        pass
    raise FileError(f"unknown encoding {encoding!r}")


def _decode(stream: BufferedIOBase, named: str | None, legacy: Legacy) -> Iterator[str]:
    chunks = iter(lambda: stream.read1(_CHUNK), b"")
    chunk = next(chunks, b"")
    while any(mark != chunk and mark.startswith(chunk) for mark, _ in charsets.MARKS):
        if not chunk or not (more := next(chunks, b"")):  # A pipe may deliver half a mark.
            break
        chunk += more
    for signature, kind in _NOT_TEXT.items():
        if chunk.startswith(signature):
            raise _UnreadableError(f"the file is {kind}")
    if shown := charsets.unicode_encoding(chunk, named):
        yield from _decode_as(shown, chain([chunk], chunks))
        return
    while charsets.is_plain(chunk, named):
        yield chunk.decode("ascii")
        if not (chunk := next(chunks, b"")):
            return
    # A pipe may deliver half a line, which is too little to judge by.
    while len(chunk) < 2 * _CHUNK and not charsets.has_whole_line(chunk):
        if not (more := next(chunks, b"")):
            break
        chunk += more
    if named:
        encoding = "utf-8" if charsets.is_surely_utf8(chunk, legacy) else named
    elif not (encoding := charsets.guess(chunk, legacy) or ""):
        yield chunk[: charsets.plain_length(chunk)].decode("ascii")
        raise _UnreadableError("the bytes fit more than one encoding; name it with --encoding")
    rest: Iterator[bytes] = chain([chunk], chunks)
    is_guessed = not named and encoding != "utf-8"
    yield from _decode_as(encoding, _unmixed(rest, encoding, legacy) if is_guessed else rest)


def _unmixed(chunks: Iterator[bytes], encoding: str, legacy: Legacy) -> Iterator[bytes]:
    before = b"\n"
    for chunk in chunks:
        start = charsets.first_utf8_line(before + chunk, legacy)
        yield chunk if start is None else chunk[: start - 1]
        before = chunk[-1:]
        if start is not None:
            raise _UnreadableError(
                f"the line is in UTF-8, but others are in {encoding}; save the whole file in one, "
                "or name it with --encoding"
            )


def _decode_as(encoding: str, chunks: Iterator[bytes]) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks:
            state = decoder.getstate()
            try:
                if text := decoder.decode(chunk):
                    yield text
            except UnicodeError:  # The lines before the fault are still given.
                decoder.setstate(state)
                yield from filter(None, (decoder.decode(bytes([byte])) for byte in chunk))
        if text := decoder.decode(b"", final=True):
            yield text
    except UnicodeError:
        raise _UnreadableError(
            f"the bytes are not {encoding}; "
            "save the file as UTF-8, or name its encoding with --encoding"
        ) from None
