"""Noun phrases, clauses, units and the command."""

import json
import pickle
import subprocess
import sys

import pytest

from fst.grammars.ja_zh import Translator, translate
from fst.testing import declared

NOUN_PHRASES = {
    "朝食を食べる太った団長の李さん": "吃早饭的胖团长李先生",
    "私の母": "我妈妈",
    "私の本": "我的书",
    "私の母の本": "我妈妈的书",
    "中国の文化": "中国文化",
    "明日の朝": "明天早上",
    "高い山": "高山",
    "とても高い山": "很高的山",
    "美しい花": "美丽的花",
    "国際的な問題": "国际问题",
    "中国の美しい文化": "美丽的中国文化",
    "三冊の本": "三本书",
    "この三冊の面白い本": "这三本有趣的书",
    "面白いこの本": "这本有趣的书",
    "私の三冊の本": "我的三本书",
    "この猫": "这只猫",
    "2台の車": "两辆车",
    "十二冊の本": "十二本书",
    "二月": "二月",
    "二回目": "第二次",
    "三人の学生": "三个学生",
    "三人": "三个人",
    "この三杯の水": "这三杯水",
    "机の上": "桌子上",
}
CLAUSES = {
    "私は昨日図書館で本を読んだ。": "我昨天在图书馆看了书。",
    "昨日私は本を二冊買った。": "我昨天买了两本书。",
    "彼は学生ではない。": "他不是学生。",
    "彼は来ない。": "他不来。",
    "彼は来なかった。": "他没来。",
    "彼は中国へ行ったことがある。": "他去过中国。",
    "彼は学校に行った。": "他去了学校。",
    "彼は座っている。": "他坐着。",
    "彼は本を読んでいる。": "他在看书。",
    "彼は図書館で本を読んでいる。": "他在图书馆看书。",
    "私は水を飲みたくない。": "我不想喝水。",
    "私は先生に褒められた。": "我被老师表扬了。",
    "母は子供に本を読ませる。": "妈妈让孩子看书。",
    "山は高い。": "山很高。",
    "彼は私より高い。": "他比我高。",
    "今日は昨日ほど寒くない。": "今天没有昨天冷。",
    "机の上に本がある。": "桌子上有书。",
    "本は机の上にある。": "书在桌子上。",
    "あなたは学生ですか。": "你是学生吗？",
    "あなたは何を食べますか。": "你吃什么？",
    "私は彼と二回会った。": "我跟他见了两次面。",
    "私は水しか飲まない。": "我只喝水。",
    "私は本と雑誌を買う。": "我买书和杂志。",
    "雨が降ったら、私は行かない。": "如果下雨，我不去。",
    "彼は私が学生だと言った。": "他说我是学生。",
    "私は母が買った本を読む。": "我看妈妈买的书。",
    "私は手紙を書く。": "我写信。",
    "私は中国語を勉強する。": "我学习汉语。",
}


def run(*arguments):
    command = [sys.executable, "-m", "fst", "translate", "ja-zh", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.parametrize(("japanese", "chinese"), (NOUN_PHRASES | CLAUSES).items())
def test_translation(japanese, chinese):
    assert str(translate(japanese)) == chinese


@pytest.mark.parametrize("check", declared("ja-zh"), ids=str)
def test_declared(check):
    check.verify()


def test_units_keep_their_own_words_through_reordering():
    units = translate("彼は 図書館でそれをした。").units
    assert [(unit.text, unit.output) for unit in units] == [
        ("彼は", "他"),
        ("図書館で", "在图书馆"),
        ("それを", "那个"),
        ("した。", "做了。"),
    ]


def test_offsets_count_the_text_as_typed():
    text = "ﾊﾟﾝを食べる"
    assert [text[unit.start : unit.end] for unit in translate(text).units] == ["ﾊﾟﾝを", "食べる"]


def test_an_unknown_word_is_converted_and_marked():
    units = translate("渓流をNASAが3回調べた").units
    assert [(unit.output, unit.known) for unit in units[:2]] == [("溪流", False), ("NASA", True)]


@pytest.mark.parametrize("text", ["", " ", "。", "「」"])
def test_punctuation_is_no_unit(text):
    assert translate(text).units == []


def test_deeper_text_goes_piece_by_piece():
    output = str(translate("猫を調べた" + "医者を調べた" * 2000 + "学生"))
    assert (output.count("医生"), output.count("查")) == (2000, 2001)


def test_a_translator_can_be_pickled():
    assert str(pickle.loads(pickle.dumps(Translator())).translate("私の本")) == "我的书"


def test_json():
    result = json.loads(run("--json", "私の本"))
    assert result["outputs"][0]["text"] == "我的书"
    assert result["units"][1] == {"text": "本", "start": 2, "end": 3, "output": "书", "known": True}


def test_explain():
    lines = run("--explain", "私は本を読む").splitlines()
    assert lines[:2] == ["我看书", "phrases    [[私は][本を]読む]"]
    assert "pattern    を → object:_" in lines
    assert "structure  [topic:[head:我] predicate:看 object:[classifier:本 head:书]]" in lines


def test_running_needs_no_pynini():
    code = "import sys, fst.grammars.ja_zh as j; j.translate('本'); print('pynini' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
