"""Hypothesis strategies that draw from a rule or a pynini transducer."""

from hypothesis import strategies as st

from ..runtime.rule import Rule
from .domains import as_domain
from .subjects import OpenFst, as_rule


def inputs(rule: Rule | OpenFst) -> st.SearchStrategy[str]:
    """Strings that the rule accepts, reaching any of its arcs. They shrink to a shortest one."""
    return as_domain(as_rule(rule)).strategy


def pairs(rule: Rule | OpenFst) -> st.SearchStrategy[tuple[str, str]]:
    """An input with its best output."""
    subject = as_rule(rule)
    return inputs(subject).map(lambda text: (text, subject.apply(text)))


def outputs(rule: Rule | OpenFst) -> st.SearchStrategy[str]:
    """The best outputs of such inputs. For all outputs, best or not, use `inputs(rule.inverse)`."""
    return pairs(rule).map(lambda pair: pair[1])
