import json

import pynini
import pytest


def test_declared_checks(command, english_source, english_far):
    run = command("check", english_source, "--samples", 20)
    assert run.status == 0
    assert run.out.splitlines()[::2] == [
        "ok    inflect: examples (3 of 3 hold)",
        "ok    inflect: total (proved)",
    ]
    assert command("check", english_far).out == "ok    inflect: examples (3 of 3 hold)\n"


def test_asked_checks(command, write):
    write("up.fst", pynini.string_map([("a", "A"), ("b", "B"), ("b", "ß")]).star.write_to_string())
    write("down.fst", pynini.string_map([("A", "a"), ("ß", "b")]).star.write_to_string())
    asked = ["--functional", "--total", "--idempotent", "--round-trip", "down.fst", "--json"]
    run = command("check", "up.fst", *asked, "--domain", "a+|ba", "--samples", 20)
    reports = [json.loads(line) for line in run.out.splitlines()]
    assert run.status == 1
    failures = [[found["input"] for found in report["counterexamples"]] for report in reports]
    assert failures == [["ba"], [], ["a"], ["ba"]]
    assert command("check", "up.fst", "--total")[:2] == (0, "ok    up: total (proved)\n")


def test_an_error_in_a_predicate_shows_its_line(command, write):
    write(
        "mine.py",
        """\
        from fst.build import text
        from fst.testing import holds
        def build(): return {"a": text("a")}
        def properties(): return [holds("a", "odd", lambda a, b: a + 1)]
        """,
    )
    run = command("check", "mine.py")
    assert run.status == 2 and run.err.startswith("fst: mine.py, line 4: TypeError")


GIELLA = """\
Config:
  hfst: {Gen: generator.hfst}
Tests:
  Nouns:
    ox+PL: [oxen, oxes, ~oxs]
    no+SG: no
    cat+PL: cat
"""


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", "ox+PL\toxes\toxen\nno+SG\tno\n\ncat+PL\tcat\n"),
        ("a.csv", "Output,Input\noxes,ox+PL\noxen,ox+PL\nno,no+SG\ncat,cat+PL\n"),
        ("a.txt", "ox+PL~oxen\r\nno+SG~no\r\ncat+PL~cat"),
        ("b.csv", 'ox+PL;oxen\n"no+SG";no\n;\ncat+PL;cat\n'),
        ("a.yaml", GIELLA),
    ],
)
def test_example_files(command, write, english_far, name, content):
    run = command("check", english_far, "inflect", "--examples", write(name, content))
    assert run.status == 1
    assert "2 of 3 hold" in run.out
    assert "input:    'cat+PL'\n      expected: 'cat'\n      actual:   'cats'" in run.out


def test_a_refused_form_and_the_way_back(command, write, english_far):
    write("a.yaml", "Tests:\n  Nouns:\n    ox+PL: [oxen, ~oxes]\n")
    assert "not 'oxes'" in command("check", english_far, "inflect", "--examples", "a.yaml").out
    write("a.txt", "mouse+PL~mice\n")
    assert command("check", english_far, "inflect", "--examples", "a.txt", "--inverse").status == 0


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "", "holds no examples"),
        ("a.txt", "a~b\nc\n", "a.txt, line 2: expected"),
        ("a.yaml", "Tests:\n  a: [b\n", "a.yaml, line 2"),
        ("a.yaml", "a: b\n", "expected a mapping 'Tests'"),
    ],
)
def test_bad_example_files(command, write, english_far, name, content, message):
    run = command("check", english_far, "inflect", "--examples", write(name, content))
    assert message in run.refusal()
