"""What the user may have meant by a call that cannot be parsed."""

import re
from argparse import ArgumentParser
from collections.abc import Sequence
from itertools import takewhile

from ..errors import did_you_mean, near_matches, suggest
from ..plugins import installed, plugin


def explain(parser: ArgumentParser, arguments: Sequence[str], message: str) -> str:
    """argparse's message, or a better one."""
    if wrong := re.fullmatch(
        r"argument (.*?): invalid choice: '(.*)' \(choose from (.*)\)", message
    ):
        argument, word = wrong[1], wrong[2]
        choices = [choice.strip("' ") for choice in wrong[3].split(",")]
        if argument != "COMMAND":
            return f"{argument} cannot be {word!r}; {suggest(word, choices)}"
        is_top = " " not in parser.prog
        meant = _commands_like(word, choices) if is_top else []
        return f"no command {word!r}; {did_you_mean(meant) if meant else suggest(word, choices)}"
    # A mistyped option leaves a required one missing, or its value stray: name the cause.
    if message.startswith(("unrecognized", "the following arguments")):
        return _unknown_option(parser, arguments) or message
    return message


def _commands_like(word: str, choices: Sequence[str]) -> list[str]:
    """People also start with a command's second word, or with its grammar's name."""
    meanings = {"help": ["--help"], "version": ["--version"]}
    for name in installed():
        for command in plugin(name).commands:
            for key in {name, command.words[1]}:
                meanings.setdefault(key, []).append(f"'{' '.join(command.words)}'")
    meanings |= {choice: [choice] for choice in choices}
    return [meant for key in near_matches(word, meanings) for meant in meanings[key]]


def _unknown_option(parser: ArgumentParser, arguments: Sequence[str]) -> str | None:
    options = list(parser._option_string_actions)
    for argument in takewhile(lambda argument: argument != "--", arguments):
        if parser._subparsers and not argument.startswith("-"):
            break  # The rest belong to the subcommand.
        name = argument.partition("=")[0]
        is_text = not re.fullmatch(r"--?[^\s\d]\S*", name)
        if is_text or name[:2] in options or any(option.startswith(name) for option in options):
            continue
        by_word = {option[2:]: option for option in options if option.startswith("--")}
        if near := near_matches(name.lstrip("-"), by_word):
            advice = did_you_mean(by_word[word] for word in near)
        elif parser._subparsers:
            advice = "a command's options come after its name"
        elif not name.isascii():
            advice = "put -- before a text that starts with a hyphen"
        else:
            advice = f"the options are {', '.join(by_word.values())}"
        return f"no option {name}; {advice}"
    return None
