"""fst coverage"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain, groupby
from typing import Any

from ..columns import columns
from ..errors import NoOutputError
from ..loading import is_grammar_name
from ..plugins import plugin
from ..testing.coverage import Coverage, words_of
from . import options
from .colour import complain, headed
from .lines import input_batches, to_json

_MOST_RANGES = 30


def define_coverage(parser: ArgumentParser) -> None:
    options.add_target(parser)
    options.add_input(parser)
    parser.add_argument("--rule", help="apply this rule to each word between spaces")
    options.add_inverse(parser)
    parser.add_argument(
        "--most",
        type=options.whole_number(0, 10**7),
        default=20,
        metavar="N",
        help="unknown words to list (default: 20)",
    )
    parser.set_defaults(run=_coverage)


def _coverage(args: Namespace) -> int:
    grammar = options.target_grammar(args)
    if len(args.text) == 1 and args.text[0] in grammar and (args.input or not args.rule):
        args.rule, args.text = args.text[0], []  # As in the other commands: TARGET RULE.
    owner = plugin(args.target) if is_grammar_name(args.target) and not args.rule else None
    own_words = owner.words if owner and owner.traced else None
    rule = grammar[owner.traced] if owner and owner.traced else options.chosen_rule(grammar, args)
    words = own_words or words_of(rule)
    coverage = Coverage(grammar, rule)
    status = 0
    lines = chain.from_iterable(input_batches(args, options.target_legacy(args)))
    for number, line in enumerate(lines, 1):
        try:
            found = list(words(line))
            # A rule for running text is followed through the line, and any other word by word.
            is_running = own_words and rule.apply_many([line])[0] is not None
        except NoOutputError as error:  # Its search passed a limit, or met a negative cycle.
            complain(f"line {number}: {error}")
            status = 1
            continue
        coverage.count(found)
        for text in [line] if is_running else [word.text for word in found]:
            coverage.follow(text)
    summary = coverage.summary(args.most)
    print(to_json(summary) if args.json else _describe(summary))
    return status


def _describe(summary: dict[str, Any]) -> str:
    parts = [
        columns(
            [
                ["words", f"{summary['words']:,}"],
                ["known", f"{summary['known']:.1%}"],
                ["ambiguous, of the known", f"{summary['ambiguous']:.1%}"],
                ["analyses for a known word", f"{summary['analyses_per_word']:.2f}"],
            ],
            right=[1],
        )
    ]
    if summary["unknown"]:
        rows = [[f"  {word['count']:,}", word["text"]] for word in summary["unknown"]]
        parts.append(headed("Commonest unknown words\n" + columns(rows, right=[0])))
    if summary["tables"]:
        rows = [
            [f"  {t['table']}", f"{len(t['unused']):,} of {t['rows']:,}", _lines(t["unused"])]
            for t in summary["tables"]
        ]
        parts.append(headed("Table rows never used\n" + columns(rows, right=[1])))
    return "\n\n".join(parts)


def _lines(numbers: list[int]) -> str:
    def ranges() -> Iterator[str]:
        for _, run in groupby(enumerate(numbers), lambda item: item[1] - item[0]):
            first, *rest = (number for _, number in run)
            yield f"{first}-{rest[-1]}" if rest else str(first)

    listed = list(ranges())
    more = " … (--json lists them all)" * (len(listed) > _MOST_RANGES)
    return f"lines {' '.join(listed[:_MOST_RANGES])}{more}" if listed else ""
