"""Names and labels that the grammar and its Python API share."""

KINDS = ("pinyin", "initial-final", "sound-stroke", "strokes")

# Words are too many for private symbols, so they take planes 4 to 13, where Unicode has nothing.
FIRST_WORD, FIRST_USER_WORD, AFTER_WORDS = 0x40000, 0xD0000, 0xE0000


def rule_name(kind: str, words: bool, nbest: bool) -> str:
    name = kind + "-words" * words
    return f"_{name}-nbest" if nbest else name
