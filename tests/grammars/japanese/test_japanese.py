import json
import pickle

import pynini
import pytest

import fst
from fst.cli import main
from fst.grammars import japanese
from fst.testing import declared


def run(capsys, *argv):
    status = main(["ja", *map(str, argv)])
    return status, *capsys.readouterr()


@pytest.mark.parametrize("check", declared("japanese"), ids=str)
def test_declared(check):
    check.verify()


@pytest.mark.parametrize(
    ("word", "morphemes"),
    [
        ("書かせる", "kak-(s)ase-(r)u"),
        ("食べさせられた", "tabe-(s)ase-(r)are-(i)ta"),
        ("話した", "hanas-(i)ta"),
        ("買った", "kaw-(i)ta"),
        ("書けば", "kak-(r)eba"),
        ("書こう", "kak-(y)ou"),
        ("読みません", "yom-(i)mas-en"),
        ("高かった", "taka-katta"),
        ("学校へ", "gakkou-e"),
        ("一括処理した", "ikkatusyoris-(i)ta"),
    ],
)
def test_morphemes(word, morphemes):
    (unit,) = japanese.analyze(word).bunsetsu
    assert "-".join(morpheme.underlying for morpheme in unit.morphemes) == morphemes
    assert "".join(morpheme.surface for morpheme in unit.morphemes) == word


@pytest.mark.parametrize(
    "bunsetsu",
    [
        "先生が/学生に/手紙を/書かせた。",
        "データを/一括処理する",
        "やがて/この/町を/出よう",
        "「猫」を/見た。",
        "辻\U000e0100堂に/行く",
        "昨日/私は/駅まで/歩いていきました。",
        "2024年に/3,500円で/買う",
    ],
)
def test_bunsetsu(bunsetsu):
    found = japanese.analyze(bunsetsu.replace("/", "")).bunsetsu
    assert "/".join(unit.text for unit in found) == bunsetsu


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("朝は起きれる", "起きる"),
        ("漢字が書ける", "書く"),
        ("練習を続ける", "続ける"),
        ("子どもに歌わせた", "歌う"),
        ("みんなに笑われた", "笑う"),
        ("机を動かした", "動かす"),
        ("ここでお待ちします", "待つ"),
        ("これすげーよ", "すごい"),
        ("全部食べちゃった", "食べる"),
        ("本を読んじゃった", "読む"),
        ("窓を開けとく", "開ける"),
        ("雨が降ってる", "降る"),
        ("もう帰らなきゃ", "帰る"),
        ("何も言わず", "言う"),
        ("彼に問うた", "問う"),
        ("英語を勉強できる", "勉強する"),
        ("店名をググった", "ググる"),
        ("ﾃｽﾄを", "テスト"),
        ("服を脱い\u3066\u3099", "脱ぐ"),
        ("時間がある", "ある"),
    ],
)
def test_lemma(text, lemma):
    assert japanese.analyze(text).bunsetsu[-1].lemma == lemma


def test_to_is_a_case_after_a_noun_and_a_conjunction_after_a_verb():
    def tags(text):
        return [m.tag for m in japanese.analyze(text).bunsetsu[0].morphemes]

    assert tags("弟と遊ぶ")[-1] == "COM"
    assert tags("押すと、扉が開く")[-1] == "WHEN"


@pytest.mark.parametrize(
    "text", ["", " ", "\0", "[猫]\\#", "😀👨‍👩‍👧", "\ud800", "\ufe0f", " 本 を　読む "]
)
def test_any_text_is_tiled(text):
    found = japanese.analyze(text).bunsetsu
    assert "".join("".join(text[u.start : u.end] for u in found).split()) == "".join(text.split())


def test_a_long_line_is_analysed_like_its_sentences():
    found = japanese.analyze("猫が魚を食べた。" * 10_000).bunsetsu
    assert [unit.text for unit in found] == ["猫が", "魚を", "食べた。"] * 10_000


def test_bare_pynini_applies_generate():
    rule = pynini.Far(str(fst.load("japanese").path))["generate"]
    lattice = pynini.accep("書く+CAUS+PST", token_type="utf8") @ rule
    assert pynini.shortestpath(lattice).string("utf8") == "書かせた"


@pytest.mark.parametrize(
    ("tagged", "form"),
    [
        ("する+CAUS+NPST", "させる"),
        ("開発する+NEG", "開発しない"),
        ("発表する+VOL", "発表しよう"),
        ("いる+PST", "いた"),
        ("持って行く+PST", "持って行った"),
        ("tweetする+NEG", "tweetしない"),
        ("だ+PST", "だった"),
        ("です+PST", "でした"),
        ("学生+COP+NEG", "学生ではない"),
    ],
)
def test_generate(tagged, form):
    assert japanese.generate(tagged) == form


def test_an_impossible_tag_is_named():
    with pytest.raises(fst.NoOutputError, match="CAUS cannot come here"):
        japanese.generate("書く+PST+CAUS")


def test_paradigm():
    assert japanese.paradigm("泳ぐ")["POT+POL+PST"] == "泳げました"
    assert japanese.paradigm("高い")["NEG+PST"] == "高くなかった"
    assert "IMP" not in japanese.paradigm("高い")


def test_unimorph(capsys):
    lines = ["歩く\tV;PST;PFV;POL;FOREG;NEG", "歩く\tV;NOPE", "見る\tV;IMP;POL;NEG"]
    status, out, err = run(capsys, "generate", "--unimorph", *lines)
    assert (status, out.splitlines()) == (1, ["歩きませんでした", "", "見ないでください"])
    assert "line 2" in err and "NOPE" in err


def test_formats(capsys):
    assert (
        run(capsys, "analyze", "--format", "wakati", "本を読ませた。")[1] == "本 を 読ま せ た 。\n"
    )
    assert run(capsys, "analyze", "本を読む")[1].split() == [
        "本を",
        "読む",
        "hon-o",
        "yom-(r)u",
        "本-ACC",
        "読む-NPST",
    ]
    rows = [
        line.split("\t")
        for line in run(capsys, "analyze", "--format", "conllu", "本を読む")[1].splitlines()[1:-1]
    ]
    assert [row[:4] for row in rows] == [
        ["1", "本", "本", "NOUN"],
        ["2", "を", "を", "ADP"],
        ["3", "読む", "読む", "VERB"],
    ]
    assert {len(row) for row in rows} == {10}
    unit = json.loads(run(capsys, "analyze", "--json", "本を読む")[1])["bunsetsu"][1]
    assert (unit["start"], unit["end"], unit["kind"]) == (2, 4, "verb")
    assert [m["role"] for m in unit["morphemes"]] == ["stem", "syntactic"]


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("lemma\tpos\treading\nはにわり\tnoun\nもふ譚る\tgodan\tモフタンル\n", "utf-8"),
        (
            "はにわり;;;−３０００;名詞;一般\n"
            "もふ譚る;;;1E+02;動詞;自立;*;*;五段・ラ行;基本形;もふ譚る;モフタンル\n",
            "utf-8-sig",
        ),
        ("Lemma;POS;Reading\r\nはにわり;noun;\r\nもふ譚る;godan;モフタンル\r\n", "utf-16"),
        (
            "はにわり,,,-3000,名詞,一般,*,*,*,*,はにわり,ハニワリ,ハニワリ\n"
            "もふ譚る,,,100,動詞,自立,*,*,五段・ラ行,基本形,もふ譚る,モフタンル,モフタンル\n"
            "もふ譚っ,,,100,動詞,自立,*,*,五段・ラ行,連用タ接続,もふ譚る,モフタンッ,モフタンッ\n",
            "cp932",
        ),
    ],
)
def test_user_lexicon(tmp_path, content, encoding):
    path = tmp_path / "words.csv"
    path.write_bytes(content.encode(encoding))
    text = "猫がはにわりをもふ譚らせた"
    analyzer = pickle.loads(pickle.dumps(japanese.Analyzer(path)))
    found = analyzer.analyze(text).bunsetsu
    assert [unit.lemma for unit in found] == ["猫", "はにわり", "もふ譚る"]
    assert found[2].morphemes[0].underlying == "mohutanr"
    assert [unit.lemma for unit in japanese.analyze(text).bunsetsu] != [
        unit.lemma for unit in found
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lemma\tpos\n猫\tnoun\n走\tgodan\n", "line 3, column 1 (lemma)"),
        ("lemma\tpos\n猫\tnoum\n", "did you mean noun"),
        ("猫,,,high,名詞,一般\n", "line 1, column 4"),
    ],
)
def test_a_bad_row_is_named(capsys, tmp_path, content, message):
    (path := tmp_path / "words.tsv").write_text(content, encoding="utf-8")
    status, _, err = run(capsys, "analyze", "--lexicon", path, "猫")
    assert status == 2 and message in err


def test_tags_as_a_japanese_keyboard_gives_them():
    assert japanese.generate(" 書く＋ＣＡＵＳ+pst ") == "書かせた"
    with pytest.raises(fst.NoOutputError, match="--unimorph"):
        japanese.generate("書く\tV;PST")


def test_repeated_length_marks_leave_no_kana():
    assert fst.load("japanese")["romanize"].apply("すーーっっごい") == "suuggoi"


def test_a_pickled_analysis_keeps_its_parts():
    analysis = japanese.analyze("ﾉｰﾄを読ませた。")
    copy = pickle.loads(pickle.dumps(analysis))
    assert copy == analysis == pickle.loads(pickle.dumps(copy))
    assert copy.bunsetsu[1].tokens == analysis.bunsetsu[1].tokens != []


@pytest.mark.parametrize(
    ("text", "lemmas"),
    [
        ("先週京都に行った。", "先週 京都 行く"),
        ("来月会議を行います。", "来月 会議 行う"),
        ("あさって雪が降ります。", "あさって 雪 降る"),
        ("ここでバスを降ります。", "ここ バス 降りる"),
        ("さっきはありがとう。", "さっき ありがとう"),
    ],
)
def test_everyday_text_is_not_read_as_an_encyclopedia(text, lemmas):
    assert [unit.lemma for unit in japanese.analyze(text).bunsetsu] == lemmas.split()
