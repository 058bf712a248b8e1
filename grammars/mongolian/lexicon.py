"""From a lemma to its stem, flags and class: the lexicon first, and else a guess."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache

from fst.build import Pattern, delete, either, insert, mapping, one_of, text, track, weighted
from fst.build.patterns import pattern
from fst.build.stage import stage

from . import guesser
from .entries import ABBREVIATION, Entry, flags_in, irregular_forms, models, stems
from .inventory import (
    CLASSES,
    END_LISTED,
    FLAGS,
    GUESSED,
    LISTED,
    SPELL,
    SPELT,
    TAGS,
    flagged,
    kind,
)
from .morphotactics import STEM_SYMBOL, read_tags

# A guess costs this much more than a known stem, and outputs beyond the beam are not offered.
GUESS = 20
BEAM = 10
# Of two entries with the same lemma, the later one.
HOMOGRAPH = 0.5

_IN_ENTRY = STEM_SYMBOL | FLAGS.any() | CLASSES.any() | one_of([SPELL, SPELT, GUESSED])
USERS_ENTRY = delete(LISTED) + _IN_ENTRY.plus + delete(END_LISTED)


@cache
def entries() -> list[Entry]:
    listed = [*irregular_forms(), *stems()]
    for entry in listed:
        if f"{entry.kind}:" not in CLASSES:
            raise entry.row.error("class", f"suffixes.tsv has no class {entry.kind!r}")
    return listed


@cache
def _replaced_tags() -> dict[tuple[str, tuple[str, ...]], tuple[str, ...]]:
    """For a lemma and some tags, the next tags that have an irregular form."""
    replaced = defaultdict(set)
    for entry in entries():
        if entry.tags:
            replaced[entry.lemma, entry.tags[:-1]].add(entry.tags[-1])
    return {key: tuple(sorted(tags)) for key, tags in replaced.items()}


@cache
def _traditional_lemmas() -> dict[str, str]:
    return {entry.lemma: entry.traditional for entry in reversed(entries()) if not entry.tags}


def lemma_of(entry: Entry, script: str) -> str:
    if script == "cyrillic":
        return entry.lemma
    is_form = entry.cyrillic != entry.lemma
    return _traditional_lemmas()[entry.lemma] if is_form else entry.traditional


def stem_of(entry: Entry, script: str) -> str:
    """The entry as the spelling rules of `script` take it."""
    spelling = entry.cyrillic if script == "cyrillic" else entry.traditional
    return spelling + flagged(flags_in(script, entry.flags)) + kind(entry.kind)


def words() -> list[Entry]:
    """All entries but the abbreviations, which are quoted."""
    return [entry for entry in entries() if not ABBREVIATION.fullmatch(entry.lemma)]


def known(source: str, target: str, cost: Callable[[Entry], float]) -> Pattern:
    """A listed lemma in `source` and its tags, to its stem in `target` and the tags' symbols."""
    groups = defaultdict(list)
    for entry in words():
        tagged = lemma_of(entry, source) + "".join(f"+{tag}" for tag in entry.tags)
        stem = stem_of(entry, target)
        groups[_replaced_tags().get((entry.lemma, entry.tags), ())].append(
            (tagged, stem, cost(entry))
        )
    return either(
        *(
            mapping(group) + (read_tags(set(TAGS) - set(replaced)) + read_tags().star).ques
            for replaced, group in sorted(groups.items())
        )
    )


@cache
def quoted(script: str) -> Pattern:
    """A figure, an abbreviation or a Latin word, to its quotation and its model in `script`."""
    by_name = {row["cyrillic"]: row for row in models()}
    listed = [(text(entry.lemma), by_name[entry.model]) for entry in entries() if entry.model]
    own = either(*(lemma for lemma, _ in listed))
    chosen = listed + [(stems - own, model) for stems, model in guesser.quoted_stems()]
    quotation = guesser.quotation(script)
    found = either(*(stems @ quotation + insert(guesser.like(m, script)) for stems, m in chosen))
    return pattern(found.optimize())


def look_up(source: str, target: str) -> Pattern:
    """A lemma in the script `source` and its tags, to its stem in `target` and their symbols."""
    earlier: Counter[str] = Counter()

    def cost(entry: Entry) -> float:
        lemma = lemma_of(entry, source)
        is_form = entry.tags or entry.cyrillic != entry.lemma
        earlier[lemma] += not is_form
        return HOMOGRAPH * (earlier[lemma] > 1 and entry.pos != "pronoun")

    guessed = either(
        *(
            (guess.stems if source == target else guesser.to_respell(guess.stems))
            + insert(guess.grammar(target))
            for guess in guesser.guesses(source)
        )
    )
    others = weighted(guessed.optimize(), GUESS)
    if source == "cyrillic":
        others |= quoted(target)
    listed = known(source, target, cost).optimize()
    return pattern((listed | others + read_tags().star).rmepsilon())


def with_users_entries(lexicon: Pattern) -> Pattern:
    """Let through an entry that was looked up at run time, in front of this stage."""
    return pattern((lexicon | USERS_ENTRY + read_tags().star).rmepsilon())


def lexicon() -> Pattern:
    """Give a lemma its flags and class, and read each +TAG as one symbol."""
    for entry in words():
        track(entry.row, writes=stem_of(entry, "cyrillic"))
    return with_users_entries(
        pattern(stage(cyrillic_stems).fst) | look_up("traditional", "traditional")
    )


def cyrillic_stems() -> Pattern:
    """Give a Cyrillic lemma its flags and class."""
    return look_up("cyrillic", "cyrillic")


def traditional_stems() -> Pattern:
    """Put a Cyrillic lemma into traditional script, with its flags and class."""
    return look_up("cyrillic", "traditional")
