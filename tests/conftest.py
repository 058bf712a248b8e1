import io
import sys
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from fst.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def refusal(self) -> str:
        """The message of a bad call or file, which is one line."""
        assert (self.status, self.err.count("\n")) == (2, 1), self
        return self.err


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs `fst` in this process."""

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file in a fresh working folder."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).encode())
        return path

    return write_file


@pytest.fixture(scope="session")
def english_source():
    """A small grammar with a table, tags, a cascade, examples and properties."""
    return Path(__file__).parent / "fixtures" / "english.py"


@pytest.fixture(scope="session")
def english_far(english_source, tmp_path_factory):
    from fst.build.sources import compile_file

    path = tmp_path_factory.mktemp("archives") / "english.far"
    path.write_bytes(compile_file(english_source))
    return path
