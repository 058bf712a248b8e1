import time
from contextlib import ExitStack

import pytest


@pytest.fixture
def client_of():
    """Makes a client of a new server in this process, which is given a TARGET or none."""
    pytest.importorskip("starlette")
    from starlette.testclient import TestClient

    from fst.serve.app import make_app
    from fst.serve.shelf import Shelf

    with ExitStack() as clients:

        def make(target=None, token_type=None, **listening):
            app = make_app(Shelf(target and str(target), token_type), **listening)
            return clients.enter_context(TestClient(app, "http://127.0.0.1:8400"))

        yield make


@pytest.fixture
def client(client_of):
    return client_of()


@pytest.fixture(scope="session")
def eventually():
    """Gives the first true value of a function that is asked again and again."""

    def wait(ask):
        deadline = time.monotonic() + 60
        while not (value := ask()):
            assert time.monotonic() < deadline, "it did not happen in a minute"
            time.sleep(0.03)
        return value

    return wait
