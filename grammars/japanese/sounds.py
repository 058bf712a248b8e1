"""From underlying morphemes to kana: 書k-(s)ase-(i)Ta= becomes 書か-せ-た=.

Analysis and generation share these rules.
"""

import re

from fst.build import (
    Pattern,
    Stage,
    compose,
    delete,
    either,
    forbid,
    mapping,
    one_of,
    read_table,
    replace,
    rewrite,
    text,
)

from .inventory import BOUNDARY, CONSONANT, EDGE, MARKS, SYLLABLES, TABLES, VOWEL


def with_marks(spelling: str) -> str:
    """Tables write a mark as {suru}."""
    return re.sub(r"\{(.*?)\}", lambda match: MARKS[match[1]], spelling)


def bracketed(sound: Pattern) -> Pattern:
    return text("(") + sound + ")"


def stem_alternation() -> Stage:
    """An irregular stem takes the shape that its suffix asks for: s-(s)ase, su-(r)u, si-(i)Ta."""
    whole, starting, elsewhere = [], [], []
    for row in read_table(TABLES / "alternations.tsv", ["conjugation", "before", "stem", "suffix"]):
        shape = replace(MARKS[row.choice("conjugation", MARKS)], row.required("stem").strip("-"))
        if not row["before"]:
            elsewhere.append(shape)
        for suffix in map(with_marks, row.items("before")):
            if suffix.endswith("*"):
                starting.append(shape + BOUNDARY + suffix[:-1])
            else:
                changed = with_marks(row["suffix"]).strip("-") if row["suffix"] else suffix
                whole.append(shape + BOUNDARY + replace(suffix, changed))
    # The second round serves a mark that the first used as context: 下sa{honorific}-(i){masu}.
    before_whole = rewrite(either(*whole), before=EDGE)
    return compose(
        before_whole, before_whole, rewrite(either(*starting)), rewrite(either(*elsewhere))
    )


def sound_changes() -> Stage:
    """Before (i)ta and its kin, the connecting vowel and the stem's consonant fuse.

    kak-(i)Ta → kai-ta, oyog- → oyoi-da, yom- → yon-da, kaw- → kat-ta; but hanas-(i)ta.
    """
    voiceless = mapping({"k": "i", "t": "t", "r": "t", "w": "t"}) + BOUNDARY + replace("(i)T", "t")
    voiced = mapping({"g": "i", "n": "n", "b": "n", "m": "n"}) + BOUNDARY
    fused = voiceless | voiced + replace("(i)T", "d")
    # Voiced, tya and ti are spelled じゃ and じ: 読んじゃう.
    palatal = rewrite(replace("d", "z"), after=BOUNDARY, before=text("y") | "im")
    return compose(rewrite(fused), palatal, rewrite(replace("T", "t")))


def connecting_consonant() -> Stage:
    """kak-(s)ase → kak-ase, but tabe-(s)ase → tabe-sase."""
    return rewrite(delete(bracketed(CONSONANT)), after=CONSONANT + BOUNDARY)


def connecting_vowel() -> Stage:
    """tabe-(i)mas → tabe-mas, but kak-(i)mas → kak-imas."""
    return rewrite(delete(bracketed(VOWEL)), after=VOWEL + BOUNDARY)


def unwritten_signs() -> Stage:
    """Brackets go, and so do the signs that only kept a rule from applying."""
    return rewrite(delete(one_of("()'_V")))


def kana() -> Stage:
    """A syllable goes to the morpheme that gave its consonant: 書k-ase-ta → 書か-せ-た."""
    spelled = {**SYLLABLES, **{("w", vowel): SYLLABLES["", vowel] for vowel in "iueo"}}
    syllables = either(
        *(replace(onset + vowel, sign) for (onset, vowel), sign in spelled.items()),
        *(
            replace(onset[0], sign) + BOUNDARY + delete(onset[1:] + vowel)
            for (onset, vowel), sign in spelled.items()
            if onset
        ),
    )
    without_vowel = replace("n", "ん") | replace(CONSONANT - "n", "っ")
    return compose(rewrite(syllables), rewrite(without_vowel))


def no_gaps() -> Stage:
    """An alternation writes ! for a form that does not exist."""
    return forbid("!")


SOUND_RULES = (
    stem_alternation,
    no_gaps,
    sound_changes,
    connecting_consonant,
    connecting_vowel,
    unwritten_signs,
    kana,
)
