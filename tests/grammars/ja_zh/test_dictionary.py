from collections import Counter

import pytest

from fst.grammars.ja_zh import translate
from fst.grammars.ja_zh.dictionary import _rows


@pytest.mark.parametrize(
    ("written", "listed"),
    [
        ("ネコを見る", "猫を見る"),
        ("へやを見る", "部屋を見る"),
        ("本をうばう", "本を奪う"),
        ("予約を取消す", "予約を取り消す"),
    ],
)
def test_a_word_is_found_in_its_other_spellings(written, listed):
    result = translate(written)
    assert all(unit.known for unit in result.units)
    assert str(result) == str(translate(listed))


def test_katakana_is_not_taken_for_a_compound_that_sounds_alike():
    assert str(translate("カキを食べる")) == "吃柿子"


def test_no_row_is_hidden_by_another():
    counts = Counter((row["japanese"], row["pos"]) for row in _rows())
    assert [word for word, count in counts.items() if count > 1] == []
