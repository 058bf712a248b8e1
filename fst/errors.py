"""The errors that users see. Each message names the cause and the place."""

from collections.abc import Iterable

_ALIKE = 0.6


class FstError(Exception):
    """The base of every error that this package raises on purpose."""


class FileError(FstError):
    """An archive, table or text file cannot be read or written."""


class GrammarError(FstError):
    """A grammar cannot be compiled."""


class UnknownNameError(FstError, KeyError):
    """There is no grammar or rule of that name."""

    def __str__(self) -> str:
        return str(self.args[0])


class NoOutputError(FstError):
    """A rule has no output. `position` counts the characters accepted before `stage` stopped."""

    def __init__(self, message: str, stage: str | None = None, position: int | None = None) -> None:
        super().__init__(message)
        self.stage = stage
        self.position = position


def near_matches(name: str, choices: Iterable[str]) -> list[str]:
    """Up to three choices that the name may be a slip for, the likeliest first."""
    from difflib import SequenceMatcher

    def likeness(choice: str) -> float:
        typed, right = name.strip().casefold(), choice.casefold()
        if typed == right:
            return 2.0
        ratio = SequenceMatcher(None, typed, right).ratio()
        # A word cut short or spelt out (trad, ablative) is meant, however much is missing.
        shorter, longer = sorted((typed, right), key=len)
        is_start = len(shorter) > 1 and longer.startswith(shorter)
        return max(ratio + 0.15, _ALIKE) if is_start else ratio

    scores = {choice: likeness(choice) for choice in choices}
    least = max(_ALIKE, max(scores.values(), default=0) - 0.1)
    return sorted((c for c in scores if scores[c] >= least), key=lambda c: -scores[c])[:3]


def did_you_mean(matches: Iterable[str]) -> str:
    return f"did you mean {' or '.join(matches)}?"


def suggest(name: str, choices: Iterable[str]) -> str:
    """The end of a message about a wrong name: its near matches, or else the choices."""
    listed = list(dict.fromkeys(choices))
    if near := near_matches(name, listed):
        return did_you_mean(near)
    return f"the choices are {', '.join(listed[:40]) or 'none'}{', …' * (len(listed) > 40)}"
