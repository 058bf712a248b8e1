import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fst import FileError
from fst.columns import columns
from fst.text import Legacy, line_batches

LINES = ["本を読む", "", "ном [a] \\ # 😀", "last"]
JAPANESE = Legacy(("cp932", "euc_jp"), lambda c: "ぁ" <= c <= "ヿ" or "一" <= c <= "鿿")


class Trickle(io.BytesIO):
    """A pipe that delivers a few bytes at a time."""

    def __init__(self, data, size):
        super().__init__(data)
        self._size = size

    def read1(self, _):
        return super().read1(self._size)


def lines(data, *options, size=1 << 16):
    return [line for batch in line_batches(Trickle(data, size), "in", *options) for line in batch]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_marked_encodings_however_the_bytes_arrive(encoding, end):
    for size in (1, 2, 3, 5, 1000):
        assert lines(end.join(LINES).encode(encoding), size=size) == LINES


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_without_a_mark(encoding):
    assert lines("\r\n".join(LINES).encode(encoding)) == LINES


@given(st.lists(st.text("ab\0😀ж\x85\u2028\f", min_size=1), min_size=1), st.integers(1, 9))
def test_only_cr_and_lf_end_a_line(expected, size):
    assert lines("\r\n".join(expected).encode(), "utf-8", size=size) == expected


def test_nul_in_utf8_is_text():
    assert lines(b"a\0b\n\0\nplain text\n") == ["a\0b", "\0", "plain text"]


@pytest.mark.parametrize("encoding", JAPANESE.encodings)
def test_a_legacy_encoding_that_alone_fits(encoding):
    assert lines("ascii\n本を読んだ\n".encode(encoding), None, JAPANESE) == ["ascii", "本を読んだ"]


def test_an_unmarked_code_page_is_not_guessed():
    data = "one\ntwo\ncafé\n".encode("cp1252")
    with pytest.raises(FileError, match=r"in, line 3: .* --encoding"):
        lines(data)
    assert lines(data, "cp1252")[2] == "café"


@pytest.mark.parametrize("encoding", ["utf-9", "base64"])
def test_unknown_encodings(encoding):
    with pytest.raises(FileError, match="unknown encoding"):
        lines(b"a", encoding)


def test_columns_allow_for_wide_and_combining_characters():
    assert columns([["本", "1"], ["e\u0301", "22"]], right=[1]) == "本   1\ne\u0301   22"
