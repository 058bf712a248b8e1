"""Stems: every content word of IPADIC in its dictionary form, and the classes of unknown ones.

No inflected form is listed. Mere potentials and causatives are left to the rules too.
"""

import dataclasses
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from fst.build import Row, read_table

from . import ipadic
from .inventory import CLOSED_STATES, DIGITS, SYLLABLES, TABLES, TO_KATAKANA
from .morphemes import Conjugation, Morpheme, conjugations, known_exemplar

_COLUMNS = ["ipadic", "name", "tag", "kind", "yields", "joins", "cost", "words"]
_RESPECTFUL_COST = 1.0
_SLURRED_COST = 2.0
_HOPELESS = 3.5
_NOMINALISERS = ("の", "ん", "さ")  # Nouns in IPADIC, and suffixes here.
_SOUNDS = {sign: sounds for sounds, sign in SYLLABLES.items()}
# What a vowel and the -i after it melt into in casual speech: sugoi → sugee, samui → samii.
_MELTED = {"a": "e", "o": "e", "u": "i"}


class Stem(NamedTuple):
    """`written` is the part of the spelling that never changes."""

    written: str
    morpheme: Morpheme
    cost: float
    reading: str


@cache
def stems() -> list[Stem]:
    cheapest: dict[tuple[str, str], Stem] = {}
    for stem in _all_stems():
        key = stem.written, stem.morpheme.name
        if key not in cheapest or stem.cost < cheapest[key].cost:
            cheapest[key] = stem
    least: dict[str, float] = {}
    for stem in cheapest.values():
        if stem.morpheme.kind == "noun" and stem.morpheme.joins == "compound":
            least[stem.written] = min(stem.cost, least.get(stem.written, stem.cost))
    # A name that is spelt like a far commoner noun never wins, and would only slow the search.
    return [
        stem
        for stem in cheapest.values()
        if stem.morpheme.tag != "PROPN" or stem.cost < least[stem.written] + _HOPELESS
    ]


@cache
def predicates() -> list[tuple[ipadic.Entry, Conjugation]]:
    """The dictionary forms of verbs and adjectives."""
    by_type = {name: c for c in conjugations().values() for name in c.ipadic}
    exceptions = {
        row["lemma"]: conjugations()[row.choice("conjugation", conjugations())]
        for row in read_table(TABLES / "verbs.tsv", ["lemma", "conjugation"])
    }
    found = []
    for entry in ipadic.entries():
        if entry.features.startswith(("動詞,自立", "形容詞,自立")):
            kind, form = entry.features.split(",")[4:6]
            conjugation = exceptions.get(entry.surface) or by_type.get(kind)
            if form == "基本形" and conjugation and entry.surface.endswith(conjugation.ending):
                found.append((entry, conjugation))
    return found


@cache
def stem_class(
    features: str, context: int, conjugation: str = "", word: str = ""
) -> Morpheme | None:
    """An entry's class, by the first row of stems.tsv that fits its part of speech and word."""
    fitting = (row for row in _rows() if features.startswith(row["ipadic"]))
    row = next((row for row in fitting if not row["words"] or word in row.items("words")), None)
    if row is None or not row["name"]:
        return None
    inflects = conjugations().get(conjugation)
    return Morpheme(
        f"{row['name']}{'-' * bool(inflects)}{conjugation}.{context}",
        general=row["name"],
        role="stem",
        tag=row["tag"],
        yields=inflects.state if inflects else row.choice("yields", CLOSED_STATES),
        left=context,
        right=context,
        joins=row.choice("joins", ["compound", "suffix", "last", "alone", "apart"]),
        kind=row["kind"],
        cost=row.number("cost"),
        conjugation=conjugation,
        underlying=inflects.underlying if inflects else "",
        cut=inflects.cut if inflects else 0,
        ending=inflects.ending if inflects else "",
    )


def class_like(description: str, conjugation: str = "") -> Morpheme:
    """The class of an IPADIC entry given as `surface:pattern`."""
    entry = known_exemplar(description)
    found = stem_class(_part_of_speech(entry), entry.context, conjugation)
    assert found, description
    return found


def unknown_class(name: str, like: str, conjugation: str = "") -> Morpheme:
    return dataclasses.replace(class_like(like, conjugation), name=f"unknown-{name}")


@cache
def _rows() -> list[Row]:
    return read_table(TABLES / "stems.tsv", _COLUMNS)


def _part_of_speech(entry: ipadic.Entry) -> str:
    return ",".join(entry.features.split(",", 4)[:4])


def _reading(entry: ipadic.Entry) -> str:
    return entry.features.split(",")[7]


def _all_stems() -> Iterator[Stem]:
    yield from _uninflected()
    derived = _derived_verbs()
    for entry, conjugation in predicates():
        morpheme = stem_class(_part_of_speech(entry), entry.context, conjugation.name)
        if morpheme is None or (entry.surface, conjugation.name) in derived:
            continue
        fixed = -len(conjugation.ending)
        stem = Stem(entry.surface[:fixed], morpheme, entry.cost, _reading(entry)[:fixed])
        yield stem
        if morpheme.kind == "verb" and conjugation.final.isascii():
            yield _respectful(stem)
        elif conjugation.name == "adjective":
            yield from _slurred(stem)


def _uninflected() -> Iterator[Stem]:
    listed = {word for row in _rows() for word in row.items("words")}
    for entry in ipadic.entries():
        word = entry.surface if entry.surface in listed else ""
        *parts, kind, _, _, reading, _ = entry.features.split(",")[:9]
        morpheme = stem_class(",".join(parts), entry.context, "", word) if kind == "*" else None
        if morpheme is None or morpheme.kind in ("verb", "adjective"):
            continue
        if entry.surface in _NOMINALISERS or entry.surface in DIGITS + "、．，・":
            continue
        yield Stem(entry.surface, morpheme, entry.cost + morpheme.cost, reading)
        if (narrow := unicodedata.normalize("NFKC", entry.surface)) != entry.surface:
            yield Stem(narrow, morpheme, entry.cost + morpheme.cost, reading)


def _lemmas(table: str) -> set[str]:
    return {row["lemma"] for row in read_table(TABLES / table, ["lemma"])}


def _derived_verbs() -> set[tuple[str, str]]:
    """What IPADIC lists as verbs of their own, with the conjugation.

    Most that look like a potential or a causative are one (書ける, 泳がせる; not 続ける). Most that
    look like a short causative or a passive are not (動かす, 生まれる; but 買わす, 笑われる).
    """
    lexical, listed = _lemmas("lexical-verbs.tsv"), _lemmas("derived-verbs.tsv")
    vowel_verbs = {(e.surface, _reading(e)[:-1]) for e, c in predicates() if c.name == "vowel"}
    derived = set()
    for entry, conjugation in predicates():
        if conjugation.state == "consonant":
            potential = SYLLABLES.get((conjugation.underlying, "e"), "え")
            causative = SYLLABLES.get((conjugation.underlying, "a"), "") + "せ"
            for suffix in (potential, causative):
                sound = _reading(entry)[:-1] + suffix.translate(TO_KATAKANA)
                derived.add((entry.surface[:-1] + suffix + "る", sound))
    endings = tuple(lemma for lemma in lexical if len(lemma) > 2)
    return {
        (surface, "vowel")
        for surface, _ in vowel_verbs & derived
        if surface not in lexical and not surface.endswith(endings)
    } | {(e.surface, c.name) for e, c in predicates() if e.surface in listed}


def _respectful(stem: Stem) -> Stem:
    """お待ちする and お待ちになる are forms of 待つ."""
    written, morpheme, cost, reading = stem
    return Stem(
        "お" + written, _respectful_class(morpheme.conjugation), cost + _RESPECTFUL_COST, reading
    )


@cache
def _respectful_class(conjugation: str) -> Morpheme:
    plain = class_like(f"{conjugations()[conjugation].example}:自立.*基本形", conjugation)
    return dataclasses.replace(plain, name=f"respectful-{conjugation}", yields="respectful", skip=1)


def _slurred(stem: Stem) -> Iterator[Stem]:
    last = stem.written[-1:]
    onset, vowel = _SOUNDS.get(last, ("", ""))
    if melted := SYLLABLES.get((onset, _MELTED.get(vowel, ""))):
        written = stem.written[:-1] + melted
        yield Stem(written, _slurred_class(last), stem.cost + _SLURRED_COST, stem.reading)


@cache
def _slurred_class(last: str) -> Morpheme:
    return dataclasses.replace(
        class_like("高い:基本形", "adjective"),
        name=f"slurred-{last}",
        yields="slurred",
        cut=1,
        ending=last + "い",
    )
