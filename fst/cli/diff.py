"""fst diff"""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..columns import columns
from ..runtime.grammar import Grammar
from ..testing.differences import differences
from . import options
from .colour import Style, paint
from .lines import to_json

_STYLES: dict[str, Style] = {
    "same": "good",
    "new": "good",
    "added": "good",
    "changed": "changed",
    "differs": "changed",
    "lost": "bad",
    "removed": "bad",
}


def define_diff(parser: ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="a grammar's name, or a .far, .fst or .py")
    parser.add_argument("new", metavar="NEW", help="the same, to compare with OLD")
    parser.add_argument("rule", nargs="?", metavar="RULE", help="default: every rule")
    parser.add_argument(
        "--most",
        type=options.whole_number(1, 10**6),
        default=5,
        metavar="N",
        help="inputs to list of each kind (default: 5)",
    )
    options.add_token_type(parser)
    options.add_sampling(parser)
    options.add_json(parser)
    parser.set_defaults(run=_diff)


def _diff(args: Namespace) -> int:
    old, new = options.load_target(args.old, args), options.load_target(args.new, args)
    if args.rule:
        pairs = [(old[args.rule].name, new[args.rule].name)]
    elif len(old) == len(new) == 1:  # The rules of two .fst files are named after the files.
        pairs = [(*old, *new)]
    else:
        pairs = [(name, name) for name in dict.fromkeys([*old, *new])]
    status = 0
    for old_name, new_name in pairs:
        result = _compare(old, new, old_name, new_name, args)
        status |= result["status"] != "same"
        print(to_json(result) if args.json else _describe(result), flush=True)
    return status


def _compare(
    old: Grammar, new: Grammar, old_name: str, new_name: str, args: Namespace
) -> dict[str, Any]:
    if old_name not in old or new_name not in new:
        status = "removed" if old_name in old else "added"
        return {"rule": new_name, "status": status, "method": "proved", "differences": []}
    method, found = differences(old[old_name], new[new_name], args.most, args.samples, args.seed)
    return {
        "rule": new_name,
        "status": "differs" if found else "same",
        "method": method,
        "differences": [difference._asdict() for difference in found],
    }


def _describe(result: dict[str, Any]) -> str:
    def shown(output: str | None) -> str:
        return "no output" if output is None else repr(output)

    def marked(word: str) -> str:
        return paint(word, _STYLES[word])

    rows = [
        [f"  {marked(d['kind'])}", repr(d["input"]), shown(d["old"]), "→", shown(d["new"])]
        for d in result["differences"]
    ]
    head = f"{result['rule']}: {marked(result['status'])}"
    head += f" ({result['method']})" * (result["status"] in ("same", "differs"))
    return "\n".join(filter(None, [head, columns(rows)]))
