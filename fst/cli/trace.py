"""fst trace"""

from argparse import ArgumentParser, Namespace

from ..columns import columns
from ..plugins import Answer
from ..runtime._native import SearchError
from ..runtime.trace import trace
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
        try:
            snapshots = trace(rule._plan, line)
        except SearchError as error:
            raise rule._failed(error) from None
        stages = [(s.stage, rule._plan.readable(s.text), round(s.weight, 4)) for s in snapshots]
        failure = None if rule.nbest(line, 1) else rule._rejection(line)
        if failure:
            rejected.append(line)
        if args.json:
            listed = [{"stage": s, "text": text, "weight": weight} for s, text, weight in stages]
            return {"stages": listed} | ({"error": str(failure)} if failure else {})
        rows = [["input", "", line]]
        before = line
        for stage, text, weight in stages:
            rows.append([stage, f"{weight:g}", text if text != before else "(unchanged)"])
            before = text
        if failure:
            rows.append([failure.stage or rule.name, "", f"{paint('rejected:', 'bad')} {failure}"])
        return columns([[paint(name, "name"), *rest] for name, *rest in rows], right=[1]) + "\n"

    status = answer_lines(args, answer, ["stages"], options.target_legacy(args))
    return 1 if rejected else status
