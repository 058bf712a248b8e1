"""The cascade step that sorts the pieces inside brackets."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fst import FstError, GrammarError
from fst.build import ANY, Builder, Sort, replace, rewrite
from fst.build.compiler import compile_built
from fst.runtime.trace import trace

SORT = Sort("[", "]", "123")


@pytest.fixture(scope="module")
def grammar():
    builder = Builder()
    builder.cascade("sort", ANY.star, SORT)
    builder.cascade("twice", Sort("(", ")", "ab"), SORT, rewrite(replace("x", "y")))
    return compile_built(builder)


def by_recursion(text):
    stack = [[[""]]]
    for symbol in text:
        if symbol == "[":
            stack.append([["["]])
        elif symbol == "]" and len(stack) > 1:
            start, *pieces = stack.pop()
            pieces.sort(key=lambda piece: piece[0])
            stack[-1][-1].append("".join(map("".join, [start, *pieces])) + "]")
        elif symbol in "123":
            stack[-1].append([symbol])
        else:
            stack[-1][-1].append(symbol)
    return "".join("".join(piece) for bracket in stack for piece in bracket)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1I3tea2drink]", "[1I2drink3tea]"),
        ("[so2b2a1c]", "[so1c2b2a]"),
        ("[2[2a1b]c1d]", "[1d2[1b2a]c]"),
        ("2a1b]", "2a1b]"),
        ("[2a1[2b1c]", "[2a1[1c2b]"),
        ("", ""),
    ],
)
def test_pieces_take_the_order_of_their_slots(grammar, text, expected):
    assert grammar["sort"].apply(text) == expected


@given(st.text("[]123ab", max_size=40))
def test_agrees_with_recursion_and_offsets_travel(grammar, text):
    output, _, offsets = grammar["sort"].align(text)[0]
    assert output == by_recursion(text)
    assert sorted(offsets) == list(range(1, len(text) + 1))
    assert "".join(text[offset - 1] for offset in offsets) == output


def test_deep_nesting(grammar):
    depth = 100_000
    assert grammar["sort"].apply("[2" * depth + "1]" * depth) == "[12" * depth + "]" * depth


def test_sorts_follow_one_another_and_are_traced(grammar):
    rule = pickle.loads(pickle.dumps(grammar["twice"]))
    steps = [snapshot.text for snapshot in trace(rule._plan, "[2v(bxa1)]")]
    assert steps == ["[2v(a1bx)]", "[1bx)2v(a]", "[1by)2v(a]"]
    assert rule.apply("[2v(bxa1)]") == steps[-1]


def test_has_no_inverse(grammar):
    with pytest.raises(FstError, match="no inverse"):
        _ = grammar["sort"].inverse


@pytest.mark.parametrize("marks", [("[", "[", "1"), ("[", "]", ""), ("[", "]", "13")])
def test_bad_marks_are_refused(marks):
    with pytest.raises(GrammarError):
        Sort(*marks)


def test_cannot_be_composed():
    with pytest.raises(GrammarError, match="must be a cascade"):
        Builder().rule("sort", ANY.star, SORT)
