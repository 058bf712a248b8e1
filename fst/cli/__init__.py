"""The `fst` command."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from ..errors import FstError
from .parser import make_parser

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO):
        # With PYTHONUNBUFFERED, a write that a full disk cuts short would go unnoticed.
        sys.stdout = open(raw.fileno(), "w", closefd=False)  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if argv is None:
        # Results are many and seldom cyclic, so collecting often, or at the end, only costs time.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        # Arguments that the locale could not decode are most likely UTF-8.
        argv = [a.encode(errors="surrogateescape").decode(errors="replace") for a in sys.argv[1:]]
    try:
        args = make_parser(argv).parse_args(argv)
        status: int = args.run(args)
        sys.stdout.flush()
    except FstError as error:
        return _refuse(error)
    except OSError as error:
        # Python would try to flush the broken stream again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0
        return _refuse(error)
    except MemoryError:
        return _refuse("out of memory; a very long line is the usual cause")
    except KeyboardInterrupt:
        return 130
    return status


def _refuse(reason: object) -> int:
    from .colour import complain

    complain(reason)
    return 2
