import pickle

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import fst
from fst.build import ANY, KEEP_BEST_WITH_INPUT, compose, replace, rewrite
from fst.runtime.trace import trace
from machines import machine, rule_of, saved


@pytest.fixture(scope="module")
def english(english_far):
    return fst.load(english_far)


@given(st.text(st.characters(exclude_characters="abcdefghijklmnopqrstuvwxyzé")))
@example("[X] \\ \\[ # \0 😀 \ud800 \uf8fe\uf8ff \U00100000\U0010fffc\U0010fffd")
@example("")
def test_any_character_is_ordinary_text(english, text):
    assert english["upper"].apply(f"{text}é") == f"{text}É"


def test_the_beam_hides_distant_outputs(english):
    assert english["inflect"].nbest("ox+PL", 5) == [("oxen", 0), ("oxes", 1)]
    assert english["lazy"].nbest("ox+PL", 5) == [("oxen", 0)]


def test_apply_many_keeps_the_order_and_marks_failures(english):
    assert english["shout"].apply_many(iter(["ox+PL", "", "a+SG"])) == ["OXEN", None, "A"]
    with pytest.raises(TypeError, match="list of lines"):
        english["shout"].apply_many("ox+PL")


def test_keeping_the_input_beside_the_best_path():
    words = replace("ab", "").star + replace("", "W") + replace("c", "C")
    assert rule_of(words, KEEP_BEST_WITH_INPUT).apply("ababc") == "WababCc"


@pytest.mark.parametrize("name", ["inflect", "lazy"])
@pytest.mark.parametrize(
    ("text", "position", "message"),
    [
        ("ca7+PL", 2, "at character 3 ('7'), having read 'ca'"),
        ("cat", 3, "at the end, after character 3"),
        ("", 0, "on the empty line"),
        ("cat+PLL", 6, "there is no tag 'PLL' (did you mean PL?); what may: PL SG"),
        ("cat+PL+SG", 6, "SG cannot come here; no tag may"),
    ],
)
def test_a_rejection_names_the_stage_and_character(english, name, text, position, message):
    with pytest.raises(fst.NoOutputError) as caught:
        english[name].apply(text)
    assert (caught.value.stage, caught.value.position) == ("tags", position)
    assert message in str(caught.value)


def test_a_later_stage_rejects_at_the_place_in_the_input():
    rule = rule_of(rewrite(replace("a", "xxx")), compose(replace("x", "y").star).named("only_x"))
    with pytest.raises(fst.NoOutputError, match=r"'only_x' stops at character 3 \('b'\)"):
        rule.apply("aab")


def test_a_trace_follows_the_path_that_wins_in_the_end():
    first = machine([(0, "a", "b", 0, 1), (0, "a", "c", 1, 1)], {1: 0})
    second = machine([(0, "b", "x", 5, 1), (0, "c", "y", 1, 1)], {1: 0})
    assert [s[1:] for s in trace(rule_of(first, second)._plan, "a")] == [("c", 1), ("y", 2)]


def test_wrong_names_and_numbers(english):
    with pytest.raises(KeyError, match="did you mean inflect"):
        english["inflcet"]
    with pytest.raises(ValueError, match="from 1 to"):
        english["inflect"].nbest("a", 0)
    with pytest.raises(fst.FstError, match="no inverse"):
        english["shout"].inverse.apply("A")
    assert english.get("absent") is None


def test_extending_a_rule(english):
    assert english["inflect"].extended([("oxen", "kine", -1)]).apply("ox+PL") == "kine"
    inside = english["inflect"].extended([("f^", "ve", -1)], before="boundary")
    assert inside.apply("elf+PL") == "elves"
    with pytest.raises(fst.UnknownNameError, match="did you mean boundary"):
        english["inflect"].extended([], before="boundry")


def test_a_rule_extended_before_a_whole_step_still_explains_rejections(english):
    rule = english["inflect"].extended([("2", "two", 0)], before="inflect")
    assert rule.apply("2+PL") == "twos"
    with pytest.raises(fst.NoOutputError, match="character 1"):
        rule.apply("3+PL")


def test_pickling(english, english_source, tmp_path):
    def copied(value):
        return pickle.loads(pickle.dumps(value))

    assert copied(english)["lazy"].apply("ox+PL") == "oxen"
    assert copied(english["inflect"].inverse).apply("mice") == "mouse+PL"
    assert copied(english["upper"].extended([("A", "4", -1)])).apply("ab") == "4B"
    assert len(pickle.dumps(english["inflect"])) < 1000
    assert copied(fst.load(english_source)["shout"]).apply("ox+PL") == "OXEN"
    assert copied(rule_of(ANY.star)).apply("x") == "x"
    assert copied(saved(tmp_path, replace("é", "e"), token_type="utf8")).apply("é") == "e"
    error = copied(fst.NoOutputError("why", "stage", 3))
    assert (str(error), error.stage, error.position) == ("why", "stage", 3)
