"""Training sentences of speech and diaries, which an encyclopedia lacks. They are model-written."""

from collections.abc import Iterator
from typing import Any

from fst.tables import read_table

from .inventory import TABLES

_PARTS_OF_SPEECH = {"": "NOUN", "V": "VERB", "A": "ADJ"}


def everyday_sentences() -> Iterator[dict[str, Any]]:
    """As corpus rows. In the table, a bunsetsu is text/lemma, with /V or /A if it inflects."""
    for row in read_table(TABLES / "everyday.tsv", ["bunsetsu"]):
        units = []
        for unit in row.items("bunsetsu"):
            text, lemma, mark, *_ = *unit.split("/", 2), "", ""
            if not lemma or mark not in _PARTS_OF_SPEECH:
                raise row.error("bunsetsu", f"{unit!r} is not text/lemma, with /V or /A at most")
            units.append({"text": text, "lemma": lemma, "pos": _PARTS_OF_SPEECH[mark]})
        yield {"text": "".join(unit["text"] for unit in units), "bunsetsu": units}
