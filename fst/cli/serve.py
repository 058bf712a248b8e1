"""fst serve"""

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec

from ..errors import FstError
from . import options

_USUAL_PORTS = range(8400, 8420)


def define_serve(parser: ArgumentParser) -> None:
    parser.add_argument(
        "target",
        nargs="?",
        metavar="TARGET",
        help="a grammar's name to open at, or a .py, .far or .fst to follow as it changes",
    )
    parser.add_argument("--host", default="127.0.0.1", help="where to listen (default: 127.0.0.1)")
    parser.add_argument(
        "--port",
        type=options.whole_number(0, 65535),
        metavar="N",
        help=f"0 is any free port (default: the first free one from {_USUAL_PORTS[0]})",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    options.add_token_type(parser)
    parser.set_defaults(run=_serve)


def _serve(args: Namespace) -> int:
    if missing := [name for name in ("starlette", "uvicorn") if not find_spec(name)]:
        raise FstError(
            f"the playground needs {' and '.join(missing)}; "
            "install the extra with: pip install 'fst-cascades[serve]'"
        )
    from ..serve.server import serve
    from ..serve.shelf import Shelf

    ports = _USUAL_PORTS if args.port is None else [args.port]
    serve(Shelf(args.target, args.token_type), args.host, ports, not args.no_browser)
    return 0
