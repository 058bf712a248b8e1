"""The builder that a grammar's build() returns."""

import enum
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ..errors import GrammarError
from .stage import StageLike
from .symbols import Symbols


class Keep(enum.Enum):
    BEST = "best"
    BEST_WITH_INPUT = "best+input"


KEEP_BEST = Keep.BEST
"""In a cascade: pass on the best path alone, not the whole lattice."""
KEEP_BEST_WITH_INPUT = Keep.BEST_WITH_INPUT
"""The same, with each symbol followed by the input that was read since the symbol before it. The
stages in front can then write one label for a word, and need not copy its text."""


@dataclass(frozen=True)
class Sort:
    """In a cascade: keep the best path, and sort the pieces inside each of its brackets.

    A piece runs from one of the `slots` to the next, or to the closing bracket. Pieces take the
    order of `slots`, and those of one slot keep theirs. A nested bracket moves whole, with its
    piece. What stands before a bracket's first slot, or in no closed bracket, stays. No symbol is
    added or dropped, each keeps its offset in the input, and the time is linear.

    A transducer can move text only by having a state for it. With this step it need only write
    where the text belongs: `[ 1 I 3 tea 2 drink ]` becomes `[ 1 I 2 drink 3 tea ]`.
    """

    opening: str
    closing: str
    slots: Sequence[str]
    name: str = "sort"

    def __post_init__(self) -> None:
        marks = [self.opening, self.closing, *self.slots]
        if not self.slots or len(set(marks)) < len(marks) or any(len(m) != 1 for m in marks):
            raise GrammarError("sorting needs two brackets and a slot, each a symbol of its own")
        if any(ord(slot) != label for label, slot in enumerate(self.slots, ord(self.slots[0]))):
            raise GrammarError("slots must be consecutive symbols, as those of one Symbols are")

    @property
    def labels(self) -> list[int]:
        return [ord(mark) for mark in (self.opening, self.closing, self.slots[0], self.slots[-1])]


Examples: TypeAlias = Mapping[str, str | Sequence[str] | None]


@dataclass
class RuleSource:
    steps: Sequence[StageLike | Keep | Sort]
    composed: bool
    doc: str = ""
    examples: Examples = field(default_factory=dict)
    tags: Sequence[str] = ()
    beam: float | None = None
    alphabet: str = ""
    optimize: bool = True
    prune: tuple[str, float] | None = None


class Builder:
    """Collects a grammar's rules. Stages given as functions are built when it is compiled."""

    def __init__(
        self, doc: str = "", *, symbols: Iterable[Symbols] = (), credits: Iterable[str] = ()
    ) -> None:
        self._doc = doc or ""
        self._credits = list(credits)
        self._rules: dict[str, RuleSource] = {}
        self._data: dict[str, Any] = {}
        self._symbols: dict[int, str] = {}
        for name, symbol in (item for block in symbols for item in block.items()):
            if (other := self._symbols.setdefault(ord(symbol), name)) != name:
                raise GrammarError(f"the symbols {other} and {name} clash; give each set a block")

    def rule(
        self,
        name: str,
        *stages: StageLike,
        doc: str = "",
        examples: Examples | None = None,
        tags: Iterable[str] = (),
        beam: float | None = None,
        alphabet: Iterable[str] = "",
        optimize: bool = True,
    ) -> None:
        """Compose the stages into one transducer, stored under `name`.

        `examples` maps an input to its output, to a list of acceptable ones, or to None if it
        must have none. `tags` are the names that inputs spell as `+TAG`, for error messages.
        Outputs more than `beam` worse than the best are never offered. `alphabet` lists characters
        that pass through ANY and must get arcs of their own, so that bare pynini accepts them.
        Turn `optimize` off where ANY.star stands beside a word list: making that deterministic
        gives every state of the list an arc for every letter.
        """
        letters = "".join(alphabet)
        self._add(
            name, RuleSource(stages, True, doc, examples or {}, list(tags), beam, letters, optimize)
        )

    def cascade(
        self,
        name: str,
        *stages: StageLike | Keep | Sort,
        doc: str = "",
        examples: Examples | None = None,
        tags: Iterable[str] = (),
        beam: float | None = None,
        prune: tuple[str, float] | None = None,
    ) -> None:
        """Like `rule`, but the stages stay apart and the runtime composes them for each input.

        `prune=(stage, width)` trades exactness for speed: from the stage of that name on, a path
        that falls more than `width` behind the best is dropped. An input never loses its last path.
        """
        source = RuleSource(stages, False, doc, examples or {}, list(tags), beam, prune=prune)
        self._add(name, source)

    def data(self, name: str, value: Any) -> None:
        """Store a JSON value in the archive, for `Grammar.data`."""
        self._data[name] = value

    def _add(self, name: str, source: RuleSource) -> None:
        if not isinstance(name, str) or not name or name.startswith("__") or "/" in name:
            raise GrammarError(f"{name!r} cannot name a rule: no '/', and no '__' at the start")
        if name in self._rules:
            raise GrammarError(f"the rule {name} is defined twice")
        if not source.steps:
            raise GrammarError(f"the rule {name} has no stages")
        if source.composed and any(isinstance(step, Keep | Sort) for step in source.steps):
            raise GrammarError(f"the rule {name} keeps a best path, so it must be a cascade")
        if isinstance(source.steps[0], Keep):
            raise GrammarError(f"the rule {name} must start with a stage")
        if source.beam is not None and not source.beam >= 0:
            raise GrammarError(f"the beam of {name} must be 0 or more, not {source.beam}")
        _check_examples(name, source.examples)
        source.doc = source.doc or ""
        self._rules[name] = source


def _check_examples(rule: str, examples: Examples) -> None:
    if not isinstance(examples, Mapping):
        raise GrammarError(f"the examples of {rule} must be a dict from inputs to outputs")
    for text, outputs in examples.items():
        listed = outputs if isinstance(outputs, Sequence) else [] if outputs is None else [outputs]
        if not all(isinstance(item, str) for item in (text, *listed)):
            raise GrammarError(
                f"the example {text!r} of {rule} must map a string to a string, a list or None"
            )
