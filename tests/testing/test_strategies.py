import random
import re

import pynini
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from fst.build import ANY, KEEP_BEST, mapping, one_of, replace, rewrite, text
from fst.testing import inputs, outputs, pairs
from fst.testing.regex import regex_automaton
from machines import rule_of, transducers

COMMON = one_of(chr(code) for code in range(0x4E00, 0x4E00 + 3000))


def found(strategy, condition):
    options = settings(max_examples=2000, phases=[Phase.generate, Phase.shrink])
    return find(strategy, condition, settings=options, random=random.Random(0))


@given(transducers(), st.data())
def test_what_is_drawn_is_accepted(transducer, data):
    rule = rule_of(transducer | pynini.accep("ab"))
    string, output = data.draw(pairs(rule))
    assert rule.apply(string) == output


def test_a_rare_arc_is_reached():
    assert found(inputs((COMMON | "xyz").plus), lambda string: "x" in string) == "xyz"


def test_a_rare_arc_of_a_later_stage_is_reached():
    rule = rule_of(one_of("abcdefghij").star, rewrite(replace("badge", "!")))
    assert "badge" in found(inputs(rule), lambda string: "!" in rule.apply(string))


def test_shrinking_ends_at_a_shortest_string():
    assert found(inputs(text("abc").plus + "de" | "xxxxxxx"), lambda _: True) == "abcde"
    assert found(outputs(mapping({"aaa": "x", "b": "yy"}).plus), lambda _: True) == "yy"


def test_bytes_are_drawn_as_whole_characters():
    assert found(inputs(pynini.union("日本", "語").closure(1)), lambda s: "本" in s) == "日本"


def test_a_cascade_that_cannot_be_composed():
    rule = rule_of(one_of("ab").plus, KEEP_BEST, ANY.star + "b")
    assert found(inputs(rule), lambda _: True) == "b"


expressions = st.recursive(
    st.sampled_from(["a", "b", ".", "[^a]", "[a-c]", ""]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{}{}", "({}|{})", "({})*", "({})+", "({}){{1,2}}"]),
        inner,
        inner,
    ),
    max_leaves=5,
)


@given(expressions, st.lists(st.text("abcx\n", max_size=4), min_size=10, max_size=10))
def test_regular_expressions_mean_what_they_do_in_python(expression, strings):
    automaton = regex_automaton(expression)
    for string in strings:
        assert automaton.accepts(string) == bool(re.fullmatch(expression, string))


@pytest.mark.parametrize("expression", [r"\w", "(?i)a", "(?i:a)", "a(?=b)", r"(a)\1", "^a$"])
def test_what_only_python_can_judge_has_no_automaton(expression):
    assert regex_automaton(expression) is None
