"""The manual's examples are run as they stand."""

import re
import shlex
from pathlib import Path

import pytest

from fst.cli import main

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", "docs/usage.md", "docs/japanese.md", "docs/ja-mn.md"]


def blocks(language):
    for page in PAGES:
        found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
        yield from (pytest.param(block, id=f"{page}-{n}") for n, block in enumerate(found))


@pytest.mark.parametrize("code", list(blocks("python")))
def test_python(code):
    assert "assert" in code
    exec(code, {})


@pytest.mark.parametrize("session", list(blocks("console")))
def test_console(session, capsys):
    for example in session.split("$ fst ")[1:]:
        command, _, expected = example.partition("\n")
        assert main(shlex.split(command)) == 0
        assert capsys.readouterr().out.strip() == expected.strip()
