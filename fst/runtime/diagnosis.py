"""Why a rule has no output for a text."""

import re

from ..errors import NoOutputError, did_you_mean, near_matches
from ._native import Cascade
from .plan import Plan
from .rule import character_offsets

_CONTEXT = 20
# A longer list of tags would bury a suggestion.
_SHORT_LIST = 30


def explain_rejection(plan: Plan, text: str) -> NoOutputError:
    steps = plan.stages
    cascade = plan.cascade(steps)
    rejection = cascade.diagnose(text)
    if rejection is None:  # The stages can accept more than their composition was allowed to keep.
        steps = plan.steps
        cascade = plan.cascade(steps)
        rejection = cascade.diagnose(text) or (0, 0)
    stage, position = steps[rejection[0]].name, rejection[1]
    if plan.token_type == "byte":
        position = character_offsets(text)[position]
    if position < len(text):
        place = f"at character {position + 1} ({text[position]!r})"
    else:
        place = f"at the end, after character {position}" if text else "on the empty line"
    if position:
        before = text[max(0, position - _CONTEXT) : position]
        place += f", having read {'…' * (position > _CONTEXT)}{before!r}"
    advice = (
        "" if plan.inverse else _tag_advice(plan.entry.get("tags", []), cascade, text, position)
    )
    message = f"no output from {plan.name}: stage {stage!r} stops {place}{advice}"
    return NoOutputError(message, stage, position)


def _tag_advice(tags: list[str], cascade: Cascade, text: str, position: int) -> str:
    """Name the tag at fault, and those that could stand in its place."""
    if not tags:
        return ""

    def viable(prefix: str) -> list[str]:
        stops = ((tag, cascade.diagnose(f"{prefix}+{tag}")) for tag in tags)
        return [tag for tag, stop in stops if stop is None or stop[1] > len(prefix) + len(tag)]

    if "+" not in text[: position + 1]:
        # Tags in another notation: word<TAB>N;PL, word.PL
        named = [word for word in re.findall(r"\w+", text[position:]) if word in tags]
        if named and "+" not in text:
            return f"; a tag follows a plus sign, as in {text[:position]}+{named[0]}"
        return ""
    start = text.rindex("+", 0, position + 1)
    tag = text[start + 1 :].partition("+")[0]
    if position == len(text) and tag in tags and (following := viable(text)):
        return f"; after {tag} must come one of {' '.join(following)}"
    allowed = viable(text[:start])
    if tag in allowed:
        return f"; {text[:start]!r} does not take {tag}" if position == len(text) else ""
    if tag in tags:
        fault = f"{tag} cannot come here"
    elif not tag:
        fault = "a tag must follow the plus sign"
    elif near := near_matches(tag, tags):
        likely = [match for match in near if match in allowed] or near
        fault = f"there is no tag {tag!r} ({did_you_mean(likely)})"
        if len(allowed) > _SHORT_LIST:
            return f"; {fault}"
    else:
        fault = f"there is no tag {tag!r}"
        if not tag.isascii() and all(map(str.isascii, tags)):
            fault += " (tags are in Latin letters)"
    return f"; {fault}; " + (f"what may: {' '.join(allowed)}" if allowed else "no tag may")
