import pytest

import fst
from fst.grammars import chinese


@pytest.fixture
def tagged(tmp_path):
    def analyze(text, rows, encoding="utf-8"):
        path = tmp_path / "words.txt"
        path.write_bytes(rows.encode(encoding))
        return [(word.text, word.tag) for word in chinese.analyze(text, path).words]

    return analyze


@pytest.mark.parametrize(
    ("rows", "tag"),
    [
        ("云原生平台", "n"),
        ("云原生平台 5", "n"),
        ("云原生平台 5.0E+03 v", "v"),
        ("云原生平台 nr", "n1"),
        ("\ufeff雲原生平臺  5 v \r\n\r\n", "v"),
        ("云原生平台\t5\tNS", "n1"),
        ("tag,word\nv,云原生平台", "v"),
    ],
)
def test_forms_of_a_row(tagged, rows, tag):
    assert ("云原生平台", tag) in tagged("我们用云原生平台。", rows)


@pytest.mark.parametrize(("word", "encoding"), [("云原生平台", "gb18030"), ("雲原生平臺", "big5")])
def test_legacy_encodings(tagged, word, encoding):
    assert ("云原生平台", "n") in tagged("我们用云原生平台。", f"{word} 3 n\n", encoding)


def test_latin_words_may_hold_spaces_but_cut_no_other_word(tagged):
    found = tagged("Edu Trust认证的MAIL", "Edu Trust认证 2000\nAI 9 nz\n")
    assert [text for text, _ in found] == ["Edu Trust认证", "的", "MAIL"]


def test_frequency_settles_an_overlap(tagged):
    assert ("甲乙丙", "n") in tagged("甲乙丙丁", "甲乙丙 900000\n乙丙丁 1")
    assert ("乙丙丁", "n") in tagged("甲乙丙丁", "甲乙丙 1\n乙丙丁 900000")


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("平台 -3 n", "frequency '-3'"),
        ("平台 many n", "frequency 'many'"),
        ("平台 3 nx1", "unknown tag 'nx1'"),
        ("平台 3 4 n", "too many cells"),
    ],
)
def test_a_bad_row_is_reported_with_its_line(tagged, row, problem):
    with pytest.raises(fst.FileError, match=f"line 3: .*{problem}"):
        tagged("平台", f"云原生\n\n{row}\n")
