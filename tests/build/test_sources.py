"""A mistake in a user's file is shown by its line, without our stack."""

import pytest

import fst


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def build(:\n", "mine.py, line 1: "),
        ("def build():\n    return 1 / 0\n", "line 2: ZeroDivisionError: division by zero\n    re"),
        ("import absent_module\n", "mine.py, line 1: ModuleNotFoundError"),
        ("x = 1\n", "mine.py: it has no function build()"),
        ("from fst.build import *\n\ntext('a') + 3\n", "line 3: expected a string"),
        ("import pynini\npynini.accep('[')\n", "line 2: FstStringCompilationError"),
        ("import helper\nhelper.fail()\n", "helper.py, line 2: NameError"),
        ("import sys\nsys.exit(0)\n", "mine.py, line 2: SystemExit"),
        ("from fst.build import *\nread_table('no.tsv', ['a'])\n", "cannot read no.tsv"),
        (
            "from fst.build import *\ndef late():\n    return Symbols('PL')['SG']\n"
            "def build():\n    g = Builder()\n    g.rule('a', late)\n    return g\n",
            "mine.py, line 3: no symbol 'SG'",
        ),
    ],
)
def test_errors(command, write, source, message):
    write("helper.py", "def fail():\n    undefined\n")
    run = command("compile", write("mine.py", source))
    assert run.status == 2
    assert message in run.err
    assert "Traceback" not in run.err and "fst/build" not in run.err


def test_an_edit_to_a_neighbour_is_seen_and_recorded(write):
    path = write(
        "mine.py",
        """\
        import pynini, words
        def build():
            return {"a": pynini.cross("a", words.WORD)}
        """,
    )
    hashes = set()
    for word in ("one", "two"):
        write("words.py", f"WORD = {word!r}")
        grammar = fst.load(path)
        assert grammar["a"].apply("a") == word
        hashes.add(grammar._archive.manifest["sources"]["words.py"])
    assert len(hashes) == 2


def test_what_a_grammar_prints_is_not_a_result(command, write):
    write("mine.py", "import pynini\nprint('hm')\ndef build(): return {'a': pynini.accep('a')}")
    assert command("apply", "mine.py", "a", "a") == (0, "a\n", "hm\n")
