"""Each grammar's reader of users' words, on files as they are saved. Nothing is compiled."""

import os
import struct
import unicodedata
from collections import defaultdict
from pathlib import Path

import pytest

from fst import FileError
from fst.grammars.chinese.user_words import read_user_words
from fst.grammars.chinese_input.user_words import _rows
from fst.grammars.ja_mn.entries import read_entries
from fst.grammars.japanese import ipadic
from fst.grammars.japanese.user_lexicon import read_user_lexicon
from fst.grammars.mongolian.user_lexicon import UserLexicon

TITLES = "私の辞書,,,,\n\n表層形,左,右,コスト,品詞\n"
MECAB = "ぴよ,1,1,-4000,名詞,一般,*,*,*,*,ぴよ,ピヨ,ピヨ\n"


def japanese(path):
    stems = read_user_lexicon(path, None, defaultdict(str))
    return [(stem.written, stem.cost, stem.reading) for stem in stems]


def chinese(path):
    return list(read_user_words(path, ["n", "v"], None))


def pinyin(path):
    return [row[1:] for row in _rows(path, None)]


def mongolian(path):
    return [entry.lemma for entry in UserLexicon(path, {})._entries["хө"]]


def translated(path):
    return [(entry.japanese, entry.mongolian) for entry in read_entries(path)]


CASES = [
    (japanese, "lemma,cost,reading\nぴよ,-4,ピヨ\n", "euc_jp", [("ぴよ", -4, "ピヨ")]),
    (japanese, MECAB, "cp932", [("ぴよ", -4, "ピヨ")]),
    (japanese, "sep=;\n" + MECAB.replace(",", ";"), "utf-16", [("ぴよ", -4, "ピヨ")]),
    (japanese, TITLES + MECAB, "cp932", [("ぴよ", -4, "ピヨ")]),
    (japanese, MECAB.replace("-4000", '"-4,000"'), "utf-8", [("ぴよ", -4, "ピヨ")]),
    (japanese, unicodedata.normalize("NFD", MECAB), "utf-8", [("ぴよ", -4, "ピヨ")]),
    (chinese, "云原生平台,1200,v\n,,\n", "gb18030", [("云原生平台", 1200, "v")]),
    (chinese, '"云原生";"1,200";"V"\n', "utf-8-sig", [("云原生", 1200, "v")]),
    (chinese, "云原生 1,200 v\n", "utf-8", [("云原生", 1200, "v")]),
    (chinese, "你好,世界 3\n", "utf-8", [("你好,世界", 3, "n")]),
    (chinese, "word\ttag\n云原生\tv\n", "utf-16", [("云原生", 1, "v")]),
    (pinyin, 'sep=;\n"张三";"zhang san"\n', "utf-8", [("张三", "zhang san")]),
    (pinyin, "张三,zhang san\n李 li\n", "utf-8", [("张三", "zhang san"), ("李", "li")]),
    (pinyin, "Word,Pinyin\n张三,zhang san\n", "utf-16", [("张三", "zhang san")]),
    (mongolian, unicodedata.normalize("NFD", "lemma\nхөйлөг\n"), "utf-8", ["хөйлөг"]),
    (mongolian, "lemma;band\nхєйлєг;1.0\n", "cp1251", ["хөйлөг"]),
    (translated, "japanese,mongolian\n本,дэвтэр\n", "cp932", [("本", "дэвтэр")]),
]  # fmt: skip


@pytest.mark.parametrize(("read", "content", "encoding", "expected"), CASES, ids=range(len(CASES)))
def test_the_same_words_from_a_file_and_from_a_pipe(write, read, content, encoding, expected):
    data = content.replace("\n", "\r\n").encode(encoding)
    assert read(write("words.csv", data)) == expected
    source, sink = os.pipe()
    with os.fdopen(source), os.fdopen(sink, "wb", buffering=0) as writer:
        writer.write(data)
        writer.close()
        assert read(Path(f"/dev/fd/{source}")) == expected


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (japanese, "lemma,cost\nぴよ,1e300\n", r"line 2, column 2 \(cost\)"),
        (japanese, MECAB.replace("-4000", "much"), r"line 1, column 4 \(cost\)"),
        (japanese, MECAB + "ぴよ\n", "line 2: expected surface"),
        (japanese, MECAB.replace("ぴよ", '"ぴ\nよ"', 1), "line 1, column 1: .* line break"),
        (chinese, "平台,3,v\n云,3,x\n", "line 2: unknown tag 'x'"),
    ],
)
def test_faults(write, read, content, message):
    with pytest.raises(FileError, match=message):
        read(write("words.csv", content))


def dictionary(trie=(1, 0, 0, 0, 0, 0, 4, 1, -2, 4), features=b"noun\0"):
    parts = (
        struct.pack(f"<{len(trie)}i", *trie),
        struct.pack("<HHHhII", 1, 1, 0, 500, 0, 0),
        features,
    )
    return struct.pack("<10I32s", *[0] * 6, *map(len, parts), 0, b"utf8") + b"".join(parts)


def test_a_compiled_mecab_dictionary_is_checked(write):
    assert ipadic.read_dictionary(write("a.dic", dictionary())) == [("\x01", 1, 0.5, "noun")]
    for damaged in (
        dictionary()[:-1],
        dictionary(features=b"no end"),
        dictionary(trie=(1, 0, 0, 0, 0, 0, 4, 4, -2, 4)),  # A node is its own parent.
        dictionary(trie=(1, 0, 0, 0, 0, 0, 4, 1, -200, 4)),  # More entries than there are.
        dictionary(trie=(1, 0, 0, 0, 0, 0, 99, 1, -2, 4)),
    ):
        with pytest.raises(FileError, match="not a sound MeCab dictionary"):
            ipadic.read_dictionary(write("a.dic", damaged))


def test_a_mecab_matrix_is_checked(write):
    matrix = struct.pack("<4h", 2, 1, 1000, -2000)
    assert ipadic.read_matrix(write("a.bin", matrix)).tolist() == [[1], [-2]]
    for length in range(len(matrix)):
        with pytest.raises(FileError, match="not a sound MeCab matrix"):
            ipadic.read_matrix(write("a.bin", matrix[:length]))
