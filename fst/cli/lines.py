"""The loop that answers a stream of lines."""

import json
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from io import BufferedIOBase
from typing import cast

from ..errors import FstError, NoOutputError
from ..plugins import Answer
from ..text import Legacy, line_batches, open_bytes

to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def input_batches(args: Namespace, legacy: Legacy) -> Iterator[list[str]]:
    if args.text and args.input:
        raise FstError("give either TEXT or -i FILE, not both")
    if args.text:
        yield [line for text in args.text for line in re.split("\r\n|\r|\n", text)]
    elif args.input and str(args.input) != "-":
        with open_bytes(args.input) as file:
            yield from line_batches(file, str(args.input), args.encoding, legacy)
    else:
        stream = cast(BufferedIOBase, sys.stdin.buffer)
        yield from line_batches(stream, "standard input", args.encoding, legacy)


def answer_lines(
    args: Namespace, answer: Callable[[str], Answer], lists: Sequence[str], legacy: Legacy
) -> int:
    """A line without output gets a message and an empty answer; the rest still run."""
    status = number = 0
    for batch in input_batches(args, legacy):
        for line in batch:
            number += 1
            try:
                result = answer(line)
            except NoOutputError as error:
                status = 1
                print(f"fst: line {number}: {error}", file=sys.stderr)
                result = {key: [] for key in lists} | {"error": str(error)} if args.json else ""
            text = result if isinstance(result, str) else to_json({"text": line, **result})
            sys.stdout.write(text + "\n")
        sys.stdout.flush()
    return status
