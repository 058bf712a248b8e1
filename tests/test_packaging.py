"""What pyproject.toml promises. scripts/check-wheel tries the built wheel."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
REQUIRED = {found.name: found for found in map(Requirement, PROJECT["dependencies"])}


@pytest.mark.parametrize(
    ("system", "has_wheel"),
    [
        ("linux x86_64 cpython 3.11", True),
        ("linux x86_64 cpython 3.14", True),
        ("linux x86_64 cpython 3.15", False),
        ("linux x86_64 pypy 3.11", False),
        ("linux aarch64 cpython 3.12", False),
        ("darwin x86_64 cpython 3.12", False),
        ("darwin arm64 cpython 3.12", False),
        ("win32 AMD64 cpython 3.12", False),
    ],
)
def test_pynini_is_required_just_where_it_has_a_wheel(system, has_wheel):
    keys = ("sys_platform", "platform_machine", "implementation_name", "python_version")
    environment = dict(zip(keys, system.split(), strict=True))
    assert REQUIRED["pynini"].marker.evaluate(environment) == has_wheel


def test_dependencies_have_ranges():
    for requirement in REQUIRED.values():
        assert {part.operator for part in requirement.specifier} == {">=", "<"}, requirement
