"""fst compile, fst list and fst info"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..columns import columns
from ..errors import FstError
from ..files import write_atomically
from ..loading import is_grammar_name
from ..plugins import installed, plugin
from ..runtime._native import Transducer
from ..runtime.grammar import Grammar
from ..runtime.plan import Step
from . import options
from .colour import headed
from .lines import to_json


def define_compile(parser: ArgumentParser) -> None:
    parser.add_argument(
        "targets", nargs="*", metavar="GRAMMAR | FILE.py", help="default: all installed grammars"
    )
    parser.add_argument(
        "-o", "--output", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )
    options.add_token_type(parser)
    parser.set_defaults(run=_compile)


def define_list(parser: ArgumentParser) -> None:
    parser.add_argument("target", nargs="?", metavar="TARGET", help="list this target's rules")
    options.add_token_type(parser)
    options.add_json(parser)
    parser.set_defaults(run=_list)


def define_info(parser: ArgumentParser) -> None:
    options.add_target(parser)
    options.add_json(parser)
    parser.set_defaults(run=_info)


def _compile(args: Namespace) -> int:
    targets: dict[str, str] = {}
    for target in args.targets or installed():
        if is_grammar_name(target):
            options.check_name(target)  # Before any long work.
        elif not target.endswith(".py"):
            raise FstError(f"cannot compile {target}: give a grammar's name or a .py file")
        if (other := targets.setdefault(Path(target).stem, target)) != target:
            raise FstError(f"{other} and {target} would both be written as {Path(target).stem}.far")
    for name, target in targets.items():
        path = args.output / f"{name}.far"
        write_atomically(path, [bytes(options.load_target(target, args)._archive.data)])
        print(path)
    return 0


def _list(args: Namespace) -> int:
    if args.target:
        rules = _rules(options.target_grammar(args))
        print("\n".join(map(to_json, rules)) if args.json else _rule_table(rules, stages=False))
        return 0
    grammars = [{"name": name, "summary": plugin(name).summary} for name in installed()]
    table = [[grammar["name"], grammar["summary"]] for grammar in grammars]
    print("\n".join(map(to_json, grammars)) if args.json else columns(table))
    return 0


def _info(args: Namespace) -> int:
    grammar = options.target_grammar(args)
    manifest, size = grammar._archive.manifest, len(grammar._archive.data)
    rules = _rules(grammar)
    if args.json:
        about = {key: value for key, value in (manifest or {}).items() if key != "symbols"}
        print(to_json({**about, "name": grammar.name, "bytes": size, "rules": rules}))
        return 0
    origin = f"format {manifest['format']}, checksum {manifest['checksum']}" if manifest else None
    print(f"{grammar.name}: {grammar.path}, {size:,} bytes, {origin or 'no manifest'}")
    if manifest and manifest["doc"]:
        print(manifest["doc"])
    print(f"\n{_rule_table(rules, stages=True)}")
    if manifest and manifest["credits"]:
        print("\nCredits:", *manifest["credits"], sep="\n  ")
    return 0


def _sizes(steps: Sequence[Step]) -> dict[str, int]:
    machines = [step.action for step in steps if isinstance(step.action, Transducer)]
    return {
        "states": sum(machine.state_count for machine in machines),
        "arcs": sum(machine.arc_count for machine in machines),
    }


def _rules(grammar: Grammar) -> list[dict[str, Any]]:
    return [
        {
            "name": plan.name,
            "doc": plan.entry.get("doc", ""),
            "token_type": plan.token_type,
            "composed": len(plan.steps) == 1,
            **_sizes(plan.steps),
            "stages": [
                {"name": stage.name, "doc": entry.get("doc", ""), **_sizes([stage])}
                for stage, entry in zip(plan.stages, plan.entry.get("stages", []), strict=False)
            ],
        }
        for plan in (rule._plan for rule in grammar.values())
    ]


def _rule_table(rules: list[dict[str, Any]], stages: bool) -> str:
    def row(item: dict[str, Any], indent: str, kind: str) -> list[str]:
        return [
            indent + item["name"],
            kind,
            f"{item['states']:,}",
            f"{item['arcs']:,}",
            item["doc"],
        ]

    rows = [["rule", "kind", "states", "arcs", ""]]
    for rule in rules:
        kind = "transducer" if rule["composed"] else "cascade"
        rows.append(row(rule, "", f"{rule['token_type']} {kind}"))
        if stages and len(rule["stages"]) > 1:
            rows += [row(stage, "  ", "") for stage in rule["stages"]]
    return headed(columns(rows, right=(2, 3)))
