"""The output for each part of the input, where a rule reorders. Not part of the public API."""

from typing import TypeAlias

from ._native import Cascade
from .rule import Rule

Part: TypeAlias = tuple[int, int, str, int]
"""A start and an end in the input, what was written for it, and where that starts in the output."""


def best_in_parts(rule: Rule, text: str, mark: str) -> tuple[str, float, list[Part]]:
    """The best output, its weight, and the parts. The rule writes `mark` where a part starts."""
    return rule._found(Cascade.decode_parts, text, ord(mark))
