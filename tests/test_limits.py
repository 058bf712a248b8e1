"""Past a limit, the refusal names it and memory is not exhausted on the way."""

import resource
import subprocess
import sys

import pytest

from fst import FileError
from fst.build.arpa import read_arpa
from machines import machine

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ulimit -v")


@pytest.fixture
def limited(write):
    """Runs a shell line in 500 MB of address space, beside a.fst. Gives the status and the text."""
    write("a.fst", machine([(0, "a", "b", 0, 0)], {0: 0}).write_to_string())

    def run(line):
        done = subprocess.run(
            ["bash", "-c", f'fst() {{ "$0" -P -m fst "$@"; }}; {line}', sys.executable],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (500 << 20, 500 << 20)),
            capture_output=True,
            text=True,
        )
        return done.returncode, done.stdout + done.stderr

    return run


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fst apply a.fst a < /dev/zero", "line 1: it is over the limit of 10,000,000 characters"),
        ("fst apply a.fst a a --nbest 10001", "from 1 to 10000"),
        ("yes '' | fst check a.fst --examples /dev/stdin", "limit of 5,000,000 lines"),
        ("fst info /dev/zero", "not an OpenFst"),
        ("truncate -s 5G a.fst; fst info a.fst", "limit of 4 GiB"),
        ("truncate -s 1G a.fst; fst info a.fst", "does not fit in the memory allowed"),
    ],
)
def test_refusals(limited, line, message):
    status, text = limited(line)
    assert status == 2 and message in text, text


def test_a_line_of_a_million_characters(limited, write):
    write("long.txt", "a" * 1_000_000)
    assert limited("fst apply a.fst a -i long.txt") == (0, "b" * 1_000_000 + "\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\\data\\\nngram 1=5\nngram 2=50000000\n", "line 3: .* limit of 50,000,000 n-grams"),
        ("\\data\\\nngram 17=1\n", "line 2: .* limit of 16"),
        ("\\data\\\nngram 1=1\n\\1-grams:\n" + "-1 a\n" * 9, "line 5: 1 1-grams were declared"),
        ("\n" * 200_000, "line 100001: .* hold no n-gram"),
    ],
    ids=range(4),
)
def test_language_models(write, content, message):
    with pytest.raises(FileError, match=message):
        read_arpa(write("a.arpa", content.encode()))


def test_a_huge_back_off_weight_stays_finite(write):
    model = read_arpa(write("a.arpa", "\\data\\\nngram 1=1\n\\1-grams:\n-1 a 1e308\n\\end\\\n"))
    assert -1000 < model.orders[0].backoffs[0] < 0


def test_many_long_outputs_meet_the_limit_and_the_next_line_is_answered(limited, write):
    loops = [(0, "a", "a", 0, 0), (0, "", "x", 1, 0), (0, "", "y", 1, 0)]
    write("a.fst", machine(loops, {0: 0}).write_to_string())
    write("in.txt", "a" * 100_000 + "\naa\n")
    status, text = limited("fst apply a.fst a -i in.txt --nbest 10000")
    assert status == 1 and "line 1" in text and "lattice" in text and "aa\t0\n" in text


def test_a_lattice_too_large_for_memory_fails_its_line_alone(limited, write):
    arcs = [(a, "a", out, 0, b) for a in range(30) for b in range(30) for out in "xy"]
    write("a.fst", machine(arcs, {0: 0}).write_to_string())
    write("in.txt", "a" * 1_000_000 + "\na\n")
    status, text = limited("fst apply a.fst a -i in.txt --nbest 2")
    assert status == 1 and "does not fit in memory" in text and "x\t0\n" in text


def test_examples_with_a_header_can_come_through_a_pipe(limited):
    line = "printf 'input\\toutput\\na\\tb\\n' | fst check a.fst --examples /dev/stdin"
    assert limited(line)[0] == 0
