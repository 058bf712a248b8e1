"""`python -m fuzzers TARGET [LIBFUZZER OPTIONS]`: how scripts/fuzz runs a Python target."""

import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

with atheris.instrument_imports(include=["fst"]):
    import fst

    from . import archives, readers

TARGETS = archives.TARGETS | readers.TARGETS


def main(name: str, *options: str) -> None:
    with TemporaryDirectory() as folder:

        def run(data: bytes) -> None:
            with suppress(fst.FstError):
                TARGETS[name](data, Path(folder))

        atheris.Setup([name, *options], run)
        atheris.Fuzz()


main(*sys.argv[1:])
