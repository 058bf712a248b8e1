import pytest

from fst.grammars import chinese
from fst.grammars.chinese.sources import TABLES
from fst.tables import read_table


@pytest.mark.parametrize(
    ("text", "lemma", "inserted"),
    [
        ("他毕不了业。", "毕业", "不了:complement"),
        ("他畢不了業。", "毕业", "不了:complement"),
        ("我看不到。", "看到", "不:complement"),
        ("他洗完澡了。", "洗澡", "完:complement"),
        ("他们插上秧了。", "插秧", "上:complement"),
        ("两国打起仗来了。", "打仗", "起…来:complement"),
        ("我们见过两次面。", "见面", "过:aspect 两次:adverbial"),
        ("他们是去年结的婚。", "结婚", "的:particle"),
        ("别生我的气。", "生气", "我:object 的:particle"),
        ("你在生谁的气？", "生气", "谁:object 的:particle"),
        ("我不帮这个忙。", "帮忙", "这个:adverbial"),
        ("你着什么急？", "着急", "什么:object"),
        ("你送他什么礼？", "送礼", "他:object 什么:object"),
        ("他吃了一个大亏。", "吃亏", "了:aspect 一个:adverbial 大:adverbial"),
        ("我们去散散步。", "散步", "散:reduplication"),
        ("我想见一见面。", "见面", "一:adverbial 见:reduplication"),
        ("澡洗完了。", "洗澡", "完:complement 了:aspect"),
        ("他开了个玩笑。", "开玩笑", "了:aspect 个:adverbial"),
    ],
)
def test_split_uses(text, lemma, inserted):
    (use,) = chinese.analyze(text).separable
    assert use.lemma == lemma
    assert " ".join(f"{part.text}:{part.role}" for part in use.inserted) == inserted
    assert all(text[half.start : half.end] == half.text for half in (use.head, use.tail))


@pytest.mark.parametrize(
    "text",
    [
        "他是生产空气净化器的。",
        "他生气了。",
        "他毕业了。",
        "他洗了，澡堂关了。",
        "他见了面包店的老板。",
    ],
)
def test_no_split_use(text):
    assert chinese.analyze(text).separable == []


def test_the_table_is_large_and_has_each_word_once():
    lemmas = [row["lemma"] for row in read_table(TABLES / "separable.tsv", ["lemma"])]
    assert len(set(lemmas)) == len(lemmas) >= 1500
