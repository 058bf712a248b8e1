"""Searching beside the event loop, so that other requests are answered meanwhile."""

from asyncio import wrap_future
from collections.abc import Callable
from concurrent.futures import Future
from threading import BoundedSemaphore, Thread
from typing import TypeVar

Result = TypeVar("Result")

_AT_ONCE = BoundedSemaphore(16)


async def in_thread(work: Callable[[], Result]) -> Result:
    """Not in a pool, since Python would wait for a pool's searches before it exits."""
    future: Future[Result] = Future()

    def run() -> None:
        with _AT_ONCE:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work())
                except Exception as error:
                    future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return await wrap_future(future)
