"""Linearisation: the choices that depend on Chinese neighbours, and the removal of all marks."""

from fst.build import (
    END,
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    one_of,
    replace,
    rewrite,
    text,
)

from .inventory import CLASSIFIERS, PLACES, conditions
from .symbols import MARKS, all_of, any_of

# These stay to the end, to say which unit a piece of the output comes from.
UNIT_MARKS = one_of([MARKS["unit"], MARKS["unknown"]])

_PLACE = any_of("@", PLACES)
_CLASS = all_of("class:")
_EDGE = _PLACE | MARKS["sentence"]


def _unsaid() -> Pattern:
    """The text of a piece is dropped."""
    return (delete(UNLISTED) | UNIT_MARKS | _CLASS).star


def scaffolding() -> Stage:
    """Brackets, conditions and the names of patterns have done their work."""
    spent = either(*map(all_of, ("[", "]", "(", ")", "shift:", "if:", "pattern:")))
    return rewrite(delete(spent))


def classifiers() -> Stage:
    """Of several classifiers the last is said, unless it is a noun's with nothing to count it."""
    own = text(MARKS["@classifier"])
    any_classifier = any_of("@", CLASSIFIERS)
    other_place = _EDGE - any_classifier
    said = (UNLISTED | UNIT_MARKS | _CLASS).star
    overruled = any_classifier + _unsaid()
    counting = any_classifier - own
    run = either(
        (own + _unsaid()).plus,
        overruled.star + counting + said,
        (own + _unsaid()).star + counting + _unsaid() + overruled.star + own + said,
    )
    return compose((said + (run.ques + other_place + said).star + run.ques).optimize())


def fillers() -> Stage:
    """很 only fills the place before an adjective that has no degree and is not compared."""
    graded = any_of("@", "degree comparison equal")
    inside = UNLISTED | UNIT_MARKS | _CLASS | (_PLACE - any_of("@", "predicate"))
    return _dropping("filler", after=graded + inside.star)


def progressive() -> Stage:
    """在 before a verb is not said before 在 with a place, nor in a passive."""
    before = text(MARKS["@preposition"] + "在") | MARKS["@passive"]
    return rewrite(delete("在"), after=MARKS["@progressive"], before=before)


def only() -> Stage:
    """しか…ない is 只, without 不."""
    return _dropping("negation", after=text(MARKS["@cancel"]) + (UNLISTED | _CLASS).star)


def consumed() -> Stage:
    """A pattern may say a word in its own way: ちょっと待つ is 等一下."""
    word = MARKS["@dropped"] + any_of("@", "head").ques + _unsaid()
    return rewrite(word, before=_EDGE - MARKS["@head"])


def honorifics() -> Stage:
    """さん is 先生 after a name, and nothing after another noun."""
    named = any_of("class:", conditions()["personal-name"])
    # UNLISTED must not stand for a name's class, so the context mentions every class.
    before = MARKS["class:honorific"] + _CLASS.star
    return rewrite(delete(UNLISTED.plus), after=_CLASS - named, before=before)


def questions() -> Stage:
    """A question with a question word takes no 吗."""
    inside = UNLISTED | UNIT_MARKS | _CLASS | _PLACE | "吗"
    after = MARKS["class:wh"] + inside.star + MARKS["@final"]
    return rewrite(delete("吗"), after=after, before=_EDGE | END)


def not_having() -> Stage:
    """The negative of 有 is 没有, in comparisons too."""
    return rewrite(replace("不", "没"), before=MARKS["@equal"])


def labels() -> Stage:
    return rewrite(delete(_EDGE | _CLASS))


def commas() -> Stage:
    """A clause's comma gives way to the next sign."""
    return rewrite(delete(one_of("，、")), before=UNIT_MARKS.star + one_of("，。？！"))


def linearise() -> Stage:
    """Chooses classifiers, 很 and 吗 by their Chinese neighbours, and removes the marks."""
    rules = (classifiers, fillers, progressive, only, consumed, honorifics, questions, not_having)
    return compose(*(rule() for rule in (scaffolding, *rules, labels, commas)))


def plain_text() -> Stage:
    """Removes the marks of units."""
    return rewrite(delete(UNIT_MARKS))


def _dropping(place: str, after: Pattern) -> Stage:
    return rewrite(delete(UNLISTED.plus), after=after + MARKS[f"@{place}"], before=_EDGE | _CLASS)
