"""Colour shows on a terminal alone, and changes nothing else."""

import os
import pty
import re
import subprocess
import sys
import unicodedata
from contextlib import suppress

import pynini
import pytest

ESCAPE = re.compile(r"\x1b\[\d+m")
PAINTED = re.compile(r"\x1b\[(\d+)m(.*?)\x1b\[0m")


def on_terminal(*arguments, stream="stdout", **variables):
    """What `fst` writes to the stream when that alone is a terminal, and to the other one."""
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: theirs}
    words = [sys.executable, "-m", "fst", *map(str, arguments)]
    with subprocess.Popen(words, env=environment, **streams) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # Linux reports the end of a terminal as an error.
            while chunk := os.read(ours, 4096):
                shown += chunk
        os.close(ours)
        piped = (process.stdout or process.stderr).read()
    return shown.decode().replace("\r\n", "\n"), piped.decode()


@pytest.fixture
def files(write, english_far):
    def machine(pairs):
        types = {"input_token_type": "utf8", "output_token_type": "utf8"}
        return pynini.string_map(pairs, **types).write_to_string()

    write("english.far", english_far.read_bytes())
    write("old.fst", machine([("本", "書物"), ("e\u0301", "y")]))
    write("new.fst", machine([("本", "ном"), ("abcde", "w")]))
    write("wrong.tsv", "ox+PL\toxes\n")


@pytest.mark.parametrize(
    ("call", "painted"),
    [
        ("check old.fst --functional", [("32", "ok")]),
        ("check english.far inflect --examples wrong.tsv", [("31", "FAIL")]),
        (
            "diff old.fst new.fst",
            [("33", "differs"), ("33", "changed"), ("31", "lost"), ("32", "new")],
        ),
        ("trace old.fst old 本", [("36", "input"), ("36", "old")]),
        ("trace old.fst old x", [("36", "input"), ("36", "old"), ("31", "rejected:")]),
        ("list old.fst", [("01", "rule  kind             states  arcs")]),
        ("coverage old.fst x", [("01", "Commonest unknown words")]),
    ],
)
def test_a_terminal_gets_the_same_text_in_colour(command, files, call, painted):
    shown, _ = on_terminal(*call.split())
    assert PAINTED.findall(shown) == painted
    assert ESCAPE.sub("", shown) == command(*call.split()).out


def test_a_coloured_table_lines_up(files):
    def cells(text):
        bases = (c for c in text if not unicodedata.combining(c))
        return sum(1 + (unicodedata.east_asian_width(c) == "W") for c in bases)

    rows = ESCAPE.sub("", on_terminal("diff", "old.fst", "new.fst")[0]).splitlines()[1:]
    assert [cells(row.partition("→")[0]) for row in rows] == [31] * 3


@pytest.mark.parametrize("call", ["info absent.far", "inof"])
def test_each_stream_is_judged_by_itself(write, call):
    assert PAINTED.findall(on_terminal(*call.split(), stream="stderr")[0]) == [("31", "fst:")]
    assert on_terminal(*call.split())[1].startswith("fst: ")


@pytest.mark.parametrize("variables", [{"NO_COLOR": "1"}, {"TERM": "dumb"}])
def test_colour_can_be_refused(command, files, variables):
    assert on_terminal("list", "old.fst", **variables)[0] == command("list", "old.fst").out


@pytest.mark.parametrize(
    "call", ["check old.fst --functional", "diff old.fst new.fst", "trace old.fst old x"]
)
def test_json_is_never_coloured(files, call):
    shown, _ = on_terminal(*call.split(), "--json")
    assert shown.startswith("{") and "\x1b" not in shown and "\\u001b" not in shown
