"""fst draw"""

import subprocess
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..errors import FstError, UnknownNameError, suggest
from ..files import write_atomically
from ..runtime._native import SearchError, Transducer
from ..runtime.plan import Step
from ..runtime.rule import Rule, character_offsets
from ..runtime.trace import lattice
from ..testing.automata import Automaton
from ..testing.drawing import dot, in_characters
from . import options
from .colour import complain

_MOST_STATES = 300


def define_draw(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument("rule", nargs="?", metavar="RULE", help="not needed if there is only one")
    parser.add_argument("input", nargs="?", metavar="TEXT", help="the same as --text")
    parser.add_argument("--text", help="draw the lattice of this input")
    parser.add_argument("--stage", help="draw this stage, or the lattice as it leaves this stage")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: standard output"
    )
    parser.add_argument(
        "--format", choices=("dot", "svg"), help="default: by FILE's ending, or dot"
    )
    parser.add_argument(
        "--most-states",
        type=options.whole_number(1, 10**7),
        default=_MOST_STATES,
        metavar="N",
        help=f"refuse anything larger (default: {_MOST_STATES})",
    )
    options.add_inverse(parser)
    parser.set_defaults(run=_draw)


def _draw(args: Namespace) -> int:
    rule = options.chosen_rule(options.target_grammar(args), args)
    steps = rule._plan.steps
    if args.stage:
        names = [stage.name for stage in rule._plan.stages]
        if args.stage not in names:
            raise UnknownNameError(
                f"{rule.name} has no stage {args.stage!r}; {suggest(args.stage, names)}"
            )
        steps = rule._plan.stages[: names.index(args.stage) + 1]
    text = args.input if args.text is None else args.text
    if text is None:
        picture = _machine(rule, steps[-1:] if args.stage else steps, args.most_states)
    elif (drawn := _lattice(rule, steps, text, args.most_states)) is None:
        complain(rule._rejection(text))
        return 1
    else:
        picture = drawn
    if args.format == "svg" or (not args.format and args.output and args.output.suffix == ".svg"):
        picture = _svg(picture)
    if args.output:
        write_atomically(args.output, [picture.encode()])
    else:
        sys.stdout.write(picture)
    return 0


def _machine(rule: Rule, steps: list[Step], most: int) -> str:
    plan, action = rule._plan, steps[0].action
    if len(steps) == 1 and isinstance(action, Transducer) and action.state_count <= most:
        automaton = Automaton.of(action, plan.token_type == "byte", plan.inverse)
        return dot(plan, automaton.arcs, automaton.finals)
    is_single = len(steps) == 1 and isinstance(action, Transducer)
    size = (
        f"has {action.state_count:,} states"
        if isinstance(action, Transducer) and is_single
        else "is no single machine"
    )
    small = [n for n, a in plan.stages if isinstance(a, Transducer) and a.state_count <= most]
    raise FstError(
        f"{steps[0].name if len(steps) == 1 else rule.name} {size}, too much to draw; "
        "draw the lattice of one input with --text TEXT"
        + (f", or one stage with --stage ({', '.join(small)})" if small else "")
    )


def _lattice(rule: Rule, steps: list[Step], text: str, most: int) -> str | None:
    plan = rule._plan
    try:
        found = lattice(plan.cascade(steps), text)
    except SearchError as error:
        raise rule._failed(error) from None
    if found is None:
        return None
    arcs, positions = found
    end = len(arcs) - 1
    if plan.token_type == "byte":
        offsets = character_offsets(text)
        arcs, nodes = in_characters(arcs)
        positions = [offsets[positions[node]] for node in nodes]
        end = nodes.index(end) if end in nodes else -1
    if len(arcs) > most:
        raise FstError(
            f"the lattice has {len(arcs):,} nodes, too many to draw; try a shorter text, "
            "an earlier --stage, or a higher --most-states"
        )
    return dot(plan, arcs, {end: 0.0}, [f"{text[at - 1 : at]}{at}" for at in positions])


def _svg(source: str) -> str:
    try:
        done = subprocess.run(
            ["dot", "-Tsvg"], input=source, capture_output=True, encoding="utf-8", check=False
        )
    except FileNotFoundError:
        raise FstError("SVG needs Graphviz's dot on the PATH; --format dot does not") from None
    if done.returncode:
        raise FstError(f"Graphviz failed: {done.stderr.strip()}")
    return done.stdout
