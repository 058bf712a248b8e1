"""Tagged text as users write it, `翻译/vn 文献/n`, at the two ends of the public rules."""

import string
from functools import reduce
from operator import add

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    delete,
    either,
    insert,
    mapping,
    one_of,
    text,
    weighted,
)

from .classes import CLASSES, LABELS, labels, subclasses
from .marks import MARKS, OPEN, RESULTS, knowing_marks
from .script import forms_of

_LETTERS = string.ascii_letters + string.digits
_TAG = text("/") + one_of(_LETTERS).plus
# A word's own class beats that of its length, which beats that of its tag, whatever else is gained.
_OWN_CLASS, _SHORT_CLASS = -32.0, -16.0


def _tags(*names: str) -> Pattern:
    """These tags, with or without the number of a subclass."""
    return text("/") + one_of(names) + one_of(string.digits).ques


def _class_of_tag() -> dict[str, Pattern]:
    """One class stands for all that the patterns and constraints treat alike."""
    exact = {
        "verb-vn": _tags("vn"),
        "verb-av": _tags("av"),
        "adjective-an": _tags("an"),
        "adjective-ad": _tags("ad"),
        "verb-ditransitive": text("/v1"),
        "verb-taking-verb": text("/v2"),
        "verb": _tags("v") - one_of(["/v1", "/v2"]),
        "noun": _tags("n", "nr", "ns", "nt", "nz"),
        "adjective": _tags("a"),
        "numeral": _tags("m"),
        "classifier": _tags("q"),
        "pronoun": _tags("r"),
        "place": text("/s") | "/s2",
        "localiser": _tags("h", "f", "s") - one_of(["/s", "/s2"]),
        "idiom-verb": _tags("i"),
    }
    return exact | {"adverb": _TAG - either(*exact.values())}


def _class_of_word() -> dict[str, tuple[list[str], Pattern]]:
    def named(*names: str) -> list[str]:
        return [word for c in CLASSES if c.name in names for word in c.words]

    def verbs(subclass: str) -> list[str]:
        return [word for word, found in subclasses().items() if subclass in found]

    verb = _tags("v", "p")
    return {
        "verb-pivot": (verbs("v1-pivot"), verb),
        "verb-ditransitive": (verbs("v1"), verb),
        "verb-gei": (verbs("v1-gei") + named("gei"), verb),
        "verb-taking-verb": (verbs("v2"), verb),
        "digit": (named("one", "digit"), _tags("m")),
        "date": (named("year", "date"), _tags("q")),
        "le": (named("le", "aspect"), _tags("u")),
        "comma": (named("comma", "stop"), _TAG),
    }


def read_tags() -> Stage:
    """Put each word's class between its text and its tag."""
    special = _class_of_word()
    mentioned = {
        form for words, _ in special.values() for c in "".join(words) for form in forms_of(c)
    }
    character = UNLISTED | one_of({*_LETTERS, "/", *mentioned})
    short = {
        "noun-short": _tags("n"),
        "adjective-short": _tags("a"),
        "classifier-short": _tags("q"),
    }

    def classed(tags: dict[str, Pattern]) -> Pattern:
        return either(*(insert(LABELS[name]) + tag for name, tag in tags.items()))

    word = either(
        character.plus + classed(_class_of_tag()),
        weighted("", _SHORT_CLASS) + character + classed(short),
        *(
            weighted("", _OWN_CLASS) + either(*map(in_any_script, words)) + classed({name: tag})
            for name, (words, tag) in special.items()
        ),
    )
    return knowing_marks((word + (text(" ") + word).star).ques)


def in_any_script(word: str) -> Pattern:
    return reduce(add, (one_of(forms_of(character)) for character in word), text(""))


def write_compounds() -> Stage:
    """A compound's words run together, under its tag."""
    letters = (UNLISTED | one_of(_LETTERS + "/")).plus
    label = delete(labels(bool))
    result = mapping((MARKS[tag], f"/{tag}") for tag in RESULTS)
    compound = delete(OPEN) + (label + delete(_TAG + " ") + letters).star + label + result
    word = letters + (label + _TAG | compound + delete(_TAG))
    return knowing_marks((word + (text(" ") + word).star).ques)
