"""scripts/evaluate: its measures on made-up answers, and the script on a tiny folder."""

import importlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / "scripts" / "evaluate"


@pytest.fixture
def tasks(monkeypatch):
    monkeypatch.syspath_prepend(SCRIPT.parent)
    return importlib.import_module("evaluation.tasks")


@pytest.fixture
def measure(tasks, monkeypatch):
    """A task's figures when `fst` gives these answers, by line. A string is a lone output."""

    def figures(task, rows, answers):
        def ask(command, lines):
            given = [answers[line] for line in lines]
            return [
                {"outputs": [{"text": a}] * bool(a)} if isinstance(a, str) else a for a in given
            ]

        monkeypatch.setattr(tasks, "ask", ask)
        return [round(value, 1) for _, value in tasks.TASKS[task].measure(rows)]

    return figures


def unit(start, end, **more):
    return {"start": start, "end": end, **more}


def test_bunsetsu(measure):
    gold = [("本を ", "本", "NOUN"), ("書ける", "書ける", "VERB"), ("見た", "見る", "VERB")]
    gold += [("いい", "いい", "ADJ")]
    text = "本を 書ける見たいい"
    units = [dict(zip(("text", "lemma", "pos"), cells, strict=True)) for cells in gold]
    found = [
        unit(0, 2),
        unit(2, 6, lemma="書く", morphemes=[{"tag": "POT"}]),
        unit(6, 8, lemma="見", morphemes=[]),
        unit(8, 9),
        unit(9, 10),
    ]
    rows = [{"text": text, "bunsetsu": units}]
    assert measure("ja-bunsetsu", rows, {text: {"bunsetsu": found}}) == [66.7, 50.0]


def test_a_cell_counts_once_and_no_output_is_wrong(measure):
    cells = [("a", "x"), ("a", "y"), ("b", "z"), ("c", "w")]
    rows = [{"lemma": lemma, "form": form, "features": "N"} for lemma, form in cells]
    assert measure("mn-nouns", rows, {"a\tN": "y", "b\tN": "x", "c\tN": ""}) == [33.3]


def test_only_the_first_lemma_counts(measure):
    words = [
        {"start": 0, "analyses": [{"lemma": "морь"}]},
        {"start": 5, "analyses": [{"lemma": "гар"}, {"lemma": "гэр"}]},
        {"start": 9, "analyses": []},
    ]
    rows = [{"text": "t", "lemmas": [[0, 4, "Мор"], [5, 8, "гэр"], [9, 11, "ус"], [12, 14, "ус"]]}]
    assert measure("mn-lemmas", rows, {"t": {"words": words}}) == [25.0]


def test_spelling_goes_by_shape(measure):
    pytest.importorskip("mongol_norm")
    pairs = [("ном", "ᠨᠣᠮ"), ("сайн", "ᠰᠠᠶᠢᠨ"), ("гэр", "ᠭᠡᠷ")]
    rows = [{"cyrillic": cyrillic, "traditional": script} for cyrillic, script in pairs]
    assert measure("mn-spelling", rows, {"ном": "ᠨᠤᠮ", "сайн": "ᠰᠠᠢᠨ", "гэр": "ᠭᠡᠯ"}) == [66.7]


def test_the_round_trip_counts_running_words(measure):
    answers = {"Ном": "1", "ном": "1", "ус": "2", "1": "ном", "2": "үс"}
    assert measure("mn-round-trip", [{"text": "Ном ном, ном ус 5-нд ok"}], answers) == [75.0]


def test_words_and_compounds(measure):
    compounds = [[0, 2, "nominal"], [3, 5, "nominal"], [5, 7, "quantity"]]
    row = {"text": "abcdefg", "words": list("abcdefg"), "compounds": compounds}
    cuts = [(0, 1, "n"), (1, 2, "n"), (2, 3, "h"), (3, 5, "n"), (5, 6, "n"), (6, 7, "n")]
    answer = {
        "words": [unit(start, end, tag=tag) for start, end, tag in cuts],
        "compounds": [unit(0, 3, tag="n9"), unit(5, 7, tag="n9")],
    }
    assert measure("zh-words", [row], {"abcdefg": answer}) == [76.9, 80.0]


def test_only_candidates_are_judged_separable(measure):
    row = {"text": "t", "candidates": ["a", "b"], "separable": ["a"]}
    answer = {"separable": [{"lemma": lemma} for lemma in "abc"]}
    assert measure("zh-separable", [row], {"t": answer}) == [66.7]


def test_pinyin(measure):
    rows = [{"pinyin": "1", "text": "他是老师"}, {"pinyin": "2", "text": "好"}]
    assert measure("zh-pinyin", rows, {"1": "她是老", "2": "好"}) == [60.0, 50.0]


def test_each_kind_of_keys(measure):
    answers = {"tazhe hao": "他这好", "tpzhn hz": "他着好", "pznn zh": ""}
    rows = [{"text": "他这好", "pinyin": "ta zhe hao"}]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("evaluation.typist.words_of", lambda text: [text[:2], text[2:]])
        assert measure("zh-keys", rows, answers) == [100.0, 50.0, 0.0]


def test_translation(measure):
    pytest.importorskip("sacrebleu")
    if not shutil.which("hunspell"):
        pytest.skip("needs hunspell and hunspell-mn")
    units = [{"known": known} for known in (True, True, True, False)]
    answers = {"s": {"outputs": [{"text": "Ном ъъъъ 5-нд"}], "units": units}}
    same = measure("ja-mn", [{"source": "s", "reference": "ном ъъъъ 5-нд"}], answers)
    assert same == [100.0, 75.0, 50.0]
    assert measure("ja-zh", [{"source": "s", "reference": "书"}], answers) == [0.0, 75.0]


def test_a_missing_tool_is_named(tasks, monkeypatch):
    error = importlib.import_module("evaluation.files").CannotMeasureError
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "sacrebleu.metrics", None)
    with pytest.raises(error, match="no hunspell on the PATH"):
        tasks.misspelt(["ном"])
    with pytest.raises(error, match=r"needs sacrebleu.*\[evaluate\]"):
        tasks.chrf(["a"], ["a"])


def evaluate(*arguments):
    return subprocess.run([sys.executable, SCRIPT, *arguments], capture_output=True, text=True)


def test_the_script_goes_on_past_a_missing_file(write):
    write("data/mongolian/nouns.tsv", "lemma\tform\tfeatures\nном\tx\tN;GEN\nном\tномыг\tN;ACC\n")
    done = evaluate("data", "mn-lemmas", "mn-nouns")
    assert (done.returncode, done.stdout.split()) == (2, ["mn-nouns", "accuracy", "50.0"])
    assert "mn-lemmas: cannot read data/mongolian/lemmas.jsonl" in done.stderr
    done = evaluate("data", "--even", "mn-nouns", "--json")
    assert (done.returncode, json.loads(done.stdout)) == (0, {"mn-nouns": {"accuracy": 100.0}})


@pytest.mark.parametrize(
    ("arguments", "content", "message"),
    [
        ("absent", "", "absent is not a folder"),
        ("data zh-pinyn", "", "did you mean zh-pinyin?"),
        ("data zh-pinyin", "", "has no rows"),
        ("data zh-pinyin", "{", "line 1: not JSON"),
        ("data zh-pinyin", '{"text": "好"}', "line 1: no pinyin"),
        ("data zh-pinyin --lm no.arpa", '{"text": "好", "pinyin": "hao"}', "cannot read no.arpa"),
    ],
)
def test_bad_calls_and_files(write, arguments, content, message):
    write("data/chinese/pinyin.jsonl", content)
    done = evaluate(*arguments.split())
    assert done.returncode == 2 and message in done.stderr
