"""Lemmas that the analyser confuses, told apart by what stands beside them."""

from functools import reduce
from operator import add

from fst.build import (
    START,
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    one_of,
    read_table,
    replace,
    rewrite,
    text,
    weighted,
)
from fst.build.arrays import Arrays

from ..japanese.lemmatised import signs
from .inventory import UNLIKE_NOUNS
from .numerals import counters
from .sources import TABLES
from .symbols import MARKS, all_of

CASES = ("NOM", "ACC", "DAT")
"""The particles that a set phrase may have after its first noun."""

_UNIT = text(MARKS["unit"]).ques
_TOKEN_GAIN = -0.01  # So that the longest rereading wins.


def _tag(names: str) -> Pattern:
    return signs().any(names)


def _verb(lemma: str, tag: str = "") -> str:
    return MARKS["kind:verb"] + lemma + MARKS["cat:verb"] + (tag and signs()[tag])


def _adverb(lemma: str) -> str:
    return MARKS["kind:adverb"] + lemma + MARKS["cat:other"]


def _token(name: str) -> str:
    """`|`, a tag, `lemma:category`, or only a lemma's end (`:noun`) or start (`verb:`)."""
    lemma, colon, category = name.partition(":")
    if not colon:
        return MARKS["unit"] if name == "|" else signs()[name]
    if not category:
        return MARKS[f"kind:{lemma}"]
    front = MARKS[f"kind:{UNLIKE_NOUNS[category]}"] if lemma and category in UNLIKE_NOUNS else ""
    return front + lemma + MARKS[f"cat:{category}"]


def _tokens(names: list[str]) -> Pattern:
    """Tokens in a row, where `/` parts the alternatives of one."""
    return reduce(add, (one_of([*map(_token, name.split("/"))]) for name in names), text(""))


def _rereadings() -> Pattern:
    """What the analyser reads wrongly or too literally: the 十分 of 三十分 is no adjective."""
    rows = read_table(TABLES / "rereadings.tsv", ["analysed", "read"], ["after", "before"])
    return either(
        *(
            _tokens(row.items("after"))
            + weighted(delete(_tokens(old := row.items("analysed"))), _TOKEN_GAIN * len(old))
            + insert(_tokens(row.items("read")))
            + _tokens(row.items("before"))
            for row in rows
        )
    )


def _able() -> Pattern:
    """られる is the potential of a vowel verb when it is denied or asked: 覚えられない."""
    vowel = one_of("いきじちびみりえけげせてでねべめれ見来寝着出") + "る" + MARKS["cat:verb"]
    return (
        vowel + replace(_tag("PASS"), _tag("POT")) + (_tag("NEG") | _tag("NPST") + _tag("Q SIMIL"))
    )


def _many() -> Pattern:
    """何 asks nothing if its counter has も: 何回も is 幾多の回."""
    counter = MARKS["cat:number"] + counters() + MARKS["cat:suffix"]
    return replace("何", "幾多") + counter + delete(_tag("ADD"))


def misreadings() -> Stage:
    """Each change is a gain and not a duty, since `rewrite` would give eight times the states."""
    changes = weighted(either(_rereadings(), _able(), _many()), _TOKEN_GAIN).optimize()
    mentioned = one_of(map(chr, Arrays.of(changes).labels()))
    return compose((changes | mentioned | UNLISTED).star.optimize())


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
    rules = (misreadings, going, a_certain, more, holding, rising, modified_nouns)
    return compose(*(rule() for rule in rules))
