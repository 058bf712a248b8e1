"""Phrases: which words stand together, and how each phrase ends.

Every choice here is local. A phrase is its start, its words and key words, and an end that says
what it can depend on. Round brackets enclose a modifier with the key word that places it.
"""

from functools import cache

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    one_of,
    replace,
    text,
    weighted,
)

from .inventory import KINDS
from .symbols import MARKS, all_of, classed, key, kind, marks, put, role

_SLIGHT = 0.3
_UNUSUAL = 1.0
_STRAY = 10.0

_UNIT = text(MARKS["unit"])
_COMMA = delete(key("、"))
_COPULA = marks("key:だ kind:copula")
# What this stage writes, it must name in order to copy.
_LETTER = UNLISTED | all_of("class:") | one_of(marks("@head @frame"))
_TEXT = (_LETTER | delete(MARKS["implied"])).star


def phrases() -> Stage:
    """Groups the words into phrases, and supplies the key words that Japanese leaves unsaid."""
    phrase = either(_noun_phrase(), _adverbial(), _predicate(), _quotation_marks(), _signs())
    return compose((phrase.star + _last_predicate().ques).optimize())


def _start(name: str) -> Pattern:
    """A phrase seldom starts inside a bunsetsu."""
    return put(name) + (_UNIT | weighted("", _SLIGHT))


def _word(kinds: str, front: str = "") -> Pattern:
    return delete(kind(kinds)) + put(front) + _TEXT


def _becomes(old: str, new: str) -> Pattern:
    return replace(key(old), key(new))


# Nouns


def _compound(front: str) -> Pattern:
    """Nouns without particles, and what stands among them: 安全保障, 考え方, 「本」, A・B."""

    enclosed = _word("count", "[ @head") + put("]") + classed("quantity")

    def member(front: str) -> Pattern:
        verbal = _word("verb light", front) + delete(key("連用"))
        unusual = (
            _word("adjective sign", front) | verbal | weighted(_word("adverb", front), _SLIGHT)
        )
        # Only at the front does a quantity count the compound.
        count = _word("count", front) if front else enclosed
        return (
            _word("noun stem owner time term", front)
            | count
            | weighted(unusual, _UNUSUAL + _SLIGHT / 2)
        )

    nouns = _UNIT + _word("noun owner time term sign")
    dot = role("dot") + _UNIT.ques
    return member(front) + (dot.ques + member("") | weighted(nouns, 2 * _SLIGHT)).star


def _counting(front: str) -> Pattern:
    """A quantity that counts another noun, and so needs none of its own."""
    own_noun = delete(MARKS["implied"] + UNLISTED)
    return delete(kind("count")) + put(front) + (_LETTER | own_noun).star


def _adjective(front: str) -> Pattern:
    """高い, or with nouns that belong to it: 国際的, 認識可能."""
    nouns = _word("stem", f"{front} [ @head") + _word("stem adjective").star
    return _word("adjective", front) | weighted(nouns, _SLIGHT / 3) + _word("adjective", "]")


def _modifier() -> Pattern:
    """この, とても高い and 三冊の."""
    piece = "( shift:stay"
    ending = delete(key("な た ている の") | _COPULA).ques
    degree = _word("degree", piece) + (_UNIT.ques + _word("degree")).star + _UNIT.ques
    adjective = _adjective(piece) + ending + put("key:形容 )")
    # A name's の stands after an adjective's: 中国の美しい文化 is 美丽的中国文化.
    name = _word("owner", f"{piece} [ @head") + key("の") + put("] )")
    return either(
        _word("adnominal", "@head") + _UNIT.ques,
        _word("term", "@frame") + _UNIT.ques,
        weighted(name + _UNIT, -_SLIGHT).ques + adjective + (_UNIT | weighted("", 2 * _UNUSUAL)),
        adjective + _COMMA + weighted(_UNIT, _UNUSUAL),
        degree + _adjective("") + ending + put("key:連体 )") + _UNIT,
        weighted(_counting(piece) + key("の") + delete(key("重複")).ques + put(")"), -_SLIGHT)
        + _UNIT.ques,
    )


@cache
def _noun_ending() -> Pattern:
    """The key words after a noun, and the end that they give its phrase."""
    focus, topic = (role("focus") - key("か") | weighted(key("か"), 2 * _SLIGHT)).star, key("は")
    also = (role("topic") - topic).star
    joining = either(
        role("joining") + key("重複").ques,
        delete(role("case", "argument") + key("の") + key("重複").ques) + put("key:の"),
        _becomes("な", "の"),
        _becomes("だけでなく", "と(並列)"),
    )
    setting = either(role("case"), key("に"), _becomes("と(引用)", "と"), _becomes("く", "に"))
    setting |= weighted(_becomes("と(並列)", "と"), _UNUSUAL)
    argument = (role("argument") - key("に")) + focus + also | role("topic") - topic
    counted = role("floating") + _UNIT.ques + _counting("@head") + focus
    explanatory = delete(key("な") + key("の(名詞)"))
    near = either(argument, setting + focus + also, weighted(counted, -_SLIGHT), key("無標"))
    return focus + either(
        (joining + _COMMA.ques | replace(_COPULA, key("である"))) + put("end:link"),
        (near | weighted(explanatory.ques + role("copula"), -_SLIGHT)) + put("end:near"),
        argument + _COMMA + put("end:far"),
        (setting | key("へ を")) + focus + topic + put("end:far"),
        (setting + focus + role("topic").star | key("無標")) + _COMMA + put("end:aside"),
        topic + (put("end:topic") | _COMMA + put("end:topic-comma")),
        weighted(put("key:無標") + (put("end:near") | _COMMA + put("end:pause")), _UNUSUAL),
    )


def _noun_phrase() -> Pattern:
    modifier = _modifier()
    whole = modifier.star + _compound("@head") + _noun_ending()
    headless = (_word("adnominal", "@head") + put("@head end:modifier")) | _stray_word()
    return _start("start:noun") + (whole | weighted(headless, _UNUSUAL))


def _stray_word() -> Pattern:
    return weighted(_word(" ".join(KINDS), "@head") + put("key:無標 end:near"), _STRAY)


def _fact() -> Pattern:
    """A clause that serves as a noun has no head of its own."""
    return put("start:noun @head class:fact")


def _adverbial() -> Pattern:
    unmarked = put("key:無標") + delete(role("topic")).ques
    adverb = _word("adverb degree") + delete(key("く と に で と(引用)")).ques + unmarked
    degrees = (_word("degree") + _UNIT.ques).ques
    manner = degrees + _adjective("") + role("adverbial") + delete(role("topic")).ques
    conjunction = _word("conjunction") + unmarked
    return _start("start:adverbial") + either(
        (adverb | manner) + put("end:near"),
        conjunction + put("end:far"),
        (adverb | conjunction | weighted(manner, _SLIGHT)) + _COMMA + put("end:aside"),
    )


# Predicates


@cache
def _inflected() -> Pattern:
    """A verb, an adjective or the copula, with its auxiliaries."""
    nouns = _word("stem adjective adverb term", "[ @head") + _word("stem adjective").star
    verbs = (_word("verb") + delete(key("連用"))).star + _word("verb light")
    word = either(verbs, nouns + _word("light", "]"), weighted(_adjective(""), _SLIGHT))
    copula = put("@predicate") + replace(kind("copula"), classed("copula"))
    # After a predicate, the copula and the の of のだ add nothing.
    explanatory = key("な").ques + key("の(名詞)") + weighted(_COPULA, -_UNUSUAL)
    auxiliary = _UNIT.ques + role("auxiliary") | delete(explanatory | _COPULA)
    return (_start("@predicate") + word | copula) + auxiliary.star


def _finite() -> Pattern:
    hearsay, soft = _becomes("という", "とのことだ"), delete(key("な").ques + key("の(名詞)"))
    return _inflected() + (hearsay | soft).ques + put("key:終止")


def _stop() -> Pattern:
    return role("stop").plus + put("shift:beside @end sentence end:stop")


def _predicate() -> Pattern:
    finals, comma = role("final").star, key("、")
    particle = delete(role("topic") | key("に") | key("や") | _COPULA + key("た").ques).star
    chain, link = role("chain") + particle + finals, role("link") + particle + finals
    joined = either(
        chain + put("end:chain"),
        chain + comma + delete(key("や")).ques + put("end:clause"),
        link + _COMMA.ques + put("end:clause"),
        (chain | link).ques + finals + _stop(),
        finals + weighted(comma + put("end:clause"), _SLIGHT),
        finals + weighted(put("end:clause"), 3 * _UNUSUAL),
    )
    quoted = finals + delete(role("stop") | comma).ques + put("end:quoted") + _fact()
    quoted += role("quote") + delete(role("topic")).star + _COMMA.ques + put("end:near")
    return _finite() + (joined | quoted) | _inflected() + _embedded()


def _embedded() -> Pattern:
    """The ending of a relative clause, or of one that is a phrase of the next predicate."""
    na = delete(key("な")).ques
    linking = delete(
        key("か").ques + (role("attributive", "joining") - key("や") | role("link") + key("の"))
    )
    marked = na + (key("連体形") | put("key:連体形"))
    relative = marked + linking.ques + put("end:embedded key:連体") + _COMMA.ques
    fact = (
        na + delete(key("か").ques + key("という")).ques + put("key:連体形 end:embedded") + _fact()
    )
    cleft = weighted(key("の(名詞)") + key("は") + _COMMA.ques + put("end:topic"), -_SLIGHT)
    fact += delete(role("nominaliser")) + _noun_ending() | cleft
    particles = delete(role("argument", "topic") | key("と(引用) について")).star
    asked = put("key:連体形 end:embedded") + _fact()
    whether = put("key:か否か") + asked + key("かどうか")
    asked += role("complement") - key("かどうか") | _becomes("か", "か(間接)")
    complement = na + delete(key("の(名詞)")).ques + (asked | whether) + particles
    complement += put("end:near") | _COMMA + put("end:far")
    return either(weighted(relative, _UNUSUAL), fact, weighted(complement, 1.2 * _SLIGHT))


def _last_predicate() -> Pattern:
    """The end of a text needs no stop."""
    return _finite() + role("final").star + put("end:stop")


# Signs


def _quotation_marks() -> Pattern:
    opening = put("start:opening") + _UNIT.ques + _word("opening") + put("end:sign")
    closing = _last_predicate().ques + put("start:closing") + _UNIT.ques + _word("closing")
    said = _becomes("と(引用) と と(条件)", "と(直接)") + delete(role("topic")).star + _COMMA.ques
    after = _fact() + (said + put("end:near") | weighted(_noun_ending(), _SLIGHT))
    return opening | closing + put("end:sign") + after.ques


def _signs() -> Pattern:
    """Signs and key words that follow no predicate."""
    endings = (role("auxiliary", "final", "link") | delete(_COPULA)).star
    finished = weighted(endings + role("final", "link", "auxiliary"), _UNUSUAL)
    sign = _UNIT.ques + _word("sign", "[ @head") + put("]")
    stray = weighted(all_of("key:") | _UNIT, _STRAY)
    return put("start:sign") + either(
        finished.ques + _stop(),
        (finished.ques + key("、") | finished | weighted(sign, _UNUSUAL) | stray) + put("end:sign"),
    )
