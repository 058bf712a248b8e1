"""The tree of subcommands: the toolkit's own, and those that installed grammars bring."""

import importlib
import re
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

from ..errors import suggest
from ..plugins import Command, Plugin, installed, plugin
from .lines import answer_lines
from .options import add_input, add_jobs, add_nbest

# Name: module, summary, example. A module is imported only when its command runs.
_COMMANDS = {
    "compile": ("archives", "write grammars as FAR files", "fst compile mongolian -o archives"),
    "list": ("archives", "list the installed grammars, or a target's rules", "fst list"),
    "info": ("archives", "show rules, stages and their sizes", "fst info mongolian"),
    "apply": ("apply", "apply a rule to lines of text", "fst apply mongolian generate ном+ACC"),
    "trace": ("trace", "show the string after each stage", "fst trace mongolian generate ном+ACC"),
    "check": ("check", "test examples and properties", "fst check japanese generate"),
    "diff": ("diff", "list inputs whose output changed", "fst diff japanese japanese"),
    "coverage": ("coverage", "measure a grammar on a corpus", "fst coverage japanese 本を読んだ。"),
    "draw": ("draw", "draw a rule or a lattice", "fst draw mongolian generate --text ном+ACC"),
    "serve": ("serve", "open a playground in the browser", "fst serve"),
}


class _Parser(ArgumentParser):
    """Takes options among the texts, and suggests the right word for a mistyped one."""

    _intermixing = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self._intermixing or self._subparsers is not None or "--" in (args or ()):
            return super().parse_known_args(args, namespace)
        self._intermixing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._intermixing = False

    def error(self, message: str) -> NoReturn:
        if wrong := re.search(r"invalid choice: '(.*)' \(choose from (.*)\)", message):
            choices = [choice.strip("' ") for choice in wrong[2].split(",")]
            message = f"{message[: wrong.start()]}no {wrong[1]!r}; {suggest(wrong[1], choices)}"
        self.exit(2, f"{self.prog}: {message} (see '{self.prog} --help')\n")


def make_parser(argv: Sequence[str]) -> ArgumentParser:
    parser = _Parser(
        prog="fst",
        description="Compile, test and run finite-state cascades.",
        epilog="example:\n  fst translate ja-mn 先生が学生に手紙を書かせた。",
        formatter_class=RawDescriptionHelpFormatter,
    )
    chosen = argv[0] if argv else ""
    if chosen == "--version":
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=f"fst {version('fst-cascades')}")
    else:
        parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, (module, summary, example) in _COMMANDS.items():
        command = _add(commands.add_parser, name, summary, example)
        if name == chosen:
            getattr(importlib.import_module(f"{__package__}.{module}"), f"define_{name}")(command)
    if chosen not in _COMMANDS:
        _add_grammar_commands(commands.add_parser, tuple(argv[:2]))
    return parser


def _add(
    add: Callable[..., ArgumentParser], name: str, summary: str, example: str
) -> ArgumentParser:
    return add(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example:\n  {example}",
        formatter_class=RawDescriptionHelpFormatter,
    )


def _plugins_for(words: tuple[str, ...]) -> list[Plugin]:
    """A command that names its grammar (translate ja-mn) need not wait for the others to load."""
    named = [plugin(word) for word in words if word in installed()]
    owners = [owner for owner in named if any(c.words == words for c in owner.commands)]
    return owners[:1] or [plugin(name) for name in installed()]


def _add_grammar_commands(add: Callable[..., ArgumentParser], words: tuple[str, ...]) -> None:
    groups: dict[str, list[tuple[Plugin, Command]]] = {}
    for owner in _plugins_for(words):
        for command in owner.commands:
            groups.setdefault(command.words[0], []).append((owner, command))
    for word, members in groups.items():
        names = " | ".join(command.words[1] for _, command in members)
        group = _add(add, word, names, members[0][1].example)
        group.description = None
        commands = group.add_subparsers(metavar="COMMAND", required=True)
        for owner, command in members:
            parser = _add(commands.add_parser, command.words[1], command.summary, command.example)
            add_input(parser)
            add_jobs(parser)
            if "outputs" in command.lists:
                add_nbest(parser)
            if command.add_options:
                command.add_options(parser)
            parser.set_defaults(run=partial(_run, owner, command))


def _run(owner: Plugin, command: Command, args: Namespace) -> int:
    return answer_lines(args, command.start(args), command.lists, owner.legacy)
