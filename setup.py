from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import setup

NATIVE = Path("fst/runtime/native")

setup(
    ext_modules=[
        Pybind11Extension(
            "fst.runtime._native",
            [str(NATIVE / "module.cc")],
            depends=sorted(str(header) for header in NATIVE.glob("*.h")),
            cxx_std=17,
        )
    ]
)
