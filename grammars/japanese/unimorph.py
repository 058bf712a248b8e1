"""UniMorph's feature bundles as our tags, by the rows of unimorph.tsv in order."""

from functools import cache

from fst import NoOutputError
from fst.errors import suggest
from fst.tables import read_table

from ..paths import LEXICONS


@cache
def _rows() -> list[tuple[frozenset[str], str]]:
    rows = read_table(LEXICONS / "japanese" / "unimorph.tsv", ["features", "tags"])
    return [(frozenset(row.items("features", separator=";")), row["tags"]) for row in rows]


def from_unimorph(line: str) -> str:
    """`書く<TAB>V;PST;PFV` gives `書く+PST`."""
    lemma, *cells = line.split("\t")
    if not cells:
        raise NoOutputError("expected a lemma, a tab and features, as in '書く\\tV;PST;PFV'")
    left = {feature.strip().upper() for feature in cells[-1].split(";")} - {""}
    parts = [lemma.strip()]
    for features, tags in _rows():
        if features <= left:
            left -= features
            parts += filter(None, [tags])
    if left:
        known = sorted({feature for features, _ in _rows() for feature in features})
        feature = min(left)
        advice = "it does not go with the others" if feature in known else suggest(feature, known)
        raise NoOutputError(f"no form for the feature {feature!r}; {advice}")
    return "+".join(parts)
