"""What the neighbouring bunsetsu say about a word's suffixes."""

from fst.build import (
    START,
    UNLISTED,
    Pattern,
    Stage,
    compose,
    either,
    insert,
    one_of,
    replace,
    rewrite,
    text,
    weighted,
)
from fst.build.patterns import pattern

from .entries import CASES, CLASSES, FEATURES, INTERROGATIVE, NOUN_CLASSES, PARTICLES, VERB_CLASSES
from .inventory import SIGN_KINDS, WORDS, bunsetsu_break, context, sign, tag, tags

_PREDICATES = (*VERB_CLASSES, "adjective", "absent")
_PEOPLE = ("person", "kin", "speaker", "pronoun", "name")
_RELATIONAL = ("postposition", "relator", "when")


def _symbols() -> list[str]:
    return [*WORDS.values(), *tags().values(), *map(sign, SIGN_KINDS), bunsetsu_break()]


def _any_but(symbols: list[str]) -> Pattern:
    return UNLISTED | one_of(set(_symbols()) - set(symbols))


def government() -> Pattern:
    """A predicate decides the case of the nearest such particle before it: 友達に会う → найзтай.

    The agent of a causative is in the instrumental.
    """
    stops = [*(WORDS[name] for name in VERB_CLASSES), *map(sign, ("stop", "ask"))]
    feature, predicate = WORDS.any(FEATURES), WORDS.any(_PREDICATES)
    # Times and places are no arguments of the predicate.
    argument = WORDS.any(set(NOUN_CLASSES) - {"time", "located", *_RELATIONAL}) + _text()
    argument += tag("PLURAL ETC ONLY").star
    changes = []
    for particle, name in PARTICLES.items():
        old = tag("COM QUOT AND.N") if name == "COM" else tag(name)
        between = _any_but([*stops, tags()[name]]).star
        for case, new in CASES.items():
            governor = predicate + feature.star + WORDS[f"{particle}={case}"]
            changes.append(weighted(replace(old, tags()[new]) + between + governor, -5))
    causative = WORDS.any(VERB_CLASSES) + (feature | UNLISTED).star + tags()["CAUS"]
    between = _any_but([*stops, tags()["DAT"]]).star
    changes.append(weighted(replace(tags()["DAT"], tags()["INSTRUMENT"]) + between + causative, -6))
    return pattern((_any_but([]) | argument + either(*changes)).star.optimize())


def questions() -> Stage:
    """A question ends in a particle and a question mark; after an interrogative, it is вэ."""
    in_sentence = _any_but([sign("stop"), sign("ask")]).star
    ending = tag("CONF ASSERT EXCL").star
    asked = tag("Q Q.SOFT WONDER RECALL")
    word_end = UNLISTED | tag(
        " ".join(tags().keys() - {"Q", "WONDER", "RECALL", "CONF", "PRESUM", "TAGQ"})
    )
    return compose(
        _rewrite(
            replace(sign("stop") + ".", sign("ask") + "?"),
            after=asked + ending | WORDS[INTERROGATIVE] + in_sentence + tag("NMLZ"),
        ),
        _rewrite(insert(tags()["Q"]), after=word_end, before=sign("ask")),
        _rewrite(replace(tags()["Q"], tags()["WH"]), after=WORDS[INTERROGATIVE] + in_sentence),
    )


def prohibition() -> Stage:
    """битгий stands before the verb."""
    forbidden = tag("PROH") | tags()["NEG.GER"] + (tag("REQ") | sign("stop"))
    verb = WORDS.any(VERB_CLASSES) + (_text() | one_of("битгй")).star
    return _rewrite(
        insert(WORDS["adverb"] + "битгий"), before=verb + tag("CAUS GER PROG").star + forbidden
    )


def objects() -> Stage:
    """An object with no modifier, right before its verb, is indefinite: ном уншсан.

    After 自分の it is reflexive instead.
    """
    noun = WORDS.any(NOUN_CLASSES) + _text()
    complete = (
        START
        | tag("NOM TOP DAT INS COM ABL ADD DIR INSTRUMENT ATTR GER PURP")
        | WORDS["adjective"] + _text() + tag("NPST")
        | WORDS.any(["time", "adverb"]) + _text()
        | sign("comma") + _text()
    )
    unmodified = complete + text(bunsetsu_break()) + noun.plus
    verb = bunsetsu_break() + WORDS.any(VERB_CLASSES)
    own = (
        WORDS["adnominal"]
        + "өөр+GEN"
        + bunsetsu_break()
        + (WORDS.any(NOUN_CLASSES) + (_text() | one_of("өр+GEN")).star).plus
    )
    return compose(
        _rewrite(insert(tags()["INDEFINITE"]), after=unmodified, before=tags()["ACC"] + verb),
        _rewrite(insert(tags()["REFLEXIVE"]), after=own, before=tag("ACC DAT COM")),
    )


def contexts() -> Pattern:
    """After each word and its suffixes, a symbol for what comes next."""
    following = {
        "person": _PEOPLE,
        "noun": [
            name for name in (*NOUN_CLASSES, "adnominal") if name not in _PEOPLE + _RELATIONAL
        ],
        "verb": [name for name in VERB_CLASSES if name != "speech"],
        "adjective": ["adjective", "absent"],
        "adverb": ["adverb", "closed"],
        **{name: [name] for name in ("speech", *_RELATIONAL)},
    }
    # Within a bunsetsu, a common noun is modified by the word before it; a title or unit is not.
    in_compound = dict.fromkeys(CLASSES, "titled") | {name: name for name in _RELATIONAL}
    titles = {"name", "counter", "numeral", "figure", "time", "place", "language", *_RELATIONAL}
    in_compound |= dict.fromkeys(set(NOUN_CLASSES) - titles, "compound") | {"person": "agent"}
    quiet = (one_of(map(sign, ("opening", "sign"))) + _text()).star
    loud = {"end": ("stop", "ask", "closing"), "comma": ("comma",)}
    body = _text() + one_of(tags().values()).star
    # Each link runs from the end of one word's suffixes to the class of the next word or sign.
    link = either(
        *(
            insert(context(name)) + quiet + bunsetsu_break() + quiet + WORDS.any(classes)
            for name, classes in following.items()
        ),
        *(
            insert(context(name)) + quiet + WORDS[word_class]
            for word_class, name in sorted(in_compound.items())
        ),
        *(insert(context(name)) + one_of(map(sign, kinds)) for name, kinds in loud.items()),
    )
    anything = one_of([*map(sign, SIGN_KINDS), bunsetsu_break(), *(WORDS[c] for c in CLASSES)])
    fallback = weighted(insert(context("comma")) + anything, 10)
    return (body + ((link | fallback) + body).star + insert(context("end"))).optimize()


def _text() -> Pattern:
    return (UNLISTED | WORDS.any([*FEATURES, "unknown"])).star


def _rewrite(change: Pattern, after: Pattern | str = "", before: Pattern | str = "") -> Stage:
    """A rule that knows all of transfer's symbols, so that UNLISTED in it is a letter."""
    never = text(WORDS["listed"]) + WORDS["listed"] + one_of(_symbols())
    return rewrite(change | never, after, before)
