"""Inputs on which two versions of a rule differ."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..errors import NoOutputError
from ..runtime._native import Transducer
from ..runtime.rule import Rule
from .automata import TooLargeError
from .decisions import disagreements
from .domains import as_domain
from .report import Method
from .search import Search
from .subjects import best, provable

Kind = Literal["changed", "lost", "new"]
KINDS: tuple[Kind, ...] = ("changed", "lost", "new")


class Difference(NamedTuple):
    kind: Kind
    input: str
    old: str | None
    new: str | None


def differences(
    old: Rule, new: Rule, most: int, samples: int, seed: int
) -> tuple[Method, list[Difference]]:
    """Up to `most` of each kind, shortest first. "proved" means that no kind was missed."""
    if _contents(old) == _contents(new):
        return "proved", []
    found: dict[str, Difference | None] = {}

    def differs(text: str) -> bool:
        if text not in found:
            before, after = _output(old, text), _output(new, text)
            kind: Kind = "new" if before is None else "lost" if after is None else "changed"
            found[text] = None if before == after else Difference(kind, text, before, after)
        return found[text] is not None

    try:
        for text in disagreements(provable(old), provable(new)):
            differs(text)
        if all(found.values()):
            return "proved", _shortest(found, most)
    except TooLargeError as error:
        for text in error.suspects:
            differs(text)
    domains = [as_domain(old), as_domain(new)]
    for domain in domains:
        for text in domain.systematic(samples, seed):
            differs(text)
    if all(domain.is_finite for domain in domains):
        return "proved", _shortest(found, most)
    for domain in domains:
        Search(differs, domain, samples, seed).run(None)
    return "sampled", _shortest(found, most)


def _output(rule: Rule, text: str) -> str | None:
    try:
        return best(rule, text)
    except NoOutputError:
        return None


def _contents(rule: Rule) -> list[object]:
    def parts() -> Iterator[object]:
        yield rule._plan.token_type
        for _, action in rule._plan.steps:
            yield (action.start, action.arrays()) if isinstance(action, Transducer) else action

    return list(parts())


def _shortest(found: dict[str, Difference | None], most: int) -> list[Difference]:
    ranked = sorted(
        filter(None, found.values()),
        key=lambda d: (len(d.input), not d.input.isprintable(), d.input),
    )
    return [d for kind in KINDS for d in [d for d in ranked if d.kind == kind][:most]]
