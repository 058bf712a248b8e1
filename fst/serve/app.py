"""The routes. Those under /api/ mirror commands; the others serve the page alone."""

import json
from asyncio import CancelledError
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from ..errors import FileError, FstError, GrammarError, UnknownNameError, suggest
from ..plugins import installed, plugin
from .answers import CommandAnswers, Fields, applied, applied_in_part, traced
from .body import read_fields, take_string
from .catalogue import describe_rules, describe_state, views_file
from .guards import Guarded
from .shelf import Shelf
from .threads import in_thread

_STATIC = Path(__file__).with_name("static")
# The system's own table is wrong about scripts on some machines, and browsers then refuse them.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_STATUSES = {UnknownNameError: 404, GrammarError: 503, FileError: 503, FstError: 400}


def make_app(shelf: Shelf, host: str = "127.0.0.1", is_public: bool = False) -> ASGIApp:
    views = {name: file for name in installed() if (file := views_file(name))}
    setup = {"target": shelf.target, "grammars": shelf.names, "with_views": list(views)}

    def rules(fields: Fields) -> list[str]:
        return [json.dumps(describe_rules(shelf.grammar(take_string(fields, "target"))))]

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        with shelf.followed.following() if shelf.followed else nullcontext():
            yield

    routes = [
        _post("/api/apply", partial(applied, shelf)),
        _post("/api/trace", partial(traced, shelf)),
        *(
            _post(f"/api/{'/'.join(command.words)}", CommandAnswers(shelf, name, command))
            for name in installed()
            for command in plugin(name).commands
        ),
        _post("/page/rules", rules),
        _post("/page/stage", partial(applied_in_part, shelf)),
        _get("/page/setup", lambda: setup),
        _get("/page/state", partial(describe_state, shelf)),
        _file("/", _STATIC / "index.html"),
        *(_file(f"/static/{f.name}", f) for f in _STATIC.iterdir() if f.suffix in _MEDIA_TYPES),
        *(_file(f"/views/{name}.js", file) for name, file in views.items()),
    ]
    handlers = dict.fromkeys([HTTPException, FstError, Exception], _refusal)
    app = Starlette(routes=routes, exception_handlers=handlers, lifespan=lifespan)
    return Guarded(app, host, is_public)


def _post(path: str, answer: Callable[[Fields], list[str]]) -> Route:
    async def respond(request: Request) -> Response:
        try:
            lines = await in_thread(partial(answer, await read_fields(request)))
        except CancelledError:  # Else each search that Ctrl-C cuts short prints a traceback.
            raise HTTPException(503, "the server is stopping") from None
        body = "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")
        return Response(body, media_type=f"application/{'x-ndjson' if lines[1:] else 'json'}")

    return Route(path, respond, methods=["POST"])


def _get(path: str, value: Callable[[], Any]) -> Route:
    async def respond(_: Request) -> Response:
        return Response(json.dumps(value()), media_type="application/json")

    return Route(path, respond)


def _file(path: str, file: Path) -> Route:
    async def respond(_: Request) -> Response:
        return FileResponse(file, media_type=_MEDIA_TYPES[file.suffix])

    return Route(path, respond)


async def _refusal(request: Request, error: Exception) -> Response:
    path, headers = request.url.path, None
    if isinstance(error, HTTPException):
        status, message, headers = error.status_code, error.detail, error.headers
        if status == 404:
            public = [route.path for route in request.app.routes if route.path.startswith("/api/")]
            message = f"there is no route {path}; {suggest(path, public)}"
        elif status == 405 and headers:
            message = f"{path} takes {headers['Allow']}, not {request.method}"
    elif isinstance(error, FstError):
        status = next(code for kind, code in _STATUSES.items() if isinstance(error, kind))
        message = str(error)
    else:
        status, message = 500, f"{type(error).__name__} in {path}; the server's terminal has more"
    return Response(json.dumps({"error": message}), status, headers, "application/json")
