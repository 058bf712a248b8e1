"""From lemmas and tags to written Mongolian."""

import string

from fst.build import (
    END,
    START,
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    one_of,
    rewrite,
    text,
    weighted,
)

from ..mongolian.running_text import MARKS
from .inventory import CYRILLIC, WORDS, bunsetsu_break

_TAG_LETTERS = string.ascii_uppercase + string.digits + "."
_LEFT_UNINFLECTED = 100.0
# Text that Mongolian spelling cannot read takes the endings that this letter would: 漢字-ийн.
_STAND_IN = "X"


def plain_text() -> Stage:
    """The marks of bunsetsu and unknown words go, and so do spaces that nothing needs."""
    return compose(
        rewrite(delete(one_of([bunsetsu_break(), WORDS["unknown"]]))),
        rewrite(delete(" "), after=START | one_of(" “(-'/@")),
        rewrite(delete(" "), after=one_of(string.digits) + ":", before=one_of(string.digits)),
        rewrite(delete(" "), before=END | one_of("+,")),
    )


def marked_words() -> Pattern:
    """Each word is marked for the Mongolian grammar; tags that it refuses are left out."""
    cyrillic, latin, digit = one_of(CYRILLIC), one_of(string.ascii_letters), one_of(string.digits)
    tag = (
        text("+")
        + one_of(string.ascii_uppercase).plus
        + (text(".") + one_of(_TAG_LETTERS[:-1]).plus).ques
    )
    tags = tag.star + weighted(delete(tag), _LEFT_UNINFLECTED).star
    other = UNLISTED | latin | digit | one_of("-.")

    def marked(lemma: Pattern) -> Pattern:
        return insert(MARKS["word"]) + lemma + tags + insert(MARKS["end"])

    word = either(
        marked(cyrillic.plus + (text("-") + cyrillic.plus).star),
        marked((latin.plus | digit.plus) + tag),
        weighted(insert(WORDS["hold"]) + marked(insert(_STAND_IN) + tag), 30),
    )
    # A word ends only where no letter follows, and is as long as it can be.
    gap = UNLISTED | one_of("-.")
    return (
        weighted(other, 0.01).star
        + (weighted(word, 1) + gap | weighted(cyrillic, 200) | weighted("+", 300)).ques
    ).star + weighted(word, 1).ques


def stand_ins() -> Stage:
    return compose(rewrite(delete(WORDS["hold"] + _STAND_IN)), rewrite(delete(WORDS["hold"])))
