"""What the archive tells the Python API about the analyser's labels."""

from typing import NamedTuple

READING_SHARDS = 64


class Label(NamedTuple):
    """The fields are those of morphemes.Morpheme."""

    role: str
    tag: str
    kind: str
    underlying: str
    gloss: str
    skip: int
    cut: int
    ending: str
    yields: str
    name: str


def reading_shard(written: str) -> str:
    """Readings are stored in parts, so that one sentence loads few of them."""
    return f"readings-{ord(written[:1] or ' ') % READING_SHARDS:02}"
