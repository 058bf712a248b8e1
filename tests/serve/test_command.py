"""Starting and stopping `fst serve`."""

import json
import re
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest

pytest.importorskip("starlette")
pytest.importorskip("uvicorn")

ENDLESS_FIRST_USE = """
import sys, time, fst.cli, fst.serve.shelf
fst.serve.shelf.load = lambda *_: time.sleep(600)
sys.exit(fst.cli.main(["serve", "--no-browser", "--port", "0"]))
"""


def test_it_listens_on_loopback_and_stops_even_while_it_works(eventually):
    call = [sys.executable, "-c", ENDLESS_FIRST_USE]
    with subprocess.Popen(call, stderr=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stderr.readline())[1])
            working, asking = (HTTPConnection("127.0.0.1", port, timeout=30) for _ in range(2))
            working.request("POST", "/page/rules", '{"target": "mongolian"}')

            def being_prepared():
                asking.request("GET", "/page/state")
                return json.load(asking.getresponse())["preparing"]

            assert eventually(being_prepared) == ["mongolian"]
            server.send_signal(signal.SIGINT)
            assert working.getresponse().status == 503
            assert server.wait(30) == 130
            assert "Traceback" not in server.stderr.read()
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
