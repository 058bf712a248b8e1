import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fst import GrammarError, UnknownNameError
from fst.build import (
    ANY,
    END,
    START,
    UNLISTED,
    Symbols,
    compose,
    delete,
    either,
    forbid,
    insert,
    mapping,
    one_of,
    replace,
    rewrite,
    text,
    weighted,
)
from machines import composed_rule, rule_of

awkward = st.text("a []\\#\t\n😀ж0", max_size=5)


def outputs(stage, string):
    return sorted(output.text for output in rule_of(stage).nbest(string, 20))


@given(awkward, awkward)
def test_strings_are_never_syntax(old, new):
    for pattern in (replace(old, new), mapping({old: new}), delete(one_of([old])) + insert(new)):
        assert outputs(pattern, old) == [new]


def test_operators_take_strings_on_either_side():
    pattern = "[" + (one_of("жab") - "b" | "]").plus + text("!").ques
    assert outputs(pattern, "[ж]a!") == ["[ж]a!"]
    assert outputs(pattern, "[b") == []
    assert outputs("ж" @ mapping({"ж": "z", "a": "b"}), "ж") == ["z"]


def test_a_shared_pattern_is_not_changed_in_place():
    vowel = longer = one_of("ae")
    longer += "x"
    longer |= "y"
    assert (outputs(vowel, "a"), outputs(vowel, "y"), outputs(longer, "y")) == (["a"], [], ["y"])


def test_empty_collections_match_nothing():
    for nothing in (one_of([]), mapping({}), either()):
        assert outputs(nothing | "a", "") == []
        assert outputs(rewrite(nothing | replace("a", "b")), "ca") == ["cb"]


def test_weights():
    rule = rule_of(mapping([("a", "x", 2), ("a", "y", -0.5)]) | weighted(replace("a", "z"), 1))
    assert rule.nbest("a", 5) == [("y", -0.5), ("z", 1), ("x", 2)]


@pytest.mark.parametrize(
    ("options", "string", "expected"),
    [
        ({}, "a☃a", ["b☃b"]),
        ({"after": START}, "aa", ["ba"]),
        ({"before": END}, "aa", ["ab"]),
        ({"after": "b"}, "baa", ["bbb"]),
        ({"after": "b", "direction": "sim"}, "baa", ["bba"]),
        ({"before": "b", "direction": "rtl"}, "aab", ["bbb"]),
        ({"after": "x" + ANY}, "x☃axaaxa", ["x☃bxabxa"]),
        ({"optional": True}, "a", ["a", "b"]),
    ],
)
def test_rewrite(options, string, expected):
    assert outputs(rewrite(replace("a", "b"), **options), string) == expected


@pytest.mark.parametrize(
    ("sequence", "expression"),
    [("ab", "ab"), ("a" + ANY + "a", "a.a"), (START + "a", "^a"), ("b" + END | "aa", "b$|aa")],
)
def test_forbid(sequence, expression):
    strings = ["", "a", "ab", "ba", "a☃a", "aaa", "☃a", "b☃", "☃b", "\uf8fea", "b\uf8ff"]
    expected = [None if re.search(expression, string) else string for string in strings]
    assert rule_of(forbid(sequence)).apply_many(strings) == expected


def test_any_covers_mentioned_symbols_and_unlisted_does_not():
    assert outputs((replace("a", "b") | ANY).star, "a☃") == ["a☃", "b☃"]
    assert outputs((replace("a", "b") | UNLISTED).star, "a☃") == ["b☃"]


def test_a_symbol_that_a_stage_refuses_does_not_pass_as_unknown():
    for make in (rule_of, composed_rule):
        rule = make(rewrite(replace("a", "!")), forbid("!"))
        assert rule.apply_many(["a", "!", "b"]) == [None, None, "b"]


def test_an_inverted_stage():
    assert outputs(compose(replace("a", "b"), replace("b", "c")).inverted(), "c") == ["a"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: text("a\0"), "NUL cannot be a label"),
        (lambda: text("a") + 3, "not int"),
        (lambda: rewrite(insert(ANY)), "not inserted"),
        (lambda: rewrite("a", after=replace("a", "b")), "must match text"),
        (lambda: Symbols("A", block=64), "do not fit"),
    ],
)
def test_mistakes(make, message):
    with pytest.raises(GrammarError, match=message):
        make()


def test_symbols_are_numbered_by_their_order():
    tags = Symbols("P PL", block=1)
    assert [ord(tags[name]) for name in tags] == [0x100400, 0x100401]
    assert rule_of(tags.read().star, tags.write().star).apply("+PL+P") == "+PL+P"
    with pytest.raises(UnknownNameError, match="did you mean PL"):
        tags["PLL"]
