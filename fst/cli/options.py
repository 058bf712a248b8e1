"""Arguments that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path

from ..errors import FstError, UnknownNameError, did_you_mean
from ..loading import is_grammar_name, load
from ..plugins import installed, plugin
from ..runtime.grammar import Grammar
from ..runtime.rule import MOST_OUTPUTS, Rule
from ..text import UNICODE_ONLY, Legacy


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            raise ArgumentTypeError(f"expected a whole number from {least} to {most}, not {text!r}")
        return int(text)

    return parse


def add_target(parser: ArgumentParser) -> None:
    parser.add_argument("target", metavar="TARGET", help="a grammar's name, or a .far, .fst or .py")
    add_token_type(parser)


def add_token_type(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--token-type",
        choices=("byte", "utf8"),
        help="read labels as bytes or code points (default: bytes, unless a label exceeds 255)",
    )


def add_inverse(parser: ArgumentParser) -> None:
    parser.add_argument("--inverse", action="store_true", help="run from outputs to inputs")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, one object a line")


def add_encoding(parser: ArgumentParser) -> None:
    parser.add_argument("--encoding", help="of the files read, where the bytes do not show it")


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument(
        "text", nargs="*", default=[], metavar="TEXT", help="default: standard input"
    )
    parser.add_argument("-i", "--input", type=Path, metavar="FILE", help="read lines from a file")
    add_encoding(parser)
    add_json(parser)


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=whole_number(1, 256), default=1, metavar="N", help="work in N processes"
    )


def add_nbest(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--nbest",
        type=whole_number(1, MOST_OUTPUTS),
        default=1,
        metavar="N",
        help="give up to N outputs with their weights",
    )


def target_grammar(args: Namespace) -> Grammar:
    return load_target(args.target, args)


def load_target(target: str, args: Namespace) -> Grammar:
    if is_grammar_name(target):
        check_name(target)
    return load(target, args.token_type)


def check_name(name: str) -> None:
    """The first word of a grammar's commands is easily taken for its name."""
    if name not in installed():
        if owners := [
            n for n in installed() if any(c.words[0] == name for c in plugin(n).commands)
        ]:
            raise UnknownNameError(f"no grammar or file named {name!r}; {did_you_mean(owners)}")
        plugin(name)  # Raises, with the names that are spelt alike.


def chosen_rule(grammar: Grammar, args: Namespace) -> Rule:
    """The rule that was named, which may go unsaid if there is only one."""
    if args.rule is None and len(grammar) > 1:
        raise FstError(f"name one of the rules of {grammar.name}: {', '.join(grammar)}")
    rule = grammar[args.rule or next(iter(grammar))]
    return rule.inverse if args.inverse else rule


def target_legacy(args: Namespace) -> Legacy:
    return plugin(args.target).legacy if is_grammar_name(args.target) else UNICODE_ONLY


def add_sampling(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--samples",
        type=whole_number(1, 10**7),
        default=1000,
        metavar="N",
        help="random inputs to try where nothing can be proved (default: 1000)",
    )
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same run")
