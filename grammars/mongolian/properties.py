"""What must be true of the compiled grammar. `fst check mongolian` checks it."""

import re
from collections.abc import Iterator

from hypothesis import strategies

from fst.testing import Property, functional, holds, round_trip, total

from . import analyze
from .inventory import SUFFIX_ROWS
from .romanisation import script

# A stem of each harmony, and the vowels that its suffixes may have. Rounding stops at у and ү.
VOWELS_AFTER = {
    "гал": "ау", "авах": "ау", "хот": "оуа", "орох": "оуа",
    "гэр": "эү", "ирэх": "эү", "хөл": "өүэ", "өгөх": "өүэ",
    script("γal"): script("au"), script("abqu"): script("au"),
    script("ger"): script("eü"), script("irekü"): script("eü"),
}  # fmt: skip
# Suffixes and particles that have one form, after which harmony starts afresh.
INVARIABLE = re.compile(
    "(гүй|[жч]ээ$|[жч]ээ | [вб]э| маань| бай).*|"
    + f" ({'|'.join(map(script, ('ügei', 'uruγu', 'bui', 'mani', 'bayi')))}).*"
)
VOWEL = re.compile(f"[аоуэөү{script('aoueöü')}]")
UNTIDY_TEXT = "номыг НOМ хvн ᠨᠣᠮ᠎ᠤᠨ\u202f\u180b\u0306\ufe0f-.,2%ШУА本😀"


def tag_sequences(start: str, suffixes: int) -> Iterator[str]:
    """The tags of up to so many suffixes that can follow a class and end a word."""
    if start == "end":
        yield ""
    for row in SUFFIX_ROWS:
        if start in row.items("after") and (suffixes or not row["tags"]):
            tags = f"+{row['tags']}" if row["tags"] else ""
            yield from (tags + rest for rest in tag_sequences(row["gives"], suffixes - bool(tags)))


def forms(lemmas: list[str], suffixes: int) -> list[str]:
    def start(lemma: str) -> str:
        return "verb" if lemma.endswith(("х", script("qu"), script("kü"))) else "noun"

    return sorted({x + tags for x in lemmas for tags in tag_sequences(start(x), suffixes)})


def _harmonises(source: str, word: str) -> bool:
    lemma = source.partition("+")[0]
    return set(VOWEL.findall(INVARIABLE.sub("", word))) <= set(VOWELS_AFTER[lemma])


def _words_tile(text: str, _: str) -> bool:
    words = analyze(text).words
    ends = [0, *(place for word in words for place in (word.start, word.end)), len(text)]
    between = "".join(text[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True))
    is_quoted = all(text[word.start : word.end] == word.text for word in words)
    return ends == sorted(ends) and is_quoted and not re.search("[0-9A-Za-zА-яᠠ-ᡂ]", between)


def properties() -> list[Property]:
    harmonic = forms(list(VOWELS_AFTER), 2)
    # ATTR is left out: on most stems it is spelt like the bare lemma, and so is not reported.
    stems = ["морь", "ажил", "байшин", "далай", "барих", "амрах", "уух", script("arγ-a"), "ᠥᠭᠬᠦ"]
    inflected = [form for form in forms(stems, 1) if "+ATTR" not in form]
    cyrillic = "б[аиө]([гнрсчь]{1,2}[аиуяй]?)?[гнрт]?"
    return [
        holds("generate", "suffixes harmonise with the stem", _harmonises, harmonic),
        functional("generate", harmonic),
        functional("generate", cyrillic + r"\+(GEN|DAT|PL\+ACC|ABL\+REFL)"),
        total("generate", cyrillic + r"(\+(GEN|DAT|INS)|ах\+(PST|VOL|CVB\.IPFV))"),
        round_trip("generate", "analyze", inflected, among=30),
        round_trip("romanise", "deromanise", "[\u1820-\u1842\u180b\u180e]{1,8}"),
        functional("romanise"),
        # romanise accepts any text, so it serves to hand texts to the claim.
        holds("romanise", "words tile the text", _words_tile, strategies.text(UNTIDY_TEXT)),
    ]
