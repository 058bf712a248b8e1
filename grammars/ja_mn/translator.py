"""Calls the cascades and cuts their output into units."""

import os
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, get_args

import fst

from ..japanese.cleaning import clean
from ..translation import Translation, Unit
from .entries import SENSE_COST, read_entries

Script = Literal["cyrillic", "traditional", "latin"]

# These code points are the grammar's own symbols, so text cannot carry them through.
_PRIVATE = re.compile("[\U00100000-\U0010ffff]")
_ENDS_LIKE_A_SENTENCE = re.compile(r"[。．.！!？?…][」』”）)\s]*$")
_SENTENCE_START = re.compile(r"(?:^|[.!?…][”)]* |“)[“(]*[^\W\d_]")
_USERS_ENTRY = -3.0


class Translator:
    """`lexicon` is a table of entries that add to the dictionary or override it."""

    def __init__(
        self,
        script: Script = "cyrillic",
        lexicon: str | os.PathLike[str] | None = None,
        encoding: str | None = None,
    ) -> None:
        if script not in get_args(Script):
            raise ValueError(f"script is one of {', '.join(get_args(Script))}, not {script!r}")
        self._arguments = script, lexicon and Path(lexicon).absolute(), encoding
        self._is_cased = script == "cyrillic"
        grammar = fst.load("ja-mn")
        self._symbols = grammar.data("symbols")
        self._break, self._unknown = self._symbols["break"], self._symbols["words"]["unknown"]
        self._tokens, self._best, self._senses = (
            grammar[n] for n in ("_tokens", "_best", "_senses")
        )
        self._strict, self._lenient = grammar[f"_{script}-strict"], grammar[f"_{script}"]
        self._write = lru_cache(100_000)(self._inflected)
        if lexicon is not None:
            added = list(self._replacements(Path(lexicon), encoding))
            self._best = self._best.extended(added, before="stem_transfer")
            self._senses = self._senses.extended(added, before="stem_transfer")

    def __reduce__(self) -> tuple[Any, ...]:
        return Translator, self._arguments

    def translate(self, text: str, nbest: int = 1) -> Translation:
        """Any text gets a translation. The alternatives differ in senses and suffixes."""
        tidy, offsets = clean(_PRIVATE.sub("\ufffd", text))
        tagged, weight, positions = self._best.align(tidy)[0]
        is_sentence = self._is_cased and bool(_ENDS_LIKE_A_SENTENCE.search(tidy[-20:]))
        units, written = [], []
        follows_stop = is_sentence
        for piece, start, end in self._pieces(tagged, positions, len(tidy)):
            output = self._write(piece.replace(self._unknown, ""))
            if self._is_cased and output:
                output = _capitalised(output, follows_stop)
                follows_stop = output.rstrip("”)")[-1:] in tuple(".!?")
            written.append(output)
            if offsets:
                start, end = offsets[start], offsets[end]
            source = text[start:end]
            if any(map(str.isalnum, source)):
                start += len(source) - len(source.lstrip())
                source = source.strip()
                units.append(
                    Unit(source, start, start + len(source), output, self._unknown not in piece)
                )
        outputs = {" ".join(filter(None, written)): weight}
        for other in self._senses.nbest(tidy, min(2 * nbest, 10_000)) if nbest > 1 else ():
            output = self._write(other.text.replace(self._break, "").replace(self._unknown, ""))
            output = _capitalised(output, is_sentence) if self._is_cased else output
            outputs.setdefault(output, max(other.weight, weight))
        return Translation(text, [fst.Output(*item) for item in outputs.items()][:nbest], units)

    def morphemes(self, text: str) -> list[str]:
        """The Mongolian lemmas and tags of each of the units that `translate` gives."""
        tidy = clean(_PRIVATE.sub("\ufffd", text))[0]
        tagged, _, positions = self._best.align(tidy)[0]
        return [
            " ".join(piece.replace(self._unknown, "").split())
            for piece, start, end in self._pieces(tagged, positions, len(tidy))
            if any(map(str.isalnum, tidy[start:end]))
        ]

    def _inflected(self, tagged: str) -> str:
        found = self._strict.nbest(tagged, 1)
        return found[0].text if found else self._lenient.apply(tagged)

    def _pieces(
        self, tagged: str, positions: list[int], length: int
    ) -> Iterator[tuple[str, int, int]]:
        at = start = 0
        for piece in tagged.split(self._break):
            at += len(piece) + 1
            end = positions[at - 1] if at <= len(tagged) else length
            if start < end or piece:
                yield piece, start, end
            start = end

    def _replacements(self, path: Path, encoding: str | None) -> Iterator[tuple[str, str, float]]:
        words, joints = self._symbols["words"], self._symbols["joints"]
        for entry in read_entries(path, encoding):
            new = words["listed"] + entry.marks(words) + entry.mongolian + words["/listed"]
            spelling = clean(entry.japanese)[0]
            analysed = self._tokens.apply(spelling).lstrip(self._break + joints)
            for key in {spelling, analysed.removesuffix(self._symbols["npst"])}:
                yield from (
                    (joint + key, new, _USERS_ENTRY + SENSE_COST * entry.rank) for joint in joints
                )


def _capitalised(text: str, starts_sentence: bool) -> str:
    if starts_sentence or "“" in text or ". " in text or "? " in text or "! " in text:
        return _SENTENCE_START.sub(
            lambda match: (
                match[0] if not match.start() and not starts_sentence else match[0].upper()
            ),
            text,
        )
    return text
