"""fst check"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from .. import testing
from ..errors import FstError
from ..loading import load
from ..runtime.grammar import Grammar
from ..runtime.rule import Rule
from ..testing.domains import own_alphabet
from ..testing.examples import check_examples, read_examples
from ..testing.report import Report
from . import options
from .colour import paint
from .lines import to_json

_MOST_SHOWN = 10


def define_check(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument("rule", nargs="?", metavar="RULE", help="default: every rule")
    asked = parser.add_argument_group("checks", "Without any of these, what the grammar declares.")
    asked.add_argument("--functional", action="store_true", help="no two outputs tie for best")
    asked.add_argument("--total", action="store_true", help="every input has an output")
    asked.add_argument("--idempotent", action="store_true", help="an output is left as it is")
    asked.add_argument("--round-trip", metavar="RULE", help="that rule gives the input back")
    asked.add_argument(
        "--examples", type=Path, metavar="FILE", help="TSV, input~output lines, or GiellaLT's YAML"
    )
    parser.add_argument(
        "--domain",
        metavar="REGEX",
        help="the inputs to check (default: what the rule accepts; for --total, any string of the "
        "characters that it reads)",
    )
    options.add_sampling(parser)
    options.add_inverse(parser)
    options.add_encoding(parser)
    options.add_json(parser)
    parser.set_defaults(run=_check)


def _check(args: Namespace) -> int:
    grammar = options.target_grammar(args)
    is_asked = any((args.functional, args.total, args.idempotent, args.round_trip, args.examples))
    status = 0
    for report in _asked(grammar, args) if is_asked else _declared(grammar, args):
        status |= not report.passed
        if args.json:
            failures = [failure._asdict() for failure in report.counterexamples]
            print(
                to_json(report._asdict() | {"passed": report.passed, "counterexamples": failures})
            )
            continue
        verdict, _, text = str(report).partition(" ")
        head, *details = text.split("\n\n")
        print(paint(verdict, "good" if report.passed else "bad"), end=" ")
        print(head, *details[: _MOST_SHOWN - 1], sep="\n\n", flush=True)
        if len(details) >= _MOST_SHOWN:
            print(f"\n      and {len(details) - _MOST_SHOWN + 1} more; --json lists them all")
    return status


def _declared(grammar: Grammar, args: Namespace) -> Iterator[Report]:
    if args.inverse or args.domain:
        raise FstError("--inverse and --domain go with a check such as --functional")
    name = args.rule and grammar[args.rule].name
    checks = [c for c in testing.declared(args.target, grammar) if name in (None, c.rule_name)]
    if not checks:
        raise FstError(
            f"{name or grammar.name} declares no examples or properties; ask for a check: "
            "--functional, --total, --idempotent, --round-trip RULE or --examples FILE"
        )
    return (check.check(samples=args.samples, seed=args.seed) for check in checks)


def _asked(grammar: Grammar, args: Namespace) -> Iterator[Report]:
    if args.rule or args.examples or args.round_trip:
        rules = [options.chosen_rule(grammar, args)]
    else:
        rules = [rule.inverse if args.inverse else rule for rule in grammar.values()]
    for rule in rules:
        for claim in list(_claims(grammar, rule, args)):
            yield claim.check(grammar, samples=args.samples, seed=args.seed)
        if args.examples:
            examples = read_examples(
                args.examples, args.inverse, args.encoding, options.target_legacy(args)
            )
            yield check_examples(f"{rule.name}: {args.examples}", rule, examples)


def _claims(grammar: Grammar, rule: Rule, args: Namespace) -> Iterator[testing.Property]:
    if args.functional:
        yield testing.functional(rule, args.domain)
    if args.total:
        yield testing.total(rule, args.domain or own_alphabet(rule))
    if args.idempotent:
        yield testing.idempotent(rule, args.domain)
    if args.round_trip:
        yield testing.round_trip(rule, _way_back(grammar, args.round_trip, args), args.domain)


def _way_back(grammar: Grammar, name: str, args: Namespace) -> Rule:
    """A rule of the same grammar, or a .fst file."""
    if name not in grammar and name.endswith(".fst"):
        return next(iter(load(name, args.token_type).values()))
    return grammar[name]
