"""How an installed grammar joins the toolkit: an entry point in the group `fst.grammars`."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from .errors import UnknownNameError, suggest
from .runtime.rule import Output
from .text import UNICODE_ONLY, Legacy

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace
    from importlib.metadata import EntryPoint

__all__ = ["Answer", "Command", "Plugin", "Word", "answer_with"]

# Text to print, or with --json the keys that stand beside "text".
Answer = str | dict[str, Any]


class Command(NamedTuple):
    """A subcommand that answers line by line.

    `start` gets the parsed arguments and returns the function that answers one line, which may
    raise NoOutputError. `lists` names the JSON keys that are empty lists when it does; a command
    with "outputs" among them gets --nbest.
    """

    words: tuple[str, str]
    summary: str
    example: str
    start: Callable[["Namespace"], Callable[[str], Answer]]
    add_options: Callable[["ArgumentParser"], object] | None = None
    lists: tuple[str, ...] = ("outputs",)


class Word(NamedTuple):
    """What `fst coverage` counts."""

    text: str
    known: bool
    analyses: int = 1


class Plugin(NamedTuple):
    """An installed grammar. Importing the module that holds this must not import pynini.

    `module` has the function build(). `sources` gives every file and folder that the archive
    depends on; their content is the cache key. `words` splits a line for `fst coverage`, which
    follows the line through the rule `traced` to see which table rows it uses.
    """

    module: str
    summary: str
    sources: Callable[[], Iterable[Path]]
    commands: Sequence[Command] = ()
    legacy: Legacy = UNICODE_ONLY
    words: Callable[[str], Iterable[Word]] | None = None
    traced: str | None = None


def answer_with(outputs: Sequence[Output], args: "Namespace") -> Answer:
    """The usual answer of a command that has `outputs`."""
    if args.json:
        return {"outputs": [{"text": o.text, "weight": round(o.weight, 6)} for o in outputs]}
    if args.nbest == 1:
        return outputs[0].text
    return "".join(f"{output.text}\t{round(output.weight, 3):g}\n" for output in outputs)


@cache
def _entry_points() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group="fst.grammars")}


def installed() -> list[str]:
    return sorted(_entry_points())


def plugin(name: str) -> Plugin:
    if name not in _entry_points():
        raise UnknownNameError(f"no grammar or file named {name!r}; {suggest(name, installed())}")
    found: Plugin = _entry_points()[name].load()
    return found
