"""The built-in lexicon, users' lexicons, and the commands."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fst
from fst.grammars import mongolian
from fst.grammars.mongolian import entries

ROOT = Path(__file__).parents[3]
TABLE = (
    "lemma\tpos\ttraditional\tflags\n"
    "замбур\tnoun\tᠵᠠᠮᠪᠤᠷᠢ\tn\nзамбрах\tverb\t\tzh\nном\tnoun\t\tn\nЗБТ\tname\t\tas=хороо\n"
)


def run(*arguments, text=""):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "stems.tsv"
    path.write_text(TABLE, encoding="utf-8")
    return path


def test_every_lemma_generates_itself():
    lemmas = [entry.lemma for entry in entries.stems()]
    assert len(set(lemmas)) > 8000
    assert fst.load("mongolian")["generate"].apply_many(lemmas) == lemmas


@pytest.mark.skipif(not shutil.which("hunspell"), reason="needs hunspell and hunspell-mn")
def test_hunspell_accepts_the_commonest_verbs(tmp_path):
    script = ROOT / "scripts" / "check-lexicons"
    done = run(script, "--pos", "verb", "--first", "300", "--least", "98")
    assert done.returncode == 0, done.stdout + done.stderr
    wrong = tmp_path / "wrong.tsv"
    wrong.write_text("lemma\tflags\nном\tfront\n", encoding="utf-8")
    assert run(script, wrong).returncode == 1


def test_the_manual_shows_every_tag_with_a_true_example():
    manual = (ROOT / "docs" / "mongolian.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([A-Z0-9.]+)` \|.*\| `(\S+)` \| (.+?) \|$", manual, re.MULTILINE)
    suffixes = entries.table("suffixes", "tags")
    assert {row[0] for row in rows} == {t for r in suffixes for t in r.items("tags", separator="+")}
    for tag, source, word in rows:
        assert tag in source.split("+")
        assert mongolian.generate(source).outputs[0].text == word


@pytest.mark.parametrize(
    ("source", "script", "word"),
    [
        ("замбур+GEN", None, "замбурны"),
        ("замбур+GEN", "latin", "ǰamburin-u"),
        ("ᠵᠠᠮᠪᠤᠷᠢ+DAT", "cyrillic", "замбуранд"),
        ("замбрах+CVB.IPFV", None, "замбарж"),
        ("ном+GEN", None, "номны"),
        ("номлол+GEN", None, "номлолын"),
        ("ЗБТ+GEN", None, "ЗБТ-гийн"),
    ],
)
def test_a_users_stems_inflect(table, source, script, word):
    assert mongolian.generate(source, script, lexicon=table).outputs[0].text == word


def test_a_users_stems_are_known(table):
    assert not mongolian.analyze("замбурны").words[0].analyses[0].known
    found = mongolian.analyze("Замбурны", lexicon=table).words[0].analyses[0]
    assert found == ("замбур", ("GEN",), True)
    (unit,) = mongolian.convert("замбурны", "latin", lexicon=table).units
    assert (unit.output, unit.known) == ("ǰamburin-u", True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_hunspell_dictionary_adds_stems(tmp_path, encoding):
    path = tmp_path / "words.dic"
    path.write_bytes("2\r\nзамбур/A1\r\nзамбрах\r\n".encode(encoding))
    words = mongolian.analyze("замбураас замбарсан", lexicon=path).words
    assert [word.analyses[0] for word in words] == [
        ("замбур", ("ABL",), True),
        ("замбрах", ("PST",), True),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("ном\tnuon\t\t", r"line 2, column 2 \(pos\)"),
        ("ном\tverb\t\t", "ending -х"),
        ("ном\tnoun\tnom\t", "not in traditional script"),
        ("ном\tnoun\t\tn g", "exclude each other"),
        ("ном\tnoun\t\tch", "not a flag for a noun"),
    ],
)
def test_a_bad_row_is_located(tmp_path, row, message):
    path = tmp_path / "bad.tsv"
    path.write_text(f"lemma\tpos\ttraditional\tflags\n{row}\n", encoding="utf-8")
    with pytest.raises(fst.FileError, match=message):
        mongolian.analyze("ном", lexicon=path)


def test_unimorph_reinflects_a_form_of_a_listed_noun():
    lines = "номуудаас\tN;GEN;SG\nэмэгтэй\tN;GEN;SG\nномтой\tADJ;INS\n"
    done = run("-m", "fst", "mn", "generate", "--unimorph", text=lines)
    assert done.stdout.split() == ["номын", "эмэгтэйн", "номтойгоор"]


def test_unimorph_lines_and_a_bad_one():
    lines = "ном\tN;ABL;PL\nном\tN;ESS\nгэр\tN;VOC;SG\n"
    done = run("-m", "fst", "mn", "generate", "--unimorph", text=lines)
    assert (done.stdout, done.returncode) == ("номуудаас\n\nгэрээ\n", 1)
    assert "ESS" in done.stderr


def test_json_keys():
    done = run("-m", "fst", "mn", "analyze", "--json", "зургаас")
    word = json.loads(done.stdout)["words"][0]
    assert (word["text"], word["start"], word["end"]) == ("зургаас", 0, 7)
    assert word["analyses"][0] == {"lemma": "зураг", "tags": ["ABL"], "known": True}
    done = run("-m", "fst", "mn", "convert", "--to", "latin", "--json", "номын")
    assert json.loads(done.stdout)["units"] == [
        {"text": "номын", "start": 0, "end": 5, "output": "nom-un", "known": True}
    ]


def test_a_users_lexicon_needs_no_pynini(table):
    code = (
        "import sys; from fst.grammars import mongolian;"
        f"print(mongolian.generate('замбур+GEN', lexicon={str(table)!r}).outputs[0].text);"
        "print('pynini' in sys.modules)"
    )
    fst.load("mongolian")
    assert run("-X", "utf8", "-c", code).stdout == "замбурны\nFalse\n"
