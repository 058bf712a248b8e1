"""A lemma and tags to a word: 書く+CAUS+PST → 書かせた."""

from functools import cache

import pynini

from fst.build import (
    ANY,
    END,
    UNLISTED,
    Pattern,
    Stage,
    Symbols,
    compose,
    delete,
    either,
    forbid,
    insert,
    mapping,
    one_of,
    replace,
    rewrite,
    weighted,
)

from .automaton import Automaton, separator
from .inventory import HIRAGANA, KANJI, OPEN_STATES, SYLLABLES, characters
from .morphemes import conjugations, suffixes
from .stems import predicates

# A guess is this much worse than the dictionary, and so outside the beam when that has the word.
GUESS = 10.0
BEAM = 5.0
_VARIANT = 1.0

_ASCII = characters(" *", ",~")
QUOTED = Symbols([f"'{character}'" for character in _ASCII], block=7)


@cache
def tags() -> Symbols:
    usable = (suffix for suffix in suffixes() if suffix.use != "analysis")
    names = [name for suffix in usable for name in suffix.tag.split("+")]
    return Symbols([*names, *(f"{state} stem" for state in (*OPEN_STATES, "noun")), "#"], block=24)


def tag_names() -> list[str]:
    return [name for name in tags() if " " not in name and name != "#"]


def read_tags() -> Pattern:
    """Tags become symbols, and Latin letters are quoted to keep the sound rules off them."""
    quote = mapping((character, QUOTED[f"'{character}'"]) for character in _ASCII)
    tag = either(*(delete(f"+{name}") + insert(tags()[name]) for name in tag_names()))
    return (quote | UNLISTED).plus + tag.star


def copula() -> Stage:
    """静かだ+PST is 静か+COP+PST."""
    before_tags = tags().any() | END
    endings = mapping(
        {"だ": tags()["COP"], "である": tags()["COP"], "です": tags()["COP"] + tags()["POL"]}
    )
    polite_twice = rewrite(delete(tags()["POL"]), after=tags()["COP"] + tags()["POL"])
    return compose(rewrite(endings, before=before_tags), polite_twice)


def conjugation_class() -> Pattern:
    """The lemma's ending gives way to its stem's last sound: 書く → 書k-, 食べる → 食べV-.

    The ending decides, unless the dictionary knows the word, or the verb that it ends in, better.
    """

    def stem(name: str) -> Pattern:
        conjugation = conjugations()[name]
        return replace(
            conjugation.ending, f"{conjugation.final}-{tags()[conjugation.state + ' stem']}"
        )

    front = {
        sign for (onset, vowel), sign in SYLLABLES.items() if vowel in "ie" and "y" not in onset
    }
    guesses = [weighted(stem(name), GUESS + 2) for name in (*"kgstnbmrw", "adjective")]
    guesses += [
        weighted(one_of(front) + stem("vowel"), GUESS + 1),
        weighted(stem("suru"), GUESS - 6),
    ]
    guesses.append(weighted(stem("zuru"), GUESS + 1.5))
    listed = _listed_stems()
    known = either(*(one_of(fixed) + stem(name) for name, fixed in listed.items()))
    heads = either(
        *(
            one_of(f for f in fixed if f[:1] in KANJI and f) + stem(name)
            for name, fixed in listed.items()
            if name != "aisuru"  # 開発する is a noun with する, not a compound of 発する.
        ),
        "て" + stem("kuru"),
        "てい" + stem("iku"),
    )
    noun = weighted(ANY.star + insert("=" + tags()["noun stem"]), GUESS + 8)
    lemma = known | ANY.plus + weighted(heads, GUESS - 6.5) | ANY.star + either(*guesses) | noun
    return lemma + tags().any(tag_names()).star


def _listed_stems() -> dict[str, list[str]]:
    """By conjugation, the fixed parts of the lemmas whose ending does not settle it."""
    cheapest: dict[str, tuple[bool, float, str]] = {}
    for entry, conjugation in predicates():
        # Of two verbs with one spelling, the irregular one is the commoner: する, くる.
        # In kana, the vowel stem is: いる, ねる.
        is_vowel_stem = conjugation.name == "vowel" and entry.surface[0] in HIRAGANA
        choice = conjugation.final.isascii(), entry.cost * (not is_vowel_stem), conjugation.name
        cheapest[entry.surface] = min(choice, cheapest.get(entry.surface, choice))
    listed: dict[str, list[str]] = {}
    for lemma, (_, _, name) in cheapest.items():
        if lemma.endswith("る") or name not in (*"kgstnbmw", "adjective"):
            listed.setdefault(name, []).append(lemma.removesuffix(conjugations()[name].ending))
    return listed


def suffix_automaton() -> pynini.Fst:
    """Each tag becomes the suffix that may stand there: 書k-(s)ase-(i)Ta=."""
    automaton = Automaton()
    for state in (*OPEN_STATES, "noun"):
        automaton.connect([""], state, tags()[f"{state} stem"], tags()["#"])
    served: set[tuple[str, str]] = set()
    for suffix in (suffix for suffix in suffixes() if suffix.use != "analysis"):
        reads = "".join(tags()[name] for name in suffix.tag.split("+"))
        writes = suffix.spellings[0] + separator(suffix) + tags()["#"]
        for state in sorted(suffix.after):
            cost = _VARIANT * ((state, reads) in served)
            served.add((state, reads))
            automaton.connect([state], suffix.yields, reads, writes, cost)
            if suffix.tag == "NPST":  # The non-past is what a word has when no tag says otherwise.
                automaton.connect([state], suffix.yields, "", writes, cost + _VARIANT / 2)
    # After these, the non-past has no form of its own.
    for state in ("denied", "finite"):
        automaton.connect([state], state, tags()["NPST"], "", _VARIANT / 4)
    return ANY.star + automaton.fst.optimize()


def plain_text() -> Stage:
    """Boundaries go, and quoted letters return."""
    unquote = mapping((QUOTED[f"'{character}'"], character) for character in _ASCII)
    return compose(rewrite(delete(one_of("-=") + tags()["#"]) | unquote), forbid(tags().any()))
