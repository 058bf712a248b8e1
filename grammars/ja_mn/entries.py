"""Rows of the dictionary, the bundled ones and a user's, and the symbols that they become."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from fst.tables import Row, read_table

from ..japanese.user_lexicon import LEGACY
from ..paths import LEXICONS

TABLES = LEXICONS / "ja_mn"

NOUN_CLASSES = (
    "thing", "person", "kin", "speaker", "pronoun", "name", "animal", "place", "org", "time",
    "language", "vehicle", "tool", "food", "text", "event", "body", "numeral", "figure",
    "counter",
    "located", "postposition", "relator", "when",
)  # fmt: skip
VERB_CLASSES = ("verb", "motion", "speech", "state", "being")
CLASSES = (*NOUN_CLASSES, *VERB_CLASSES, "adjective", "absent", "adverb", "adnominal", "closed")

# A part of speech gives the class of a row that names none.
PARTS_OF_SPEECH = {
    "noun": "thing", "pronoun": "pronoun", "name": "name", "suffix": "thing", "counter": "thing",
    "verb": "verb", "adjective": "adjective", "na-adjective": "adjective", "adverb": "adverb",
    "conjunction": "adverb", "interjection": "closed", "adnominal": "adnominal",
    "prefix": "adnominal",
}  # fmt: skip
# `governs` says what a particle becomes before this word: に=COM.
PARTICLES = {"が": "NOM", "を": "ACC", "に": "DAT", "と": "COM", "で": "INS", "から": "ABL"}
CASES = {
    "NOM": "BARE", "GEN": "GEN", "ACC": "ACC", "DAT": "DAT", "ABL": "ABL", "INS": "INSTRUMENT",
    "COM": "COM", "DIR": "DIR",
}  # fmt: skip
INTERROGATIVE = "?"
FEATURES = (*(f"{particle}={case}" for particle in PARTICLES for case in CASES), INTERROGATIVE)
SENSE_COST = 1.0

_LEGACY = LEGACY._replace(is_usual=lambda letter: "Ё" <= letter <= "ё" or LEGACY.is_usual(letter))
_MONGOLIAN = re.compile(r"[-\w#+., ]+")


class Entry(NamedTuple):
    """One sense of one spelling. `rank` counts senses from 0."""

    japanese: str
    pos: str
    mongolian: str
    word_class: str
    features: tuple[str, ...]
    rank: int
    is_variant: bool
    row: Row

    def marks(self, symbols: Mapping[str, str]) -> str:
        return symbols[self.word_class] + "".join(symbols[feature] for feature in self.features)


def read_entries(path: Path, encoding: str | None = None) -> Iterator[Entry]:
    optional = ["pos", "class", "governs", "spellings"]
    for row in read_table(
        path, ["japanese", "mongolian"], optional, encoding=encoding, legacy=_LEGACY
    ):
        row.required("mongolian")
        pos = row.choice("pos", PARTS_OF_SPEECH) if row["pos"] else "noun"
        word_class = row.choice("class", ["", "abstract", *CLASSES]).replace("abstract", "")
        word_class = word_class or PARTS_OF_SPEECH[pos]
        features = tuple(row.items("governs", FEATURES))
        spellings = [row.required("japanese"), *row.items("spellings", separator=";")]
        for rank, sense in enumerate(row.items("mongolian", separator=";")):
            sense = unicodedata.normalize("NFC", sense)  # Some systems store й as и and a mark.
            if not _MONGOLIAN.fullmatch(sense):
                raise row.error("mongolian", f"{sense!r} has a sign that is no part of a word")
            if word_class in VERB_CLASSES and not sense.endswith("х"):
                raise row.error("mongolian", f"a verb ends in -х, and {sense!r} does not")
            words = "" if sense == "-" else " ".join(sense.split())
            for number, spelling in enumerate(spellings):
                yield Entry(spelling, pos, words, word_class, features, rank, number > 0, row)
