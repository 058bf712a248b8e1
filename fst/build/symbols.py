"""Private symbols: tags and marks that take one label between stages."""

from collections.abc import Iterable, Iterator, Mapping

from ..errors import GrammarError, UnknownNameError, suggest
from ..runtime.far import FIRST_PRIVATE
from .patterns import ANY_LABEL, Pattern, delete, either, insert, mapping, one_of

BLOCK_SIZE = 1024


class Symbols(Mapping[str, str]):
    """Names for private symbols. `tags["ACC"]` is a one-character string, usable in any pattern.

    Symbols are numbered in the order given, from the start of `block` (0 to 63, of 1,024 labels
    each), so they mean the same in every process. Two sets in one grammar need different blocks.
    """

    def __init__(self, names: str | Iterable[str], block: int = 0) -> None:
        listed = dict.fromkeys(names.split() if isinstance(names, str) else names)
        first = FIRST_PRIVATE + block * BLOCK_SIZE
        if block < 0 or first + len(listed) > ANY_LABEL:
            raise GrammarError(f"{len(listed)} symbols do not fit from block {block} on")
        self._symbols = {name: chr(label) for label, name in enumerate(listed, first)}

    def __getitem__(self, name: str) -> str:
        if name not in self._symbols:
            raise UnknownNameError(f"no symbol {name!r}; {suggest(name, self)}")
        return self._symbols[name]

    def __contains__(self, name: object) -> bool:
        return name in self._symbols

    def __iter__(self) -> Iterator[str]:
        return iter(self._symbols)

    def __len__(self) -> int:
        return len(self._symbols)

    def any(self, names: str | Iterable[str] | None = None) -> Pattern:
        """Any one of the named symbols, or of them all."""
        chosen = self if names is None else names.split() if isinstance(names, str) else names
        return one_of(self[name] for name in chosen)

    def read(self) -> Pattern:
        """One tag as users write it, `+ACC`, to its symbol."""
        return either(*(delete(f"+{name}") + insert(self[name]) for name in self))

    def write(self) -> Pattern:
        """One symbol to the tag as users write it."""
        return mapping((symbol, f"+{name}") for name, symbol in self.items())
