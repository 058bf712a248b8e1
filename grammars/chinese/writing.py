"""An analysis as plain text: `他/r1 {吃}/v 了/u [一/m1 个/q]mq#22 大{亏}/n`."""

from fst.build import UNLISTED, Stage, compose, delete, either, insert, mapping, replace
from fst.build.stage import stage

from .classes import CLASSES, LABELS
from .marks import MARKS, OPEN, compound_rows, rule_name
from .separable import KINDS, MORPHEMES, PARTS, ROLES


def _braces() -> Stage:
    half = replace(PARTS.any("head tail reduplication"), "{") | replace(MORPHEMES.any(), "}")
    silent = delete(PARTS.any({*ROLES, *KINDS} - {"reduplication"}))
    return stage((half | silent | UNLISTED | "{" | "}").optimize().star.optimize())


def _tags() -> Stage:
    closings = {MARKS[rule_name(row)]: f"]{row['result']}#{row['rule']}" for row in compound_rows()}
    by_tag: dict[str, list[str]] = {}
    for word_class in (c for c in CLASSES if c.use != "space"):
        by_tag.setdefault(word_class.tag, []).append(word_class.name)
    character = either(UNLISTED, *sorted(set("".join([*by_tag, *closings.values(), "/[ "]))))
    tagged = either(
        *(delete(LABELS.any(n)) + character.plus + insert(f"/{tag}") for tag, n in by_tag.items())
    )
    space = delete(LABELS["space"] + character.plus).star
    word = replace(OPEN, "[").ques + tagged + mapping(closings).ques + space
    return stage((space + (word + (insert(" ") + word).star).ques).optimize())


def write_analysis() -> Stage:
    """Tags follow their words, compounds stand in brackets, and halves in braces."""
    return compose(_tags(), _braces())
