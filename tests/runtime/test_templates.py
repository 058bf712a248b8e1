import gc
import weakref
from typing import NamedTuple

import pytest

import fst
from fst.build import delete, either, insert, one_of
from fst.columns import blocks, blocks_of
from fst.runtime.templates import PATH, At, Index, Joined, Record, Span, best_path, layer
from machines import rule_of

# A label after each letter or digit, and S after a space.
RULE = rule_of(
    either(
        delete(one_of("abж")) + insert("L"),
        delete(one_of("12")) + insert("D"),
        delete(" ") + insert("S"),
    ).star
)
ALL = {label: label for label in "LDS"}


class Token(NamedTuple):
    text: str
    start: int


class Slotted:
    __slots__ = ("first", "path")


def read(text, template, labels=ALL, starts="S"):
    return layer(labels, template, starts).read(best_path(RULE, text, text))


def whole(piece, **options):
    return Span(At(-1), At(len(piece) - 1), **options)


def test_a_template_is_asked_for_once_and_serves_each_piece_of_its_kind():
    asked = []

    def template(piece):
        asked.append(piece)
        return Record(Token, (whole(piece), At(-1)))

    assert read("ab жa bb", template) == [Token("ab", 0), Token(" жa", 2), Token(" bb", 5)]
    assert asked == ["LL", "SLL"]


def test_labels_are_merged_or_skipped_and_none_gives_no_result():
    merged = {"L": "L", "D": "L", "S": "S"}
    assert read("a1 2", lambda piece: piece, merged) == ["LL", "SL"]
    assert read("a1 2", lambda piece: [At(0), At(1)], {"D": "D"}, "D") == [[2, 4], [4, 4]]
    assert read("a 1", lambda piece: None if "D" in piece else piece) == ["L"]
    assert read("", whole) == []


def test_spans_are_joined_converted_and_kept_inside_the_text():
    calls = []

    def convert(part, label):
        calls.append((part, label))
        return part.upper()

    def template(piece):
        return Joined(["<", "", Span(At(0), At(1), False, convert, 1), ">", "!"])

    assert read(" ж 1 ж", template) == ["<Ж>!", "<1>!", "<Ж>!"]
    assert calls == [("ж", "L"), ("1", "D")]
    assert read("ab", lambda _: [Span(At(0, -9), At(0, 9)), Span(At(1), At(0))]) == [["ab", ""]]


def test_offsets_and_typed_spans_count_in_the_text_as_typed():
    path = best_path(RULE, "a b", "A~~ B", [0, 3, 4, 5])
    pieces = layer(ALL, lambda p: [whole(p), whole(p, typed=True), At(-1)], "S")
    assert pieces.read(path) == [["a", "A~~", 0], [" b", " B", 3]]
    with pytest.raises(ValueError, match="typed text"):
        best_path(RULE, "a b", "A B", [0, 1, 2, 9])


def test_a_piece_can_be_read_again_by_another_layer():
    _, second = read("a 12", lambda _: Record(Slotted, (Index(0), PATH)))
    assert layer(ALL, whole).read_piece(second.path, second.first, 4) == " 12"
    with pytest.raises(IndexError):
        layer(ALL, whole).read_piece(second.path, 0, 5)


@pytest.mark.parametrize(
    ("field", "error"),
    [
        (At(5), IndexError),
        (At(-2), IndexError),
        (Joined([At(0), At(0)]), TypeError),
        (Record(Slotted, (1,)), TypeError),
        (Span(At(-1), At(0), False, lambda *_: 1 / 0), ZeroDivisionError),
    ],
)
def test_a_wrong_template_raises(field, error):
    with pytest.raises(error):
        read("a", lambda _: field)


def test_a_rejected_text_raises_as_it_does_in_apply():
    with pytest.raises(fst.NoOutputError, match="'x'"):
        best_path(RULE, "ax", "ax")


def test_results_stay_right_past_the_number_of_templates_kept():
    asked = []

    def template(piece):
        asked.append(piece)
        return Joined([whole(piece), "." * 100_000])

    pieces = layer(ALL, template, "S")
    words = [f" {n:b}".replace("0", "a") for n in range(100)]
    for word in words + words[:9]:
        assert pieces.read(best_path(RULE, word, word)) == [word + "." * 100_000]
    assert len(asked) == 109


def test_pieces_are_laid_out_as_columns_without_being_made():
    columns = layer(ALL, lambda p: Record(tuple, (whole(p), Joined([p.lower()]))), "S")
    path = best_path(RULE, "жab 1 22", "жab 1 22")
    assert blocks_of(columns, path, 9) == "жab   1\nlll  sd\n\n 22\nsdd\n"
    assert blocks_of(columns, path, 9) == blocks(columns.read(path), 9)
    with pytest.raises(TypeError):
        blocks_of(layer(ALL, lambda _: Record(tuple, (At(0),))), path, 9)


def test_a_tuple_hashes_as_one_made_in_python():
    (token,) = read("ab", lambda piece: Record(Token, (whole(piece), At(-1))))
    assert hash(token) == hash(("ab", 0))


def test_an_analyser_is_freed_with_its_layers():
    from fst.grammars import japanese

    analyzer = japanese.Analyzer()
    assert analyzer.analyze("本を読む").bunsetsu[0].morphemes
    pieces = weakref.ref(analyzer.pieces)
    del analyzer
    gc.collect()
    assert pieces() is None
