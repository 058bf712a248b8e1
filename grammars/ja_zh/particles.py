"""What the neighbours of a particle or a sign show it to be, and what is left unsaid beside it."""

from fst.build import END, UNLISTED, Pattern, Stage, compose, delete, one_of, replace, text

from .contexts import but, rule
from .symbols import MARKS, all_of, classed, key, kind, marks, put, role

_UNIT = text(MARKS["unit"]).ques
_TEXT = (UNLISTED | all_of("class:")).star
_NOUN = kind("noun count time") + _TEXT
_BEFORE_NOUN = _UNIT + kind("noun count time adnominal adjective opening term")
_ITS = MARKS["@possessor"] + "其" + MARKS["@head"]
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
    told = MARKS["unit"] + kind("time") + UNLISTED + classed("wh")  # 今何時
    return compose(
        rule(put("key:無標"), after=classed(_ADVERBIAL), before=following),
        rule(put("key:無標"), after=classed("time"), before=kind("noun count") | told),
    )


def lists() -> Stage:
    """A comma between nouns makes a list, and と makes one only before a noun."""
    predicative = kind("adjective") + _TEXT + role("copula", "stop", "auxiliary")
    items = classed("noun") - classed(_ADVERBIAL)
    return compose(
        rule(_becomes("、", "、(並列)"), after=items, before=_BEFORE_NOUN),
        rule(_becomes("と(並列)", "と"), before=_UNIT + (kind("verb light adverb") | predicative)),
    )


def pairs() -> Stage:
    """か between nouns is "or", and も after each of two is "both"."""
    second = _UNIT + kind("noun") + UNLISTED.star + classed("noun")
    both = _becomes("も", "と(並列)") + second + _becomes("も", "も(両方)")
    nouns = classed("noun") - classed("frequency duration price number")
    either = _becomes("か", "または") + _UNIT + kind("noun count time")
    return rule(nouns + both | classed("noun quantity") + either)


def guesses() -> Stage:
    """A guess after a noun includes the copula: 学生かもしれない. 春らしい天気 is no guess."""
    guess = key("かもしれない にちがいない らしい はずだ はずがない")
    typical = _becomes("らしい", "のような") + MARKS["unit"] + kind("noun")
    nouns = classed("noun quantity")
    return compose(rule(typical, after=nouns), rule(put("key:だ kind:copula"), nouns, guess))


def proportions() -> Stage:
    """読めば読むほど says its verb once."""
    again = key("ば") + _UNIT + kind("verb adjective") + _TEXT + key("ほど(程度)")
    return rule(replace(again, key("ほど")))


def genitives() -> Stage:
    """の marks the subject in 彼の書いた本, stands for a noun in 私のだ, and is the first of two in
    父の会社の車.
    """
    owner = kind("noun time") + UNLISTED.star + (classed("noun") - classed("number price duration"))
    verb = MARKS["unit"] + kind("verb") + _TEXT + (role("auxiliary") | MARKS["unit"])
    return compose(
        rule(_becomes("の", "が"), after=classed("noun"), before=verb),
        rule(_becomes("の", "が"), after=classed("body"), before=MARKS["unit"] + kind("adjective")),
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
        rule(_becomes("。", "、"), before=closing + said + speaker),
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
        rule(_becomes("ために", "ため"), after=unwilled | kind("copula") | key("な")),
        rule(_becomes("ように", "通り"), after=classed("speech") + key("た ている").ques),
    )


def facts() -> Stage:
    """こと is no "thing" after a clause that lacks nothing: 本を読んだこと."""
    thing = delete(kind("noun") + "事" + classed("fact")) + put("key:こと")
    complete = (
        key("を に から") + _UNIT + kind("verb") + (_TEXT | "事").star + key("た ている").plus
    )
    intransitive = classed("change motion exist posture adjective") | kind("copula")
    complete |= intransitive + key("た ている ない なかった ていない").plus
    complete |= key("れる") + key("た ている").plus
    complete |= (kind("light") + _TEXT | key("せる ようとする")) + key("た ている").plus
    return rule(delete(_UNIT) + thing, after=complete, before=all_of("key:"))


def anaphors() -> Stage:
    """その is 该 before a long noun for a place or an institution, and 其 before an attribute."""
    this = MARKS["@demonstrative"] + "这" + MARKS["@default"] + "个" + MARKS["@head"]
    classifier = text(MARKS["@classifier"]) + (UNLISTED | "个") + MARKS["@head"]
    noun = classed("anaphoric") + classed("demonstrative") + _UNIT + kind("noun")
    noun += classifier.ques + UNLISTED + UNLISTED.plus
    return compose(
        *(
            rule(replace(this, word), before=noun + classed(nouns))
            for word, nouns in (
                (MARKS["@demonstrative"] + "该" + MARKS["@head"], "place org title text"),
                (_ITS, "abstract kin body money"),
            )
        )
    )


def possessives() -> Stage:
    """彼の and 自分の are 其 after a topic that they can stand for: 首相は彼の計画を."""
    owners = ["他", "她", "他们", "自己"]
    owner = kind("noun") + one_of(owners) + classed("pronoun") + key("の") + key("重複").ques
    its = MARKS["kind:adnominal"] + _ITS + MARKS["class:adnominal"]
    since = (but(role("stop")) | one_of({*"".join(owners), *_ITS})).star
    topic = classed("proper title org") + key("は") + since
    return rule(replace(owner, its), after=topic, before=_UNIT + kind("noun"))


def opinions() -> Stage:
    """と思う supplies 我, unless the sentence has said who thinks."""
    since = (but(role("stop")) | one_of("我们")).star
    thinker = kind("noun") + one_of(["我", "我们"]) + classed("pronoun") + key("は も") + since
    thinks = marks("key:と(引用) kind:verb") + "认为" + marks("class:speech key:。")
    return rule(replace(key("と思う。"), thinks), after=thinker + but(key("たい よう")))


def deeds() -> Stage:
    """する with an event as its object is 进行, not 做."""
    after = classed("event") + key("を が") + _UNIT + kind("verb") + text(MARKS["senses"]).ques
    return rule(replace("做", "进行"), after=after, before=all_of("class:") | MARKS["or"])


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
    of_nouns = compose(terms(), unmarked_phrases(), lists(), genitives())
    of_clauses = compose(quotations(), causes(), adjective_clauses(), unsaid_predicates())
    return compose(of_nouns, of_clauses)


def wording() -> Stage:
    """Chooses 该, 其, 进行, 或 and what a set construction says, by the words around them."""
    constructions = compose(facts(), pairs(), guesses(), proportions())
    return compose(constructions, anaphors(), possessives(), opinions(), deeds(), stems())
