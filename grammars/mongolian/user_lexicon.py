"""A user's own stems, added to the compiled rules at run time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from fst import FileError, Rule
from fst.tables import Row, has_header, table_rows
from fst.text import read_lines

from .entries import ABBREVIATION, CYRILLIC_STEM, Entry, flags_in, models, stem
from .features import BAND_COSTS
from .words import LEGACY, cleaned, has_traditional

# A user's entry wins over a built-in one. A bare word of a spelling dictionary does not, since
# those list inflected forms too.
PREFERRED = -1.0
BARE_WORD = 15.0

# The stage of each rule that the entries stand in front of.
_PLACES = {
    "generate": "lexicon",
    "generate_traditional": "lemma_to_traditional",
    "generate_cyrillic": "lemma_to_cyrillic",
    "analyze": "find_lemma",
    "to_traditional": "stem_to_traditional",
    "to_cyrillic": "stem_to_cyrillic",
}
_OTHER_SCRIPT = {"cyrillic": "traditional", "traditional": "cyrillic"}

Replacement = tuple[str, str, float]


class UserLexicon:
    """A table like stems.tsv, of which only the column `lemma` is needed, or a hunspell .dic."""

    def __init__(self, path: Path, symbols: Mapping[str, str], encoding: str | None = None) -> None:
        self._symbols = symbols
        self._path = path
        # A spelling dictionary has half a million words, so a rule gets only those that start
        # like the word at hand.
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        self._bare_words: dict[str, list[str]] = defaultdict(list)
        self._rules: dict[tuple[str, str], Rule] = {}
        lines = read_lines(path, encoding, LEGACY)
        if has_header(lines, ["lemma"]) or not _is_dic(path, lines):
            optional = ("pos", "traditional", "flags", "band")
            for row in table_rows(path, lines, ["lemma"], optional):
                entry = stem(row.changed("lemma", cleaned(row["lemma"])))
                self._entries[_start(entry.lemma)].append(entry)
                if entry.traditional:
                    self._entries[_start(entry.traditional)].append(entry)
            return
        for line in lines:
            word = cleaned(line.partition("/")[0].partition("\t")[0].strip())
            if CYRILLIC_STEM.fullmatch(word):
                self._bare_words[_start(word)].append(word)
        if not self._bare_words:
            raise FileError(f"{path}: the dictionary has no word in Cyrillic")

    def has_entries(self, word: str) -> bool:
        return _start(word) in self._entries or _start(word) in self._bare_words

    def extend(self, rule: Rule, word: str) -> Rule:
        """The rule with the entries that this word may need."""
        key = rule.name, _start(word)
        if key not in self._rules:
            added = list(self._replacements(*key))
            self._rules[key] = rule.extended(added, _PLACES[rule.name]) if added else rule
        return self._rules[key]

    def _replacements(self, rule: str, start: str) -> Iterator[Replacement]:
        source = "cyrillic" if start else "traditional"
        target = source if rule in ("generate", "analyze") else _OTHER_SCRIPT[source]
        generates = rule.startswith("generate")
        entries = [
            (entry, PREFERRED + (0 if generates else BAND_COSTS[1]))
            for entry in self._entries.get(start, ())
            if source == target or not ABBREVIATION.fullmatch(entry.lemma)
        ]
        if not generates:
            bare_words = self._bare_words.get(start, ())
            entries += [(entry, BARE_WORD) for word in bare_words for entry in self._bare(word)]
        for entry, weight in entries:
            lemma = getattr(entry, source)
            old = lemma if generates else self._stem(entry, source)
            new = lemma if rule == "analyze" else self._stem(entry, target)
            if not generates and not entry.traditional and target == "traditional":
                new = "?" + new
            if not (generates and ABBREVIATION.fullmatch(lemma) and not entry.model):
                yield old, self._symbols["listed"] + new + self._symbols["end-listed"], weight

    def _bare(self, word: str) -> Iterator[Entry]:
        row = Row(self._path, 0, {}, [])
        for kind in ("noun", "verb") if word.endswith("х") else ("noun",):
            yield Entry(word, (), kind, word, "", (), row)

    def _stem(self, entry: Entry, script: str) -> str:
        """The same as lexicon.stem_of, from the symbols that the archive stores."""
        symbols = self._symbols
        spelling = entry.cyrillic if script == "cyrillic" else entry.traditional
        flags, kind = entry.flags, entry.kind
        if ABBREVIATION.fullmatch(entry.lemma):
            model = next(row for row in models() if row["cyrillic"] == (entry.model or "гал"))
            spelling = symbols["quote"] + entry.lemma + symbols["like"] + model["cyrillic"]
            flags, kind = tuple(model.items("flags")), "noun"
        elif not spelling:
            pieces = entry.lemma.lower().split("-")
            spelling = " ".join(symbols["spell"] + piece + symbols["spelt"] for piece in pieces)
        return spelling + "".join(symbols[name] for name in (*flags_in(script, flags), f"{kind}:"))


def _start(word: str) -> str:
    """No suffix changes a Cyrillic stem's first two letters. Traditional stems share one key."""
    return "" if has_traditional(word) else word[:2].lower()


def _is_dic(path: Path, lines: list[str]) -> bool:
    first = next((line.strip() for line in lines if line.strip()), "")
    return path.suffix.lower() == ".dic" or first.isdigit()
