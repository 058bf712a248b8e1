import subprocess
import sys

import pynini
import pytest

import fst
from fst.grammars import chinese


def compound(tagged):
    return fst.load("chinese")["compound"].apply(tagged)


@pytest.mark.parametrize(
    ("words", "tag"),
    [
        ("山/n 清/a1 水/n 秀/a1", "N9"),
        ("春/n 风/n 秋/n 雨/n", "N9"),
        ("一/m1 心/n 一/m1 意/n", "N9"),
        ("一/m 清/a 二/m 白/a", "N9"),
        ("多/a 种/n 多/a 样/n", "N9"),
        ("三/m 番/q 五/m 次/q", "N9"),
        ("弄假成真/i", "N9"),
        ("科学/n 文化/n 水平/n", "n9"),
        ("春/n 夜/n", "n9"),
        ("机器/n4 翻译/vn", "n9"),
        ("实验室/n 里/s", "n9"),
        ("调查/vn 结果/n", "n9"),
        ("研究/vn 论证/vn", "n9"),
        ("轻/a1 工业/n", "n9"),
        ("主要/a2 问题/n", "n9"),
        ("整个/ad 国家/n", "n9"),
        ("实用/an 价值/n", "n9"),
        ("共同/a 研究/vn", "n9"),
        ("相对/av 关系/n", "n9"),
        ("一/m1 部分/n0", "n9"),
        ("三百/m 六十/m 五/m", "m9"),
        ("1.72/m 米/q", "mq"),
        ("我们/r1 大家/r", "r9"),
        ("那/r2 幅/q", "r9"),
        ("那/r 一带/s2", "r9"),
        ("自然/a2 语言/n4 处理/vn", "n9"),
        ("機器翻譯/n9 系統/n", "n9"),
        ("世界/n 大/a 满贯/n", "n9"),
    ],
)
def test_patterns(words, tag):
    text = "".join(word.partition("/")[0] for word in words.split())
    assert compound(f"是/v7 {words}") == f"是/v7 {text}/{tag}"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("山/n 清/a 水/n 秀/a 地方/n", "山清水秀/N9 地方/n"),
        ("三/m 月/q 五/m 日/q", "三月/mq 五日/mq"),
        ("翻译/vn 程序/n 叫/v 我们/r 翻译/vn 文献/n", "翻译程序/n9 叫/v 我们/r 翻译/vn 文献/n"),
        ("他/r 送/v1 我/r 学习/vn 用品/n", "他/r 送/v1 我/r 学习用品/n9"),
        ("我/r 教/v 给/v 他/r 学习/vn 方法/n", "我/r 教/v 给/v 他/r 学习方法/n9"),
        ("他/r 的/u 翻译/vn 水平/n 很/d 高/a", "他/r 的/u 翻译水平/n9 很/d 高/a"),
        ("生活/vn 经历/vn 艰辛/a", "生活经历/n9 艰辛/a"),
        ("生活/vn 经历/vn 了/u 两/m 个/q 时代/n", "生活/vn 经历/vn 了/u 两个/mq 时代/n"),
        ("用/v 机器/n 翻译/vn 技术/n 文献/n", "用/v 机器/n 翻译/vn 技术文献/n9"),
        ("是/v ，/w 他/r 翻译/vn 文献/n", "是/v ，/w 他/r 翻译/vn 文献/n"),
    ],
)
def test_constraints(before, after):
    assert compound(before) == after


def test_bare_pynini_applies_the_rule():
    archive = pynini.Far(str(fst.load("chinese").path))
    assert archive.find("compound")
    tagged = pynini.accep("那/r 是/v 翻譯/vn 文献/n 。/w", token_type="utf8")
    best = pynini.shortestpath(tagged @ archive.get_fst())
    assert best.string("utf8") == "那/r 是/v 翻譯文献/n9 。/w"


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("机器翻译是自然语言处理的一部分。", "机器翻译:10 自然语言处理:10 一部分:20"),
        ("他用机器翻译技术文献。", "技术文献:9"),
        ("老师送我翻译文献。", "翻译文献:12"),
        ("我送给他学习用品。", "学习用品:12"),
        ("老师叫我们翻译文献。", ""),
        ("他正在翻译文献。", ""),
        ("他的生活经历艰辛曲折。", "生活经历:13"),
        ("他的生活经历了两个时代。", "两个:22"),
        ("他的翻譯水平很高。", "翻譯水平:12"),
    ],
)
def test_compounds_of_plain_text(text, found):
    assert " ".join(f"{c.text}:{c.rule}" for c in chinese.analyze(text).compounds) == found


@pytest.mark.parametrize(
    ("text", "stage", "mark"),
    [
        ("老师叫我们翻译文献。", "constraint_2", "<II:block>"),
        ("他正在翻译文献。", "constraint_4", "<IV:block>"),
        ("他的生活经历了两个时代。", "constraint_5", "<V:block>"),
        ("他用机器翻译技术文献。", "constraint_6", "<VI:block>"),
    ],
)
def test_trace_names_the_constraint(text, stage, mark):
    command = [sys.executable, "-m", "fst", "trace", "chinese", "analyze", text]
    lines = subprocess.check_output(command, encoding="utf-8").splitlines()
    assert next(line for line in lines if mark in line).startswith(stage)
