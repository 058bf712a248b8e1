"""Real processes under a bare locale, a closed pipe, Ctrl-C and a full disk."""

import os
import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from subprocess import PIPE

import pytest

from fst.files import write_atomically
from machines import machine

APPLY = ("apply", "a.fst", "a")


@pytest.fixture
def start(write, tmp_path):
    """Starts `fst` as a terminal does, in a group of its own. The grammar `tiny` is installed."""
    write("a.fst", machine([(0, "ж", "本", 0, 0)], {0: 0}).write_to_string())
    write("site/tiny-1.dist-info/METADATA", "Name: tiny\nVersion: 1\n")
    write("site/tiny-1.dist-info/entry_points.txt", "[fst.grammars]\ntiny = tiny:PLUGIN\n")
    write(
        "site/tiny.py",
        """\
        import os, signal
        from fst.plugins import Plugin

        PLUGIN = Plugin("tiny", "a tiny grammar", list, [])

        def build():
            import pynini
            if "INTERRUPT" in os.environ:  # When the archive is written but not yet in place.
                os.fsync = lambda _: (os.killpg(0, signal.SIGINT), signal.pause())
            return {"say": pynini.cross("a", "b")}
        """,
    )
    paths = os.pathsep.join(filter(None, [str(tmp_path / "site"), os.environ.get("PYTHONPATH")]))
    base = os.environ | {"PYTHONPATH": paths, "FST_CACHE_DIR": "cache", "TMPDIR": str(tmp_path)}
    base.pop("PYTHONUNBUFFERED", None)

    def run(*words, env=(), most_bytes=None, **streams):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            if most_bytes:
                resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

        return subprocess.Popen(
            [sys.executable, "-B", "-P", "-m", "fst", *words],
            env=base | dict(env),
            preexec_fn=prepare,
            start_new_session=True,
            **{"stdin": PIPE, "stdout": PIPE, "stderr": PIPE} | streams,
        )

    return run


def outcome(process, given=None):
    out, err = process.communicate(given)
    return process.returncode, (out or b"").decode(), err.decode()


def archives_and_partials():
    return [path.name for path in Path().rglob("*") if path.suffix in (".far", ".partial")]


def test_output_is_utf8_under_any_locale(start):
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert outcome(start(*APPLY, "ж", env=bare)) == (0, "本\n", "")
    status, out, err = outcome(start(*APPLY, env=bare), "ж\nя\n".encode())
    assert (status, out, "'я'" in err) == (1, "本\n\n", True)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_quietly(start, write, jobs):
    process = start(*APPLY, "-i", write("in.txt", "жжжж\n" * 100_000), "--jobs", jobs)
    assert process.stdout.readline() == "本本本本\n".encode()
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_ctrl_c_ends_every_job(start, write):
    process = start(*APPLY, "-i", write("in.txt", "жжжж\n" * 200_000), "--jobs", "2")
    assert len(process.stdout.read(300_000)) == 300_000  # So the workers are under way.
    os.killpg(process.pid, signal.SIGINT)
    process.stdout.read()  # This ends only when no worker holds the pipe any more.
    assert (process.stderr.read(), process.wait()) == (b"", 130)


def test_ctrl_c_in_a_compile_leaves_no_entry(start):
    status, _, err = outcome(start("compile", "tiny", env={"INTERRUPT": ""}))
    assert (status, "Traceback" in err, archives_and_partials()) == (130, False, [])


def test_a_full_disk_leaves_no_entry(start):
    status, _, err = outcome(start("compile", "tiny", most_bytes=1000))
    assert (status, archives_and_partials()) == (2, [])
    assert "cannot write" in err and "Traceback" not in err


@pytest.mark.parametrize("env", [{}, {"PYTHONUNBUFFERED": "1"}])
def test_a_full_disk_under_the_output_is_reported(start, env):
    with Path("out.txt").open("wb") as out:
        status, _, err = outcome(start(*APPLY, "ж" * 1000, env=env, most_bytes=100, stdout=out))
    assert (status, err.count("\n")) == (2, 1) and "too large" in err


def test_a_cache_that_cannot_be_made_has_a_fallback(start):
    process = start("apply", "tiny", "say", "a", env={"FST_CACHE_DIR": "a.fst/cache"})
    assert outcome(process)[:2] == (0, "b\n")
    assert len(list(Path().glob("fst-cache-*/tiny.*.far"))) == 1


def test_threads_that_write_one_file_do_not_mix(tmp_path):
    path, contents = tmp_path / ("a" * 250), [bytes([byte]) * 100_000 for byte in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda content: write_atomically(path, [content]), contents))
    assert path.read_bytes() in contents and list(tmp_path.iterdir()) == [path]
