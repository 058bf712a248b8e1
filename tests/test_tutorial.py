"""The manual's own code and commands, run as a reader would."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"


@pytest.mark.parametrize(
    ("page", "grammar", "commands"),
    [("tutorial.md", "turkish.py", 7), ("writing-a-grammar.md", "english.py", 2)],
)
def test_a_page_does_what_it_shows(command, write, page, grammar, commands):
    source, ran = "", 0
    text = (DOCS / page).read_text(encoding="utf-8")
    for kind, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S):
        if kind == "python":
            source += block
        elif kind == "tsv":
            write("irregular.tsv", block)
        elif kind == "diff":
            source = source.replace(*(line[1:] for line in block.splitlines()))
        elif kind == "pycon":
            session = doctest.DocTestParser().get_doctest(block, {}, page, page, 0)
            assert not doctest.DocTestRunner().run(session).failed
        elif kind == "console":
            write(grammar, source)
            for line, shown in re.findall(r"^\$ fst (.*)\n((?:[^$].*\n)*)", block, re.M):
                run = command(*shlex.split(line))
                assert (run.out.rstrip(), run.status) == (shown.rstrip(), "FAIL" in shown), run.err
                ran += 1
    assert ran == commands
