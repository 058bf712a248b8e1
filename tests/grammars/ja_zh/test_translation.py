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
    "雨が降ったら、私は行かない。": "如果下雨，我就不去。",
    "彼は私が学生だと言った。": "他说我是学生。",
    "私は母が買った本を読む。": "我看妈妈买的书。",
    "私は手紙を書く。": "我写信。",
    "私は中国語を勉強する。": "我学习汉语。",
}
QUOTATIONS = {
    "彼は「明日行く」と言った。": "他说：“明天去。”",
    "「明日行く」と彼は言った。": "“明天去，”他说。",
    "首相は会見で、来年辞任すると述べた。": "首相在新闻发布会上表示，明年将辞职。",
    "雨が降ると新聞が報じた。": "报纸报道，将下雨。",
    "警察によると、男は逃げたという。": "警方表示，男子逃跑了。",
    "彼は辞任するつもりはないと述べた。": "他表示，不打算辞职。",
    "私は彼がここにいるべきではないと思います。": "我认为他不应该在这里。",
    "「文化の宝」を守る": "保护“文化的宝物”",
}
ATTACHMENT = {
    "警察は男を逮捕し、車を調べた。": "警方逮捕男子，并调查了车。",
    "雨が降ったので、私は行かない。": "因为下了雨，所以我不去。",
    "気温が下がるため、雪が降る。": "由于气温下降，因此下雪。",
    "警察が本を盗んだ男を逮捕した。": "警方逮捕了偷书的男子。",
    "彼は住民に逃げるよう求めた。": "他要求居民逃跑。",
    "私は彼に来てほしい。": "我希望他来。",
    "彼がいつ来るか分からない。": "不知道他什么时候来。",
    "来たのは彼だ。": "来的是他。",
    "父の会社の車": "爸爸公司的车",
    "中国の歴史に関する本": "关于中国历史的书",
    "母からの手紙": "来自妈妈的信",
    "会長のスミス氏": "主席史密斯先生",
    "彼は世界で最も有名な選手の一人だ。": "他是世界最有名的球员之一。",
    "火山が灰を噴出": "火山喷出灰",
    "君は？": "你呢？",
}
VOICE_AND_CASE = {
    "調査が行われた。": "进行了调查。",
    "昨日行われた会議": "昨天进行的会议",
    "政府によって建設された橋": "由政府建造的桥",
    "彼は病院に運ばれた。": "他被运送到了医院。",
    "彼は本を机に置いた。": "他把书放在了桌子上。",
    "彼は計画を変えた。": "他改变了计划。",
    "鮫が子供に襲いかかる": "鲨鱼袭击孩子",
}
SENSES = {
    "事故が起きた。": "发生了事故。",
    "彼は7時に起きる。": "他七点起床。",
    "彼は問題を考える。": "他考虑问题。",
    "彼女は自分の経験について語った。": "她谈到了自己的经验。",
    "彼らは多くの批判を浴びた。": "他们遭到了很多批评。",
    "価値がある本": "有价值的书",
    "ある学生が来た。": "一个学生来了。",
    "より高い山": "更高的山",
    "これは私のです。": "这是我的。",
    "ゾンダルバーグ": "宗达尔伯格",
    "ハリケーンゾンダル": "飓风宗达尔",
}
NUMBERS_AND_DATES = {
    "100人以上の学生": "超过100个学生",
    "少なくとも20人が来た。": "至少20人来了。",
    "六人の記者": "六名记者",
    "もう一人の学生": "另一个学生",
    "20代の男性": "20多岁男子",
    "2から3メートル": "2至3米",
    "3分の1": "三分之一",
    "価格は80ドルに上昇した。": "价格上升到了80美元。",
    "数日": "几天",
    "4月17日": "4月17日",
    "彼は月曜日に来る。": "他周一来。",
    "今日は月曜日だ。": "今天是星期一。",
}
WRITTEN_STYLE = {
    "村が攻撃された。": "村子遭到袭击。",
    "彼は記者に批判された。": "他遭到记者批评。",
    "新製品は若者に歓迎された。": "新产品受到年轻人欢迎。",
    "男は逮捕された。": "男子被逮捕。",
    "警察は事故を調査している。": "警方正在调查事故。",
    "彼は問題を解決できない。": "他无法解决问题。",
    "彼は問題を解決できなかった。": "他未能解决问题。",
    "人口が増加している。": "人口已增加。",
    "会議は明日開催される。": "会议明天将举行。",
    "雨が降っても、私は行く。": "即使下雨，我也去。",
    "雨が降ったため、試合は中止された。": "由于下雨，因此比赛取消了。",
    "音楽を聞きながら、彼は本を読んだ。": "一边听音乐，他看了书。",
    "彼は音楽を聞きながら本を読む。": "他一边听音乐一边看书。",
    "夏休みの間に本を読んだ。": "在暑假期间看了书。",
    "男は窃盗の疑いで逮捕された。": "男子因涉嫌盗窃被逮捕。",
    "その地域は広い。": "该地区很宽广。",
    "その目的は何ですか。": "其目的是什么？",
    "首相は彼の計画を説明した。": "首相说明其计划。",
    "社長はこう述べた。「明日行く。」": "总裁说：“明天去。”",
    "「明日行く。」と社長は述べた。": "“明天去，”总裁说。",
    "ある議員が来た。": "一名议员来了。",
    "多くの人々が来た。": "很多人来了。",
    "若者たちが来た。": "年轻人来了。",
    "30歳の男性": "30岁男子",
    "1990年代": "20世纪90年代",
    "12,000人": "12000人",
    "300人もの学生": "300个学生",
    "10人未満": "不到10人",
    "より大きな家": "更大的家",
    "車が壁にぶつかった。": "车撞上了墙。",
    "三人が行方不明だ。": "三个人失踪。",
    "目撃者が名乗り出てきた。": "目击者站出来了。",
    "調査によると、人口は減った。": "调查显示，人口减少了。",
    "テキサス州とオハイオ": "德克萨斯州和俄亥俄州",
    "富士と呼ばれる山": "被称为富士的山",
    "本および雑誌": "书以及杂志",
    "会社の社長": "公司总裁",
    "大統領は首相と会った。": "总统与首相见了面。",
    "試合の後で彼は本を読んだ。": "他在比赛之后看了书。",
    "大学によって開発された薬": "由大学开发的药",
    "彼は名前を田中に変更した。": "他把名字更改成了田中。",
}
CASES = NOUN_PHRASES | CLAUSES | QUOTATIONS | ATTACHMENT | VOICE_AND_CASE | SENSES
CASES |= NUMBERS_AND_DATES | WRITTEN_STYLE


def run(*arguments):
    command = [sys.executable, "-m", "fst", "translate", "ja-zh", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.parametrize(("japanese", "chinese"), CASES.items())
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


def test_a_unit_has_its_words_in_chinese_order():
    units = translate("北京大学図書館で読む").units
    assert units[0].output == "在北京大学图书馆"


def test_alternatives_take_later_senses():
    best, second = translate("私は本を読む", nbest=2).outputs
    assert (best.text, second.text) == ("我看书", "我读书")
    assert best.weight < second.weight
    assert [
        line.split("\t")[0] for line in run("--nbest", "2", "私は本を読む").split("\n")[:2]
    ] == [
        "我看书",
        "我读书",
    ]


def test_unknown_units_are_starred_where_they_land():
    assert run("ゾンダルは巌窟を見る") == "*宗达尔看*岩窟\n"
    assert run("--no-mark", "ゾンダルは巌窟を見る") == "宗达尔看岩窟\n"


def test_offsets_count_the_text_as_typed():
    text = "ﾊﾟﾝを食べる"
    assert [text[unit.start : unit.end] for unit in translate(text).units] == ["ﾊﾟﾝを", "食べる"]


def test_an_unknown_word_is_converted_and_marked():
    units = translate("巌窟をNASAが3回調べた").units
    assert [(unit.output, unit.known) for unit in units[:2]] == [("岩窟", False), ("NASA", True)]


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
