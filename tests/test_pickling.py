"""Rules and analysers travel to other processes without their archives."""

import pickle

import pytest

import fst
from fst.grammars import chinese, chinese_input, ja_mn, ja_zh, japanese, mongolian
from fst.plugins import installed


@pytest.mark.parametrize("name", installed())
def test_rules(name):
    grammar = fst.load(name)
    assert len(pickle.dumps(grammar)) < 1000
    for rule in grammar.values():
        assert len(data := pickle.dumps(rule)) < 1000
        for text in ("", *(text for text, _ in rule._plan.entry.get("examples", [])[:1])):
            assert pickle.loads(data).nbest(text, 1) == rule.nbest(text, 1)


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda: japanese.analyze, "本を読んだ"),
        (lambda: japanese.Analyzer().analyze, "本を読んだ"),
        (lambda: mongolian.analyze, "номоо"),
        (lambda: chinese.Analyzer().analyze, "他洗了个澡"),
        (lambda: chinese_input.Converter().convert, "woaibeijing"),
        (lambda: ja_mn.Translator("traditional").translate, "本を読んだ"),
        (lambda: ja_zh.Translator().translate, "本を読んだ"),
    ],
)
def test_analysers(make, text):
    function = make()
    result = function(text)  # What it remembers of its work must not travel either.
    assert len(data := pickle.dumps(function)) < 32_000
    assert pickle.loads(data)(text) == result
