import json
import os
import shutil
import subprocess
import sys

import pynini
import pytest

import fst
from fst.build import KEEP_BEST, Builder, Symbols, replace, rewrite, text
from fst.build.compiler import compile_built
from machines import accep, composed_rule, rule_of


def test_every_build_gives_the_same_bytes(english_source, english_far, tmp_path):
    moved = shutil.copytree(english_source.parent, tmp_path / "elsewhere") / english_source.name
    command = [sys.executable, "-m", "fst", "compile", moved]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "7"}, check=True)
    assert (tmp_path / "english.far").read_bytes() == english_far.read_bytes()


def test_bare_pynini_applies_a_composed_rule_and_reads_the_manifest(english_far):
    far = pynini.Far(str(english_far))
    lattice = accep("café+PL") @ far["inflect"]
    assert pynini.shortestpath(lattice).string("utf8") == "cafés"
    manifest = json.loads(far["__manifest__"].string())
    assert sorted(manifest["sources"]) == ["english.py", "irregular.tsv"]
    far.reset()
    assert all(transducer.verify() for _, transducer in far)


@pytest.mark.skipif(not shutil.which("farinfo"), reason="needs libfst-tools")
def test_farinfo_reads_an_archive(english_far):
    listing = subprocess.check_output(["farinfo", "--list_fsts", english_far], text=True)
    keys = [line.split()[0] for line in listing.splitlines()[1:]]
    assert keys == list(fst.load(english_far)._archive.entries)


def test_an_alphabet_lets_bare_pynini_pass_characters_on(tmp_path):
    rule = composed_rule(rewrite(replace("a", "b")), alphabet="ж")
    (tmp_path / "a.far").write_bytes(rule._plan.archive.data)
    lattice = accep("aж") @ pynini.Far(str(tmp_path / "a.far"))["rule"]
    assert lattice.string("utf8") == "bж"


def test_a_plain_dict_keeps_pyninis_bytes():
    built = {"z": pynini.cross("é", "ж"), "a": replace("é", "e"), "empty": pynini.Fst()}
    grammar = compile_built(built)
    assert [rule.apply_many(["é"]) for rule in grammar.values()] == [["ж"], ["e"], [None]]
    assert (grammar["z"]._plan.token_type, grammar["a"]._plan.token_type) == ("byte", "utf8")


def test_a_stage_is_built_and_stored_once():
    calls = []

    def shared():
        calls.append(1)
        return replace("a", "b")

    builder = Builder()
    builder.cascade("one", shared)
    builder.cascade("two", shared)
    assert not calls
    rules = compile_built(builder)._archive.manifest["rules"]
    assert (calls, rules["one"]["steps"]) == ([1], rules["two"]["steps"])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: compile_built(None), "returned NoneType"),
        (lambda: compile_built({}), "no rule"),
        (lambda: compile_built({"a": "b"}), "not a pynini.Fst"),
        (lambda: compile_built({"a/b": text("a")}), "cannot name a rule"),
        (lambda: compile_built({"a": pynini.accep("a", arc_type="log")}), "log arcs"),
        (lambda: composed_rule(), "no stages"),
        (lambda: composed_rule(text("a"), text("b")), "accepts nothing"),
        (lambda: composed_rule(text("a"), KEEP_BEST), "must be a cascade"),
        (lambda: rule_of(KEEP_BEST, text("a")), "must start with a stage"),
        (lambda: rule_of(lambda: None), "returned NoneType"),
        (lambda: rule_of("a"), "not str"),
        (lambda: rule_of(text("a"), beam=-1), "beam"),
        (lambda: rule_of(text("a"), examples={"a": 1}), "example 'a'"),
        (lambda: rule_of(text("a"), examples={1: "a"}), "example 1"),
        (lambda: rule_of(text("a"), examples=[("a", "a")]), "examples .* dict"),
        (lambda: Builder(symbols=[Symbols("A"), Symbols("B")]), "A and B clash"),
    ],
)
def test_mistakes(make, message):
    with pytest.raises(fst.GrammarError, match=message):
        make()


def test_a_module_without_a_docstring_can_pass_its_doc():
    builder = Builder(None)
    builder.rule("a", text("a"), doc=None)
    assert compile_built(builder)["a"].apply("a") == "a"
