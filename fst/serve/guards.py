"""What keeps other sites from using the server, and the page from using other sites."""

import re
import socket
from ipaddress import ip_address

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HOST = re.compile(r"(?:\[(?P<six>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'; trusted-types 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Guarded:
    """`host` is what the server listens on; it `is_public` unless that is a loopback address."""

    def __init__(self, app: ASGIApp, host: str, is_public: bool) -> None:
        self._app, self._is_public = app, is_public
        self._names = {"localhost", host.lower()}
        if is_public:
            self._names.add(socket.gethostname().lower())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http" and (reason := self._objection(Headers(scope=scope))):
            app = JSONResponse({"error": reason}, 403)
        await app(scope, receive, send_with_headers)

    def _objection(self, headers: Headers) -> str | None:
        host = headers.get("host", "").lower()
        if not self._is_own(host):
            return f"the Host header {host!r} does not name this server; see --host"
        origin = headers.get("origin")
        if origin is not None and origin.lower() != f"http://{host}":
            return f"requests from pages of {origin} are refused"
        return None

    def _is_own(self, host: str) -> bool:
        """Another site can point a name of its own at this machine, but not an address."""
        if not (parts := _HOST.fullmatch(host)):
            return False
        name = parts["six"] or parts["name"]
        try:
            return name in self._names or ip_address(name).is_loopback or self._is_public
        except ValueError:
            return False
