"""Listening on a port, and opening the page."""

import errno
import os
import socket
import sys
import webbrowser
from collections.abc import Sequence
from ipaddress import ip_address
from threading import Thread

import uvicorn

from ..errors import FstError
from .app import make_app
from .shelf import Shelf


def serve(shelf: Shelf, host: str, ports: Sequence[int], opens_browser: bool) -> None:
    """Answer on the first of the ports that is free, until interrupted."""
    with _listen(host, ports) as listener:
        bound, port = listener.getsockname()[:2]
        address = ip_address(bound)
        name = "localhost" if address.is_unspecified else f"[{host}]" if ":" in host else host
        url = f"http://{name}:{port}/"
        config = uvicorn.Config(
            make_app(shelf, host, is_public=not address.is_loopback),
            log_level="warning",
            proxy_headers=False,
            server_header=False,
            ws="none",
            timeout_graceful_shutdown=1,
        )
        print(f"fst: the playground is at {url} (Ctrl-C stops it)", file=sys.stderr)
        if not address.is_loopback:
            print(f"fst: anyone who can reach {host} can use it", file=sys.stderr)
        if opens_browser:  # Opening may last as long as the browser does.
            Thread(target=webbrowser.open, args=[url], daemon=True).start()
        uvicorn.Server(config).run([listener])


def _listen(host: str, ports: Sequence[int]) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, 0, type=socket.SOCK_STREAM)[0]
    except (OSError, UnicodeError):
        raise FstError(f"cannot listen on {host!r}: it is no address or known name") from None
    for port in ports:
        try:
            listener = socket.create_server((address[0], port, *address[2:]), family=family)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                reason = os.strerror(error.errno) if error.errno else error
                raise FstError(f"cannot listen on {host}, port {port}: {reason}") from None
        else:
            # Connections inherit this; without it each answer waits 40 ms for an acknowledgement.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    busy = f"port {ports[0]} is" if len(ports) == 1 else f"ports {ports[0]} to {ports[-1]} are"
    raise FstError(f"{busy} in use on {host}; choose another with --port, or any with --port 0")
