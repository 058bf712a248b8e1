"""The runtime beside other engines, on the same transducers."""

import sys
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import fst

from . import texts
from .contenders import Reader
from .timing import Usage, best_of, race


def _against_pynini(
    title: str,
    load: Callable[[], fst.Rule],
    machines: Sequence[object],
    token_type: str,
    lines: Sequence[str],
    others: Mapping[str, Reader],
) -> None:
    import pynini

    def shortest(line: str) -> pynini.Fst:
        lattice = pynini.accep(pynini.escape(line), token_type=token_type)
        for machine in machines:
            lattice = pynini.compose(lattice, machine)
        return pynini.shortestpath(lattice)

    checked, accepted = load(), []
    for line in lines:
        # Bare pynini does not know the label that stands for all unlisted characters.
        if (path := shortest(line)).start() < 0:
            continue
        cost = float(pynini.shortestdistance(path, reverse=True)[path.start()])
        if abs(checked.nbest(line, 1)[0].weight - cost) > 0.01 + 1e-5 * abs(cost):
            sys.exit(f"{title}: the best cost differs from pynini's for {line!r}")
        accepted.append(line)
    title += f", at pynini's best cost on all {len(accepted):,} lines"
    race(title, {"fst": load().apply, "pynini": shortest, **others}, accepted)


def _fresh(path: Path, name: str) -> fst.Rule:
    """A rule that remembers no search."""
    return fst.load(path)[name]


def runtime(data: Path) -> None:
    import kaldifst
    import pynini

    grammar = fst.load("japanese")
    far = pynini.Far(str(grammar.path))
    machines = [far[step["key"]] for step in grammar["_labels"]._plan.entry["steps"]]
    load = partial(_fresh, grammar.path, "_labels")
    _against_pynini("Japanese cascade", load, machines, "utf8", texts.japanese(data)[:3000], {})
    wetext = find_spec("wetext")
    assert wetext and wetext.origin, "wetext is in the benchmark extra"
    for name, lines in (("zh", texts.chinese(data)[:2000]), ("en", texts.english()[:200])):
        path = Path(wetext.origin).parent / f"fsts/{name}/tn/tagger.fst"
        tagger = pynini.Fst.read(str(path)).arcsort()
        peers = {"kaldifst": kaldifst.TextNormalizer(str(path))}
        load = partial(_fresh, path, "tagger")
        _against_pynini(f"wetext's {name} tagger", load, [tagger], "byte", lines, peers)


def threads(data: Path) -> None:
    rule, lines = fst.load("japanese")["analyze"], texts.japanese(data) * 4

    def timed(jobs: int) -> Usage:
        start = time.perf_counter()
        rule.apply_many(lines, jobs)
        return Usage(time.perf_counter() - start, 0)

    if rule.apply_many(lines, 2) != rule.apply_many(lines):
        sys.exit("apply_many gives other outputs on two threads")
    one, two = best_of(5, {"1": partial(timed, 1), "2": partial(timed, 2)}).values()
    print(f"\napply_many, Japanese analyze: two jobs are {one.seconds / two.seconds:.2f} times one")
