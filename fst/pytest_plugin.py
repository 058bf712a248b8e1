"""Lets pytest collect the examples and properties that grammar files declare.

pytest imports this in every run, so it imports the toolkit only once it has found a grammar.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .testing.declared import Check

_BUILD = re.compile(rb"^def build\(\)", re.MULTILINE)
_TOOLKIT = re.compile(rb"^(from|import) (fst|pynini)\b", re.MULTILINE)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("fst_grammars", "patterns of the grammar files to check", "args", default=[])


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    """A grammar file is collected if it was named, or matches the setting `fst_grammars`."""
    patterns = parent.config.getini("fst_grammars")
    is_wanted = parent.session.isinitpath(file_path) or any(map(file_path.match, patterns))
    if file_path.suffix != ".py" or not is_wanted or file_path.name.startswith("test_"):
        return None
    source = file_path.read_bytes()
    if _BUILD.search(source) and _TOOLKIT.search(source):
        return GrammarFile.from_parent(parent, path=file_path)
    return None


class GrammarFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from .errors import FstError
        from .testing import declared

        try:
            checks = declared(self.path)
        except FstError as error:
            raise self.CollectError(str(error)) from None
        for check in checks:
            yield DeclaredCheck.from_parent(self, name=check.name, check=check)


class DeclaredCheck(pytest.Item):
    def __init__(self, *, check: "Check", **arguments: Any) -> None:
        super().__init__(**arguments)
        self._check = check

    def runtest(self) -> None:
        if not (report := self._check.check()).passed:
            pytest.fail(str(report), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name
