"""The grammars that a request may name: the installed ones, and the TARGET."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import UnknownNameError, suggest
from ..loading import is_grammar_name, load
from ..plugins import installed, plugin
from ..runtime.archive import TokenType
from ..runtime.grammar import Grammar
from .following import FollowedFile


class Shelf:
    """A name from a request is only ever compared with these, and never opened."""

    def __init__(self, target: str | None = None, token_type: TokenType | None = None) -> None:
        self.target, self._token_type = target, token_type
        self.names = installed()
        self.followed: FollowedFile | None = None
        self.being_prepared: list[str] = []
        self._loaded: dict[str, Grammar] = {}
        if target is not None and is_grammar_name(target):
            plugin(target)  # A mistyped name is reported before the server starts.
        elif target is not None:
            self.followed = FollowedFile(Path(target), token_type)
            self.names.insert(0, target)

    def grammar(self, name: str) -> Grammar:
        if name not in self.names:
            raise UnknownNameError(f"no grammar {name!r} is served; {suggest(name, self.names)}")
        if self.followed and name == self.target:
            return self.followed.grammar()
        if name not in self._loaded:
            with self.preparing(name):
                self._loaded[name] = load(name, self._token_type if name == self.target else None)
        return self._loaded[name]

    @contextmanager
    def preparing(self, name: str, is_first_use: bool = True) -> Iterator[None]:
        """Marks work that may have to compile, so that the page can explain the wait."""
        marks = self.being_prepared if is_first_use else []
        marks.append(name)
        try:
            yield
        finally:
            marks.remove(name)
