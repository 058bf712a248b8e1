"""A user's words and patterns."""

import pytest

from fst import FileError
from fst.grammars.ja_zh import Translator

WORDS = "japanese\tpos\tchinese\tclass\tclassifier\tgoverns\n"
PATTERNS = "key\tdependent\thead\tstructure\n"


@pytest.fixture
def translator(tmp_path):
    def having(table, encoding="utf-8"):
        path = tmp_path / "mine.tsv"
        path.write_text(table, encoding=encoding)
        return Translator(lexicon=path)

    return having


@pytest.mark.parametrize(
    ("row", "japanese", "chinese"),
    [
        ("ぬいぐるみ\tnoun\t毛绒玩具\tthing\t只", "二つのぬいぐるみ", "两只毛绒玩具"),
        ("本\tnoun\t书籍", "日本の本", "日本书籍"),
        ("ぽちる\tverb\t订购", "私はぽちらなかった", "我没订购"),
        ("連絡する\tverb\t联络\t\t\tに=跟", "私は彼に連絡する", "我跟他联络"),
        ("腹を立てる\tverb\t发火", "彼は腹を立てない", "他不发火"),
    ],
)
def test_words(translator, row, japanese, chinese):
    translation = translator(WORDS + row).translate(japanese)
    assert str(translation) == chinese
    assert all(unit.known for unit in translation.units)


def test_later_senses_are_alternatives(translator):
    outputs = translator(WORDS + "本\tnoun\t书籍;书本").translate("本", nbest=5).outputs
    assert [output.text for output in outputs] == ["书籍", "书本"]


def test_a_pattern_applies_only_where_its_conditions_hold(translator):
    mine = translator(PATTERNS + "の\tpronoun\torg\tbare:_")
    assert str(mine.translate("私たちの学校")) == "我们学校"
    assert str(mine.translate("私たちの本")) == "我们的书"
    assert "pronoun の org → bare:_" in mine.explain("私たちの学校").patterns


def test_a_general_pattern_replaces_only_the_general_one(translator):
    mine = translator(PATTERNS + "で\t\t\tpreposition:于_")
    assert str(mine.translate("図書館で読む")) == "于图书馆看"
    assert str(mine.translate("電車で行く")) == "坐电车去"


def test_a_key_may_be_typed_with_a_separate_voicing_mark(translator):
    mine = translator(PATTERNS + "て\u3099\t\t\tpreposition:于_")
    assert str(mine.translate("図書館で読む")) == "于图书馆看"


def test_an_older_encoding_must_be_named(translator, tmp_path):
    with pytest.raises(FileError, match="--encoding"):
        translator(WORDS + "ぬいぐるみ\tnoun\t毛绒玩具", "gbk")
    assert str(Translator(tmp_path / "mine.tsv", "gbk").translate("ぬいぐるみ")) == "毛绒玩具"


def test_words_and_patterns_in_one_spreadsheet(translator):
    table = "Japanese,Chinese,Key,Structure\r\n本,书籍,,\r\n,,を,preposition:把_\r\n"
    assert str(translator(table, "utf-16").translate("本を読む")) == "把书籍看"


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (WORDS + "本\tnoun\t书\ttxet", "line 2, column 4 .*text"),
        (WORDS + "本\tnoun", "column 3 .*empty"),
        (PATTERNS + "ゑ\t\t\tbare:_", "unknown key word"),
        (PATTERNS + "の\t\t\tbear:_", "place"),
        (PATTERNS + "の\t\t\tbare:_ de:_", "only once"),
        ("word\tmeaning\n本\t书", "lacks the column 'japanese'"),
    ],
)
def test_faults_are_placed(translator, table, message):
    with pytest.raises(FileError, match=message):
        translator(table)
