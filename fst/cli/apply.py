"""fst apply"""

from argparse import ArgumentParser, Namespace

from ..plugins import answer_with
from . import options
from .lines import answer_lines


def define_apply(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument(
        "rule", metavar="RULE", help="'fst list TARGET' names the rules; x.fst holds one, x"
    )
    options.add_input(parser)
    options.add_inverse(parser)
    options.add_nbest(parser)
    options.add_jobs(parser)
    parser.set_defaults(run=_apply)


def _apply(args: Namespace) -> int:
    rule = options.chosen_rule(options.target_grammar(args), args)
    rule._cascade  # noqa: B018  A damaged transducer is reported even if there is no input.
    return answer_lines(
        args,
        lambda line: answer_with(rule.outputs(line, args.nbest), args),
        ["outputs"],
        options.target_legacy(args),
    )
