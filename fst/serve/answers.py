"""What each route answers: for every line of the text, what the command prints with --json."""

import re
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import lru_cache
from threading import Lock
from typing import Any

from ..cli.lines import to_json
from ..cli.options import add_inverse
from ..errors import FstError, NoOutputError
from ..plugins import Answer, Command, answer_with
from ..runtime._native import SearchError
from ..runtime.rule import Output, Rule
from ..runtime.trace import traced_as_json
from .body import take_string
from .options import Options
from .shelf import Shelf

Fields = dict[str, Any]

_STARTS_KEPT = 16
# A trace holds the lattice of every stage at once.
_MOST_TRACED = 500


class CommandAnswers:
    """An installed grammar's command, started once for each set of options."""

    def __init__(self, shelf: Shelf, grammar: str, command: Command) -> None:
        self._shelf, self._grammar, self._lists = shelf, grammar, command.lists
        self._options = options = Options(command.add_options, "outputs" in command.lists)
        self._started = lru_cache(_STARTS_KEPT)(lambda words: command.start(options.parse(words)))
        self._answered: set[tuple[str, ...]] = set()
        # A command was written to answer one line at a time.
        self._lock = Lock()

    def __call__(self, fields: Fields) -> list[str]:
        text = take_string(fields, "text")
        words = self._options.words(fields)
        # A command may load a grammar as late as its first line.
        with self._lock, self._shelf.preparing(self._grammar, words not in self._answered):
            lines = _printed(self._started(words), self._lists, text)
            self._answered.add(words)
            return lines


def applied(shelf: Shelf, fields: Fields) -> list[str]:
    text = take_string(fields, "text")
    rule, args = _rule_call(shelf, fields, has_nbest=True)
    return _printed(
        lambda line: answer_with(rule.outputs(line, args.nbest), args), ["outputs"], text
    )


def traced(shelf: Shelf, fields: Fields) -> list[str]:
    text = take_string(fields, "text", _MOST_TRACED)
    rule, _ = _rule_call(shelf, fields, has_nbest=False)
    return _printed(lambda line: traced_as_json(rule, line), ["stages"], text)


def applied_in_part(shelf: Shelf, fields: Fields) -> list[str]:
    """Like `applied`, but through only the first `stages` stages."""
    count = fields.pop("stages", None)
    text = take_string(fields, "text", _MOST_TRACED)
    rule, args = _rule_call(shelf, fields, has_nbest=True)
    plan = rule._plan
    if type(count) is not int or not 1 <= count <= len(plan.stages):
        raise FstError(f"stages must be a whole number from 1 to {len(plan.stages)}")
    cascade = plan.cascade(plan.stages[:count])

    def answer(line: str) -> Answer:
        try:
            found = cascade.decode(line, args.nbest, False)
        except SearchError as error:
            raise rule._failed(error) from None
        return answer_with([Output(plan.readable(text), weight) for text, weight in found], args)

    return _printed(answer, ["outputs"], text)


def _rule_call(shelf: Shelf, fields: Fields, has_nbest: bool) -> tuple[Rule, Namespace]:
    target, name = take_string(fields, "target"), take_string(fields, "rule")
    options = Options(add_inverse, has_nbest)
    args = options.parse(options.words(fields))
    rule = shelf.grammar(target)[name]
    return rule.inverse if args.inverse else rule, args


def _printed(answer: Callable[[str], Answer], lists: Sequence[str], text: str) -> list[str]:
    printed = []
    for line in re.split("\r\n|\r|\n", text):
        try:
            result = answer(line)
        except NoOutputError as error:
            result = {**{key: [] for key in lists}, "error": str(error)}
        printed.append(result if isinstance(result, str) else to_json({"text": line, **result}))
    return printed
