"""The loop that answers a stream of lines."""

import json
import re
import signal
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from typing import NamedTuple, cast

from ..errors import FstError, NoOutputError
from ..plugins import Answer
from ..text import Legacy, line_batches, open_bytes
from .colour import complain

to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode

# A file gets a progress bar if it takes longer than this many seconds.
_PATIENCE = 1.0


class _Answered(NamedTuple):
    """A batch's output, and its messages by the number of the line in it."""

    text: str | bytes
    lines: int
    errors: list[tuple[int, str]]


class _Answerer:
    def __init__(
        self, answer: Callable[[str], Answer], lists: Sequence[str], as_json: bool
    ) -> None:
        self.answer, self.lists, self.as_json = answer, lists, as_json

    def __call__(self, batch: list[str]) -> _Answered:
        """A line without output gets a message and an empty answer; the rest still run."""
        texts, errors = [], []
        for number, line in enumerate(batch, 1):
            try:
                result = self.answer(line)
            except NoOutputError as error:
                errors.append((number, str(error)))
                empty: dict[str, object] = {key: [] for key in self.lists}
                result = empty | {"error": str(error)} if self.as_json else ""
            texts.append(result if isinstance(result, str) else to_json({"text": line, **result}))
        return _Answered("\n".join(texts) + "\n", len(batch), errors)


def input_batches(args: Namespace, legacy: Legacy) -> Iterator[list[str]]:
    if args.text and args.input:
        raise FstError("give either TEXT or -i FILE, not both")
    if args.text:
        yield [line for text in args.text for line in re.split("\r\n|\r|\n", text)]
    elif args.input and str(args.input) != "-":
        with open_bytes(args.input) as file:
            batches = line_batches(file, str(args.input), args.encoding, legacy)
            yield from _with_progress(batches, file, args.input)
    else:
        stream = cast(BufferedIOBase, sys.stdin.buffer)
        yield from line_batches(stream, "standard input", args.encoding, legacy)


def _with_progress(
    batches: Iterator[list[str]], file: BufferedIOBase, path: Path
) -> Iterator[list[str]]:
    """A bar on the terminal, unless the answers themselves are scrolling past there."""
    if not sys.stderr.isatty() or sys.stdout.isatty() or not path.is_file():
        yield from batches
        return
    from tqdm import tqdm

    size = path.stat().st_size
    with tqdm(
        desc=path.name, total=size, unit="B", unit_scale=True, delay=_PATIENCE, leave=False
    ) as bar:
        for batch in batches:
            yield batch
            bar.update(file.tell() - bar.n)


def answer_lines(
    args: Namespace, answer: Callable[[str], Answer], lists: Sequence[str], legacy: Legacy
) -> int:
    answerer = _Answerer(answer, lists, args.json)
    batches = input_batches(args, legacy)
    jobs = getattr(args, "jobs", 1)
    status = done = 0
    answered = map(answerer, batches) if jobs == 1 else _in_parallel(answerer, batches, jobs)
    for text, lines, errors in answered:
        for number, message in errors:
            status = 1
            complain(f"line {done + number}: {message}")
        done += lines
        if isinstance(text, str):
            sys.stdout.write(text)
        else:
            sys.stdout.buffer.write(text)
        sys.stdout.flush()
    return status


_inherited: list[_Answerer] = []


def _answer_inherited(batch: list[str]) -> _Answered:
    """Encoded here, since the one parent would otherwise decode and encode all the output."""
    answered = _inherited[-1](batch)
    if isinstance(answered.text, str) and hasattr(sys.stdout, "buffer"):
        return answered._replace(text=answered.text.encode(errors="backslashreplace"))
    return answered


def _in_parallel(
    answerer: _Answerer, batches: Iterable[list[str]], jobs: int
) -> Iterator[_Answered]:
    """In input order, with few batches under way. Forked workers share the indexed grammar."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    if "fork" not in multiprocessing.get_all_start_methods():
        raise FstError("--jobs needs a system that can fork")
    rest = iter(batches)
    if (first := next(rest, None)) is None:
        return
    yield answerer(first[:1])  # What is loaded on first use is then loaded before the fork.
    _inherited.append(answerer)
    pending: deque[Future[_Answered]] = deque()
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        try:
            for batch in filter(None, chain([first[1:]], rest)):
                pending.append(pool.submit(_answer_inherited, batch))
                if len(pending) > 2 * jobs:
                    yield pending.popleft().result()
        except FstError:  # The lines before an unreadable one are still answered.
            yield from (future.result() for future in pending)
            raise
        yield from (future.result() for future in pending)
    except BrokenExecutor:
        raise FstError("a worker was killed; running out of memory is the usual cause") from None
    finally:
        pool.shutdown(cancel_futures=True)
        _inherited.pop()
