"""A TARGET is loaded again when its files change."""

from pathlib import Path

import pynini
import pytest

GRAMMAR = """
    from pathlib import Path
    import pynini
    from helper import ENDING

    def build():
        Path("log.txt").write_text("a grammar may write beside itself")
        stem = Path("data/stem.dat").read_text()
        return {"say": pynini.cross("a", stem + ENDING)}
"""


@pytest.fixture
def follow(client_of):
    def start(target, rule, token_type=None):
        client = client_of(target, token_type)

        def said(text="a"):
            call = {"target": target, "rule": rule, "text": text}
            answer = client.post("/api/apply", json=call).json()
            return answer.get("error") or answer["outputs"][0]["text"]

        return said, lambda: client.get("/page/state").json()["file"]

    return start


def test_a_source_follows_its_modules_and_data_and_outlives_an_error(write, follow, eventually):
    write("g.py", GRAMMAR)
    write("helper.py", "ENDING = 's'")
    said, state = follow("g.py", "say")
    assert "g.py, line 8: FileNotFoundError" in said()

    write("data/stem.dat", "cat")
    eventually(lambda: said() == "cats")

    write("helper.py", "\nENDING = nonsense")
    assert "helper.py, line 2: NameError" in eventually(lambda: state()["error"])
    assert said() == "cats"

    write("helper.py", "ENDING = 'z'")
    eventually(lambda: said() == "catz")
    assert state() == {"revision": 2, "loading": False, "error": None}


def test_a_source_that_hangs_or_crashes_can_be_mended(write, follow, eventually):
    write("g.py", "import time\nopen('started', 'w')\ntime.sleep(600)")
    said, state = follow("g.py", "say")
    eventually(Path("started").exists)
    assert state()["loading"]
    write("g.py", "import os\nos._exit(7)")
    assert said() == "compiling g.py stopped with status 7"


def test_an_archive_may_be_overwritten_in_place(write, follow, eventually):
    write("x.fst", pynini.cross("a", "one").write_to_string())
    said, state = follow("x.fst", "x")
    assert said() == "one"
    write("x.fst", b"")
    assert "cannot read x.fst" in eventually(lambda: state()["error"])
    assert said() == "one"
    write("x.fst", pynini.cross("a", "two").write_to_string())
    eventually(lambda: said() == "two")


def test_the_token_type_reaches_the_target(write, follow):
    write("x.fst", pynini.accep("é", token_type="utf8").write_to_string())
    assert follow("x.fst", "x", "utf8")[0]("é") == "é"
    assert "no output" in follow("x.fst", "x")[0]("é")
