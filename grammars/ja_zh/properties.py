"""What holds for any input: there is an output, no mark leaks, and no word is lost or doubled."""

from hypothesis import strategies as st

from fst.runtime.far import FIRST_PRIVATE
from fst.testing import Property, holds

# No translation here is part of another, or of anything that a pattern writes.
_NOUNS = {
    "猫": "猫",
    "医者": "医生",
    "図書館": "图书馆",
    "手紙": "信",
    "音楽": "音乐",
    "電車": "电车",
}
_ADJECTIVES = {"美しい": "美丽", "赤い": "红"}
_VERBS = {"食べ": "吃", "調べ": "查", "忘れ": "忘"}
_PARTICLES = ["は", "が", "を", "に", "で", "と", "の", "から", "も", "より", "について", "だけを"]
_ENDINGS = [
    "る",
    "た",
    "ない",
    "ている",
    "たい",
    "られた",
    "て、",
    "たら",
    "るので",
    "たと",
    "ますか。",
]
_PIECES = [
    *_NOUNS, *_ADJECTIVES, *_VERBS, *_PARTICLES, *_ENDINGS,
    *"「」()、。？ 2二冊人さんー・A𠮷\0", "この", "です", "する", "ちょっと", "ググる",
]  # fmt: skip


def properties() -> list[Property]:
    anything = st.lists(st.sampled_from(_PIECES) | st.text(max_size=2), max_size=12).map("".join)
    return [
        holds("translate", "any text has an output, without marks", _is_plain, anything),
        holds("translate", "every content word is said once", _says_each_once, _sentences()),
    ]


def _sentences() -> st.SearchStrategy[str]:
    """Phrases and predicates in any order, so that clauses nest to any depth."""
    noun = st.tuples(*map(st.sampled_from, (["", *_ADJECTIVES], [*_NOUNS], _PARTICLES)))
    verb = st.tuples(st.sampled_from([*_VERBS]), st.sampled_from(_ENDINGS))
    return st.lists((noun | verb).map("".join), min_size=1, max_size=14).map("".join)


def _says_each_once(source: str, output: str) -> bool:
    words = _NOUNS | _ADJECTIVES | _VERBS
    return all(source.count(word) == output.count(chinese) for word, chinese in words.items())


def _is_plain(source: str, output: str) -> bool:
    return all(ord(character) < FIRST_PRIVATE or character in source for character in output)
