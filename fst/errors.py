"""The errors that users see. Each message names the cause and the place."""

from collections.abc import Iterable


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


def suggest(name: str, choices: Iterable[str]) -> str:
    """The end of a message about a wrong name: its near matches, or else the choices."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in choices}
    if near := get_close_matches(name.lower(), by_lower):
        return f"did you mean {' or '.join(by_lower[match] for match in near)}?"
    listed = list(by_lower.values())
    return f"the choices are {', '.join(listed[:40]) or 'none'}{', …' * (len(listed) > 40)}"
