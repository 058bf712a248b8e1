"""Linearisation: the choices that depend on Chinese neighbours, and the removal of all marks."""

from fst.build import (
    END,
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

from .inventory import CLASSIFIERS, PLACES, classes, conditions
from .sources import TABLES
from .symbols import MARKS, all_of, any_of, marks

# These stay to the end, to say which unit a piece of the output comes from.
UNIT_MARKS = one_of([MARKS["unit"], MARKS["unknown"]])

_SENSE_COST = 0.5

_PLACE = any_of("@", PLACES)
_EDGE = _PLACE | MARKS["sentence"]
# Only these classes matter here. `scaffolding` deletes the rest.
_KEPT = ("wh", "honorific", *conditions()["personal-name"])
_CLASS = any_of("class:", _KEPT)
_TEXT = (UNLISTED | UNIT_MARKS | _CLASS).star
_VERB = MARKS["@predicate"] + (UNIT_MARKS | MARKS["@head"]).star


def _unsaid() -> Pattern:
    """The text of a piece is dropped."""
    return (delete(UNLISTED) | UNIT_MARKS | _CLASS).star


def _dropping(
    word: str, place: str, after: Pattern | str = "", before: Pattern | str = ""
) -> Stage:
    return rewrite(delete(word), after=after + text(MARKS[f"@{place}"]), before=before)


def scaffolding() -> Stage:
    """Brackets, classes and the names of patterns have done their work."""
    spent = either(*map(all_of, ("[", "]", "(", ")", "shift:", "pattern:")))
    return rewrite(delete(spent | any_of("class:", classes().keys() - _KEPT)))


def classifiers() -> Stage:
    """Of several classifiers the last is said, unless it is a noun's with nothing to count it."""
    own = text(MARKS["@classifier"])
    any_classifier = any_of("@", CLASSIFIERS)
    other_place = _EDGE - any_classifier
    overruled = any_classifier + _unsaid()
    counting = any_classifier - own
    run = either(
        (own + _unsaid()).plus,
        overruled.star + counting + _TEXT,
        (own + _unsaid()).star + counting + _unsaid() + overruled.star + own + _TEXT,
    )
    return compose((_TEXT + (run.ques + other_place + _TEXT).star + run.ques).optimize())


def fillers() -> Stage:
    """很 only fills the place before an adjective that has no degree and is not compared."""
    graded = any_of("@", "degree comparison equal") | MARKS["@end"] + "越"
    inside = UNLISTED | one_of("很越") | UNIT_MARKS | _CLASS | (_PLACE - any_of("@", "predicate"))
    return _dropping("很", "filler", after=graded + inside.star)


def progressive() -> Stage:
    """在 before a verb is not said before a place or a direction, nor in a passive."""
    before = MARKS["@preposition"] + one_of("在从向对就作以") | any_of("@", "active passive")
    return _dropping("在", "progressive", before=before)


def favours() -> Stage:
    """てもらう is 请 only before who is asked."""
    return _dropping("请", "causative", before=_PLACE - any_of("@", "causee"))


def only() -> Stage:
    """しか…ない is 只, without 不."""
    return rewrite(delete(one_of("不没")), after=marks("@cancel @negation"))


def unmarked_passives() -> Stage:
    """What cannot suffer an act needs no 被 (举行的会议), and its agent takes 由."""
    passive = marks("@active @passive")
    return compose(
        rewrite(replace("被", "由"), after=passive, before=MARKS["@agent"]),
        rewrite(delete("被"), after=passive),
    )


def passive_markers() -> Stage:
    """Some verbs choose their own marker: 遭到袭击, 受到欢迎, 由公司开发."""
    rows = read_table(TABLES / "passives.tsv", ["marker", "agent", "verbs"])
    letters = one_of({"被", *"".join(row["agent"] + row["verbs"] for row in rows)} - {" "})
    inside = UNLISTED | letters | UNIT_MARKS | _CLASS | (_PLACE - any_of("@", "predicate passive"))
    agent = MARKS["@agent"] + inside.star
    return compose(
        *(
            rewrite(
                replace("被", row[column]),
                after=MARKS["@passive"],
                before=between + _VERB + one_of(row.items("verbs")),
            )
            for row in rows
            for column, between in (("marker", text("")), ("agent", agent))
        )
    )


def written_forms() -> Stage:
    """A verb of two syllables takes the written form of a function word: 在看, but 正在调查."""
    rows = read_table(TABLES / "written-forms.tsv", ["place", "spoken", "written"])
    places = (text(MARKS[f"@{r['place']}"]) + replace(r["spoken"], r["written"]) for r in rows)
    unable = text(MARKS["@negation"]) + either(
        replace("不", "无法") + MARKS["@modal"] + delete("能"),
        replace("没", "未能") + MARKS["@modal"] + delete("能"),
    )
    # Nothing follows END. That alternative only names the marks, to keep them out of UNLISTED.
    long_verb = _VERB + UNLISTED + UNLISTED | END + (_EDGE | _CLASS)
    return compose(rewrite(unable, before=long_verb), rewrite(either(*places), before=long_verb))


def written_aspect() -> Stage:
    """A long verb needs no 了 after 已经, 遭到, 受到 or a 被 without an agent."""
    inside = UNLISTED | UNIT_MARKS | _CLASS | (_PLACE - any_of("@", "predicate"))
    passive = text("被") | one_of(["遭到", "受到"]) + inside.star
    marker = text(MARKS["@adverb"] + "已经") | text(MARKS["@passive"]) + passive
    verb = marker + _VERB + UNLISTED + UNLISTED + UNIT_MARKS.star
    return _dropping("了", "aspect", after=verb)


def directions() -> Stage:
    """A long verb takes no 来 or 去 from てくる or ていく: 站出来."""
    way = one_of("来去")
    return rewrite(
        delete(way), after=_VERB + (UNLISTED | way) + (UNLISTED | way).plus + MARKS["@result"]
    )


def simultaneity() -> Stage:
    """The second 一边 cannot stand before a subject or a comma."""
    clause = any_of("@", "opening topic linking subject") | MARKS["@end"] + text("，")
    return rewrite(replace("一边", "，"), after=MARKS["@end"], before=clause)


def stranded() -> Stage:
    """都 and 就 need their verb, so a phrase that a comma sets apart does without them."""
    return rewrite(delete(one_of("都就")), after=MARKS["@adverb"], before=MARKS["@end"] + "，")


def reports() -> Stage:
    """A verb takes no 了 before a clause or 得, and a colloquial one no comma."""
    content = text(MARKS["@content"])
    colloquial = MARKS["@predicate"] + UNIT_MARKS.star + one_of(["说", "问", "想", "听", "觉得"])
    return compose(
        _dropping("了", "aspect", before=content | MARKS["@complement"] + "得"),
        rewrite(delete("，"), after=colloquial + any_of("@", "aspect").ques + content),
    )


def unsplit() -> Stage:
    """A separable verb with another object stays whole: 道歉, not 道了歉."""
    return _dropping(
        "了", "aspect", before=MARKS["@tail"] + UNLISTED + any_of("@", "object content")
    )


def goals() -> Stage:
    """A verb that ends in its own preposition needs no other: 送往医院."""
    after = one_of("往到至入于在给向成为") + MARKS["@result"]
    return rewrite(delete(one_of("到在成")), after=after)


def sequels() -> Stage:
    """并 joins two predicates of one subject, and a comma two clauses."""
    clause = any_of("@", "opening topic linking subject")
    return compose(
        _dropping("并", "sequel", before=clause | any_of("@", "time end") | END),
        rewrite(insert("，"), after=MARKS["@sequel"], before=clause),
    )


def professions() -> Stage:
    """People named by their work or role are counted with 名: 六名狱警."""
    role = one_of("者员官兵犯民手警师客士人众")
    adult = one_of(["男子", "女子"])
    noun = (UNIT_MARKS | MARKS["@head"]).plus + ((UNLISTED | role).plus + role | adult)
    counter = any_of("@", "counter default")
    return rewrite(replace("个", "名"), after=counter, before=noun + (_EDGE | END))


def consumed() -> Stage:
    """A pattern may say a word in its own way: ちょっと待つ is 等一下."""
    word = MARKS["@dropped"] + any_of("@", "head").ques + _unsaid()
    return rewrite(word, before=_EDGE - MARKS["@head"])


def honorifics() -> Stage:
    """さん is 先生 after a name, and nothing after another noun."""
    other = _CLASS - any_of("class:", conditions()["personal-name"])
    before = MARKS["class:honorific"] + _CLASS.star
    return rewrite(delete("先生"), after=UNLISTED | other, before=before)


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


def linearise() -> Stage:
    """Chooses classifiers, 很, 被 and 吗 by their Chinese neighbours."""
    of_nouns = (classifiers, professions, honorifics)
    of_verbs = (progressive, favours, unmarked_passives, reports, unsplit, goals, consumed)
    of_clauses = (fillers, only, stranded, not_having, sequels, questions)
    rules = (*of_nouns, *of_verbs, *of_clauses)
    return compose(scaffolding(), compose(*(rule() for rule in rules)))


def style() -> Stage:
    """Chooses the forms of written Chinese, and removes the marks."""
    rules = (passive_markers, written_aspect, written_forms, directions, simultaneity, labels)
    return compose(*(rule() for rule in rules))


def plain_text() -> Stage:
    """Removes the marks of units."""
    return rewrite(delete(UNIT_MARKS))


def senses() -> Stage:
    """Chooses one of a word's senses. Each costs more than the one before it."""
    passed = weighted(delete(UNLISTED.star + MARKS["or"]), _SENSE_COST).star
    rest = delete((text(MARKS["or"]) + UNLISTED.star).star + MARKS["/senses"])
    choice = delete(MARKS["senses"]) + passed + UNLISTED.star + rest
    return compose((UNLISTED | choice).star.optimize())
