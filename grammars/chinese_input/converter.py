"""Runs the cascades, and tells which keys each word came from."""

import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple

import fst
from fst.errors import suggest

from .custom import load_grammar
from .labels import AFTER_WORDS, FIRST_WORD, KINDS, rule_name
from .user_words import UserWords

# Unicode assigns nothing here, and the cascade would take such a character for a word's label.
_LABELS = re.compile(f"[{chr(FIRST_WORD)}-{chr(AFTER_WORDS - 1)}]")
_CAPITALS = re.compile("[A-ZÜ]")
_SMALL = re.compile("[a-zü]")
_SEPARATORS = " \t\u00a0\u3000'’"

File = str | os.PathLike[str]


class Word(NamedTuple):
    """`start` and `end` place its keys. It is `kept` if it is those keys as they were typed."""

    text: str
    start: int
    end: int
    kept: bool = False


class Conversion(NamedTuple):
    """Lower weights are better."""

    text: str
    weight: float
    words: list[Word]

    @property
    def unread(self) -> list[Word]:
        """The letters that were kept: Latin words, and keys that spell nothing."""
        return [w for w in self.words if w.kept and _SMALL.search(w.text.lower())]


class Converter:
    """`keys` is the kind of keys, and with `words` a space ends a word.

    `lm` is an ARPA model and `formulas` a BNF file; either is compiled on first use and cached.
    `lexicon` is a user dictionary. Threads may share a converter.
    """

    def __init__(
        self,
        keys: str = "pinyin",
        words: bool = False,
        *,
        lm: File | None = None,
        formulas: File | None = None,
        lexicon: File | None = None,
        encoding: str | None = None,
    ) -> None:
        if keys not in KINDS:
            raise fst.UnknownNameError(f"no kind of keys {keys!r}; {suggest(keys, KINDS)}")
        grammar = load_grammar(lm, formulas, encoding)
        self._rules = [grammar[rule_name(keys, words, nbest)] for nbest in (False, True)]
        self._user_words: dict[str, str] = {}
        if lexicon is not None:
            added = UserWords(grammar, lexicon, encoding)
            self._rules = [rule.extended(added.replacements, "words") for rule in self._rules]
            self._user_words = added.by_label

    def convert(self, keys: str, fixed: Iterable[Word] = ()) -> Conversion:
        """The best text. Each `fixed` word replaces its keys, and is context for the rest."""
        return self.nbest(keys, 1, fixed)[0]

    def nbest(self, keys: str, n: int, fixed: Iterable[Word] = ()) -> list[Conversion]:
        """Up to n different texts, best first."""
        line = _Line(keys, sorted(fixed, key=lambda word: word.start))
        conversions: dict[str, Conversion] = {}
        for found in self._rules[n != 1].align(line.cleaned, n):
            words = list(line.words(found, self._user_words))
            text = "".join(word.text for word in words)
            conversions.setdefault(text, Conversion(text, found.weight, words))
        return list(conversions.values())


class _Line:
    """The keys as the cascade gets them, and the way back to those that were typed."""

    def __init__(self, keys: str, fixed: list[Word]) -> None:
        self._keys, self._fixed = keys, {word.end: word for word in fixed}
        # With Caps Lock on, a capital is no sign of a Latin word.
        plain = keys if _SMALL.search(keys) else _CAPITALS.sub(lambda c: c[0].lower(), keys)
        self.cleaned, done = "", 0
        self._offsets = [0]  # For each place in the cleaned text, that in the keys.
        for word in fixed:
            if not done <= word.start < word.end <= len(keys):
                raise ValueError(f"the fixed {word} overlaps another, or lies outside the keys")
            # Anything but characters would be read as keys, so a sign stands in for it.
            text = word.text if re.fullmatch("[\u4e00-\u9fff]+", word.text) else "\ufffc"
            self.cleaned += plain[done : word.start] + text
            self._offsets += [*range(done + 1, word.start + 1), *[word.end] * len(text)]
            done = word.end
        self.cleaned = _LABELS.sub("\ufffc", self.cleaned + plain[done:])
        self._offsets += range(done + 1, len(keys) + 1)

    def words(self, found: fst.Alignment, user_words: dict[str, str]) -> Iterator[Word]:
        pieces: list[Word] = []
        start = 0
        for at, written in groupby(zip(found.text, found.offsets, strict=True), lambda c: c[1]):
            text, end = "".join(character for character, _ in written), self._offsets[at]
            is_copy = text == self.cleaned[at - 1] and not "\u4e00" <= text <= "\u9fff"
            if is_copy and end in self._fixed:
                pieces.append(self._fixed[end])
            elif is_copy:
                pieces.append(Word(self._keys[end - 1], end - 1, end, kept=True))
            elif end == start:  # The rest of a fixed word.
                pieces[-1] = pieces[-1]._replace(text=pieces[-1].text + text)
            else:
                start = end - len(self._keys[start:end].lstrip(_SEPARATORS) or " ")
                pieces.append(Word(user_words.get(text, text), start, end))
            start = end
        return _joined(pieces)


def _joined(pieces: list[Word]) -> Iterator[Word]:
    """Kept letters and digits come one by one."""
    for is_text, group in groupby(pieces, lambda piece: piece.kept and piece.text.isalnum()):
        run = list(group)
        if is_text:
            yield Word("".join(piece.text for piece in run), run[0].start, run[-1].end, kept=True)
        else:
            yield from run


def convert(keys: str) -> Conversion:
    """Pinyin to characters, by the built-in statistics."""
    return _default().convert(keys)


_default = cache(Converter)
