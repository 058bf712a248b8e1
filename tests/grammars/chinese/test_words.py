import json
import subprocess
import sys
import time

import pytest

from fst.grammars import chinese


def cut(text):
    return " ".join(word.text for word in chinese.analyze(text).words)


@pytest.mark.parametrize(
    "words",
    [
        "他 在 工作 上 犯 了 错误 。",
        "我们 在 报告 中 将 说明 原因 。",
        "他們 在 學校 學習 歷史 。",
        "2019 年 10 月 增长 了 3.5%",
        "他 买 了 iPhone15 和 ＡＢＣ",
        "你 去 吗 ？",
    ],
)
def test_words(words):
    assert cut(words.replace(" ", "")) == words


def test_an_unknown_name_is_one_word_and_not_known():
    word = chinese.analyze("他见到了斯特莱默洛夫。").words[-2]
    assert (word.text, word.upos, word.known) == ("斯特莱默洛夫", "PROPN", False)


@pytest.mark.parametrize(
    "text", ["", " ", " 他  来\t了 ", "a\0b", "\U00100000\U0010fffd书", "😀𠀀かな한글\ud800", "$°─"]
)
def test_words_tile_any_text(text):
    words = chinese.analyze(text).words
    assert "".join(word.text for word in words) == "".join(text.split())
    assert all(text[word.start : word.end] == word.text for word in words)


@pytest.mark.parametrize("piece", ["吃了一个大", "翻译文献", "1", "a", "看了书的", "一"])
def test_a_long_clause_takes_linear_time(piece):
    def seconds(length):
        start = time.process_time()
        chinese.analyze(piece * (length // len(piece)))
        return time.process_time() - start

    seconds(100)
    assert seconds(40_000) < 40 * seconds(4_000) + 0.2


def run(*arguments):
    command = [sys.executable, "-m", "fst", "zh", "analyze", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_json_mirrors_the_attributes():
    result = json.loads(run("--json", "他洗了澡").stdout)
    assert [word["text"] for word in result["words"]] == ["他", "洗", "了", "澡"]
    assert result["separable"] == [
        {
            "lemma": "洗澡",
            "kind": "verb-object",
            "head": {"text": "洗", "start": 1, "end": 2},
            "tail": {"text": "澡", "start": 3, "end": 4},
            "inserted": [{"text": "了", "start": 2, "end": 3, "role": "aspect"}],
        }
    ]


def test_conllu():
    assert run("--format", "conllu", "他 知道。").stdout == (
        "# text = 他 知道。\n"
        "1\t他\t_\tPRON\tr1\t_\t_\t_\t_\t_\n"
        "2\t知道\t_\tVERB\tv\t_\t_\t_\t_\tSpaceAfter=No\n"
        "3\t。\t_\tPUNCT\tw\t_\t_\t_\t_\tSpaceAfter=No\n\n"
    )


def test_running_needs_no_compiler(tmp_path):
    chinese.analyze("")
    (tmp_path / "words.txt").write_text("云原生\n", encoding="utf-8")
    code = (
        "import sys; from fst.grammars import chinese; chinese.analyze('云原生', sys.argv[1]);"
        "assert not {'pynini', 'jieba', 'numpy', 'fst.build'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "words.txt"], check=True)
