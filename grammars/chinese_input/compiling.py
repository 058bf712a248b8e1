"""`python -m ….compiling LM FORMULAS ENCODING FILE`: the process in which `custom` compiles."""

import sys
from pathlib import Path

from fst import FstError
from fst.build.arpa import read_arpa
from fst.build.compiler import Compilation
from fst.cache import source_hashes
from fst.files import write_atomically

from ..chinese.user_words import LEGACY
from .custom import NAME
from .grammar import build
from .sources import FORMULAS


def main(lm: str, formulas: str, encoding: str, out: str) -> None:
    model = read_arpa(Path(lm), encoding or None, LEGACY) if lm else None
    built = build(model, Path(formulas), encoding or None) if formulas else build(model, FORMULAS)
    archive = Compilation(NAME, lambda: source_hashes(NAME)).run(built, None, [])
    write_atomically(Path(out), [archive])


if __name__ == "__main__":
    print(f"fst: compiling {' and '.join(filter(None, sys.argv[1:3]))}, once", file=sys.stderr)
    try:
        main(*sys.argv[1:])
    except FstError as error:
        sys.stdout.buffer.write(str(error).encode())
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
