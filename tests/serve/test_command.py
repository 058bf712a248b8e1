"""Starting and stopping `fst serve`."""

import json
import re
import signal
import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

pytest.importorskip("starlette")
pytest.importorskip("uvicorn")


def test_it_listens_on_loopback_and_stops_quietly():
    call = [sys.executable, "-m", "fst", "serve", "mongolian", "--no-browser", "--port", "0"]
    with subprocess.Popen(call, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stderr.readline())[0]
            with build_opener(ProxyHandler({})).open(f"{url}page/setup") as response:
                assert json.load(response)["target"] == "mongolian"
            server.send_signal(signal.SIGINT)
            assert (server.wait(30), server.stderr.read()) == (130, "")
        finally:
            server.kill()


def test_a_busy_port_is_an_error_if_it_was_named_and_else_passed_over(command):
    from fst.serve.server import _listen

    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"port {port} is in use" in command("serve", "--port", port).refusal()
        with _listen("127.0.0.1", [port, 0]) as listener:
            assert listener.getsockname()[1] != port


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("japanes", "did you mean japanese"),
        ("absent.py", "cannot read absent.py"),
        ("bad.far", "cannot read bad.far"),
    ],
)
def test_a_bad_target(command, write, target, message):
    write("bad.far", "no archive")
    assert message in command("serve", target).refusal()


def test_without_the_extra(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert "needs uvicorn; install the extra with: pip install 'fst-cascades[serve]'" in (
        command("serve").refusal()
    )
