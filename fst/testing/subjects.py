"""What can be tested, as rules and as automata."""

from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Protocol, TypeAlias, runtime_checkable
from weakref import WeakKeyDictionary

from ..errors import FstError
from ..runtime._native import Transducer
from ..runtime.archive import Archive
from ..runtime.grammar import Grammar
from ..runtime.rule import Rule
from .automata import BUDGET, Automaton, TooLargeError, composed


@runtime_checkable
class OpenFst(Protocol):
    def write_to_string(self) -> bytes: ...


# A rule, a pynini transducer, or the name of a rule of the grammar being checked.
RuleLike: TypeAlias = Rule | OpenFst | str

_automata: WeakKeyDictionary[Rule, Automaton | None] = WeakKeyDictionary()


def as_rule(subject: RuleLike, grammar: Grammar | None = None) -> Rule:
    if isinstance(subject, Rule):
        return subject
    if isinstance(subject, str):
        if grammar is None:
            raise FstError(f"{subject!r} names a rule, but no grammar was given to find it in")
        return grammar[subject]
    if type(subject).__name__ in ("Pattern", "Stage"):
        from ..build.compiler import compile_built

        return compile_built({"transducer": subject})["transducer"]
    if not isinstance(subject, OpenFst):
        raise FstError(f"expected a rule or a transducer, not {type(subject).__name__}")
    archive = Archive(Path("transducer"), subject.write_to_string())
    return Grammar("transducer", archive)["transducer"]


def best(rule: Rule, text: str) -> str | None:
    return rule.apply_many([text])[0]


def step_automata(rule: Rule, most_arcs: float = float("inf")) -> list[Automaton]:
    """The steps up to the first that keeps only a best path, or that is too large."""
    plan = rule._plan
    found: list[Automaton] = []
    for step in plan.steps:
        if not isinstance(step.action, Transducer) or (found and step.action.arc_count > most_arcs):
            break
        found.append(Automaton.of(step.action, plan.token_type == "byte", plan.inverse))
    return [found[0].typable(), *found[1:]] if found and plan.reserves_private else found


def whole_automaton(rule: Rule) -> Automaton:
    """The rule as one machine. Raises TooLargeError for a cascade that cannot be composed."""
    if rule not in _automata:
        _automata[rule] = None
        actions = [step.action for step in rule._plan.steps]
        if len(actions) == 1 or all(
            isinstance(a, Transducer) and a.arc_count < BUDGET for a in actions
        ):
            with suppress(TooLargeError):
                _automata[rule] = reduce(composed, step_automata(rule))
    if (automaton := _automata[rule]) is None:
        raise TooLargeError
    return automaton


def provable(rule: Rule) -> Automaton:
    """The same, if every input that the machine accepts is sure to have a best output."""
    if (automaton := whole_automaton(rule)).may_sink:
        raise TooLargeError
    return automaton
