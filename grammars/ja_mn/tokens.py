"""Japanese made ready for the dictionary: what Mongolian ignores goes, and phrases become tags."""

from fst.build import (
    UNLISTED,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    mapping,
    one_of,
    rewrite,
    text,
    track,
    weighted,
)

from ..japanese.lemmatised import lemmatise, signs
from .inventory import JOINTS, bunsetsu_break, joint, table, tag, tags

_WIDE = {
    chr(code + 0xFEE0): chr(code) for code in range(ord("0"), ord("z") + 1) if chr(code).isalnum()
}


def joints() -> Stage:
    """Parts of speech shrink to the few that the dictionary needs, and Latin letters narrow."""
    reduced = {
        signs()[f"pos:{pos}"]: joint(name)
        for name, parts in JOINTS.items()
        for pos in parts.split()
    }
    return rewrite(mapping(reduced | _WIDE))


def compound_particles() -> Pattern:
    """について is one tag, though Japanese analysis gives a particle and a verb."""
    any_joint = one_of(joint(name) for name in JOINTS)
    changes, letters = [], set()
    for row in table("particles.tsv", "japanese becomes"):
        old = text("")
        for item in row.items("japanese"):
            old += tags().get(item) or text(bunsetsu_break()).ques + any_joint + item
            letters |= set() if item in tags() else set(item)
        new = "".join(tags()[name] for name in row.items("becomes"))
        track(row, reads=_reads(row.items("japanese")[-1]), writes=new)
        changes.append(weighted(delete(old) + insert(new), -(len(row.items("japanese")) ** 1.1)))
    # A particle after a closing bracket belongs to the word inside: 「猫」を → “муурыг”.
    for bracket in (
        row["japanese"] for row in table("signs.tsv", "japanese kind") if row["kind"] == "closing"
    ):
        particles = tag("NOM ACC DAT INS GEN ABL DIR TOP ADD").plus
        moved = delete(joint("sign") + bracket) + particles + insert(joint("sign") + bracket)
        changes.append(weighted(moved, -1))
        letters.add(bracket)
    token = any_joint + (UNLISTED | one_of(letters)).star
    return (token | one_of([bunsetsu_break(), *tags().values()]) | either(*changes)).star


def _reads(item: str) -> str:
    return tags().get(item, item)


def tokens() -> Stage:
    return compose(lemmatise, compose(joints, compound_particles))
