"""--help, --version, and what is said to a mistyped call."""

import shlex
import subprocess
import sys
from importlib.metadata import version

import pytest

from fst.cli.parser import every_parser
from fst.errors import near_matches, suggest

CALLS = [parser.prog for parser in every_parser()]


def test_the_walk_reaches_groups_and_their_commands():
    assert {"fst", "fst draw", "fst mn", "fst mn convert", "fst translate ja-zh"} <= set(CALLS)


@pytest.mark.parametrize("call", CALLS)
def test_help_has_an_example_that_works(command, write, call):
    shown = command(*call.split()[1:], "--help")
    example = shlex.split(shown.out.partition("\nexample:\n")[2])
    assert shown.status == 0 and example[: len(call.split())] == call.split()
    if call != "fst serve":  # It runs until it is stopped.
        run = command(*example[1:])
        assert (run.status, run.err) == (0, "") and run.out.strip()


def test_every_argument_is_explained():
    bare = [(p.prog, a.dest) for p in every_parser() for a in p._actions if not a.help]
    assert [(call, name) for call, name in bare if name != "==SUPPRESS=="] == []


@pytest.mark.parametrize("words", [(), ("mn",)])
def test_a_call_without_a_command_shows_the_help(command, words):
    assert command(*words) == (2, "", command(*words, "--help").out)


def test_version(command):
    assert command("--version") == (0, f"fst {version('fst-cascades')}\n", "")


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        ("chekc x", "no command 'chekc'; did you mean check?"),
        ("convert x", "did you mean 'mn convert'?"),
        ("japanese analyze x", "did you mean 'ja analyze' or 'ja generate'?"),
        ("ja-zh x", "did you mean 'translate ja-zh'?"),
        ("help", "did you mean --help?"),
        ("ja analyse x", "fst ja: no command 'analyse'; did you mean analyze?"),
        ("translate 本を", "the choices are ja-mn, ja-zh"),
        ("--verison", "did you mean --version?"),
        ("--json list", "options come after its name"),
        ("ja analyze --jsno x", "fst ja analyze: no option --jsno; did you mean --json?"),
        ("ja analyze -json x", "did you mean --json?"),
        ("ja analyze --nbest=2 x", "no option --nbest; the options are --help, --input"),
        ("mn convert --too latin x", "did you mean --to?"),
        ("mn convert x", "required: --to"),
        ("mn convert --to trad x", "--to cannot be 'trad'; did you mean traditional?"),
        ("mn analyze -ийн", "put -- before"),
        ("info mongolian extra", "fst info: unrecognized arguments: extra"),
        ("apply mongolian", "required: RULE ("),
        ("info mongolain", "did you mean mongolian?"),
        ("info mn", "did you mean mongolian?"),
        ("compile zh", "did you mean chinese or chinese-input?"),
        ("diff japanese ja", "did you mean japanese?"),
        ("trace mongolian genrate x", "did you mean generate?"),
    ],
)
def test_a_mistyped_call(command, call, advice):
    assert advice in command(*call.split()).refusal()


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        ("mn generate ном+ABLL", "(did you mean ABL?)"),
        ("mn generate ном+ablative", "(did you mean ABL?)"),
        ("mn generate ном+АСС", "tags are in Latin letters"),
        ("mn generate ном+ABL+", "a tag must follow the plus sign; what may: REFL"),
        ("mn generate ном\tN;ABL", "as in ном+ABL"),
        ("mn generate --unimorph ном\tN;ABLL", "did you mean ABL?"),
        ("ja generate 書く+PAST", "(did you mean PST?)\n"),
        ("apply japanese generate 書く+pst", "(did you mean PST?)"),
        ("ja generate 本+PST", "'本' does not take PST"),
        ("ja generate --unimorph 書く\tV;PAST", "did you mean PST?"),
    ],
)
def test_a_mistyped_tag(command, call, advice):
    run = command(*call.split(" "))
    assert run.status == 1 and advice in run.err


def test_near_matches():
    assert near_matches("to_cyrilic", ["to", "to_cyrillic"]) == ["to_cyrillic"]
    assert near_matches("cvb", ["CVB.PFV", "COND", "CVB.MOD"]) == ["CVB.PFV", "CVB.MOD"]
    assert near_matches("", ["a", "ab"]) == near_matches("x", []) == []
    assert suggest("zebra", ["cat", "dog", "cat"]) == "the choices are cat, dog"


def test_an_ordinary_call_imports_nothing_that_it_does_not_need():
    code = "import sys, fst.cli; fst.cli.main(['mn', 'generate', 'ном+ACC']); print(*sys.modules)"
    output, *modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    slow = {"shtab", "difflib", "pynini", "hypothesis", "numpy", "tqdm", "fst.cli.mistakes"}
    slow |= {"fst.grammars.chinese", "fst.grammars.ja_mn"}
    assert output == "номыг" and not slow & set(modules)
