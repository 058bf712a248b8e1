import json
import os
import re
import shutil
import subprocess

import pynini
import pytest

import fst
from fst.cli import main
from fst.grammars import ja_mn
from fst.grammars.ja_mn.entries import TABLES, read_entries
from fst.testing import declared


@pytest.mark.parametrize("check", declared("ja-mn"), ids=str)
def test_declared(check):
    check.verify()


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("先生が学生に手紙を書かせた。", "Багш оюутнаар захидал бичүүлсэн."),
        ("本を", "номыг"),
        ("学校から", "сургуулиас"),
        ("友達と", "найзтай"),
        ("食べなかった", "идээгүй"),
        ("これを", "үүнийг"),
        ("私たちの", "манай"),
        ("本とノート", "ном ба дэвтэр"),
        ("春が来ると", "хавар ирэхэд"),
        ("読んでいる", "уншиж байна"),
        ("読まないでください", "битгий уншаарай"),
        ("あなたは学生ですか。", "Та оюутан уу?"),
        ("誰が来ましたか。", "Хэн ирсэн бэ?"),
        ("彼は医者ではありません。", "Тэр эмч биш."),
        ("友達に会う", "найзтай уулзана"),
        ("図書館で", "номын санд"),
        ("馬で", "мориор"),
        ("机の上に", "ширээн дээр"),
        ("歴史について", "түүхийн тухай"),
        ("手を洗った", "гараа угаасан"),
        ("来ると言った", "ирнэ гэж хэлсэн"),
        ("雨が降った", "бороо орсон"),
        ("写真を撮りたい", "зураг авмаар байна"),
        ("何時間", "хэдэн цаг"),
        ("三冊の本", "гурван ном"),
        ("2020年5月に", "2020 оны 5-р сард"),
        ("KB-TVで", "KB-TV-ээр"),
        ("300人以上", "300 гаруй хүн"),
        ("5万人", "50 мянга хүн"),
        ("「猫」を", "“муурыг”"),
        ("ありがとうございました。", "Баярлалаа."),
    ],
)
def test_translation(source, expected):
    assert str(ja_mn.translate(source)) == expected


def test_scripts():
    assert str(ja_mn.translate("本を", "traditional")) == "ᠨᠣᠮ\u180eᠢ"
    assert str(ja_mn.translate("本を", "latin")) == "nom-i"
    assert re.fullmatch(
        "[\u1800-\u18af ]+", str(ja_mn.translate("図書館で読んだ。", "traditional"))
    )


def test_unknown_stems_are_passed_on_and_marked(capsys):
    units = ja_mn.translate(" ガボマニの 魑魅をIBMで").units
    assert [(u.text, u.start, u.output, u.known) for u in units] == [
        ("ガボマニの", 1, "Габоманийн", False),
        ("魑魅を", 7, "魑魅-ийг", False),
        ("IBMで", 10, "IBM-ээр", True),
    ]
    assert main(["translate", "ja-mn", "魑魅の本"]) == 0
    assert capsys.readouterr().out == "*魑魅-ийн ном\n"


def test_nbest_gives_other_senses():
    outputs = [output.text for output in ja_mn.translate("高い", nbest=3).outputs]
    assert outputs[:2] == ["өндөр", "үнэтэй"]


def test_explain(capsys):
    assert main(["translate", "ja-mn", "--explain", "--json", "書かせた"]) == 0
    (unit,) = json.loads(capsys.readouterr().out)["units"]
    assert (unit["japanese"], unit["mongolian"]) == ("kak-(s)ase-(i)ta", "бичих+CAUS+PST")


def test_a_users_entries_add_and_override(tmp_path):
    path = tmp_path / "words.csv"
    path.write_text(
        "japanese,mongolian,pos\n本,судар,\n魑魅魍魎,чөтгөр,\n読む,таи\u0306лах,verb\n",
        encoding="utf-8",
    )
    translation = ja_mn.Translator(lexicon=path).translate("魑魅魍魎の本を読んだ")
    assert str(translation) == "чөтгөрийн судрыг тайлсан"
    assert all(unit.known for unit in translation.units)
    path.write_text("japanese\tmongolian\tpos\n読む\tном\tverb\n", encoding="utf-8")
    with pytest.raises(fst.FileError, match=r"line 2, column 2 \(mongolian\)"):
        ja_mn.Translator(lexicon=path)


def test_bare_pynini_applies_bunsetsu():
    rule = pynini.Far(str(fst.load("ja-mn").path))["bunsetsu"]
    assert (
        pynini.shortestpath(pynini.accep("本を", token_type="utf8") @ rule).string("utf8")
        == "номыг"
    )


@pytest.mark.skipif(not shutil.which("hunspell"), reason="needs hunspell and hunspell-mn")
def test_hunspell_accepts_the_dictionary():
    """It lacks many names and recent loanwords, so a few rejections are expected."""
    entries = list(read_entries(TABLES / "stems.tsv"))
    words = {word for entry in entries if entry.pos != "name" for word in entry.mongolian.split()}
    rejected = subprocess.check_output(
        ["hunspell", "-d", "mn_MN", "-l"],
        input="\n".join(words),
        encoding="utf-8",
        env={**os.environ, "LC_ALL": "C.UTF-8"},
    ).split()
    assert len({entry.row.line for entry in entries}) >= 8000
    assert len(rejected) < 0.05 * len(words)
