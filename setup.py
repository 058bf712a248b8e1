from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import find_packages, setup

NATIVE = Path("fst/runtime/native")

setup(
    packages=[
        *find_packages(include=["fst", "fst.*"]),
        *(f"fst.{name}" for name in find_packages(include=["grammars", "grammars.*", "lexicons"])),
    ],
    ext_modules=[
        Pybind11Extension(
            "fst.runtime._native",
            [str(NATIVE / "module.cc")],
            depends=sorted(str(header) for header in NATIVE.glob("*.h")),
            cxx_std=17,
        )
    ],
)
