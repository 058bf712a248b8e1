"""Which phrases reach past the next predicate, and which of its patterns a predicate can have."""

from fst.build import START, Pattern, Stage, compose, delete, either, replace, text

from .contexts import but, rule
from .inventory import of_kind
from .symbols import MARKS, all_of, any_of, classed, end, key, put

_PREDICATE = text(MARKS["@predicate"])
_TOPIC = end("topic topic-comma")
_INSIDE_PHRASE = but(all_of("end:")).star
_BEFORE_PREDICATE = but(_PREDICATE).star


def _becomes(old: str, new: str) -> Pattern:
    return replace(end(old), end(new))


def reports() -> Stage:
    """A clause whose verb is one of speech is not itself quoted."""
    return rule(_becomes("clause", "report"), after=classed("speech") + _INSIDE_PHRASE)


def speakers() -> Stage:
    """The first topic that can speak is the speaker, unless one is named after the quotation."""
    since = (START | end("stop report")) + but(end("stop speaker topic-comma")).star
    speaker = since + classed("speaker") + key("は")
    named = end("quoted") + _INSIDE_PHRASE + end("near") + _BEFORE_PREDICATE + key("は が")
    # What follows a speaker up to the first comma is where and when: 首相は会見で、.
    setting = end("speaker") + (_INSIDE_PHRASE + end("link near")).star + _INSIDE_PHRASE
    return compose(
        rule(_becomes("topic", "speaker"), after=speaker),
        rule(_becomes("aside", "speaker"), after=setting),
        rule(_becomes("topic-comma", "speaker"), after=speaker),
        rule(_becomes("speaker", "topic"), before=but(end("stop quoted report")).star + named),
    )


def hearsay() -> Stage:
    """After によると, the closing という or そうだ says nothing new."""
    return rule(delete(key("とのことだ そうだ")), after=key("によると") + but(end("stop")).star)


def asides() -> Stage:
    """A comma does not part a phrase from earlier ones, nor an adverb from a topic."""
    begun = (_TOPIC | end("far speaker")) + but(end("clause report stop sign pause")).star
    short = key("無標") | classed("when") + all_of("key:").plus
    return rule(_becomes("aside", "far"), after=begun + short | end("near") + _BEFORE_PREDICATE)


def subjects() -> Stage:
    """A relative clause has one subject, which may be its head: 警察が本を盗んだ男を捕まえた."""
    head = end("embedded") + key("連体") + _INSIDE_PHRASE + classed("human animal") + all_of("key:")
    verb = _PREDICATE + _INSIDE_PHRASE
    complete = key("を") + _BEFORE_PREDICATE + verb | verb + classed("change motion posture")
    second = classed("speaker") + key("が") + _BEFORE_PREDICATE + verb
    return rule(
        _becomes("near", "far"),
        after=key("が"),
        before=_BEFORE_PREDICATE
        + either(complete + _INSIDE_PHRASE + head, second + end("embedded")),
    )


def controllers() -> Stage:
    """Who is asked to act, or decides to, belongs to the verb of asking or deciding."""
    to_do = (
        _BEFORE_PREDICATE + _PREDICATE + but(all_of("key:")).star + key("連体形") + end("embedded")
    )
    fact = to_do + but(all_of("key:")).star
    deciding = key("を") + end("near") + _PREDICATE + but(all_of("key:")).star + classed("action")
    far, asked = _becomes("near", "far"), replace(key("に"), key("に(相手)"))
    return compose(
        rule(asked + far, after=classed("speaker"), before=fact + key("ように")),
        rule(far, after=classed("human") + key("が"), before=fact + deciding),
    )


def errands() -> Stage:
    """Where one goes for a purpose belongs to the verb of going: 店へ靴を買いに行く."""
    goal = replace(key("に へ"), key("に(相手)")) + _becomes("near", "far")
    words = but(all_of("key:")).star
    purpose = (words + key("を")).ques + words + key("連体形") + words + key("に(目的)")
    return rule(goal, after=classed("location"), before=purpose)


def valency() -> Stage:
    """把 needs a goal (本を机に置く), and a verb without を takes に as object (案に反発する)."""

    def lacking(particles: str) -> Pattern:
        return (START | _PREDICATE) + but(_PREDICATE, key(particles)).star + _PREDICATE

    word = but(all_of("key:")).star
    plain = but(all_of("key:"), any_of("class:", of_kind("feature"))).star
    return compose(
        rule(delete(classed("に=成 に=在 に=到 と=为")), after=lacking("に へ と と(直接)") + word),
        rule(
            put("class:no-を"), after=lacking("を") + plain, before=classed("action state change")
        ),
    )


def consequents() -> Stage:
    """The main verb answers a condition with 就, a concession with 也, and たびに with 都."""
    verb = but(_PREDICATE, end("stop")).star + _PREDICATE + but(all_of("key:")).star
    verb += classed("verb") + key("ない できる たい た なければならない").star
    answers = {"帰結": "ば たら とたん 以上 限り てからでないと", "譲歩": "ても", "恒常": "たびに"}
    return compose(
        *(
            rule(put(f"key:{name}"), after=key(link) + verb, before=key("終止") + key("。"))
            for name, link in answers.items()
        )
    )


def discoveries() -> Stage:
    """たら is no condition if the main verb is past: 寝ていたら電話が来た."""
    main = but(_PREDICATE, end("stop")).star + _PREDICATE + but(all_of("key:")).star
    past = main + key("た なかった") + key("終止") + key("。")
    act = (classed("dynamic") | key("ている")) + key("終止")
    return rule(replace(key("たら"), key("と(条件)")), after=act, before=past)


def futures() -> Stage:
    """A non-past act is in the future if it is reported, or if its subject is no person."""
    subject = classed("proper org title matter") + key("は が") + but(end("stop")).star
    act = classed("dynamic") + key("れる").ques
    return compose(
        rule(put("key:非過去"), after=subject + act, before=key("終止") + key("。")),
        rule(put("key:非過去"), after=act, before=key("終止") + end("quoted")),
    )


def discourse() -> Stage:
    """Marks the speaker of a quotation, and the phrases that stay in front of their clause."""
    return compose(reports(), speakers(), hearsay(), asides())


def moods() -> Stage:
    """Marks the main verbs that take 就, 也 or 将, and the goal of an errand."""
    return compose(discoveries(), consequents(), futures(), errands())


def arguments() -> Stage:
    """Marks the subjects that reach past the next predicate, and what each predicate lacks."""
    return compose(subjects(), controllers(), valency())
