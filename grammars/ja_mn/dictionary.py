"""Stem transfer: each Japanese word or set phrase becomes a class and Mongolian text."""

import re
from collections.abc import Iterator
from functools import cache

from fst.build import (
    UNLISTED,
    Builder,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    mapping,
    one_of,
    replace,
    text,
    track,
    weighted,
)
from fst.build.compiler import compile_built
from fst.build.lexicon import dictionary
from fst.build.patterns import pattern
from fst.build.stage import stage
from fst.runtime.far import FIRST_PRIVATE

from ..japanese import lemmatised
from ..japanese.inventory import KATAKANA, SPACES
from ..japanese.stems import stems
from ..mongolian.lexicon import GUESS
from ..mongolian.running_text import cyrillic_word
from .entries import SENSE_COST, TABLES, Entry, read_entries
from .inventory import CYRILLIC, JOINTS, SIGN_KINDS, WORDS, bunsetsu_break, joint, sign, table, tags
from .tokens import tokens
from .transliteration import DIGIT, figure, japanese_name, large_figure, loanword

# A word costs the same however long it is, so the longest entry wins.
_WORD, _TAG = 5.0, 2.0
_VARIANT_SPELLING = 1.5
_OTHER_PART_OF_SPEECH = 2.5
_LATER_ROW = 0.02
_BY_READING, _BY_SOUND, _PIECE, _UNTRANSLATED = 12.0, 20.0, 8.0, 40.0
_RARE_NAME = 8.8  # Names that IPADIC finds costlier than this would double the archive.

_JOINT_OF = {
    "suffix": "affix",
    "counter": "affix",
    "prefix": "prefix",
    "name": "proper",
    "verb": "predicate",
    "adjective": "predicate",
}
_FIXED = ("adnominal", "adverb")
_INNER = [name for name in JOINTS if name != "sign"]


@cache
def entries() -> list[Entry]:
    """A spelling in function-words.tsv or phrases.tsv replaces the same one in stems.tsv."""
    first = [
        e for name in ("function-words.tsv", "phrases.tsv") for e in read_entries(TABLES / name)
    ]
    taken = {(e.japanese, _JOINT_OF.get(e.pos, "word")) for e in first}
    rest = read_entries(TABLES / "stems.tsv")
    return first + [e for e in rest if (e.japanese, _JOINT_OF.get(e.pos, "word")) not in taken]


@cache
def tagged_words() -> dict[str, str]:
    """Inflected words of the dictionary's phrases (номын сан) as lemma and tags, for any script."""
    grammar = Builder()
    grammar.cascade("word", cyrillic_word)
    rule = compile_built(grammar)["word"]
    found = {}
    for word in sorted({word for entry in entries() for word in entry.mongolian.split()}):
        if word.isalpha() and all(output.weight >= GUESS for output in rule.nbest(word, 1)):
            known = [o for o in rule.inverse.nbest(word, 8) if o.weight < GUESS and "+" in o.text]
            regular = [o.text for o in known if rule.apply(o.text) == word]
            found[word] = min(
                regular,
                key=lambda tagged: (tagged.count("+"), -len(tagged.split("+")[0])),
                default=word,
            )
    return found


def target(entry: Entry) -> str:
    """An entry's side of the dictionary. Its last word stays a lemma if suffixes may follow."""
    if not entry.mongolian:
        return WORDS[entry.word_class] if entry.word_class in ("person", "counter") else ""
    *words, last = entry.mongolian.split()
    last = tagged_words().get(last, last) if entry.word_class == "closed" else last
    return entry.marks(WORDS) + " ".join(
        [*(tagged_words().get(word, word) for word in words), last]
    )


def _keys() -> Iterator[tuple[Entry, str, bool]]:
    """Each spelling as it stands, and as analysis reads it if that finds suffixes in it."""
    grammar = Builder()
    grammar.cascade("tokens", *lemmatised.analysis(), tokens)
    listed = [entry for entry in entries() if "#" not in entry.japanese]
    analysed = compile_built(grammar)["tokens"].apply_many(entry.japanese for entry in listed)
    dividers = dict.fromkeys(map(ord, [bunsetsu_break(), *map(joint, JOINTS)]))
    for entry, found in zip(listed, analysed, strict=True):
        yield entry, entry.japanese, False
        key = (found or "").translate(dividers)
        key = key.removesuffix(tags()["NPST"]) if entry.pos in ("verb", "adjective") else key
        is_phrase = entry.row.path.name != "stems.tsv" and (
            len(entry.japanese) > 2 or entry.pos in _FIXED
        )
        # A short word of the main list is easily misread without its context.
        if (
            key != entry.japanese
            and (is_phrase or len(entry.japanese) > 4)
            and key[:1] < chr(FIRST_PRIVATE)
        ):
            yield entry, key, True
            if entry.pos in ("verb", "adjective"):
                for case in ("NOM", "ACC"):
                    yield entry, key.replace(tags()[case], tags()["TOP"]), True


def _listed_words() -> Pattern:
    """A trie for each kind of joint. An entry fits another kind too, at a cost."""
    by_joint: dict[str, dict[tuple[str, str], float]] = {name: {} for name in (*_INNER, "any")}
    rows: dict[str, int] = {}
    for entry, key, is_analysed in _keys():
        earlier = rows.setdefault(f"{key} {entry.row.line}", rows.get(key, 0))
        rows[key] = earlier + 1
        cost = (
            _WORD
            + SENSE_COST * entry.rank
            + _VARIANT_SPELLING * entry.is_variant
            + _LATER_ROW * earlier
        )
        if entry.row.path.name != "stems.tsv":
            cost -= _VARIANT_SPELLING * entry.is_variant + 0.5
        is_compound = is_analysed or (len(key) > 2 and entry.pos == "verb" and key.endswith("する"))
        own = "any" if is_compound else _JOINT_OF.get(entry.pos, "word")
        by_joint[own].setdefault((key, target(entry)), cost)
        track(entry.row, reads=key[:1], writes=target(entry))
    skipped = bunsetsu_break() + "".join(map(joint, _INNER))
    tries = []
    for own, found in by_joint.items():
        start = either(
            *(
                weighted(delete(joint(n)), _OTHER_PART_OF_SPEECH * (own not in (n, "any")))
                for n in _INNER
            )
        )
        tries.append(start + dictionary(((*pair, cost) for pair, cost in found.items()), skipped))
    return either(*tries)


def _counted_words() -> Pattern:
    """Entries in which # is any figure, and #### one of four digits."""
    gap = delete(text(bunsetsu_break()).ques + one_of(map(joint, JOINTS))).ques
    patterns = []
    for entry in (entry for entry in entries() if "#" in entry.japanese):
        before, *pieces = entry.mongolian.split("#")
        whole = insert(entry.marks(WORDS) + before)
        for number, item in enumerate(entry.japanese.split()):
            whole += gap if number else delete(one_of(map(joint, _INNER)))
            if item.startswith("#"):
                whole += (DIGIT + DIGIT + DIGIT + DIGIT if item == "####" else figure()) + insert(
                    pieces.pop(0)
                )
            else:
                whole += delete(item)
        patterns.append(whole)
    plain = (
        delete(one_of(map(joint, _INNER))) + insert(WORDS["figure"]) + (figure() | large_figure())
    )
    return weighted(either(plain, *patterns), _WORD)


def _names() -> Pattern:
    """Names in kanji, by the readings that IPADIC gives them."""
    grammar = Builder()
    grammar.rule("sound", japanese_name)
    classes = {"surname": "name", "person": "name", "place": "place"}
    names = {
        stem.written: stem
        for stem in sorted(stems(), key=lambda stem: -stem.cost)
        if stem.morpheme.general in classes and stem.cost < _RARE_NAME and len(stem.written) < 4
        if not set(stem.written) & set(KATAKANA)
    }
    sounds = compile_built(grammar)["sound"].apply_many(stem.reading for stem in names.values())
    found = [
        (written, WORDS[classes[stem.morpheme.general]] + WORDS["unknown"] + sound, _BY_READING)
        for (written, stem), sound in zip(names.items(), sounds, strict=True)
        if sound
    ]
    return delete(joint("proper")) + dictionary(found)


def _pieces() -> Pattern:
    """An unknown compound, from the short words that it is made of."""
    parts = {
        entry.japanese: target(entry)[0]
        + WORDS["unknown"]
        + target(entry).lstrip(entry.marks(WORDS))
        for entry in reversed(entries())
        if entry.pos in ("noun", "suffix", "prefix") and entry.mongolian and not entry.rank
        if re.fullmatch("[一-鿿]{1,3}", entry.japanese) and not entry.is_variant
    }
    piece = pattern(dictionary((old, new, _PIECE) for old, new in parts.items()))
    return delete(one_of(map(joint, ("word", "affix")))) + piece + piece.plus


def stem_transfer() -> Stage:
    """The longest entry wins. What has none is transliterated, pieced together or passed on."""
    inner = delete(one_of(map(joint, _INNER)))
    unknown = WORDS["unknown"]
    latin = one_of(map(chr, (*range(65, 91), *range(97, 123), *range(0xC0, 0x250))))
    named_signs = table("signs.tsv", "japanese mongolian kind")
    known = either(
        _listed_words(),
        _counted_words(),
        _names(),
        _pieces(),
        weighted(inner + insert(WORDS["name"]) + latin + (latin | DIGIT).star, _WORD),
        # Analysis may cut an unknown name in pieces, and they are joined again.
        weighted(
            inner + insert(WORDS["name"] + unknown) + compose(_katakana_run, loanword).fst,
            _BY_SOUND,
        ),
        delete(joint("sign"))
        + mapping(
            (r["japanese"], sign(r.choice("kind", SIGN_KINDS)) + r["mongolian"])
            for r in named_signs
        ).plus,
        replace(joint("sign"), sign("sign")) + delete(one_of(SPACES)).plus,
        bunsetsu_break(),
        weighted(one_of(tags().values()), _TAG),
    )
    letters = {chr(label) for label in stage(known).alphabet if label < FIRST_PRIVATE} | set(
        CYRILLIC
    )
    anything = (UNLISTED | one_of(letters - {"+"})).plus
    passed_on = either(
        inner + insert(WORDS["name"] + unknown) + anything,
        weighted(
            delete(joint("predicate"))
            + insert(WORDS["verb"] + unknown)
            + anything
            + insert(" хийх"),
            -1,
        ),
        replace(joint("sign"), sign("sign")) + (anything | replace("+", "＋")).plus,
        inner + insert(WORDS["name"] + unknown) + (anything | replace("+", "＋")).star,
    )
    users = (
        delete(WORDS["listed"])
        + (anything | "+" | WORDS.any(n for n in WORDS if "listed" not in n)).star
        + delete(WORDS["/listed"])
    )
    return compose((known | weighted(passed_on, _UNTRANSLATED) | users).star.rmepsilon())


def _katakana_run() -> Pattern:
    kana = one_of(KATAKANA)
    return kana.plus + (delete(one_of(map(joint, _INNER))) + kana.plus).star
