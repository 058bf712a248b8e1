import json
import os
import subprocess
import sys
from functools import cache

import pytest

from fst import FileError, UnknownNameError
from fst.grammars.chinese.sources import jieba_dictionary
from fst.grammars.chinese_input import Converter, Word, convert
from fst.testing import declared

converter = cache(Converter)


def run(*arguments):
    command = [sys.executable, "-m", "fst", "zh", "input", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize("check", declared("chinese-input"), ids=str)
def test_declared(check):
    check.verify()


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("nver", "女儿"),
        ("nu er", "女儿"),
        ("NÜ'ER", "女儿"),
        ("NIHAO", "你好"),
        ("ni3hao3ma5", "你好吗"),
        ("ma3", "马"),
        ("yi1ge4", "一个"),
        ("yi2ge4", "一个"),
        ("en, hao de", "嗯,好的"),
        ("yin hang", "银行"),
        ("zhrmghg", "中华人民共和国"),
        ("wo men qu xue x", "我们去学校"),
        ("wo爱beijing", "我爱北京"),
        ("wo you 3.5 yuan", "我有3.5元"),
        ("wo yong iPhone 15 da dianhua", "我用iPhone 15打电话"),
        ("woyongQQliaotian", "我用QQ聊天"),
        ("ni\0hao\U00040005\U00108000", "你\0好\U00040005\U00108000"),
        ("", ""),
        ("  ", ""),
    ],
)
def test_pinyin(keys, text):
    assert convert(keys).text == text


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("tamen pao de hen kuai", "他们跑得很快"),
        ("women renzhen de xuexi", "我们认真地学习"),
        ("meili de chengshi", "美丽的城市"),
        ("yizhimao", "一只猫"),
        ("sanzhibi", "三支笔"),
        ("zhe ke shu", "这棵树"),
        ("xilegezao", "洗了个澡"),
        ("bang wo de mang", "帮我的忙"),
    ],
)
def test_formulas_choose_among_homophones(keys, text):
    assert convert(keys).text == text


def test_a_space_ends_a_word_only_if_asked():
    assert [w.text for w in convert("bei jing").words] == ["北京"]
    assert len(converter(words=True).convert("bei jing").words) == 2


@pytest.mark.parametrize("kind", ["pinyin", "initial-final", "sound-stroke", "strokes"])
def test_a_prefix_changes_the_kind_for_one_word(kind):
    assert converter(kind, True).convert("v:tamen i:sh2 u:hzss").text == "他们是老师"


def test_words_tell_their_keys():
    assert convert("wo3 ai OK, beijing").words == [
        Word("我", 0, 3),
        Word("爱", 4, 6),
        Word("OK", 7, 9, kept=True),
        Word(",", 9, 10, kept=True),
        Word("北京", 11, 18),
    ]


def test_keys_that_spell_nothing_are_pointed_out():
    done = run("ni hao vvv")
    assert (done.stdout, done.returncode) == ("你好vvv\n", 0)
    assert "kept 'vvv' as typed, at key 8" in done.stderr
    unread = json.loads(run("--json", "ni hao vvv").stdout)["unread"]
    assert unread == [{"text": "vvv", "start": 7, "end": 10, "kept": True}]


@pytest.mark.parametrize("keys", ["shishi", "wmqxx"])
def test_nbest(keys):
    found = converter().nbest(keys, 5)
    assert len({conversion.text for conversion in found}) == 5
    assert [c.weight for c in found] == sorted(c.weight for c in found)
    assert found[0].text == convert(keys).text


def test_a_fixed_word_is_context_for_the_rest():
    assert converter().convert("yi zhi bi", [Word("笔", 7, 9)]).text == "一支笔"
    assert converter().convert("yi zhi bi", [Word("猫", 7, 9)]).text == "一只猫"
    assert converter().convert("wo ai ni", [Word("Ann", 6, 8)]).words[-1] == Word("Ann", 6, 8)
    assert run("--fix", "0:2=它", "ta shi mao").stdout == "它是猫\n"
    with pytest.raises(ValueError, match="outside the keys"):
        converter().convert("wo", [Word("我", 1, 5)])


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("章叁峰\n派森 pai sen\nB站\tbizhan\n", "utf-8"),
        ("Word,Pinyin\r\n章叁峰,\r\nB站,bi4 zhan4\r\n", "utf-16"),
    ],
)
def test_user_dictionary(tmp_path, content, encoding):
    (path := tmp_path / "words.txt").write_text(content, encoding)
    mine = Converter(lexicon=path)
    assert mine.convert("wo shi zhangsanfeng").text == "我是章叁峰"
    assert mine.convert("zhang1 san1 feng1 zai bizhan").text == "章叁峰在B站"
    assert mine.convert("i:zhnszfs").text == "章叁峰"
    assert convert("zhangsanfeng").text != "章叁峰"


@pytest.mark.parametrize(
    ("line", "message"), [("B站", "no reading of 'B'"), ("张三 zhxng", "'zhxng' is not pinyin")]
)
def test_a_faulty_user_dictionary(tmp_path, line, message):
    (path := tmp_path / "words.txt").write_text(f"李四\n{line}\n", "utf-8")
    with pytest.raises(FileError, match=f"line 2: {message}"):
        Converter(lexicon=path)


def test_an_unknown_kind():
    with pytest.raises(UnknownNameError, match="did you mean strokes"):
        Converter("stroke")


def shrink_the_dictionary(folder, monkeypatch, *kept):
    """Stand in for jieba with its commonest words, here and in child processes."""
    rows = map(str.split, jieba_dictionary().read_text("utf-8").splitlines())
    lines = [" ".join(row) + "\n" for row in rows if int(row[1]) >= 1000 or row[0] in kept]
    (package := folder / "jieba").mkdir()
    (package / "__init__.py").touch()
    (package / "dict.txt").write_text("".join(lines), "utf-8")
    monkeypatch.delitem(sys.modules, "jieba", raising=False)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


def test_a_users_model_and_formulas(tmp_path, monkeypatch):
    assert convert("shishi henmei").text != "石狮很美"
    assert convert("qu beijing ma").text == "去北京吗"
    # The whole grammar is compiled again, which takes as long as the dictionary is large.
    shrink_the_dictionary(tmp_path, monkeypatch, "石狮")
    (model := tmp_path / "model.arpa").write_text(
        "\\data\\\nngram 1=5\nngram 2=1\n\\1-grams:\n-99 <s> 0\n-1 </s>\n-1 石狮 0\n-1 很美 0\n"
        "-1 喵呜喵 0\n\\2-grams:\n-0.1 石狮 很美\n\\end\\\n",
        "utf-8",
    )
    (formulas := tmp_path / "mine.bnf").write_text("<PART> ::= 背景 <o> {-9}\n", "utf-8")
    mine = Converter(lm=model, formulas=formulas)
    assert mine.convert("shishi henmei").text == "石狮很美"
    assert mine.convert("miaowumiao, ni hao 3").text == "喵呜喵,你好3"
    assert mine.convert("qu beijing ma").text == "去背景吗"
    again = run("--lm", model, "--formulas", formulas, "shishi henmei")
    assert (again.stdout, again.stderr) == ("石狮很美\n", "")


@pytest.mark.parametrize(
    ("option", "content"),
    [("--lm", "\\data\\\nngram one\n"), ("--formulas", "<PART> ::= <n>\n | <noun>\n")],
)
def test_a_malformed_file_is_reported_with_its_line(tmp_path, option, content):
    (path := tmp_path / "file").write_text(content)
    done = run(option, path, "nihao")
    assert done.returncode == 2
    assert f"{path}, line 2: " in done.stderr


def test_converting_needs_no_compiler():
    code = (
        "import sys; from fst.grammars.chinese_input import convert; convert('nihao');"
        "print(sorted({'pynini', 'jieba', 'pypinyin', 'fst.build', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
