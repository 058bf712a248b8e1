"""Lemmas that the analyser confuses, told apart by what stands beside them."""

from fst.build import (
    START,
    UNLISTED,
    Pattern,
    Stage,
    compose,
    insert,
    one_of,
    replace,
    rewrite,
    text,
)

from ..japanese.lemmatised import signs
from .symbols import MARKS, all_of

CASES = ("NOM", "ACC", "DAT")
"""The particles that a set phrase may have after its first noun."""

_UNIT = text(MARKS["unit"]).ques


def _tag(names: str) -> Pattern:
    return signs().any(names)


def _verb(lemma: str, tag: str = "") -> str:
    return MARKS["kind:verb"] + lemma + MARKS["cat:verb"] + (tag and signs()[tag])


def _adverb(lemma: str) -> str:
    return MARKS["kind:adverb"] + lemma + MARKS["cat:other"]


def going() -> Stage:
    """行った is a form of 行く after a goal, and of 行う elsewhere."""
    goal = _tag("DAT DIR PURP LIM") + _tag("TOP ADD").ques + _UNIT + MARKS["kind:verb"]
    endings = _tag("PST GER COND.PST CONC ALT AFTER PROG COMPL")
    return rewrite("行" + replace("う", "く"), after=goal, before=MARKS["cat:verb"] + endings)


def a_certain() -> Stage:
    """ある is the verb after its subject (価値がある本), and 或る where it has none (ある日)."""
    exists, certain = _verb("ある", "NPST"), _adverb("或る")
    alone = START | one_of("、。「") + MARKS["cat:sign"] | MARKS["cat:name"] + signs()["GEN"]
    return compose(
        rewrite(replace(exists, certain), after=alone + _UNIT, before=MARKS["unit"]),
        rewrite(replace(_adverb("ある"), exists), after=_tag("NOM ADD DAT") + _UNIT),
        rewrite(replace(_adverb("ある"), certain)),
    )


def more() -> Stage:
    """より is もっと where no noun comes before it."""
    yori = one_of([_verb("よる", "INF"), signs()["CMPR"], _adverb("より")])
    phrase_end = START | _tag("NOM ACC TOP INS GEN COND") | "、" + MARKS["cat:sign"]
    return rewrite(replace(yori, _adverb("もっと")), after=phrase_end + _UNIT)


def holding() -> Stage:
    """としている is no として: it reports a clause, or says what a noun is taken for."""
    going_on = _tag("GER") + _tag("PROG")
    clause = _tag("NPST PST COP") + _tag("QUOT") + _UNIT
    return compose(
        rewrite(
            replace(_verb("する"), _verb("称する")), after=clause, before=going_on | _tag("PST")
        ),
        rewrite(
            replace(_tag("QUOT COM"), signs()["COM"])
            + _UNIT
            + replace(_verb("する"), _verb("位置づける")),
            before=going_on,
        ),
    )


def rising() -> Stage:
    """起きる is to get up after a time of day, and else to happen."""
    hour = one_of(["時", "時半", "半", "分", "朝", "早く", "ごろ", "頃"]) + all_of("cat:")
    early = "早い" + MARKS["cat:adjective"] + _tag("ADV")
    after = (hour + _tag("APPROX").ques + _tag("DAT").ques | early) + _UNIT
    return rewrite(replace(_verb("起きる"), _verb("起床する")), after=after)


def modified_nouns() -> Stage:
    """A noun with a modifier starts no set phrase: 青い ネクタイをする, 今年の 初めに."""
    adnominal = one_of("なの") + MARKS["cat:other"]
    modifier = (_tag("GEN ATTR NPST PST") | adnominal) + MARKS["unit"]
    noun = (UNLISTED | one_of("なの")).plus + MARKS["cat:noun"]
    return rewrite(insert(MARKS["apart"]), after=modifier + noun, before=signs().any(CASES))


def homographs() -> Stage:
    return compose(going(), a_certain(), more(), holding(), rising(), modified_nouns())
