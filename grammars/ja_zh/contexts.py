"""Rewrite rules whose contexts can say "anything but"."""

from functools import cache

from fst.build import START, UNLISTED, Pattern, Stage, either, rewrite
from fst.build.patterns import PatternLike

from .symbols import MARKS, all_of


@cache
def _marks() -> Pattern:
    prefixes = ("kind:", "class:", "key:", "start:", "end:")
    return either(*map(all_of, prefixes), MARKS["unit"], MARKS["@predicate"]).optimize()


def but(*excluded: PatternLike) -> Pattern:
    """Any one symbol except these marks. It belongs in a context of `rule`."""
    return UNLISTED | (_marks() - either(*excluded))


def rule(change: PatternLike, after: PatternLike = "", before: PatternLike = "") -> Stage:
    # Nothing precedes START. That alternative only names the marks, to keep them out of UNLISTED.
    return rewrite(change, after=either(after, _marks() + START), before=before)
