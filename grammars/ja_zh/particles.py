"""What the neighbours of a particle or a sign show it to be, and what is left unsaid beside it."""

from fst.build import END, UNLISTED, Pattern, Stage, compose, delete, replace, text

from .contexts import but, rule
from .symbols import MARKS, all_of, classed, key, kind, marks, put, role

_UNIT = text(MARKS["unit"]).ques
_TEXT = (UNLISTED | all_of("class:")).star
_NOUN = kind("noun count time") + _TEXT
_BEFORE_NOUN = _UNIT + kind("noun count time adnominal adjective opening term")
_ADVERBIAL = "pronoun this fact when position duration frequency"


def _becomes(old: str, new: str) -> Pattern:
    return replace(key(old), key(new))


def terms() -> Stage:
    """Quotation marks or brackets round a mere noun phrase are part of it: 「文化の宝」を."""
    foreign = kind("verb light copula opening closing conjunction") | role("argument", "topic")
    inside = but(foreign, role("stop", "case", "final", "auxiliary")).plus
    opening = replace(kind("opening"), kind("term"))
    closing = replace(kind("closing"), kind("noun")) + UNLISTED.star
    closing += replace(classed("closing"), classed("unlisted"))
    return compose(
        rule(opening, before=inside + kind("closing")), rule(closing, after=kind("term") + inside)
    )


def unmarked_phrases() -> Stage:
    """昨日 and 私 are phrases without a particle, and no part of a compound or a list."""
    following = MARKS["unit"] + (all_of("kind:") - kind("time term")) | key("、")
    return compose(
        rule(put("key:無標"), after=classed(_ADVERBIAL), before=following),
        rule(put("key:無標"), after=classed("time"), before=kind("noun count")),
    )


def lists() -> Stage:
    """A comma between nouns makes a list, and と makes one only before a noun."""
    predicative = kind("adjective") + _TEXT + role("copula", "stop", "auxiliary")
    items = classed("noun") - classed(_ADVERBIAL)
    return compose(
        rule(_becomes("、", "、(並列)"), after=items, before=_BEFORE_NOUN),
        rule(_becomes("と(並列)", "と"), before=_UNIT + (kind("verb light adverb") | predicative)),
    )


def genitives() -> Stage:
    """の marks the subject in 彼の書いた本, stands for a noun in 私のだ, and is the first of two in
    父の会社の車.
    """
    owner = kind("noun time") + UNLISTED.star + (classed("noun") - classed("number price duration"))
    verb = MARKS["unit"] + kind("verb") + _TEXT + (role("auxiliary") | MARKS["unit"])
    return compose(
        rule(_becomes("の", "が"), after=classed("noun"), before=verb),
        rule(_becomes("の", "の(名詞)"), before=key("だ")),
        rule(put("key:重複"), after=key("の"), before=_UNIT + owner.plus + key("の")),
    )


def quotations() -> Stage:
    """と after a clause quotes it before a verb of speech. 「…」と彼は言う keeps its order."""
    verb = kind("verb") + _TEXT + classed("speech")
    speaker = _UNIT + but(kind("verb"), role("stop")).star + classed("speaker") + key("は が")
    closing = kind("closing") + UNLISTED + classed("closing")
    said = key("と と(引用) と(条件)") + key("、").ques
    return compose(
        rule(_becomes("と(条件)", "と(引用)"), before=but(kind("verb"), key("、")).star + verb),
        rule(put("key:、"), after=but(role("stop", "comma")), before=closing + said + speaker),
        rule(delete(said), after=classed("closing"), before=speaker),
    )


def causes() -> Stage:
    """ため gives a purpose after an act, and a cause after a state or an event.

    Nor is ように a purpose after a verb of speech.
    """
    event = key("が") + _UNIT + kind("verb") + _TEXT + classed("change")
    unwilled = classed("stative") | event | (role("auxiliary") - key("せる ない"))
    return compose(
        rule(_becomes("ために", "ので"), after=unwilled | kind("copula") | key("な")),
        rule(_becomes("ように", "通り"), after=classed("speech") + key("た ている").ques),
    )


def facts() -> Stage:
    """こと is no "thing" after a clause that lacks nothing: 本を読んだこと."""
    thing = delete(kind("noun") + "事" + classed("fact")) + put("key:こと")
    complete = (
        key("を に から") + _UNIT + kind("verb") + (_TEXT | "事").star + key("た ている").plus
    )
    return rule(delete(_UNIT) + thing, after=complete, before=all_of("key:"))


def stems() -> Stage:
    """Some nouns belong to the adjective or する behind them: 国際的, 認識可能, 空中搬送する."""
    following = (kind("noun") + _TEXT).star + kind("adjective light")
    owner = UNLISTED.star + classed("country place-name") + key("の") + key("重複").ques
    return compose(
        rule(replace(kind("noun"), kind("stem")), before=_TEXT + following),
        rule(replace(kind("noun"), kind("owner")), before=owner + _UNIT + kind("adjective")),
    )


def adjective_clauses() -> Stage:
    """An adjective before a noun heads a clause if it has a phrase: 背が高い人, 駅に近い家."""
    subject = classed("body abstract money thing") + key("が")
    adjective = MARKS["unit"] + kind("adjective") + UNLISTED.star
    governed = key("に と から") + adjective + classed("に=OBJ に=对 に=跟 から=离")
    after = ((subject | key("より")) + adjective | governed) + classed("adjective") + key("な").ques
    return rule(put("key:連体形"), after=after, before=MARKS["unit"] + kind("noun"))


def unsaid_predicates() -> Stage:
    """Headlines leave out する (火山が灰を噴出), and speech the copula (西側は教室) or the whole
    question (君は？).
    """
    last = key("。 ！") | END
    deed = key("が を に へ") + _UNIT + kind("noun") + UNLISTED.star + classed("event abstract")
    soft = replace(marks("key:な key:の(名詞)"), marks("key:だ kind:copula"))
    named = key("は") + _UNIT + (_NOUN + (key("の") + _UNIT).ques).plus + classed("noun")
    return compose(
        rule(put("kind:light class:state"), after=deed, before=last),
        rule(put("key:だ kind:copula"), after=named, before=last),
        rule(soft, after=classed("noun"), before=role("stop", "final")),
        rule(put("key:かな"), after=key("は"), before=key("。 ？")),
    )


def particles() -> Stage:
    """Tells apart the uses of と, の, ため, commas and quotation marks."""
    rules = (terms, unmarked_phrases, lists, genitives, quotations, causes, adjective_clauses)
    return compose(*(make() for make in (*rules, unsaid_predicates, facts, stems)))
