"""What an analysis is weighed by. The grammar adds the weights up, and training.py learns them."""

from collections.abc import Iterable, Mapping

from .entries import Entry, table

Weights = Mapping[str, float]

# The cost of a stem before anything is learned, by how common its band says that it is.
BAND_COSTS = {1: 6.0, 2: 7.5, 3: 9.0}
TAG_COST = 2.0


def learned() -> Weights:
    rows = table("analysis-weights", "feature weight")
    return {row["feature"]: row.number("weight") for row in rows}


def lemma_feature(lemma: str, is_verb: bool) -> str:
    return f"{'verb' if is_verb else 'word'}:{lemma}"


def guess_feature(is_verb: bool) -> str:
    return "guess:verb" if is_verb else "guess:word"


def entry_features(entry: Entry) -> list[str]:
    return [
        f"band:{entry.band}",
        f"pos:{entry.pos}",
        lemma_feature(entry.lemma, entry.pos == "verb"),
    ]


def tag_features(tags: Iterable[str]) -> list[str]:
    return [f"tag:{tag}" for tag in tags]


def total(weights: Weights, features: Iterable[str]) -> float:
    return sum(weights.get(feature, 0.0) for feature in features)


def tags_cost(weights: Weights, tags: list[str] | tuple[str, ...]) -> float:
    return TAG_COST * len(tags) + total(weights, tag_features(tags))


def entry_cost(weights: Weights, entry: Entry) -> float:
    own = BAND_COSTS[entry.band] + total(weights, entry_features(entry))
    return own + tags_cost(weights, entry.tags)
