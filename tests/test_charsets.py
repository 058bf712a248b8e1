"""Which encoding is believed, with each language's own settings."""

import io

import pytest

from fst import FileError
from fst.grammars.chinese.user_words import LEGACY as CHINESE
from fst.grammars.japanese.user_lexicon import LEGACY as JAPANESE
from fst.grammars.mongolian.words import LEGACY as MONGOLIAN
from fst.text import UNICODE_ONLY, line_batches

JA, ZH, TW, MN = "先生が手紙を書いた。", "我们用这个平台。", "我們在裡面看書。", "Би номыг уншсан."


def lines(data, legacy=UNICODE_ONLY, encoding=None):
    batches = line_batches(io.BytesIO(data), "in", encoding, legacy)
    return [line for batch in batches for line in batch]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "legacy", "encoding"),
    [
        (JA, JAPANESE, "cp932"),
        (JA, JAPANESE, "euc_jp"),
        (JA, JAPANESE, "iso2022_jp"),
        (JA, JAPANESE, "utf-16-le"),
        ("机の上の本を下に置く", JAPANESE, "utf-16-be"),  # 上 has the byte of a line feed.
        (ZH, CHINESE, "gb18030"),
        (TW, CHINESE, "big5"),
        (TW + "恒", CHINESE, "cp950"),
        (MN, MONGOLIAN, "cp1251"),
        (MN, MONGOLIAN, "utf-16-be"),
    ],
)
def test_recognised(text, legacy, encoding, end):
    assert lines(f"{text}{end}".encode(encoding), legacy) == [text]
    many = ["ascii"] * 20_000 + [text] * 5_000
    assert lines(end.join(many).encode(encoding), legacy) == many


@pytest.mark.parametrize("text", ["hello", "сайн байна"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_with_neither_mark_nor_line_end(text, encoding):
    assert lines(text.encode(encoding)) == [text]
    assert lines(text.encode(encoding), encoding="utf-16") == [text]


@pytest.mark.parametrize(
    ("text", "legacy", "encoding"),
    [
        (MN, MONGOLIAN, "koi8-r"),
        (MN, MONGOLIAN, "cp866"),
        ("café résumé", MONGOLIAN, "cp1252"),
        ("これはペンです。", CHINESE, "euc_jp"),
        (JA, UNICODE_ONLY, "iso2022_jp"),
        ("学习", CHINESE, "gb18030"),  # Well-formed UTF-8 too: a Cyrillic letter and a Greek one.
    ],
)
def test_doubt_names_the_line_and_the_option(text, legacy, encoding):
    data = f"one\n{text}\n".encode(encoding)
    with pytest.raises(FileError, match=r"in, line 2: .*--encoding"):
        lines(data, legacy)
    assert lines(data, legacy, encoding) == ["one", text]


@pytest.mark.parametrize("text", ["да", "lǜè", "°С", "µΩ", "αβ", "өү"])
def test_a_few_letters_of_utf8_are_not_taken_for_a_code_page(text):
    for legacy in (JAPANESE, CHINESE, MONGOLIAN):
        assert lines(f"{text}\n".encode(), legacy) == [text]


@pytest.mark.parametrize("saved", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_a_named_encoding_yields_to_what_the_bytes_show(saved):
    """The option may be meant for the lexicon, while the text is in Unicode."""
    assert lines(f"{MN}\n".encode(saved), MONGOLIAN, "cp1251") == [MN]
    assert lines(("ascii\n" * 20_000 + MN).encode(saved), MONGOLIAN, "cp1251")[-1] == MN


def test_a_line_of_control_codes_is_not_utf16():
    assert lines(b"\1\2\3\n") == ["\1\2\3"]


def test_a_line_of_utf8_in_a_legacy_file_is_not_garbled():
    data = f"{MN}\n".encode("cp1251") * 9 + f"{MN}\n".encode()
    with pytest.raises(FileError, match="line 10: the line is in UTF-8, but others are in cp1251"):
        lines(data, MONGOLIAN)


@pytest.mark.parametrize(
    ("data", "message"), [(b"PK\x03\x04\x14\0", "save it as CSV"), (b"\x1f\x8b\x08\0", "unpack it")]
)
def test_files_that_are_not_text_are_named(data, message):
    with pytest.raises(FileError, match=message):
        lines(data)


@pytest.mark.parametrize("encoding", ["unicode_escape", "punycode", "undefined", "a\0"])
def test_codecs_that_are_not_for_files(encoding):
    with pytest.raises(FileError, match="unknown encoding"):
        lines(b"a", encoding=encoding)


def test_the_end_mark_of_dos_is_no_line():
    assert lines(b"a\r\n\x1a") == ["a"]
