"""Bracketing: which words make a phrase, and which phrases a clause.

Square brackets enclose a clause or a noun phrase, whose pieces are reordered. Round ones enclose
one piece together with its key words, which say where the piece belongs. A phrase depends on the
nearest predicate that can take it. Clauses nest two deep, of which a quotation may be the outer;
a deeper clause is closed, and stands before the next.
"""

from functools import cache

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
    replace,
    rewrite,
    text,
    weighted,
)

from .inventory import KINDS, conditions, keys, keys_with
from .symbols import MARKS, any_of, marks

DEPTH = 2

_NEARER = 0.1  # What a phrase gains for each level further in.
_UNUSUAL = 1.0
_CUT = 4.0  # A clause that ends where nothing says so.
_STRAY = 10.0

_UNIT = text(MARKS["unit"])
# What this stage writes, it must name in order to copy.
_LETTER = UNLISTED | one_of(marks("@head @end class:fact class:copula") + "的，")
_TEXT = (_LETTER | delete(MARKS["implied"])).star


def phrases() -> Stage:
    """Brackets the clauses and phrases, and supplies the key words that Japanese leaves unsaid."""
    return compose(_speakers(), _addressed(), _text().optimize())


def _speakers() -> Stage:
    """A sentence's first topic that can speak is the subject of 言う, and is not quoted."""
    topic, mark = MARKS["key:は"], MARKS["speaker"]
    speakers = any_of("class:", conditions()["speaker"])
    earlier = (START | _role("stop")) + (UNLISTED | speakers | topic).star
    return rewrite(replace(topic, mark), after=earlier + speakers)


def _addressed() -> Stage:
    """Before a comma, a pronoun is a phrase of its own, and no item of a list."""
    return rewrite(_put("key:無標"), after=any_of("class:", "pronoun fact"), before=_key("、"))


# Words


def _key(name: str) -> Pattern:
    return text(MARKS[f"key:{name}"])


def _role(*roles: str) -> Pattern:
    return any_of("key:", keys_with(*roles))


def _put(names: str) -> Pattern:
    return insert(marks(names))


def _word(kinds: str) -> Pattern:
    return delete(any_of("kind:", kinds)) + _TEXT


def _counting() -> Pattern:
    """A quantity that counts another noun, and so needs none of its own."""
    own_noun = delete(MARKS["implied"] + UNLISTED)
    return _UNIT.ques + delete(MARKS["kind:count"]) + (_LETTER | own_noun).star


def _piece(body: Pattern) -> Pattern:
    return _put("( shift:stay") + body + _put(")")


def _bracket(body: Pattern) -> Pattern:
    return _put("[") + body + _put("]")


@cache
def _compound() -> Pattern:
    """Nouns of one bunsetsu, and what stands among them: 安全保障, 考え方, 「本」, A・B."""
    noun = _word("noun count")
    verbal = weighted(_word("verb light") + delete(_key("連用")), _UNUSUAL)
    time = _word("time")
    member = either(noun, weighted(time, 2 * _UNUSUAL), _word("adjective sign"), verbal)
    inside = _word("noun count time adjective sign") | _UNIT | _piece(_role("dot"))
    inside |= replace(_key("の"), "的") | replace(_key("、"), "，")
    quoted = _word("opening") + inside.plus + _word("closing")
    joint = either("", _role("dot") + _UNIT.ques, weighted(_UNIT, 2 * _UNUSUAL))
    last = either(noun, quoted, verbal, weighted(_word("adjective sign"), _UNUSUAL))
    dates = (time + _UNIT.ques).star + time
    aside = weighted(_UNIT.ques + quoted, -0.5)
    return _UNIT.ques + ((member | quoted) + joint).star + (last | dates) + aside.ques


# Noun phrases


@cache
def _modifier() -> Pattern:
    """この, とても高い and 三冊の."""
    adjective = _UNIT.ques + _bracket(_put("@head") + _word("noun").plus).ques + _word("adjective")
    ending = delete(either("", _key("な"), _key("た"), _key("ている"), _key("の")))
    degree = _UNIT.ques + (_word("degree") | weighted(_word("adjective") + delete(_key("く")), 0.5))
    return either(
        _put("@head") + _UNIT.ques + _word("adnominal") + _put("@head"),
        _piece(adjective + ending + _put("key:形容")),
        _piece(degree.plus + adjective + ending + _put("key:連体")),
        weighted(_piece(_counting() + _key("の")), -_UNUSUAL),
    )


@cache
def _nouns_before() -> Pattern:
    """私の母の, 本とペンと: each noun depends on the next, so the chain moves as one."""
    joining = either(
        _role("focus").star + _role("joining"),
        _role("focus").star + _role("case", "argument") + _key("の"),
        replace(_key("な"), _key("の")),
    )
    listing = weighted(replace(_key("、"), _key("、(並列)")), 0.5)
    key = (joining + delete(_key("、")).ques) | listing
    link = _bracket(weighted(_modifier(), -_NEARER).star + _put("@head") + _compound() + key)
    return _piece(_bracket(_piece(link)).star + link)


def _case(topics: Pattern) -> Pattern:
    """What follows a noun: a key word that gives it a place, and perhaps a floating quantity."""
    focus = _role("focus").star
    quoted = replace(_key("と(引用)"), _key("と"))
    floating = _put("@head") + _counting() + _role("focus").star
    return focus + either(
        _role("case") + focus + topics.ques,
        (_role("argument") | quoted | replace(_key("く"), _key("に")))
        + focus
        + topics.ques
        + delete(_key("、")).ques,
        _role("floating") + floating,
        topics + delete(_key("、")).ques,
        _role("copula"),
        _key("無標"),
        weighted(replace(_key("と(並列)"), _key("と")), 1.5 * _UNUSUAL),
        weighted(replace(_key("の"), _key("が")), 2 * _UNUSUAL),
        weighted(_put("key:無標"), _UNUSUAL),
    )


def _phrase(depth: int, topics: Pattern) -> Pattern:
    """A noun phrase or an adverb with its key words, holding clauses up to `depth` deep."""
    modifier = _modifier() | _nouns_before()
    head = _put("@head") + _compound() + _case(topics)
    if depth:
        clause = _put("( shift:stay") + _embedded(depth - 1)
        linking = weighted(delete(_role("attributive") + _key("、").ques), -_NEARER).ques
        modifier |= clause + linking + _put("key:連体 )")
        fact = delete(_key("な").ques + _role("nominaliser")) + _put(") @head class:fact")
        head |= clause + fact + _case(topics)
        head |= clause + _put(") @head") + _complement() + topics.ques + delete(_key("、")).ques
    dates = _UNIT.ques + (_word("time") + _UNIT.ques).star + _word("time")
    adverb = _UNIT.ques + _word("adverb degree") + delete(_key("く") | _key("と")).ques
    manner = _UNIT.ques + _bracket(_put("@head") + _word("noun").plus).ques + _word("adjective")
    return _piece(
        either(
            _bracket(modifier.star + head),
            _bracket(_put("@head") + dates + _put("key:無標")),
            _bracket(_put("@head") + adverb + _put("key:無標") + delete(topics).ques),
            weighted(_bracket(_put("@head") + adverb + _case(topics)), _UNUSUAL),
            manner + _role("adverbial") + delete(topics).ques,
        )
    )


def _complement() -> Pattern:
    """The key word of a clause that is an object: 行くかどうか, 行くか(を), 行くと."""
    question = weighted(replace(_key("か"), _key("と(引用)")), _UNUSUAL)
    others = _role("complement", "quote") - _key("か")
    return (others | question) + delete(_role("argument")).ques


# Clauses


@cache
def _predicate() -> Pattern:
    """A verb, an adjective or the copula, without its endings."""
    nouns = _bracket(_put("@head") + _word("noun adjective adverb").plus)
    verbs = (_word("verb") + delete(_key("連用"))).star + _word("verb light")
    word = either(
        verbs,
        nouns + _word("light"),
        nouns.ques + _word("adjective"),
        replace(MARKS["kind:copula"], MARKS["class:copula"]),
    )
    return _put("( shift:stay @predicate") + _UNIT.ques + word


def _auxiliaries(*silent: str) -> Pattern:
    """After a predicate, the copula and the の of のだ add nothing."""
    copula = marks("key:だ kind:copula")
    explanatory = _key("な").ques + _key("の(名詞)") + either(weighted(copula, -_CUT), "")
    unsaid = either(copula, explanatory, *(weighted(_key(name), -0.01) for name in silent))
    return (_role("auxiliary") | delete(unsaid)).star


@cache
def _embedded(depth: int) -> Pattern:
    """A clause inside a phrase. It has no topic and no comma, and its past tense needs no 了."""
    phrase = _phrase(depth, _role("topic") - _key("は"))
    chained = _predicate() + _auxiliaries() + _role("chain") + _put(") ] [")
    last = _predicate() + _auxiliaries("た") + _put(")")
    gain = -_NEARER * (DEPTH - depth)
    return weighted(_bracket((weighted(phrase, gain) | chained).star + last), 0.5).optimize()


def _clauses(phrase: Pattern) -> Pattern:
    """Clauses one after the other. A phrase before a comma stays in front of its clause."""
    cut = _put("] [")
    comma, finals = _key("、"), _role("final").star
    stop = _role("stop") + _put("shift:beside @end sentence")
    ending = either(
        _role("chain") + delete(_role("topic")).ques + finals + (comma | stop).ques,
        _role("link") + delete(_role("topic")).ques + finals + (delete(comma) | stop).ques,
        finals + (comma | stop),
        weighted(finals, _CUT),
    )
    predicate = _predicate() + _auxiliaries() + _put("key:終止") + ending + _put(")")
    verbless = weighted(
        _auxiliaries() + _role("final", "link", "auxiliary") + finals + (comma | stop).ques,
        _UNUSUAL,
    )
    alone = _put("@end") + _piece(comma | stop | verbless)
    sign = _put("@end") + _UNIT.ques + _word("opening closing sign")
    conjunction = _piece(_UNIT.ques + _word("conjunction") + _put("key:無標"))
    return either(
        phrase, conjunction, either(predicate, alone, weighted(sign, _UNUSUAL)) + cut
    ).star


def _last_predicate() -> Pattern:
    """The end of a text or a quotation needs no stop."""
    return _predicate() + _auxiliaries() + _put("key:終止") + _role("final").star + _put(")")


def _text() -> Pattern:
    topic, speaker = _role("topic"), replace(MARKS["speaker"], _key("は"))
    inside = _phrase(DEPTH - 1, topic | weighted(speaker, 2 * _UNUSUAL))
    opening = weighted(_UNIT.ques + _word("opening"), -_CUT)
    said = _bracket(_clauses(weighted(inside, -_NEARER / 2)) + _last_predicate().ques)
    reported = _bracket(_clauses(weighted(inside, -_NEARER / 2)) + _last_predicate())
    content = (opening + said + _UNIT.ques + _word("closing")) | reported
    quotation = _piece(content + _role("quote") + delete(topic | _key("、")).star)
    stray = either(
        _UNIT, _bracket(_put("@head") + _word(" ".join(KINDS))), speaker, any_of("key:", keys())
    )
    item = either(
        _phrase(DEPTH, topic | speaker),
        quotation,
        weighted(_put("] [ @head") + _piece(stray) + _put("] ["), _STRAY),
    )
    return _bracket(_clauses(item) + _last_predicate().ques)
