"""fst trace"""

from argparse import ArgumentParser, Namespace

from ..columns import columns
from ..plugins import Answer
from ..runtime.trace import traced, traced_as_json
from . import options
from .colour import paint
from .lines import answer_lines


def define_trace(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument("rule", metavar="RULE", help="'fst list TARGET' names the rules")
    options.add_input(parser)
    options.add_inverse(parser)
    parser.set_defaults(run=_trace)


def _trace(args: Namespace) -> int:
    rule = options.chosen_rule(options.target_grammar(args), args)
    rejected: list[str] = []

    def answer(line: str) -> Answer:
        if args.json:
            fields = traced_as_json(rule, line)
            if "error" in fields:
                rejected.append(line)
            return fields
        stages, failure = traced(rule, line)
        rows = [["input", "", line]]
        before = line
        for stage, text, weight in stages:
            rows.append([stage, f"{weight:g}", text if text != before else "(unchanged)"])
            before = text
        if failure:
            rejected.append(line)
            rows.append([failure.stage or rule.name, "", f"{paint('rejected:', 'bad')} {failure}"])
        return columns([[paint(name, "name"), *rest] for name, *rest in rows], right=[1]) + "\n"

    status = answer_lines(args, answer, ["stages"], options.target_legacy(args))
    return 1 if rejected else status
