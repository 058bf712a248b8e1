"""The tree of subcommands: the toolkit's own, and those that installed grammars bring."""

import importlib
from argparse import PARSER, Action, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any, NoReturn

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
    "diff": ("diff", "list inputs whose output changed", "fst diff japanese japanese generate"),
    "coverage": ("coverage", "measure a grammar on a corpus", "fst coverage japanese 本を読んだ。"),
    "draw": ("draw", "draw a rule or a lattice", "fst draw mongolian generate --text ном+ACC"),
    "serve": ("serve", "open a playground in the browser", "fst serve"),
    "completion": ("completion", "print a shell's completion script", "fst completion bash"),
}

_AddParser = Callable[..., ArgumentParser]


class _Version(Action):
    """argparse's own action wants the number before the call is read, and finding it is slow."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"fst {version('fst-cascades')}")
        parser.exit()


class _Formatter(RawDescriptionHelpFormatter):
    def add_argument(self, action: Action) -> None:
        # argparse measures the commands' names without their indent, and wraps the longest.
        super().add_argument(action)
        self._action_max_length = max(self._action_max_length, 4 + max(map(len, _COMMANDS)))


class _Parser(ArgumentParser):
    """Takes options among the texts, and suggests the right word for a mistyped one."""

    _intermixing = False
    _arguments: Sequence[str] = ()

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self._intermixing:
            return super().parse_known_args(args, namespace)
        self._arguments = args
        if self._subparsers and not args:
            self.exit(2, self.format_help())
        self._intermixing = not self._subparsers and "--" not in args
        parse = self.parse_known_intermixed_args if self._intermixing else super().parse_known_args
        try:
            parsed, stray = parse(args, namespace)
        finally:
            self._intermixing = False
        if stray:  # Left to the top parser, these would be compared with its options.
            self.error(f"unrecognized arguments: {' '.join(stray)}")
        return parsed, stray

    def error(self, message: str) -> NoReturn:
        from .colour import complain
        from .mistakes import explain

        complain(f"{explain(self, self._arguments, message)} (see '{self.prog} --help')", self.prog)
        self.exit(2)


def make_parser(argv: Sequence[str]) -> ArgumentParser:
    """A parser for this call, which knows the arguments of no other command of the toolkit's."""
    chosen = argv[0] if argv else ""
    parser, commands = _toolkit_parser([chosen])
    if chosen not in _COMMANDS:
        _add_grammar_commands(commands, _plugins_for(tuple(argv[:2])))
    return parser


def every_parser() -> list[ArgumentParser]:
    """The whole tree: the top parser first, then those of all groups and commands."""
    parser, commands = _toolkit_parser(_COMMANDS)
    _add_grammar_commands(commands, _plugins_for(()))
    parsers = [parser]
    for parent in parsers:
        for action in parent._actions:
            if action.nargs == PARSER and isinstance(action.choices, dict):
                parsers += action.choices.values()
    return parsers


def _toolkit_parser(defined: Collection[str]) -> tuple[ArgumentParser, _AddParser]:
    parser = _Parser(
        prog="fst",
        description="Compile, test and run finite-state cascades.",
        epilog="example:\n  fst translate ja-mn 先生が学生に手紙を書かせた。",
        formatter_class=_Formatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    add = _add_commands(parser)
    for name, (module, summary, example) in _COMMANDS.items():
        command = _add(add, name, summary, example)
        if name in defined:
            getattr(importlib.import_module(f"{__package__}.{module}"), f"define_{name}")(command)
    return parser, add


def _add_commands(parser: ArgumentParser) -> _AddParser:
    parser._positionals.title = "commands"  # A group of their own would come after the options.
    return parser.add_subparsers(metavar="COMMAND", required=True).add_parser


def _add(add: _AddParser, name: str, summary: str, example: str) -> ArgumentParser:
    return add(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example:\n  {example}",
        formatter_class=_Formatter,
    )


def _plugins_for(words: tuple[str, ...]) -> list[Plugin]:
    """The grammar that has this command, or else all. Each takes time to load, so guess first."""
    named = [name for name in installed() if name in words]
    # A command's first word tends to be short for a grammar's name, and seldom for a compound one.
    alike = [name for name in installed() if words and name[:1] == words[0][:1] and name.isalpha()]
    for owner in map(plugin, [*named, *alike, *installed()]):
        if any(command.words == words for command in owner.commands):
            return [owner]
    return [plugin(name) for name in installed()]


def _add_grammar_commands(add: _AddParser, owners: list[Plugin]) -> None:
    groups: dict[str, list[tuple[Plugin, Command]]] = {}
    for owner in owners:
        for command in owner.commands:
            groups.setdefault(command.words[0], []).append((owner, command))
    for word, members in sorted(groups.items()):
        names = " | ".join(command.words[1] for _, command in members)
        group = _add(add, word, names, members[0][1].example)
        group.description = "\n".join(dict.fromkeys(f"{owner.summary}." for owner, _ in members))
        commands = _add_commands(group)
        for owner, command in members:
            parser = _add(commands, command.words[1], command.summary, command.example)
            add_input(parser)
            add_jobs(parser)
            if "outputs" in command.lists:
                add_nbest(parser)
            if command.add_options:
                command.add_options(parser)
            parser.set_defaults(run=partial(_run, owner, command))


def _run(owner: Plugin, command: Command, args: Namespace) -> int:
    return answer_lines(args, command.start(args), command.lists, owner.legacy)
