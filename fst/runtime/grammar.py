"""A grammar: the named rules of one archive."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..errors import UnknownNameError, suggest
from .archive import Archive, RuleEntry, TokenType
from .plan import Plan
from .rule import Rule


class Grammar(Mapping[str, Rule]):
    """Rules by name. Those that start with "_" serve the grammar's own code, and are unlisted."""

    def __init__(self, name: str, archive: Archive, token_type: TokenType | None = None) -> None:
        self.name = name
        self._archive = archive
        self._token_type = token_type
        self._rules: dict[str, Rule] = {}
        self._entries: dict[str, RuleEntry] = (
            archive.manifest["rules"]
            if archive.manifest
            else {key: {"steps": [{"name": key, "key": key}]} for key in archive.entries}
        )
        has_unlisted = archive.manifest and not all(key.startswith("_") for key in self._entries)
        self._listed = [key for key in self._entries if not (has_unlisted and key.startswith("_"))]

    @property
    def path(self) -> Path:
        return self._archive.path

    def data(self, name: str) -> Any:
        """A JSON value that the grammar stored with `Builder.data`."""
        return self._archive.read_data(name)

    def __getitem__(self, name: str) -> Rule:
        if name not in self._rules:
            if name not in self._entries:
                raise UnknownNameError(f"{self.name} has no rule {name!r}; {suggest(name, self)}")
            plan = Plan(self._archive, name, self._entries[name], self._token_type)
            self._rules[name] = Rule(plan)
        return self._rules[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._listed)

    def __len__(self) -> int:
        return len(self._listed)

    def __repr__(self) -> str:
        return f"<Grammar {self.name}: {', '.join(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Grammar, (self.name, self._archive, self._token_type)
