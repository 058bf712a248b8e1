"""A rule: one transducer or a cascade, applied to text."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from ..errors import FstError, NoOutputError, UnknownNameError, suggest
from ._native import Cascade, SearchError
from .plan import Extension, Plan

MOST_OUTPUTS = 10_000
_BATCH = 256
_Found = TypeVar("_Found")
# A named tuple's own constructor takes twice as long.
_new = tuple.__new__


class Output(NamedTuple):
    """Lower weights are better."""

    text: str
    weight: float


class Alignment(NamedTuple):
    """`offsets[i]` is how many characters of the input had been read when `text[i]` was written."""

    text: str
    weight: float
    offsets: list[int]


class Rule:
    """Searches release the GIL, and any number of threads may share a rule."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    @property
    def name(self) -> str:
        return self._plan.name

    def apply(self, text: str) -> str:
        """The best output. If there is none, NoOutputError names the character and stage."""
        return self.outputs(text)[0].text

    def nbest(self, text: str, n: int) -> list[Output]:
        """Up to n different outputs, best first; none if the text is rejected."""
        try:
            return [_new(Output, pair) for pair in self._cascade.decode(text, _checked(n), False)]
        except SearchError as error:
            raise self._failed(error) from None

    def outputs(self, text: str, n: int = 1) -> list[Output]:
        """Like `nbest`, but raises NoOutputError where that gives nothing."""
        if found := self.nbest(text, n):
            return found
        raise self._rejection(text)

    def align(self, text: str, n: int = 1) -> list[Alignment]:
        """Like `outputs`, with the place in the input of every output character."""
        try:
            found = self._cascade.decode(text, _checked(n), True)
        except SearchError as error:
            raise self._failed(error) from None
        if not found:
            raise self._rejection(text)
        if self._plan.token_type == "byte" and not text.isascii():
            characters = character_offsets(text)
            return [Alignment(o, w, [characters[at] for at in ends]) for o, w, ends in found]
        return [_new(Alignment, alignment) for alignment in found]

    def apply_many(self, lines: Iterable[str], jobs: int = 1) -> list[str | None]:
        """The best output of each line, in order, on `jobs` threads. None where there is none."""
        if isinstance(lines, str):
            raise TypeError("apply_many takes a list of lines; for one text, use apply")
        texts = list(lines)
        batches = [texts[at : at + _BATCH] for at in range(0, len(texts), _BATCH)]
        decode = self._cascade.decode_many
        try:
            if jobs == 1:
                return [output for batch in batches for output in decode(batch)]
            from concurrent.futures import ThreadPoolExecutor

            with ThreadPoolExecutor(jobs) as pool:
                return [output for outputs in pool.map(decode, batches) for output in outputs]
        except SearchError as error:
            raise self._failed(error) from None

    @cached_property
    def inverse(self) -> "Rule":
        """The same rule from outputs to inputs."""
        plan = self._plan
        if any("keep" in step for step in plan.entry["steps"]):
            raise FstError(f"{self.name} keeps only the best path midway, so it has no inverse")
        return Rule(plan.changed(not plan.inverse, plan.extensions))

    def extended(
        self, replacements: Iterable[tuple[str, str, float]], before: str | None = None
    ) -> "Rule":
        """This rule with one more stage, made without compiling anything.

        The stage copies its input and may replace any `old` by `new` at `weight`, for each
        (old, new, weight). It stands in front of the stage named `before`, or else at the end.
        """
        plan = self._plan
        names = [step["name"] for step in plan.entry["steps"] + plan.entry.get("stages", [])]
        if before is not None and before not in names:
            raise UnknownNameError(f"{self.name} has no stage {before!r}; {suggest(before, names)}")
        if plan.token_type == "byte":
            replacements = [(_as_bytes(old), _as_bytes(new), w) for old, new, w in replacements]
        added = Extension(before, tuple(replacements))
        return Rule(plan.changed(plan.inverse, (*plan.extensions, added)))

    def __repr__(self) -> str:
        return f"<Rule {self.name}{', inverted' * self._plan.inverse}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Rule, (self._plan,)

    @cached_property
    def _cascade(self) -> Cascade:
        return self._plan.cascade(self._plan.steps)

    def _found(self, search: Callable[..., _Found | None], text: str, *arguments: object) -> _Found:
        """What a method of the cascade finds for the text. If nothing, this raises the reason."""
        try:
            found = search(self._cascade, text, *arguments)
        except SearchError as error:
            raise self._failed(error) from None
        if found is None:
            raise self._rejection(text)
        return found

    def _failed(self, error: SearchError) -> NoOutputError:
        return NoOutputError(f"no output from {self.name}: {error}")

    def _rejection(self, text: str) -> NoOutputError:
        from .diagnosis import explain_rejection

        try:
            return explain_rejection(self._plan, text)
        except SearchError as error:
            return self._failed(error)


def character_offsets(text: str) -> list[int]:
    """For each number of UTF-8 bytes read, the number of whole characters read."""
    offsets = []
    for number, character in enumerate(text):
        offsets += [number] * len(character.encode(errors="surrogatepass"))
    return [*offsets, len(text)]


def _as_bytes(text: str) -> str:
    return text.encode().decode("latin-1")


def _checked(n: int) -> int:
    if not 1 <= n <= MOST_OUTPUTS:
        raise ValueError(f"n must be from 1 to {MOST_OUTPUTS}, not {n}")
    return n
