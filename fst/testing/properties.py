"""Ready properties. Each takes rules, pynini transducers, or names of the checked grammar's rules.

`over` is the domain: by default, everything that the rule accepts.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..errors import FstError, NoOutputError
from ..runtime.far import OTHER
from ..runtime.grammar import Grammar
from ..runtime.rule import Rule
from .automata import Automaton, composed
from .blame import diverging_stage, is_tie, mismatch
from .decisions import disagreements, inputs_leaving, inputs_outside, tied_inputs, unreturned
from .domains import Domain, DomainLike, Either, as_domain
from .report import Counterexample, Report
from .search import Fails, Proof, Search
from .subjects import RuleLike, as_rule, best, provable

DEFAULT_SAMPLES = 200


class _Test(NamedTuple):
    fails: Fails
    explain: Callable[[str], Counterexample]
    proof: Proof | None = None
    wider_domain: Domain | None = None


class _Subject(NamedTuple):
    rule: Rule
    domain: Domain
    is_restricted: bool
    grammar: Grammar | None

    def automaton(self) -> Automaton:
        """The rule on its domain."""
        whole = provable(self.rule)
        if not self.is_restricted:
            return whole
        domain = self.domain.automaton()
        is_convertible = whole.is_bytes and not domain.is_bytes and OTHER not in domain.alphabet
        return composed(domain.in_bytes() if is_convertible else domain.identity(), whole)


class Property:
    """A claim about a rule."""

    def __init__(
        self, claim: str, rule: RuleLike, over: DomainLike | None, test: Callable[[_Subject], _Test]
    ) -> None:
        self.rule_name = (
            rule if isinstance(rule, str) else getattr(rule, "name", "") or "transducer"
        )
        self.name = f"{self.rule_name}: {claim}"
        self._rule, self._over, self._test = rule, over, test

    def check(
        self, grammar: Grammar | None = None, *, samples: int = DEFAULT_SAMPLES, seed: int = 0
    ) -> Report:
        """Decide it exactly if that is cheap. Otherwise try the shortest inputs, a shortest one
        through each arc (up to 40 for each sample), and `samples` random ones."""
        rule = as_rule(self._rule, grammar)
        domain = as_domain(rule if self._over is None else self._over)
        test = self._test(_Subject(rule, domain, self._over is not None, grammar))

        def fails(text: str) -> bool:
            try:
                return test.fails(text)
            except NoOutputError:  # The search itself failed, as on a negative cycle.
                return True

        search = Search(fails, test.wider_domain or domain, samples, seed)
        method, found = search.run(test.proof)
        if found is None:
            if method == "sampled" and not search.tried:
                raise FstError(f"{self.name}: no input could be drawn, so nothing was checked")
            return Report(self.name, method, search.tried)
        try:
            counterexample = test.explain(found)
        except NoOutputError as error:
            counterexample = Counterexample(found, "an output", str(error), error.stage)
        return Report(self.name, method, search.tried, (counterexample,))

    def verify(
        self, grammar: Grammar | None = None, *, samples: int = DEFAULT_SAMPLES, seed: int = 0
    ) -> None:
        """Like `check`, for use in a test: raises AssertionError with the report."""
        __tracebackhide__ = True
        self.check(grammar, samples=samples, seed=seed).verify()


def functional(rule: RuleLike, over: DomainLike | None = None) -> Property:
    """No input has two outputs tied for best."""

    def test(subject: _Subject) -> _Test:
        def fails(text: str) -> bool:
            found = subject.rule.nbest(text, 2)
            return len(found) == 2 and is_tie(found[0].weight, found[1].weight)

        def explain(text: str) -> Counterexample:
            first, second = subject.rule.nbest(text, 2)
            tie = f"{first.text!r} and {second.text!r}, both of weight {round(first.weight, 4):g}"
            return Counterexample(text, "one best output", tie, diverging_stage(subject.rule, text))

        return _Test(fails, explain, lambda: tied_inputs(subject.automaton()))

    return Property("functional", rule, over, test)


def total(rule: RuleLike, over: DomainLike) -> Property:
    """Every string of the domain has an output."""

    def test(subject: _Subject) -> _Test:
        return _Test(
            lambda text: best(subject.rule, text) is None,
            lambda text: mismatch(subject.rule, text, "an output"),
            lambda: inputs_outside(subject.domain.automaton(), provable(subject.rule)),
        )

    return Property("total", rule, over, test)


def idempotent(rule: RuleLike, over: DomainLike | None = None) -> Property:
    """Applying the rule to its own output changes nothing."""

    def test(subject: _Subject) -> _Test:
        def fails(text: str) -> bool:
            once = best(subject.rule, text)
            return once is not None and best(subject.rule, once) != once

        def explain(text: str) -> Counterexample:
            once = subject.rule.apply(text)
            return mismatch(subject.rule, once, f"{once!r} to stay as it is", once)._replace(
                input=text
            )

        def proof() -> Iterator[str]:
            once, whole = subject.automaton(), provable(subject.rule)
            return unreturned(once, whole, once)

        return _Test(fails, explain, proof)

    return Property("idempotent", rule, over, test)


def round_trip(
    rule: RuleLike, back: RuleLike, over: DomainLike | None = None, *, among: int = 1
) -> Property:
    """`back` turns the rule's output into the input again, as one of its `among` best outputs."""

    def test(subject: _Subject) -> _Test:
        second = as_rule(back, subject.grammar)

        def fails(text: str) -> bool:
            there = best(subject.rule, text)
            return there is not None and all(o.text != text for o in second.nbest(there, among))

        def explain(text: str) -> Counterexample:
            there = subject.rule.apply(text)
            return mismatch(second, there, f"{there!r} to come back as {text!r}", text)._replace(
                input=text
            )

        def proof() -> Iterator[str]:
            there = subject.automaton()
            return unreturned(there, provable(second), there.identity())

        return _Test(fails, explain, proof)

    name = back if isinstance(back, str) else getattr(back, "name", "its way back")
    return Property(f"round trip with {name}", rule, over, test)


def within(
    rule: RuleLike, language: RuleLike, over: DomainLike | None = None, *, name: str = ""
) -> Property:
    """Every output is in the language: a regular expression, or the inputs of a transducer."""

    def test(subject: _Subject) -> _Test:
        allowed = as_domain(language)
        contains = (
            re.compile(language).fullmatch if isinstance(language, str) else allowed.__contains__
        )

        def fails(text: str) -> bool:
            output = best(subject.rule, text)
            return output is not None and not contains(output)

        def proof() -> Iterator[str]:
            return inputs_leaving(subject.automaton(), allowed.automaton())

        described = (
            f"an output that matches {language}"
            if isinstance(language, str)
            else "an output in the language"
        )
        return _Test(fails, lambda text: mismatch(subject.rule, text, name or described), proof)

    return Property(name or "output within a language", rule, over, test)


def equivalent(
    rule: RuleLike, other: RuleLike | Callable[[str], str | None], over: DomainLike | None = None
) -> Property:
    """The rule gives what the other rule gives, or what the function returns (None: no output).

    Without `over`, two rules are compared on the inputs of both.
    """

    def test(subject: _Subject) -> _Test:
        both = None
        if callable(other):
            expect, proof = other, None
        else:
            second = as_rule(other, subject.grammar)
            both = None if subject.is_restricted else Either(subject.domain, as_domain(second))

            def expect(text: str) -> str | None:
                return best(second, text)

            def proof() -> Iterator[str]:
                mine = subject.automaton()
                theirs = subject._replace(rule=second).automaton()
                return disagreements(mine, theirs)

        def explain(text: str) -> Counterexample:
            wanted = expect(text)
            return mismatch(
                subject.rule, text, "no output" if wanted is None else repr(wanted), wanted
            )

        return _Test(lambda text: best(subject.rule, text) != expect(text), explain, proof, both)

    name = (
        other
        if isinstance(other, str)
        else getattr(other, "name", getattr(other, "__name__", "another"))
    )
    return Property(f"equivalent to {name}", rule, over, test)


def holds(
    rule: RuleLike,
    claim: str,
    predicate: Callable[[str, str], object],
    over: DomainLike | None = None,
) -> Property:
    """`predicate(input, output)` is true of every input and its best output, which must exist."""

    def test(subject: _Subject) -> _Test:
        def fails(text: str) -> bool:
            output = best(subject.rule, text)
            return output is None or not predicate(text, output)

        return _Test(fails, lambda text: mismatch(subject.rule, text, claim))

    return Property(claim, rule, over, test)
