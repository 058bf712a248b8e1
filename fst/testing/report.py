"""The outcome of a check."""

from typing import Literal, NamedTuple

Method = Literal["proved", "sampled", "examples"]


class Counterexample(NamedTuple):
    input: str
    expected: str
    actual: str
    stage: str | None = None

    def __str__(self) -> str:
        lines = [
            f"input:    {self.input!r}",
            f"expected: {self.expected}",
            f"actual:   {self.actual}",
        ]
        return "\n".join(lines + [f"stage:    {self.stage}"] * bool(self.stage))


class Report(NamedTuple):
    """`method` says whether it was "proved" for every input, or "sampled" on `tried` of them.

    A counterexample that was found by proof is a shortest one.
    """

    name: str
    method: Method
    tried: int
    counterexamples: tuple[Counterexample, ...] = ()

    @property
    def passed(self) -> bool:
        return not self.counterexamples

    def __str__(self) -> str:
        if self.method == "examples":
            how = f"{self.tried - len(self.counterexamples):,} of {self.tried:,} hold"
        elif self.method == "proved":
            how = "proved" if self.passed else "disproved; this is a shortest counterexample"
        else:
            how = f"sampled, {self.tried:,} input{'s' * (self.tried != 1)}"
        details = "\n\n".join(map(str, self.counterexamples))
        head = f"{'ok  ' if self.passed else 'FAIL'}  {self.name} ({how})"
        return "\n".join([head, *(f"      {line}".rstrip() for line in details.splitlines())])

    def verify(self) -> None:
        __tracebackhide__ = True
        if not self.passed:
            raise AssertionError(str(self))
