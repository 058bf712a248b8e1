"""What must hold of the translation, whatever the input."""

import re
from itertools import pairwise

from hypothesis import strategies as st

from fst.testing import Property, equivalent, holds, within

from ..japanese.lemmatised import suffix_tags
from . import translate
from .entries import TABLES, read_entries
from .inventory import table

_WORDS = [
    *"私本山ただてがをにのとはか。、「」魑3A",
    "先生",
    "読ん",
    "食べ",
    "高い",
    "です",
    "ない",
    "ガボ",
]
_TEXT = st.lists(st.sampled_from(_WORDS) | st.characters(), max_size=12).map("".join)


def _units_cover(text: str, _: str) -> bool:
    at = 0
    for unit in translate(text).units:
        if any(map(str.isalnum, text[at : unit.start])) or text[unit.start : unit.end] != unit.text:
            return False
        at = unit.end
    return not any(map(str.isalnum, text[at:]))


def _leaks_nothing(text: str, output: str) -> bool:
    return set(re.findall("[+\U00100000-\U0010ffff]", output)) <= set(text)


def _translation(text: str) -> str:
    return str(translate(text))


def _stems_of_every_shape() -> list[str]:
    """Enough stems to show each pair of Mongolian letters, and each last letter of each class.

    Guessing a traditional spelling is slow, so all the stems would take over a minute.
    """
    first_with: dict[tuple[str, str], str] = {}
    for entry in read_entries(TABLES / "stems.tsv"):
        if not entry.rank and not entry.is_variant:
            ending = entry.word_class, entry.mongolian[-1:]
            for shape in (ending, *pairwise(f" {entry.mongolian} ")):
                first_with.setdefault(shape, entry.japanese)
    return list(dict.fromkeys(first_with.values()))


def properties() -> list[Property]:
    rows = [*table("transfer.tsv", "japanese"), *table("particles.tsv", "japanese")]
    transferred = {tag for row in rows for tag in row.items("japanese")}
    bunsetsu = [noun + particle for noun in ("本", "山", "先生") for particle in "をにのでへと"]
    bunsetsu += [
        stem + ending for stem in ("書か", "読ま", "行か") for ending in ("せた", "ない", "れれば")
    ]
    return [
        holds(
            "translate",
            "every Japanese suffix is transferred or dropped on purpose",
            lambda tag, _: tag in transferred,
            suffix_tags(),
        ),
        holds("translate", "units cover every word of the input", _units_cover, _TEXT),
        holds("translate", "no tag or mark is left in the output", _leaks_nothing, _TEXT),
        within(
            "translate-traditional",
            "[^А-яЁёӨөҮү+]*",
            _stems_of_every_shape(),
            name="stems of every shape are written in traditional script",
        ),
        equivalent("bunsetsu", _translation, bunsetsu),
    ]
