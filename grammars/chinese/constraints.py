"""Fan's six constraints, which say when a dual word (vn, av) is a predicate.

Each puts a mark before the word's label. They hold within a clause. Where the tagger has read a
dual word as a noun, that is evidence too, and only a constraint's clearest case overrules it.
"""

from fst.build import END, START, UNLISTED, Pattern, Stage, compose, insert, rewrite, text

from .classes import LABELS, WordClass, labels
from .marks import BLOCK, BREAK, JOIN, MARKS


def _is_dual(c: WordClass) -> bool:
    return c.tag in ("vn", "av")


def _is_adjective(c: WordClass) -> bool:
    return c.tag[0] == "a" or c.name == "idiom-adjective"


def _is_plain(c: WordClass) -> bool:
    """Neither a possible predicate nor the end of a clause."""
    is_verb = c.use in ("v", "be", "aux") and c.tag != "p"
    return not (_is_dual(c) or is_verb or c.name in ("comma", "stop"))


TEXT = (UNLISTED | LABELS["space"]).star
DUAL = labels(_is_dual)
VERBAL_DUAL = labels(lambda c: _is_dual(c) and c.use == "v")
NOMINAL_DUAL = DUAL - VERBAL_DUAL
NOUN = labels(lambda c: c.tag[0] == "n")
PERSON = labels(lambda c: c.tag[0] in "nr")
ASPECT = LABELS.any("le aspect")
DITRANSITIVE = labels(lambda c: c.tag == "v1")
NO_VERB = (labels(_is_plain) | UNLISTED).star
STOP = LABELS.any("stop")
CLAUSE_START, CLAUSE_END = (edge | LABELS.any("comma stop") for edge in (START, END))
ADJECTIVE_LAST = NO_VERB + labels(lambda c: _is_plain(c) and _is_adjective(c)) + TEXT
NO_ADJECTIVE_LAST = (
    NO_VERB + labels(lambda c: _is_plain(c) and not _is_adjective(c) and c.use != "space")
).ques + TEXT


def _mark(name: str, after: Pattern, before: Pattern) -> Stage:
    # Naming every label and mark leaves only text unmentioned. An earlier mark thus stays alone.
    anything = (labels(bool) | JOIN | BLOCK).star
    return rewrite(insert(MARKS[name]), after=anything + after, before=before)


def _predicate_after(verb: Pattern, name: str) -> Stage:
    return compose(
        _mark(name, verb + NO_VERB, VERBAL_DUAL),
        _mark(name, verb + PERSON.plus, NOMINAL_DUAL + NO_VERB + CLAUSE_END),
    )


def _object_after(verb: Pattern, name: str) -> Stage:
    receiver = TEXT + (ASPECT + TEXT).ques + PERSON + TEXT
    return _mark(name, verb + receiver, DUAL + TEXT + NOUN)


def constraint_1() -> Stage:
    """I. A dual word in the subject of a ditransitive verb composes: 翻译程序 叫 我们…"""
    return _mark(
        "I:join", text(""), DUAL + (TEXT + NOUN).plus + TEXT + DITRANSITIVE + TEXT + PERSON
    )


def constraint_2() -> Stage:
    """II. After 教, 叫, 通知 or 问 it is a predicate: 叫 我们 翻译 文献; but 送 我 翻译文献."""
    return compose(
        _predicate_after(LABELS.any("verb-pivot"), "II:block"),
        _object_after(LABELS.any("verb-ditransitive"), "II:join"),
    )


def constraint_3() -> Stage:
    """III. After a verb with 给 it composes: 送给 他 学习用品."""
    return _object_after(LABELS.any("verb-gei gei"), "III:join")


def constraint_4() -> Stage:
    """IV. A clause's only verb is its predicate, unless an adjective ends it: 他 正在 翻译 文献."""
    sentence = (START | STOP) + NO_VERB + labels(lambda c: _is_plain(c) and c.use != "de")
    copula, end = LABELS.any("shi") + TEXT, NO_VERB + CLAUSE_END
    topic = labels(lambda c: c.tag[0] in "na" and c.use.endswith("+")) + NOUN
    return compose(
        _mark("IV:block", CLAUSE_START + NO_VERB, VERBAL_DUAL + NO_ADJECTIVE_LAST + CLAUSE_END),
        _mark("IV:block", sentence, NOMINAL_DUAL + NO_ADJECTIVE_LAST + STOP),
        # Where 是 is the predicate, the dual word need not be: 那 是 翻译文献.
        _mark("IV:join", copula, DUAL + TEXT + NOUN + TEXT + CLAUSE_END),
        _mark("IV:join", copula + topic, DUAL + LABELS["de"] + end),
    )


def constraint_5() -> Stage:
    """V. So is the second of two in a row: 生活 经历 了 两个 时代; but 生活经历 艰辛 曲折."""
    start = CLAUSE_START + NO_VERB
    return compose(
        _mark("V:block", start + DUAL + TEXT, VERBAL_DUAL + NO_ADJECTIVE_LAST + CLAUSE_END),
        _mark("V:block", start + DUAL, NOMINAL_DUAL + ASPECT),
        _mark("V:join", start, DUAL + TEXT + DUAL + ADJECTIVE_LAST + CLAUSE_END),
        _mark("V:join", MARKS.any("V:join") + DUAL + TEXT, DUAL),
    )


def constraint_6() -> Stage:
    """VI. A verb that takes a verb makes the next dual word one: 用 机器 翻译 技术文献."""
    return _predicate_after(LABELS.any("verb-taking-verb"), "VI:block")


CONSTRAINTS = (constraint_1, constraint_2, constraint_3, constraint_4, constraint_5, constraint_6)


def tagger_verbs() -> Stage:
    """Where no constraint speaks, a dual word that the tagger read as a verb stays one."""
    return _mark("verb", START | labels(bool), VERBAL_DUAL)


def tagger_breaks() -> Stage:
    """A nominal compound ends at a word whose class does not lead on: 昨天 | 老师."""
    ending = ("n", "k", "np", "x", "a", "p")
    final = labels(lambda c: c.use in ending and c.only != "guessed")
    numeral, part = labels(lambda c: c.use == "m"), LABELS["part"]
    nominal = labels(lambda c: c.tag[0] in "na" or c.tag == "vn")
    gap = text(LABELS["space"]).ques + JOIN.ques
    # IV and V join a word to the one before it as well; I to III only to the one after.
    own_gap = gap - (text(LABELS["space"]).ques + MARKS.any("IV:join V:join"))
    unmarked = START | labels(bool) | BREAK
    return compose(
        rewrite(
            insert(BREAK), unmarked + final, own_gap + (nominal | labels(lambda c: c.tag[0] == "m"))
        ),
        rewrite(insert(BREAK), numeral, gap + (nominal - part)),
    )
