"""apply, trace, compile, list, info, coverage, draw and diff."""

import json
import shutil
import subprocess
import sys

import pynini
import pytest


def objects(run):
    return [json.loads(line) for line in run.out.split("\n")[:-1]]


def test_a_line_without_output_does_not_stop_the_rest(command, english_far):
    run = command("apply", english_far, "inflect", stdin=b"ox+PL\n\nb7\nbox+PL")
    assert run[:2] == (1, "oxen\n\n\nboxes\n")
    assert "line 3: no output from inflect: stage 'tags' stops at character 2" in run.err


def test_json_has_one_object_for_each_line(command, english_far):
    lines = ["[a]", "\\", "# b", "x\0y", "😀", "", "\u2028"]
    run = command("apply", english_far, "upper", "--json", stdin="\n".join(lines).encode())
    assert objects(run) == [
        {"text": line, "outputs": [{"text": line.upper(), "weight": 0}]} for line in lines
    ]
    (failed,) = objects(command("apply", english_far, "inflect", "--json", "7"))
    assert failed["outputs"] == [] and "stops" in failed["error"]


def test_nbest_inverse_and_files(command, write, english_far):
    assert command("apply", english_far, "inflect", "--nbest", 2, "ox+PL").out == (
        "oxen\t0\noxes\t1\n\n"
    )
    write("in.txt", "mice\r\n".encode("utf-16"))
    assert command("apply", english_far, "inflect", "--inverse", "-i", "in.txt").out == "mouse+PL\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("aply", "did you mean apply?"),
        ("apply FAR inflcet a", "did you mean inflect?"),
        ("apply FAR upper --nbest 0", "whole number"),
        ("apply FAR upper -i absent.txt", "cannot read absent.txt"),
        ("apply FAR upper a -i a.txt", "not both"),
        ("apply absent.far a", "No such file"),
        ("apply FAR shout --inverse", "no inverse"),
        ("compile FAR", "give a grammar's name or a .py file"),
        ("draw FAR", "name one of the rules"),
        ("draw FAR lazy", "--text TEXT, or one stage with --stage (tags"),
        ("draw FAR inflect --most-states 2", "too much to draw"),
        ("draw FAR inflect --stage sufix", "did you mean suffix?"),
        ("check FAR upper", "declares no examples"),
        ("check FAR upper --total --domain (", "bad regular expression"),
    ],
)
def test_bad_calls(command, english_far, arguments, message):
    words = [english_far if word == "FAR" else word for word in arguments.split()]
    assert message in command(*words).refusal()


@pytest.mark.parametrize(
    "arguments", ["apply X x a", "info X", "list X", "trace X x a", "check X --total", "diff X X"]
)
def test_bad_files(command, write, english_far, arguments):
    ours, plain = english_far.read_bytes(), pynini.accep("abc").write_to_string()
    for content in (
        b"",
        b"PK\3\4 not ours",
        ours[:-50],
        ours.replace(b"tags", b"tag5"),
        plain[:-3],
    ):
        write("x.far", content)
        assert "cannot read x.far" in command(*arguments.replace("X", "x.far").split()).refusal()


def test_a_closed_pipe_ends_quietly(english_far, write):
    write("many.txt", "abc\n" * 100_000)
    words = [sys.executable, "-m", "fst", "apply", english_far, "upper", "-i", "many.txt"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"ABC\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_compile_list_and_info(command, write, english_source):
    assert command("compile", english_source, "-o", "out")[:2] == (0, "out/english.far\n")
    rules = objects(command("list", "out/english.far", "--json"))
    assert [(r["name"], r["composed"]) for r in rules[:2]] == [("inflect", True), ("lazy", False)]
    assert rules[0]["states"] == pynini.Far("out/english.far")["inflect"].num_states()
    shown = command("info", "out/english.far").out
    assert all(part in shown for part in ("format 1", "box^s → boxes.", "Written for the tests"))


def test_trace(command, english_far):
    (traced,) = objects(command("trace", english_far, "inflect", "box+PL", "--json"))
    assert [tuple(stage.values()) for stage in traced["stages"]] == [
        ("tags", "box<PL>", 0),
        ("stems", "box<PL>", 1),
        ("suffix", "box^s", 1),
        ("epenthesis", "boxes", 1),
        ("boundary", "boxes", 1),
    ]
    assert "OXEN" in command("trace", english_far, "shout", "ox+PL").out
    assert "mouse+PL" in command("trace", english_far, "inflect", "--inverse", "mice").out
    rejected = command("trace", english_far, "inflect", "box")
    assert rejected.status == 1 and "rejected: no output from inflect: stage 'tags'" in rejected.out


def test_coverage(command, write, english_far):
    write("corpus.txt", "ox+PL cat+PL ??\n?? ! cat+SG\n")
    assert objects(command("coverage", english_far, "inflect", "-i", "corpus.txt", "--json")) == [
        {
            "words": 6,
            "known": 0.5,
            "ambiguous": 0.3333,
            "analyses_per_word": 1.333,
            "unknown": [{"text": "??", "count": 2}, {"text": "!", "count": 1}],
            "tables": [{"table": "irregular.tsv", "rows": 3, "unused": [2, 3]}],
        }
    ]
    assert "lines 2-3" in command("coverage", english_far, "inflect", "-i", "corpus.txt").out


def test_draw(command, write, english_far):
    assert "<PL>:^" in command("draw", english_far, "inflect", "--stage", "suffix").out
    write("x.fst", pynini.cross("a", '語"').write_to_string())
    lattice = command("draw", "x.fst", "--text", "a").out
    assert '[label="語"]' in lattice and '[label="\\""]' in lattice
    assert command("draw", "x.fst", "--text", "b").status == 1


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_draw_svg(command, write, english_far, tmp_path):
    assert command("draw", english_far, "lazy", "ox+PL", "-o", "a.svg").status == 0
    assert "<svg" in (tmp_path / "a.svg").read_text()


def test_diff(command, write):
    write("old.fst", pynini.string_map([("a", "x"), ("bb", "y"), ("c", "z")]).write_to_string())
    write("new.fst", pynini.string_map([("a", "X"), ("c", "z"), ("dd", "w")]).write_to_string())
    run = command("diff", "old.fst", "new.fst", "--json")
    assert run.status == 1
    assert [tuple(found.values()) for found in objects(run)[0]["differences"]] == [
        ("changed", "a", "x", "X"),
        ("lost", "bb", "y", None),
        ("new", "dd", None, "w"),
    ]


def test_diff_passes_over_weights_that_change_no_output(command, write):
    write("old.fst", pynini.accep("a", weight=1).closure().write_to_string())
    write("new.fst", pynini.accep("a", weight=2).closure().write_to_string())
    assert command("diff", "old.fst", "new.fst")[:2] == (0, "new: same (proved)\n")


def test_diff_of_an_edited_grammar(command, write, english_source, english_far):
    write("irregular.tsv", english_source.with_name("irregular.tsv").read_text())
    write("new.py", english_source.read_text().replace('"sxz"', '"sx"').replace('upper"', 'up"'))
    run = command("diff", english_far, "new.py", "--json", "--samples", 5)
    results = {result["rule"]: result for result in objects(run)}
    assert [results[name]["status"] for name in ("upper", "up")] == ["removed", "added"]
    for name in ("inflect", "lazy"):
        assert tuple(results[name]["differences"][0].values()) == ("changed", "z+PL", "zes", "zs")
