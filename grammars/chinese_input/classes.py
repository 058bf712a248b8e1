"""Word classes and subclasses, in the paper's notation, and the pairs that agree."""

from functools import cache

from fst.build import read_table
from fst.build.bnf import Terminal

from .frequencies import jieba_words
from .inventory import EDGE, LATIN, NUMBER, UNKNOWN
from .sources import SEPARABLE, TABLES

_APART = ("n1", "n3", "n8", "nb", "nc", "nf", "ni", "vn", "mq")
_STAND_INS = {EDGE: "w", LATIN: "n5", NUMBER: "m", UNKNOWN: "n5"}


class Classes:
    """A word has the classes that list it, or else those that its tags and its ending give."""

    def __init__(self, learned: dict[str, list[str]]) -> None:
        self._learned = learned
        self._by_tag: dict[str, str] = {}
        self._by_ending: dict[str, str] = {}
        self._listed: dict[str, list[str]] = {word: [name] for word, name in _STAND_INS.items()}
        self.values: dict[str, set[str]] = {}
        for row in read_table(TABLES / "classes.tsv", ["class", "tags", "endings", "words"]):
            name = row.required("class")
            self.values |= {name: set(), name[0]: set()}
            self._by_tag |= dict.fromkeys(row.items("tags"), name)
            self._by_ending |= dict.fromkeys(row.items("endings"), name)
            for word in row.items("words"):
                self._listed.setdefault(word, []).append(name)
        self._paired: dict[str, set[Terminal]] = {}
        self._pair_classifiers()
        for row in read_table(SEPARABLE, ["head", "tail", "kind"]):
            head = row.required("head")
            names = ("head", "tail") if row["kind"] == "verb-object" else ("action", "result")
            self._pair(head, names[0], head)
            self._pair(row.required("tail"), names[1], head)

    def words(self) -> list[str]:
        """Those that the tables name, which the dictionary must hold."""
        return [*self._listed, *self._paired, *self._learned]

    def of(self, word: str) -> list[str]:
        """The main class comes first."""
        if word in self._listed:
            return self._listed[word]
        tags = [*self._learned.get(word, ()), jieba_words().get(word, (0, ""))[1]]
        names = [self._by_tag[tag] for tag in tags if tag in self._by_tag] or ["n7"]
        if len(word) > 1 and word[-1] in self._by_ending:
            names = [self._by_ending[word[-1]] if name == "n7" else name for name in names]
        return names

    def coarse(self, word: str) -> str:
        """The class by which the statistics know a word."""
        name = self.of(word)[0]
        name = name if name in _APART else name[0]
        return name + "-short" * (len(word) == 1 and name[0] in "nva")

    def terminals(self, word: str) -> frozenset[Terminal]:
        """All that the word matches in a formula, but for its own spelling."""
        found = _terminals(*self.of(word))
        return found | self._paired[word] if word in self._paired else found

    def _pair(self, word: str, name: str, value: str) -> None:
        self._paired.setdefault(word, set()).update([Terminal(name), Terminal(name, value=value)])
        self.values.setdefault(name, set()).add(value)

    def _pair_classifiers(self) -> None:
        """jieba has 一只 and 这本 as words, which count as the classifier that they end in."""
        rows = read_table(TABLES / "classifiers.tsv", ["classifier", "nouns"])
        counting = [word for word, names in self._listed.items() if {"m", "r2"} & set(names)]
        for row in rows:
            classifier = row.required("classifier")
            self._pair(classifier, "q", classifier)
            for noun in row.items("nouns"):
                self._pair(noun, "n", classifier)
            for word in (start + classifier for start in counting):
                if word in jieba_words():
                    self._listed.setdefault(word, ["mq"])
                    self._pair(word, "mq", classifier)


@cache
def _terminals(*names: str) -> frozenset[Terminal]:
    return frozenset(Terminal(part) for name in names for part in (name, name[0]))
