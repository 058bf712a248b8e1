import pytest

import fst
from fst.build import Sort, either, insert, replace
from fst.runtime.parts import best_in_parts
from machines import rule_of

WORD = insert("|") + either(replace("aa", "") + insert("2A"), replace("b", "") + insert("1B"))


def test_each_part_gets_its_output_wherever_that_has_moved():
    rule = rule_of(insert("[") + WORD.star + insert("]"), Sort("[", "]", "12"))
    output, _, parts = best_in_parts(rule, "aab", "|")
    assert output.replace("|", "") == "[1B2A]"
    assert [part[:3] for part in parts] == [(0, 2, "[2A"), (2, 3, "1B]")]
    assert output[parts[1][3] :].startswith("1B")


def test_no_text_has_no_parts_and_a_rejected_one_raises():
    assert best_in_parts(rule_of(WORD.star), "", "|") == ("", 0, [])
    with pytest.raises(fst.NoOutputError):
        best_in_parts(rule_of(WORD.star), "c", "|")
