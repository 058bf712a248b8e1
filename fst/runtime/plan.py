"""Which transducers a rule runs, in what order, and how its labels are read."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..errors import FstError
from ._native import Cascade, Transducer
from .archive import Archive, RuleEntry, StepEntry, TokenType
from .far import FIRST_PRIVATE, OTHER, Arc, assemble

Replacement = tuple[str, str, float]


class Step(NamedTuple):
    """`action` is a transducer, or for a step that keeps the best path, whether input is kept or
    the marks by which that path is sorted."""

    name: str
    action: Transducer | Sequence[int] | bool


class Extension(NamedTuple):
    """Replacements added in front of the step or stage called `before`, or at the end."""

    before: str | None
    replacements: tuple[Replacement, ...]


class Plan:
    def __init__(
        self,
        archive: Archive,
        name: str,
        entry: RuleEntry,
        token_type: TokenType | None = None,
        inverse: bool = False,
        extensions: tuple[Extension, ...] = (),
    ) -> None:
        self.archive, self.name, self.entry = archive, name, entry
        self.inverse, self.extensions = inverse, extensions
        self._token_type = token_type

    def changed(self, inverse: bool, extensions: tuple[Extension, ...]) -> "Plan":
        return Plan(self.archive, self.name, self.entry, self._token_type, inverse, extensions)

    def __reduce__(self) -> tuple[Any, ...]:
        # Stages, examples and tags would make the pickle large, and the archive has them.
        entry = None if self.archive.manifest else self.entry
        return _restore, (
            self.archive, self.name, entry, self._token_type, self.inverse, self.extensions
        )  # fmt: skip

    @cached_property
    def token_type(self) -> TokenType:
        if chosen := self._token_type or self.entry.get("token_type"):
            return chosen
        labels = self.archive.transducer(self.name).labels()
        return "utf8" if labels and labels[-1] > 255 else "byte"

    @cached_property
    def symbols(self) -> dict[int, str]:
        names = self.archive.manifest["symbols"] if self.archive.manifest else {}
        return {int(label): name for label, name in names.items()}

    @property
    def reserves_private(self) -> bool:
        return bool(self.archive.manifest) and self.token_type == "utf8"

    @cached_property
    def steps(self) -> list[Step]:
        """What is run: as few transducers as composing allowed."""
        return self._resolve(self._extensible("steps", "stages"))

    @cached_property
    def stages(self) -> list[Step]:
        """The same relation, stage by stage as it was written."""
        return self._resolve(self._extensible("stages", "steps"))

    def cascade(self, steps: Sequence[Step], escape: bool = True) -> Cascade:
        names = [step.name for step in steps]
        first, width = self.entry.get("prune", (None, math.inf))
        return Cascade(
            [step.action for step in steps],
            self.inverse,
            self.token_type == "byte",
            escape and self.reserves_private,
            self.entry.get("beam", math.inf),
            (names.index(first), width) if first in names and not self.inverse else None,
        )

    def readable(self, text: str) -> str:
        """The text with private symbols shown by name."""
        if not self.symbols or not text or max(text) < chr(FIRST_PRIVATE):
            return text
        return "".join(f"<{self.symbols[ord(c)]}>" if ord(c) in self.symbols else c for c in text)

    def _extensible(self, *choices: Literal["steps", "stages"]) -> list[StepEntry]:
        """The first of the lists that has a place for every extension."""
        places = {extension.before for extension in self.extensions} - {None}
        for entries in map(self.entry.get, choices):
            if isinstance(entries, list) and entries and places <= {e["name"] for e in entries}:
                return entries
        raise FstError(f"{self.name} cannot be extended both before a step and inside one")

    def _resolve(self, entries: Sequence[StepEntry]) -> list[Step]:
        steps = [
            Step(
                entry["name"],
                self.archive.transducer(entry["key"])
                if "key" in entry
                else entry.get("sort") or entry["keep"] == "best+input",
            )
            for entry in entries
        ]
        for before, replacements in self.extensions:
            place = len(steps) if before is None else [step.name for step in steps].index(before)
            steps.insert(place, Step("added entries", _optional_replacements(replacements)))
        return steps[::-1] if self.inverse else steps


def _restore(archive: Archive, name: str, entry: RuleEntry | None, *rest: Any) -> Plan:
    if entry is None:
        assert archive.manifest
        entry = archive.manifest["rules"][name]
    return Plan(archive, name, entry, *rest)


def _optional_replacements(replacements: Sequence[Replacement]) -> Transducer:
    """Copy any text, and optionally replace. The new text is written once the old has been read."""
    alphabet = {OTHER} | {ord(c) for old, new, _ in replacements for c in old + new}
    states: list[list[Arc]] = [[(label, label, 0.0, 0) for label in sorted(alphabet)]]
    children: dict[tuple[int, str], int] = {}
    for old, new, weight in replacements:
        if not (abs(weight) < 1e38 or weight == math.inf):
            raise FstError(f"the replacement of {old!r} cannot have the weight {weight}")
        if "\0" in old:  # As a label it would be epsilon, and so match what it should not.
            continue
        state = 0
        for character in old:
            if (state, character) not in children:
                children[state, character] = len(states)
                states[state].append((ord(character), 0, 0.0, len(states)))
                states.append([])
            state = children[state, character]
        for character in new[:-1]:
            states[state].append((0, ord(character), 0.0, len(states)))
            state = len(states)
            states.append([])
        states[state].append((0, ord(new[-1]) if new else 0, weight, 0))
    return assemble(states, {0: 0.0})
