from itertools import product
from unittest.mock import patch

import pynini
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import fst
from fst.build import (
    ANY,
    KEEP_BEST,
    delete,
    forbid,
    insert,
    mapping,
    one_of,
    replace,
    rewrite,
    text,
    weighted,
)
from fst.testing import equivalent, functional, holds, idempotent, round_trip, total, within
from fst.testing.differences import differences
from machines import machine, rule_of, saved, transducers

SHORT = ["".join(letters) for n in range(5) for letters in product("ab", repeat=n)]
LETTERS = one_of("abc").star
A_TO_B, B_TO_A = rewrite(replace("a", "b")), rewrite(replace("b", "a"))
SWAP = mapping({"a": "b", "b": "a"}).star


def outcome(claim):
    report = claim.check(samples=30)
    return report.method, next((found.input for found in report.counterexamples), None)


@pytest.mark.parametrize(
    ("claim", "counterexample"),
    [
        (functional(A_TO_B), None),
        (functional(LETTERS | weighted(LETTERS + replace("a", "x"), 1)), None),
        (functional(LETTERS | LETTERS + replace("cab", "x")), "cab"),
        (functional(LETTERS | replace("cab", "x"), over="[ab]*"), None),
        (total(A_TO_B, ".*"), None),
        (total(forbid("abc"), "[a-c]+"), "abc"),
        (total(pynini.union("é", "a").closure(), "[aéж]*"), "ж"),
        (idempotent(A_TO_B), None),
        (idempotent(rewrite(replace("aa", "a"))), "aaa"),
        (round_trip(SWAP, SWAP), None),
        (round_trip(A_TO_B, B_TO_A, over="[ac]*"), None),
        (round_trip(A_TO_B, B_TO_A), "b"),
        (within(A_TO_B, "[^a]*"), None),
        (within(rewrite(delete("ab")), forbid("ab"), over="[ab]*"), "aabb"),
        (equivalent(rewrite(replace("a", "b"), direction="rtl"), A_TO_B), None),
        (equivalent(text("a"), one_of(["a", "bb"])), "bb"),
        (holds(mapping({"a": "x", "bb": "y"}), "same length", lambda a, b: len(a) == len(b)), "bb"),
        (holds(A_TO_B, "no a", lambda _, output: "a" not in output, over=["a", "ca"]), None),
    ],
    ids=lambda value: getattr(value, "name", None),
)
def test_decided(claim, counterexample):
    assert outcome(claim) == ("proved", counterexample)


def opaque(*stages):
    """A cascade that cannot be composed."""
    return rule_of(*stages, KEEP_BEST, ANY.star)


@pytest.mark.parametrize(
    ("claim", "counterexample"),
    [
        (functional(opaque(A_TO_B)), None),
        (functional(rule_of(LETTERS, KEEP_BEST, rewrite(delete("cab"), optional=True))), "cab"),
        (total(forbid("7"), r"\d+"), "7"),
        (total(A_TO_B, st.text()), None),
        (idempotent(opaque(LETTERS, rewrite(replace("aa", "a")))), "aaa"),
        (round_trip(opaque(SWAP), SWAP), None),
        (within(opaque(SWAP), "[ab]?"), "aa"),
        (equivalent(A_TO_B, lambda string: string.replace("a", "b")), None),
        (equivalent(A_TO_B, lambda string: string.replace("a", "b", 1)), "aa"),
        (equivalent(text("a"), opaque(text("a").plus)), "aa"),
        (holds(LETTERS, "short", lambda string, _: string.count("c") < 3), "ccc"),
    ],
    ids=lambda value: getattr(value, "name", None),
)
def test_sampled(claim, counterexample):
    assert outcome(claim) == ("sampled", counterexample)


def best(rule, string):
    return None if string is None else rule.apply_many([string])[0]


# Tiny machines that are not decided at once never will be.
@patch.multiple("fst.testing.decisions", BUDGET=500, _MOST_FOUND=40)
@settings(max_examples=settings().max_examples // 2, phases=[Phase.generate])
@given(*[transducers("ab", most_states=3, weights=(0, 0, 0, 1))] * 2)
def test_a_false_claim_is_never_proved(first, second):
    one, two = rule_of(first), rule_of(second)
    claims = {
        functional(one): lambda s: len({o.weight for o in one.nbest(s, 2)}) == len(one.nbest(s, 2)),
        total(one, "a[ab]*"): lambda s: s[:1] != "a" or best(one, s) is not None,
        idempotent(one): lambda s: best(one, best(one, s)) == best(one, s),
        round_trip(one, two): lambda s: best(one, s) is None or best(two, best(one, s)) == s,
        within(one, "a*b?"): lambda s: "b" not in (best(one, s) or "")[:-1],
        equivalent(one, two): lambda s: best(one, s) == best(two, s),
    }
    for claim, is_true_of in claims.items():
        try:
            report = claim.check(samples=1)
        except fst.FstError as error:
            assert "nothing was checked" in str(error)
            continue
        failing = [string for string in SHORT if not is_true_of(string)]
        if report.passed:
            assert report.method == "sampled" or not failing, claim.name
        else:
            found = report.counterexamples[0].input
            assert not is_true_of(found), claim.name
            if report.method == "proved" and failing:
                assert len(found) == len(failing[0]), claim.name


def test_copies_of_different_unknown_characters_are_different_outputs():
    first, second = ANY + delete(ANY), delete(ANY) + ANY
    assert not functional(first | second).check().passed
    assert not equivalent(first, second).check().passed
    assert differences(rule_of(first), rule_of(second), 1, 10, 0)[1]


def test_an_input_without_a_best_output_is_not_covered():
    sinking = text("a").star + weighted(insert("x"), -1).star
    assert not total(sinking, "a*").check().passed


def test_a_tie_between_huge_weights_is_not_missed():
    arcs = [(0, "a", "x", 4e6, 1), (1, "a", "", 0, 3), (0, "a", "y", 2e6, 2), (2, "a", "", 2e6, 3)]
    assert outcome(functional(machine(arcs, {3: 0})))[1] == "aa"


def test_nul_in_a_domain_is_not_the_empty_string():
    assert outcome(total(text("a"), "a|\0"))[1] == "\0"


def test_an_empty_domain_proves_nothing():
    with pytest.raises(fst.FstError, match="nothing was checked"):
        total(A_TO_B, []).check()


def test_one_ambiguous_entry_among_50_000(tmp_path):
    words = [f"w{number * 7919 % 100_003:06}" for number in range(50_000)]
    states, arcs = {"": 0}, []
    for prefix in (word[:length] for word in words for length in range(1, len(word) + 1)):
        if prefix not in states:
            arcs.append((states[prefix[:-1]], prefix[-1], prefix[-1], 0, len(states)))
            states[prefix] = len(states)
    arcs.append((states[words[31_415]], "", "!", 0, len(states)))
    finals = dict.fromkeys([*map(states.get, words), len(states)], 0)
    rule = saved(tmp_path, machine(arcs, finals))
    assert outcome(functional(rule)) == ("proved", words[31_415])


def test_the_same_seed_gives_the_same_run():
    def tried(seed):
        seen = []
        holds(A_TO_B, "seen", lambda s, _: not seen.append(s), st.text()).check(seed=seed)
        return seen

    assert tried(1) == tried(1) != tried(2)


def test_a_failure_names_the_stage(english_far):
    grammar = fst.load(english_far)
    claim = equivalent("inflect", lambda string: string[:-3] + "s", over=["fox+PL"])
    with pytest.raises(AssertionError, match=r"stage: +epenthesis, which turned 'fox\^s' into"):
        claim.verify(grammar)
    assert total("inflect", "[a-z]").check(grammar).counterexamples[0].stage == "tags"
