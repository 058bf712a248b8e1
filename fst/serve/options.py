"""From the fields of a request to a command's arguments, leaving out whatever could name a file."""

from argparse import Action, ArgumentParser, BooleanOptionalAction, Namespace, _StoreConstAction
from collections.abc import Callable, Mapping
from typing import NoReturn

from ..cli.options import add_input, add_jobs, add_nbest
from ..errors import FstError, suggest

_MOST_OUTPUTS = 100


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise FstError(message)


class Options:
    """A command's own parser decides defaults, and which options are needed or clash."""

    def __init__(self, add: Callable[[ArgumentParser], object] | None, has_nbest: bool) -> None:
        self._parser = parser = _Parser(add_help=False)
        add_input(parser)
        add_jobs(parser)
        common = len(parser._actions)
        if has_nbest:
            add_nbest(parser)
        if add:
            add(parser)
        self._settable = {
            flag.removeprefix("--"): action
            for action in parser._actions[common:]
            for flag in action.option_strings
            if flag.startswith("--") and _is_settable(action)
        }

    def words(self, fields: Mapping[str, object]) -> tuple[str, ...]:
        """The options as they would be typed."""
        return tuple(word for name in sorted(fields) for word in self._typed(name, fields[name]))

    def parse(self, words: tuple[str, ...]) -> Namespace:
        return self._parser.parse_args(["--json", *words])

    def _typed(self, name: str, value: object) -> list[str]:
        if not (action := self._settable.get(name)):
            raise FstError(f"a request cannot set {name!r}; {suggest(name, self._settable)}")
        if action.dest == "nbest":
            if type(value) is not int or not 1 <= value <= _MOST_OUTPUTS:
                raise FstError(f"nbest must be a whole number from 1 to {_MOST_OUTPUTS}")
        elif action.choices is not None:
            choices = [str(choice) for choice in action.choices]
            if str(value) not in choices:
                raise FstError(f"{name} cannot be {value!r}; {suggest(str(value), choices)}")
        elif not isinstance(value, bool):
            raise FstError(f"{name} must be true or false")
        elif value:
            return [f"--{name}"]
        else:
            return [flag for flag in action.option_strings if flag == f"--no-{name}"]
        return [f"--{name}={value}"]


def _is_settable(action: Action) -> bool:
    is_flag = isinstance(action, _StoreConstAction | BooleanOptionalAction)
    return is_flag or action.choices is not None or action.dest == "nbest"
