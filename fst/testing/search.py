"""Looking for a counterexample: by proof, then systematically, then at random with shrinking."""

import random
from collections.abc import Callable, Iterable

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis.errors import NoSuchExample, Unsatisfiable

from .automata import TooLargeError
from .domains import Domain
from .report import Method

Fails = Callable[[str], bool]
# Yields suspects, shortest first. To end without one is a proof; TooLargeError is giving up.
Proof = Callable[[], Iterable[str]]

_MOST_SUSPECTS = 2000


class Search:
    def __init__(self, fails: Fails, domain: Domain, samples: int, seed: int) -> None:
        self._fails, self._domain, self._samples, self._seed = fails, domain, samples, seed
        self._results: dict[str, bool] = {}

    @property
    def tried(self) -> int:
        return len(self._results)

    def run(self, proof: Proof | None) -> tuple[Method, str | None]:
        if proof:
            try:
                for text in proof():
                    if self._test(text):
                        # After false alarms, a shorter counterexample may have been passed over.
                        return (
                            ("proved", text) if self.tried == 1 else ("sampled", self._shrunk(text))
                        )
                    if self.tried > _MOST_SUSPECTS:
                        break
                if not self.tried:
                    return "proved", None
            except TooLargeError as error:
                suspect = next(filter(self._test, error.suspects), None)
                if suspect is not None and not self._domain.is_finite:
                    return "sampled", self._shrunk(suspect)
        found = next(filter(self._test, self._domain.systematic(self._samples, self._seed)), None)
        if self._domain.is_finite:
            return "proved", found
        found = self._at_random() if found is None else found
        return "sampled", None if found is None else self._shrunk(found)

    def _test(self, text: str) -> bool:
        if text not in self._results:
            self._results[text] = self._fails(text)
        return self._results[text]

    def _at_random(self) -> str | None:
        options = settings(
            max_examples=self._samples,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
            phases=[Phase.generate, Phase.shrink],
            verbosity=Verbosity.quiet,
        )
        try:
            return find(
                self._domain.strategy,
                self._test,
                settings=options,
                random=random.Random(self._seed),
            )
        except (NoSuchExample, Unsatisfiable):
            return None

    def _shrunk(self, text: str) -> str:
        """Cut out stretches for as long as the rest is in the domain and still fails."""
        for length in range(min(len(text), 40), 0, -1):
            for start in range(len(text) - length + 1):
                shorter = text[:start] + text[start + length :]
                if shorter in self._domain and self._test(shorter):
                    return self._shrunk(shorter)
        return text
