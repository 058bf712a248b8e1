"""Semantic classes, key words, and the places of a Chinese clause and noun phrase."""

from functools import cache

from fst.tables import Row, read_table

from .sources import TABLES

# The six places of a clause, each divided as finely as Chinese word order needs.
CLAUSE = {
    "before the subject": ("dropped", "opening", "topic", "linking"),
    "subject": ("subject",),
    "between subject and predicate": (
        "time", "stance", "adverb", "cancel", "negation", "equal", "modal", "progressive",
        "causative", "causee", "preposition", "active", "passive", "agent", "comparison", "manner",
        "degree", "filler",
    ),
    "predicate": ("verb", "predicate", "result", "aspect"),
    "after the predicate": ("recipient", "complement", "tail", "object", "content"),
    "after the object": ("final", "end", "sequel"),
}  # fmt: skip
# Classifiers come from a demonstrative, a counter, the noun and a measure word. The last one wins.
CLASSIFIERS = ("default", "counter", "classifier", "measure")
NOUN_PHRASE = (
    "frame", "possessor", "demonstrative", "quantity", *CLASSIFIERS, "de", "bare", "head",
)  # fmt: skip
PLACES = (*(place for places in CLAUSE.values() for place in places), *NOUN_PHRASE)

# What a key word writes comes after its phrase, and is moved to the front in this order.
# A noun phrase's bracket is in `open`, so a modifier's place lands inside it.
SHIFTS = ("beside", "place", "before", "open", "modifier", "stay")
# What the bracketing needs to know of a word.
KINDS = (
    "noun", "time", "count", "verb", "light", "copula", "adjective", "adverb", "degree",
    "conjunction", "adnominal", "opening", "closing", "term", "stem", "owner", "sign",
)  # fmt: skip
# How a phrase starts. A predicate starts with its place.
STARTS = ("noun", "adverbial", "opening", "closing", "sign")
# How a phrase ends, which says what it can depend on.
ENDS = (
    "modifier",  # この, before a relative clause
    "link",  # 本の, 本と: on the next noun
    "near",  # 本を: on the next predicate
    "far",  # 本を、: on a predicate that is in no phrase
    "topic",  # 本は: likewise
    "topic-comma",  # 本は、
    "speaker",  # 彼は: likewise, and it is no part of what is quoted
    "aside",  # 昨日、: in front of its clause, unless that has begun
    "pause",  # 李さん、: by itself
    "embedded",  # 読む(本), 読むことを, 読むかどうか
    "quoted",  # 読むと
    "chain",  # 読んで
    "clause",  # 読んで、 and 読むので
    "report",  # 述べ、: no later quotation includes it
    "stop",  # 読む。
    "sign",
)
# The analyser's parts of speech, as far as they choose between entries.
CATEGORIES = {
    "noun": ("N", "PRON"),
    "name": ("PROPN",),
    "number": ("NUM",),
    "suffix": ("SUFF", "CLF"),
    "prefix": ("PREF",),
    "verb": ("V",),
    "adjective": ("ADJ", "ADJN"),
    "other": ("ADV", "DET", "CONJ", "INTJ"),
    "sign": ("PUNCT", "SYM", "SPACE"),
}
# The kind of an unknown word of these categories. Any other is a noun.
UNLIKE_NOUNS = {"verb": "verb", "adjective": "adjective", "other": "adverb", "sign": "sign"}
# A pattern's head may be a clause that has something in one of these places.
HEAD_PLACES = ("causative", "passive", "negation", "modal")


@cache
def classes() -> dict[str, Row]:
    """Semantic classes, and the features that a word may have beside its class."""
    rows = read_table(TABLES / "classes.tsv", ["class", "kind", "groups"])
    return {row.required("class"): row for row in rows}


def of_kind(*kinds: str) -> list[str]:
    return [name for name, row in classes().items() if row["kind"] in kinds]


@cache
def conditions() -> dict[str, list[str]]:
    """Each name that a pattern may use, with the classes that it stands for."""
    named = {name: [name] for name in classes()}
    for name, row in classes().items():
        for group in row.items("groups"):
            named.setdefault(group, []).append(name)
    return named


@cache
def noun_heads() -> list[str]:
    nouns = set(conditions()["noun"])
    return [name for name, members in conditions().items() if nouns.issuperset(members)]


@cache
def predicate_heads() -> list[str]:
    allowed = {*conditions()["predicate"], *of_kind("feature")}
    return [
        *(n for n, members in conditions().items() if allowed.issuperset(members)),
        *HEAD_PLACES,
    ]


@cache
def keys() -> dict[str, Row]:
    rows = read_table(TABLES / "keys.tsv", ["key", "roles", "analysed"])
    return {row.required("key"): row for row in rows}


def keys_with(*roles: str) -> list[str]:
    return [name for name, row in keys().items() if set(roles) & set(row.items("roles"))]


@cache
def noun_keys() -> list[str]:
    """The key words whose head is a noun."""
    return keys_with("joining", "modifying")
