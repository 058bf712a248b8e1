"""The examples and properties that a grammar declares."""

import importlib
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from ..errors import GrammarError
from ..loading import compiler, is_grammar_name, load
from ..plugins import plugin
from ..runtime.grammar import Grammar
from .examples import Example, check_examples
from .properties import DEFAULT_SAMPLES, Property
from .report import Report


class Check:
    """A rule's examples, or one property, bound to its grammar."""

    def __init__(self, grammar: Grammar, rule_name: str, claim: Property | None) -> None:
        self._grammar, self._claim = grammar, claim
        self.rule_name = rule_name
        self.name = claim.name if claim else f"{rule_name}: examples"

    def check(self, *, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> Report:
        if self._claim:
            with _running(self._grammar.path):
                return self._claim.check(self._grammar, samples=samples, seed=seed)
        rule = self._grammar[self.rule_name]
        examples = [Example(*example) for example in rule._plan.entry["examples"]]
        return check_examples(self.name, rule, examples)

    def verify(self, *, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> None:
        """Like `check`, for use in a test: raises AssertionError with the report."""
        __tracebackhide__ = True
        self.check(samples=samples, seed=seed).verify()

    def __str__(self) -> str:
        return self.name


def declared(target: str | os.PathLike[str], grammar: Grammar | None = None) -> list[Check]:
    """The checks of an installed grammar or a .py file. An archive holds only its examples.

    `grammar` is the target, if it has been loaded already.
    """
    grammar = grammar or load(target)
    checks = [
        Check(grammar, name, None)
        for name, entry in grammar._entries.items()
        if entry.get("examples")
    ]
    return checks + [Check(grammar, claim.rule_name, claim) for claim in _properties(target)]


def _running(path: Path) -> AbstractContextManager[None]:
    running: AbstractContextManager[None] = (
        compiler().running(path) if path.suffix == ".py" else nullcontext()
    )
    return running


def _properties(target: str | os.PathLike[str]) -> Iterator[Property]:
    path = Path(target)
    module: object
    with _running(path):
        if is_grammar_name(target):
            compiler()
            module = importlib.import_module(plugin(str(target)).module)
        else:
            module = compiler().run_file(path) if path.suffix == ".py" else None
        claims = list(getattr(module, "properties", list)())
        for claim in claims:
            if not isinstance(claim, Property):
                raise GrammarError(f"properties() gave a {type(claim).__name__}, not a Property")
    return iter(claims)
