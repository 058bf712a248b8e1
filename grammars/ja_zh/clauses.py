"""Bracketing: which phrases make a clause.

Square brackets enclose a clause or a noun phrase, whose pieces are reordered. Round ones enclose
one piece together with its key words, which say where the piece belongs. A clause inside a phrase
starts at the strongest boundary that it can reach, so most phrases depend on the next predicate.
"""

from functools import cache

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    one_of,
    replace,
    text,
    weighted,
)

from .inventory import ENDS
from .symbols import MARKS, end, key, marks, put

DEPTH = 2
"""How deep clauses nest inside a main clause or a quotation."""

# What it costs to start a clause, and a quotation, after each end. Any other costs _STRONG.
_WEAK = {
    "near": (1.0, 1.0),
    "link": (0.7, 1.5),
    "chain": (0.5, 0.5),
    "modifier": (0.3, 1.5),
    "embedded": (0.2, 1.5),
    "quoted": (0.2, 1.5),
    "speaker": (0.0, 0.0),
    "aside": (0.0, 0.05),
    "far": (0.0, 0.08),
}
_STRONG = (0.0, 0.1)
_QUOTED = -0.2  # What a quotation gains for each topic and clause that it holds.
_HEADLESS = 4.0

# What this stage writes, it must name in order to copy.
_WRITTEN = one_of(marks("[ ] ) @head @end key:連体 key:無標") + "，")
_TEXT = (UNLISTED | _WRITTEN).star
_CUT = put("cut")


def clauses() -> Stage:
    """Brackets the clauses, and the phrases in each."""
    return compose(_bracketing().optimize(), _boundaries())


def _boundaries() -> Pattern:
    """Weighs the start of each clause by the end of the phrase before it."""

    def starts(costs: tuple[float, float]) -> Pattern:
        clause, quotation = MARKS["clause"], replace(MARKS["quotation"], MARKS["clause"])
        return either(UNLISTED, weighted(clause, costs[0]), weighted(quotation, costs[1])).star

    after_ends = (delete(end(name)) + starts(_WEAK.get(name, _STRONG)) for name in ENDS)
    return (starts(_STRONG) + either(*after_ends).star).optimize()


def _words(start: str) -> Pattern:
    return delete(MARKS[f"start:{start}"]) + _TEXT


def _predicate(ends: str) -> Pattern:
    return text(MARKS["@predicate"]) + _TEXT + end(ends) + put(")")


def _phrase(inner: Pattern, ends: Pattern, pauses: bool = False) -> Pattern:
    """A noun phrase, in which each link starts a new bracket, or an adverb."""

    def ending(closing: str) -> Pattern:
        # An aside is bracketed by itself, to stay in front.
        aside = end("aside pause") + put(f"{closing} @end") + insert("，") + _CUT
        return either(ends + put(closing), *[aside] * pauses)

    modifier = _words("noun") + (end("link") + _CUT | end("modifier")) | inner
    headless = weighted(modifier + put("@head key:無標 /phrase"), _HEADLESS)
    head = _words("noun") + ending("/phrase")
    nouns = put("phrase") + modifier.star + (head | headless)
    return nouns | MARKS["start:adverbial"] + _TEXT + ending(")")


def _inside(opening: str, body: Pattern) -> Pattern:
    return put(opening) + body + put("]") + key("連体").ques + put(")")


@cache
def _embedded(depth: int) -> Pattern:
    """A clause inside a phrase. It has no topic and no comma."""
    if not depth:
        return either()
    earlier = _phrase(_embedded(depth - 1), end("near")) | _predicate("chain") + _CUT
    last = _predicate("embedded") | weighted(_predicate("quoted"), 0.5)
    return _inside("clause", earlier.star + last).optimize()


def _sequence(inner: Pattern, free: Pattern, predicate: Pattern) -> Pattern:
    """Clauses one after the other."""
    return (_phrase(inner, end("near far") | free, pauses=True) | predicate + _CUT).star


def _sentences(inner: Pattern, signs: Pattern) -> Pattern:
    free = end("topic topic-comma speaker")
    closed = put("signs") + signs + end("sign stop") + put(")")
    return _sequence(inner, free, _predicate("chain clause report stop") | closed)


def _bracketing() -> Pattern:
    embedded = _embedded(DEPTH)
    held = _predicate("chain") | weighted(_predicate("clause"), _QUOTED)
    reported = _sequence(embedded, weighted(end("topic topic-comma"), _QUOTED), held)
    indirect = _inside("quotation", reported + _predicate("quoted"))
    said = put("[") + _sentences(embedded, _words("sign")) + put("]")
    direct = put("@head") + _words("opening") + end("sign") + said + _words("closing") + end("sign")
    signs = _words("sign") | weighted(_words("opening") | _words("closing"), 1.0)
    return put("[") + _sentences(either(embedded, indirect, direct), signs) + put("]")
