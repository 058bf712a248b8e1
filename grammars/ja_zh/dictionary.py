"""Words: stems become Chinese text with a class, and particles and endings become key words.

A spelling may span tokens (大統領·選挙, 勉強·する), and the reading with the fewest entries wins.
"""

import itertools
import re
from collections.abc import Iterator
from functools import cache

import pynini

from fst.build import (
    UNLISTED,
    Pattern,
    Row,
    Stage,
    compose,
    delete,
    either,
    insert,
    one_of,
    read_table,
    track,
    weighted,
)
from fst.build.arrays import Arrays
from fst.runtime.far import FIRST_PRIVATE

from ..japanese.lemmatised import signs, suffix_tags
from . import tokens
from .entries import COLUMNS, OPTIONAL_COLUMNS, Entry, entry
from .homographs import CASES
from .inventory import CATEGORIES, keys
from .kana import kana_spellings
from .numerals import numerals
from .sources import TABLES
from .symbols import MARKS, marks
from .trie import FRONTS, TOKEN_ENDS, TOKEN_STARTS, Reading, trie
from .unknown import fallback_letters, unknown_words

# Where two tables have the same word, the earlier one wins.
_WORD_TABLES = ("stems", "native-words", "sino-japanese", "loanwords", "names")

_KEY_COST = 0.8
_WORD_COST = 1.0
_OTHER_CATEGORY_COST = 1.5  # The entry's part of speech is not the analyser's.
_KANA_COST = 1.45  # More than a listed word of the same spelling in a like category.
_FRAME_COST = 1.5  # Less than a key word and a word, more than a set phrase.
_PART_COST = 1.6  # The entry is only a part of a token: ビーコン·ビーチ.
_UNREAD_TAG_COST = 0.9

_WITHOUT_BOUNDARIES = dict.fromkeys(map(ord, TOKEN_ENDS + TOKEN_STARTS))
_HIRAGANA = re.compile("[ぁ-ん]")
_LOANWORD = re.compile("[ァ-ー]{3,}")
_E_ROW = "えけげせてねべめれ"
_U_ROW = "うくぐすつぬぶむる"
_E_TO_U = str.maketrans(_E_ROW, _U_ROW)
_U_TO_I = str.maketrans(_U_ROW, "いきぎしちにびみり")


def dictionary() -> Stage:
    """Each stem becomes its kind, its Chinese text and its class, and each particle a key word."""
    cheapest: dict[str, Reading] = {}
    for reading in sorted([*_key_words(), *_stems(), *_in_kana()], key=lambda reading: reading[2]):
        cheapest.setdefault(reading[0], reading)
    listed = trie(cheapest.values())
    counted, framed = numerals(), _after_particles()
    mentioned = frozenset().union(*(Arrays.of(part).labels() for part in (listed, counted, framed)))
    letters = {chr(label) for label in mentioned if label < FIRST_PRIVATE} | fallback_letters()
    inside = one_of([*letters, *(s for name, s in MARKS.items() if not name.endswith("user"))])
    added = delete(MARKS["user"]) + (inside | UNLISTED).star + delete(MARKS["/user"])
    unread = weighted(delete(signs().any(suffix_tags())), _UNREAD_TAG_COST)
    boundary = either(MARKS["unit"], delete(MARKS["apart"]))
    front = delete(one_of(FRONTS)).ques
    rest = either(front + (counted | added), _suru(), framed, unread, boundary).optimize()
    # Optimising this would copy the first arcs of the trie to the end of every word.
    return compose(pynini.rmepsilon(either(front + listed, rest, unknown_words(letters))).closure())


def _key_words() -> Iterator[Reading]:
    for name in keys():
        yield from ((form, _key_word(name), _KEY_COST) for form in _key_forms(name))


def _key_word(name: str) -> str:
    return MARKS[f"key:{name}"] + MARKS["kind:copula"] * ("copula" in keys()[name].items("roles"))


def _key_forms(name: str) -> Iterator[str]:
    """In `analysed`, `;` parts alternatives, `/` those of one token, and `?` makes it optional."""
    for alternative in keys()[name].items("analysed", separator=";"):
        for parts in itertools.product(*map(_choices, alternative.split())):
            form = "".join(signs().get(part, part) for part in parts)
            # A key word holds together even where a set phrase would not: 父の ために.
            for spelled in dict.fromkeys([form, _noun_end().sub(MARKS["apart"], form, count=1)]):
                yield from (spelled + end for end in ([""] if form[-1] in _tags() else TOKEN_ENDS))


def _choices(token: str) -> list[str]:
    is_optional = token.endswith("?") and not token.endswith("/?")
    return [*token[:-1].split("/"), ""] if is_optional else token.split("/")


def _stems() -> Iterator[Reading]:
    seen: set[tuple[str, str]] = set()
    for row in _rows():
        found = entry(row, MARKS)
        track(row, writes=found.word)
        # Any reading from stems.tsv beats the same one from another table.
        rank = 0.0 if row.path.stem == _WORD_TABLES[0] else 0.02
        for number, spelling in enumerate(found.spellings):
            if (spelling, found.category) in seen and rank:
                continue
            seen.add((spelling, found.category))
            cost = _WORD_COST + rank + 0.01 * bool(number)
            for form, extra in _forms(spelling, found):
                yield form, found.word, cost + extra
                if found.senses:
                    yield form[:-1] + MARKS["senses"] + form[-1], found.senses, cost + extra
            if found.pos == "verb" and spelling != "する":
                yield from _derived(spelling, found.word, row)


def _in_kana() -> Iterator[Reading]:
    words = ((entry(row, MARKS), int(row.path.stem != _WORD_TABLES[0])) for row in _rows())
    for kana, found in kana_spellings(words):
        yield kana + MARKS[f"cat:{found.category}"], found.word, _KANA_COST


def _forms(spelling: str, found: Entry) -> Iterator[tuple[str, float]]:
    """The ways that the analyser may show a word, each with what it costs."""
    for category in CATEGORIES:
        if category == found.category:
            yield spelling + MARKS[f"cat:{category}"], 0.0
        elif _may_be(category, spelling, found):
            yield spelling + MARKS[f"cat:{category}"], _other_category(found, category)
    yield from ((form, 0.1) for form in _analysed(spelling, found))
    if found.category in ("noun", "name") and _LOANWORD.fullmatch(spelling):
        yield spelling, _PART_COST - _WORD_COST


def _may_be(category: str, spelling: str, found: Entry) -> bool:
    if category == "sign":
        return not spelling[-1].isalpha()
    # 好き, 必要 and ほしい are verbs only in Chinese.
    return found.category != "verb" or spelling[-1] not in _U_ROW


def _derived(verb: str, word: str, row: Row) -> Iterator[Reading]:
    """Other ways to a verb: 勉強をする, 報ずる, 開ける taken for a form of 開く, the noun 迎え."""
    noun = verb[:-1] + verb[-1].translate(_U_TO_I)
    if verb.endswith("する"):
        noun = verb[:-2]
        yield noun + signs()["ACC"] + "する" + MARKS["cat:verb"], word, _WORD_COST
        yield from _under_way(noun, word)
    elif verb.endswith("じる"):
        yield verb[:-2] + "ずる" + MARKS["cat:verb"], word, _WORD_COST + 0.2
    elif verb.endswith("る") and verb[-2:-1] in _E_ROW:
        noun = verb[:-1]
        base = verb[:-2] + verb[-2].translate(_E_TO_U)
        yield base + signs()["POT"], word, _WORD_COST + 0.2
    if len(noun) > 1:
        deed = MARKS["kind:noun"] + row["chinese"].partition(";")[0] + MARKS["class:event"]
        for category in ("noun", "name"):
            yield noun + MARKS[f"cat:{category}"], deed, _WORD_COST + _OTHER_CATEGORY_COST / 2


def _under_way(noun: str, word: str) -> Iterator[Reading]:
    """A verbal noun with 中 is its verb: 会議中だ, 食事中の人, 授業中に."""
    during = noun + "中" + MARKS["cat:suffix"]
    yield during, word + MARKS["key:中"], _WORD_COST + 0.1
    for particle in ("DAT", "TOP"):
        yield during + signs()[particle], word + MARKS["key:とき"], _WORD_COST + _KEY_COST


def _other_category(found: Entry, category: str) -> float:
    """The analyser often confuses the categories of free words, but a verb is a verb."""
    is_bound = found.category in ("prefix", "suffix")
    return _OTHER_CATEGORY_COST if category == "verb" else 0.3 + 0.1 * is_bound


def _analysed(spelling: str, found: Entry) -> Iterator[str]:
    """A set phrase with particles or endings in it (電話をかける) is listed as it is analysed."""
    if not _HIRAGANA.search(spelling) or found.category in ("prefix", "suffix"):
        return
    tags = _tags()
    stop, noun = (
        MARKS["kind:sign"] + "。" + MARKS["cat:sign"],
        MARKS["unit"] + "学校" + MARKS["cat:noun"],
    )
    context = ("学校", noun) if found.pos == "adnominal" else ("。", stop)
    for following, analysed in (("", ""), context):
        analysis = tokens.analyser().apply(spelling + following).removesuffix(analysed)
        if found.category in ("verb", "adjective"):
            analysis = analysis.removesuffix(signs()["NPST"])
        form = analysis[:-1].translate(_WITHOUT_BOUNDARIES) + analysis[-1:]
        # As nouns, 読み and 書いて would hide the forms of their verbs.
        hides = form[-1] in tags and (found.category == "noun" or form[-1] == signs()["INF"])
        is_noun = form[-1] in (signs()["MANNER"], signs()["NMLZ.DEG"])
        if tags & set(form) and form[0] not in tags and (is_noun or not hides):
            yield form


def _after_particles() -> Pattern:
    """A verb may have a sense of its own right after a particle: と考える 认为, を考える 考虑."""
    by_particle: dict[str, list[Reading]] = {}
    for row in read_table(TABLES / "frames.tsv", ["particle", *COLUMNS], OPTIONAL_COLUMNS):
        found = entry(row, MARKS)
        track(row, writes=found.word)
        for particle in row.items("particle", keys()):
            by_particle.setdefault(particle, []).extend(
                (front + verb + MARKS["cat:verb"], found.word, _FRAME_COST)
                for verb in found.spellings
                # 主張·する starts as a noun.
                for front in (MARKS["kind:verb"], "")
            )
    return either(
        *(
            trie((form, _key_word(key), 0.0) for form in _key_forms(key))
            + MARKS["unit"]
            + trie(verbs)
            for key, verbs in by_particle.items()
        )
    )


def _suru() -> Pattern:
    """する after a noun of the same bunsetsu only makes it a verb."""
    form = delete(MARKS["kind:verb"] + "する" + MARKS["cat:verb"])
    row = next(row for row in _rows() if row["japanese"] == "する")
    light = weighted(form + insert(marks("kind:light class:action")), _WORD_COST - 0.1)
    full = weighted(MARKS["unit"] + form + insert(entry(row, MARKS).word), _WORD_COST - 0.2)
    return light | full


@cache
def _noun_end() -> re.Pattern[str]:
    return re.compile(f"(?<=[ぁ-鿿])(?=[{''.join(signs()[case] for case in CASES)}])")


@cache
def _tags() -> set[str]:
    return set(signs().values())


@cache
def _rows() -> list[Row]:
    tables = (TABLES / f"{name}.tsv" for name in _WORD_TABLES)
    return [row for table in tables for row in read_table(table, COLUMNS, OPTIONAL_COLUMNS)]
