"""From a lemma to its stem, flags and class: the lexicon first, and else a guess."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from fst.build import Pattern, delete, either, insert, mapping, one_of, track, weighted
from fst.build.patterns import pattern

from . import guesser
from .entries import ABBREVIATION, Entry, irregular_forms, models, stems
from .inventory import CLASSES, END_LISTED, FLAGS, LISTED, QUOTE, TAGS, flagged, kind
from .morphotactics import STEM_SYMBOL

# A guess costs this much more than a known stem, and outputs beyond the beam are not offered.
GUESS = 20
BEAM = 10
# Of two entries with the same lemma, the later one.
HOMOGRAPH = 0.5
# A user's entry wins over a built-in one.
LISTED_BONUS = -1

LISTED_ENTRY = delete(LISTED) + STEM_SYMBOL.plus + FLAGS.any().star + CLASSES.any()
LISTED_ENTRY += delete(END_LISTED)


class Reading(NamedTuple):
    """One entry as a transducer sees it. After it, no tag of `replaced` may come."""

    lemma: str
    stem: str
    weight: float
    replaced: frozenset[str]


@cache
def entries() -> list[Entry]:
    listed = [*irregular_forms(), *stems()]
    for entry in listed:
        if f"{entry.kind}:" not in CLASSES:
            raise entry.row.error("class", f"suffixes.tsv has no class {entry.kind!r}")
    return listed


@cache
def _replaced_tags() -> dict[tuple[str, tuple[str, ...]], frozenset[str]]:
    """For a lemma and some tags, the next tags that have an irregular form."""
    replaced = defaultdict(set)
    for entry in entries():
        if entry.tags:
            replaced[entry.lemma, entry.tags[:-1]].add(entry.tags[-1])
    return {key: frozenset(tags) for key, tags in replaced.items()}


@cache
def _traditional_lemmas() -> dict[str, str]:
    return {entry.lemma: entry.traditional for entry in reversed(entries()) if not entry.tags}


def lemma_of(entry: Entry, script: str) -> str:
    if script == "cyrillic":
        return entry.lemma
    is_form = entry.cyrillic != entry.lemma
    return _traditional_lemmas()[entry.lemma] if is_form else entry.traditional


def stem_of(entry: Entry, script: str) -> str:
    """The entry as the spelling rules of `script` take it; empty if the guesser serves as well."""
    if not ABBREVIATION.fullmatch(entry.lemma):
        spelling = entry.cyrillic if script == "cyrillic" else entry.traditional
        return spelling + flagged(entry.flags) + kind(entry.kind)
    return ""


def readings(source: str, target: str) -> Iterator[tuple[Entry, Reading]]:
    count: Counter[str] = Counter()
    for entry in entries():
        if (lemma := lemma_of(entry, source)) and (stem := stem_of(entry, target)):
            weight = HOMOGRAPH * count[lemma] * (entry.pos != "pronoun")
            count[lemma] += not entry.tags
            replaced = _replaced_tags().get((entry.lemma, entry.tags), frozenset())
            tagged = lemma + "".join(TAGS[tag] for tag in entry.tags)
            yield entry, Reading(tagged, stem, weight, replaced)


def with_tags(found: Iterable[Reading]) -> Pattern:
    """Any one of the readings, and the tags after it."""
    groups = defaultdict(list)
    for reading in found:
        groups[tuple(sorted(reading.replaced))].append(reading[:3])
    tag = TAGS.any()
    return either(
        *(
            mapping(group) + (TAGS.any(set(TAGS) - set(replaced)) + tag.star).ques
            for replaced, group in sorted(groups.items())
        )
    )


def abbreviations(script: str) -> Pattern:
    """The abbreviations that name their own model."""
    lines = {row["cyrillic"]: str(row.line) for row in models()}
    spelling = guesser.initials() if script == "traditional" else guesser.ANYTHING
    return insert(QUOTE) + either(
        *(
            entry.lemma @ spelling + insert(guesser.like(lines[entry.model], script))
            for entry in entries()
            if entry.model
        )
    )


def look_up(source: str, target: str) -> Pattern:
    """A lemma in the script `source` and its tags, to its stem in `target` and the same tags."""
    known = list(readings(source, target))
    for entry, reading in known:
        track(entry.row, reads=reading.lemma, writes=reading.stem)
    guesses = guesser.cyrillic_guesses() if source == "cyrillic" else guesser.traditional_guesses()
    guessed = either(
        *(
            (stems if source == target else guesser.to_respell(stems)) + insert(grammar)
            for stems, grammar in guesses
        )
    )
    others = weighted(guessed, GUESS) | weighted(LISTED_ENTRY, LISTED_BONUS)
    if source == "cyrillic":
        own = one_of(entry.lemma for entry in entries() if entry.model)
        others |= (guesser.ANYTHING - own) @ guesser.quoted(target) | abbreviations(target)
    whole = with_tags(reading for _, reading in known) | others + TAGS.any().star
    return pattern(whole.optimize())


def tags() -> Pattern:
    """Read each +TAG as one symbol."""
    lemma = STEM_SYMBOL | FLAGS.any() | CLASSES.any() | LISTED | END_LISTED
    return pattern((lemma.plus + TAGS.read().star).optimize())


def cyrillic_lexicon() -> Pattern:
    """Give a Cyrillic lemma its flags and class."""
    return look_up("cyrillic", "cyrillic")


def traditional_lexicon() -> Pattern:
    """Give a traditional lemma its flags and class."""
    return look_up("traditional", "traditional")


def traditional_stems() -> Pattern:
    """Put a Cyrillic lemma into traditional script, with its flags and class."""
    return look_up("cyrillic", "traditional")


def cyrillic_stems() -> Pattern:
    """Put a traditional lemma into Cyrillic, with its flags and class."""
    return look_up("traditional", "cyrillic")
