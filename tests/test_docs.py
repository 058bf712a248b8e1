"""Every page of the manual is followed from top to bottom in an empty folder, as a reader would.

```python          runs; where a comment after an expression is a literal, that is its value
```pycon           runs as a doctest
```console         each `$` line runs and must print what follows it; … stands for any text
```sh              each line that calls `fst` runs and must succeed
```KIND NAME.EXT   is added to that file instead; a `diff` replaces text in it
```KIND not-run    cannot run here, or has a test of its own
"""

import ast
import doctest
import inspect
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

import fst
from fst.cli.parser import make_parser

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*) *(\S*)\n(.*?)^```$", re.M | re.S)

# These pages have tests of their own.
TESTED_ELSEWHERE = ["docs/spark.md"]


class Reader:
    def __init__(self, command):
        self.command, self.names = command, {}

    def follow(self, page):
        for kind, label, block in FENCE.findall(page):
            if label == "not-run":
                continue
            if label:
                self.save(kind, Path(label), block)
            elif kind in ("python", "pycon", "console", "sh"):
                getattr(self, kind)(block)

    def save(self, kind, path, block):
        assert path.suffix, f"{path} is neither a file's name nor not-run"
        text = path.read_text("utf-8") if path.exists() else ""
        if kind == "diff":
            old, new = (line[1:] for line in block.splitlines())
            assert old in text
            path.write_text(text.replace(old, new), "utf-8")
        else:
            path.write_text(text + block, "utf-8")

    def python(self, block):
        for statement in ast.parse(block).body:
            code = ast.unparse(statement)
            comment = block.split("\n")[statement.end_lineno - 1].partition("  # ")[2]
            if isinstance(statement, ast.Expr) and (shown := literals(comment)):
                assert eval(code, self.names) == shown[0], code
            else:
                exec(compile(ast.Module([statement], []), code, "exec"), self.names)
            if isinstance(statement, ast.FunctionDef) and statement.name.startswith("test_"):
                test = self.names[statement.name]
                if not inspect.signature(test).parameters:
                    test()

    def pycon(self, block):
        session = doctest.DocTestParser().get_doctest(block, self.names, "the page", None, 0)
        assert not doctest.DocTestRunner().run(session).failed

    def console(self, block):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            line, _, shown = example.partition("\n")
            status, printed = self.run(line)
            pattern = ".*".join(map(re.escape, shown.strip().split("…")))
            assert re.fullmatch(pattern, printed.strip(), re.S), f"{line} printed:\n{printed}"
            assert status == 0 or re.search(r"^(fst.*:|FAIL) |differs|rejected", shown, re.M), line

    def sh(self, block):
        for line in block.replace("\\\n", "").split("\n"):
            if re.search(r"(^|[|&] )fst ", line):
                status, printed = self.run(line)
                assert status == 0, f"{line} printed:\n{printed}"

    def run(self, line):
        """A plain call stays in this process, where the grammars are already loaded."""
        words = shlex.split(line, comments=True)
        if words[:2] == ["fst", "serve"]:  # It would never end, so its arguments are only parsed.
            make_parser(words[1:]).parse_args(words[1:])
            return 0, ""
        if words[0] == "fst" and not any(re.match(r"[|<>&$]", word) for word in words):
            status, out, err = self.command(*words[1:])
            return status, err + out
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", line],
            env=os.environ | {"PATH": path},
            input="",
            capture_output=True,
            encoding="utf-8",
        )
        return done.returncode, done.stderr + done.stdout


def literals(comment):
    try:
        return [ast.literal_eval(comment)]
    except (SyntaxError, ValueError):
        return []


def prose(path):
    return FENCE.sub("", path.read_text("utf-8"))


def broken_links(path):
    for link in re.findall(r'(?:\]\(|src=")([^)"\s]+)', re.sub("`[^`]*`", "", prose(path))):
        if re.match(r"[a-z]+:", link):
            continue
        name, _, anchor = unquote(link).partition("#")
        target = path.parent / name if name else path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


def anchors(path):
    headings = re.findall(r"^#+ (.*)", prose(path), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [page for page in PAGES if page not in TESTED_ELSEWHERE])
def test_a_page_does_what_it_shows(command, write, page):
    Reader(command).follow((ROOT / page).read_text("utf-8"))


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    assert list(broken_links(ROOT / page)) == []


def test_the_python_page_has_every_public_name():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    members = [name for kind in (fst.Rule, fst.Grammar) for name in vars(kind) if name[0] != "_"]
    assert [
        name for name in (*fst.__all__, *members) if not re.search(rf"[`.]{name}\b", page)
    ] == []


@pytest.mark.parametrize(
    ("kind", "block"),
    [
        ("python", "1 + 1  # 3"),
        ("python", "def test_it():\n    assert False"),
        ("pycon", ">>> 1 + 1\n3"),
        ("console", "$ fst --version\nfst …!"),
        ("console", "$ false"),
        ("sh", "fst inof"),
        ("sh", "echo a | fst inof | cat"),
        ("sh norun", "fst --version"),
    ],
)
def test_a_wrong_example_is_caught(command, write, kind, block):
    with pytest.raises(AssertionError):
        Reader(command).follow(f"```{kind}\n{block}\n```\n")


def test_a_broken_link_is_caught(write):
    page = write("a.md", "# A `b`\n[1](a.md#a-b) [2](#c) ![3](d.png) [4](https://example.org)")
    assert list(broken_links(page)) == ["#c", "d.png"]
