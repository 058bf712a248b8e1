"""Archives made to do harm. Their checksums are right."""

import math
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import fst
from fst.build import writer
from fst.build.arrays import Arrays
from fst.runtime.archive import Archive
from machines import machine, rule_of, saved

SOUND = Archive(Path(__file__).parents[1] / "fixtures" / "format-1.far").manifest
COPY = machine([(0, "a", "a", 0, 0)], {0: 0})
STEP = {"name": "copy", "key": "copy"}


def forged(rule=(), data=(), transducer=COPY, **changes):
    rules = {"copy": {"steps": [STEP], "token_type": "utf8", **dict(rule)}}
    manifest = SOUND | {"rules": rules} | changes
    return writer.write_archive({"copy": Arrays.of(transducer)}, dict(data), manifest)


@pytest.mark.parametrize(
    "changes",
    [
        {"rules": {}},
        {"format": True},
        {"credits": {"a": 1}},
        {"symbols": {"9" * 5000: "a"}},
        {"rule": {"beam": 10**400}},
        {"rule": {"beam": math.nan}},
        {"rule": {"prune": ["copy", 10**400]}},
        {"rule": {"tags": "PL"}},
        {"rule": {"examples": ["ab"]}},
        {"rule": {"steps": [STEP] * 1001}},
        {"rule": {"steps": [{"name": "a", "key": [], "keep": "best"}]}},
        {"rule": {"steps": [{"name": "a", "keep": "worst"}]}},
        {"rule": {"steps": [{"name": "a", "keep": "best", "sort": [1, 2, 4, 3]}]}},
    ],
    ids=lambda changes: str(changes)[:50],
)
def test_a_manifest_of_another_shape_is_refused(write, changes):
    assert fst.load(write("sound.far", forged()))["copy"].apply("a") == "a"
    with pytest.raises(fst.FileError, match="manifest is damaged"):
        fst.load(write("a.far", forged(**changes)))


@pytest.mark.parametrize(
    "rows", [[], {}, {"copy": "a"}, {"copy": {"": [[]]}}, {"copy": {"": [["t", "2", "a", 1]]}}]
)
def test_coverage_passes_over_damaged_rows(write, command, rows):
    path = write("a.far", forged(data={"rows": rows}))
    done = command("coverage", path, "--rule", "copy", "aa", "--json")
    assert (done.status, '"tables": []' in done.out) == (0, True)


COMMANDS = [
    "apply a.far copy aa --nbest 100",
    "trace a.far copy aa",
    "check a.far --total --functional --samples 5",
    "diff a.far other.far --samples 5",
    "coverage a.far --rule copy aa",
    "draw a.far copy",
    "info a.far",
]


def test_no_command_runs_or_unpickles_what_an_archive_names(write):
    trap = "open('sprung', 'w')"
    pickled = "cos\nsystem\n(S'touch sprung'\ntR."
    write("a.py", trap)
    rule = {"doc": pickled, "examples": [[trap, []]]}
    names = {"name": "a", "doc": trap, "sources": {"a.py": "0"}, "module": "a"}
    for name in ("a.far", "other.far"):
        write(name, forged(rule, {"rows": pickled}, **names))
    script = f"""
import sys
from fst.cli import main
seen = []
def watch(event, arguments):
    if event in ("pickle.find_class", "os.system", "subprocess.Popen", "os.exec", "os.posix_spawn"):
        seen.append(event)
    elif event in ("compile", "marshal.loads") and "sprung" in str(arguments[0]):
        seen.append(event)
sys.addaudithook(watch)
statuses = [main(words.split()) for words in {[*COMMANDS, "check a.far"]!r}]
print(statuses, seen, end="")
"""
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "[0, 0, 0, 0, 0, 0, 0, 0] []", done.stderr
    assert not Path("sprung").exists()


@pytest.mark.parametrize("words", COMMANDS[:5])
@pytest.mark.parametrize("written", ["", "x"])
def test_a_negative_cycle_gets_an_error_in_every_command(write, command, words, written):
    sinking = machine([(0, "a", "a", 0, 0), (0, "", written, -1, 0)], {0: 0})
    for name, transducer in (("a", sinking), ("other", COPY)):
        write(f"{name}.far", forged(transducer=transducer))
    done = command(*words.split())
    assert done.status in (1, 2)
    assert ("no output" if words.startswith("diff") else "negative weight") in done.out + done.err


def test_endless_ambiguity_ends(write, command):
    endless = machine([(0, "a", "a", 0, 0), (0, "", "x", 0, 0), (0, "", "y", 0, 0)], {0: 0})
    write("other.far", forged())
    write("a.far", forged(transducer=endless))
    assert len({output.text for output in fst.load("a.far")["copy"].nbest("aa", 1000)}) == 1000
    statuses = [command(*words.split()).status for words in COMMANDS]
    assert statuses[:3] == [0, 0, 1] and max(statuses) == 1


@pytest.mark.parametrize("weight", [math.nan, -math.inf, 1e300])
def test_a_replacement_needs_a_weight_that_fits(tmp_path, weight):
    with pytest.raises(fst.FstError, match="cannot have the weight"):
        saved(tmp_path, COPY).extended([("a", "b", weight)]).apply("a")


def test_nul_in_a_replacement_is_not_the_empty_string(tmp_path):
    assert saved(tmp_path, COPY).extended([("a\0", "b", -1)]).apply("a") == "a"


def test_an_archive_from_a_pipe_pickles_with_its_bytes():
    source, sink = os.pipe()
    os.write(sink, COPY.write_to_string())
    os.close(sink)
    (rule,) = fst.load(f"/dev/fd/{source}").values()
    os.close(source)
    assert pickle.loads(pickle.dumps(rule)).apply("aa") == "aa"


def test_weights_that_overflow_give_no_infinite_output():
    def twice(weight):
        arcs = [(0, "a", "x", 0, 2), (0, "a", "", weight, 1), (1, "", "y", weight, 2)]
        copy = machine([(0, "x", "x", 0, 0), (0, "y", "y", 0, 0)], {0: 0})
        return rule_of(machine(arcs, {2: 0}), copy, copy, copy)  # Long enough to need lattices.

    assert twice(3e38).nbest("a", 5) == [("x", 0)]
    with pytest.raises(fst.NoOutputError, match="overflow"):
        twice(-3e38).apply("a")
