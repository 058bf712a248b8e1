"""Japanese to Chinese by pattern transfer. See docs/ja-zh.md."""

from functools import cache

from ..translation import Translation
from .translator import Translator

__all__ = ["Translator", "translate"]


def translate(text: str, nbest: int = 1) -> Translation:
    """The Chinese for a Japanese text, and for each of its bunsetsu."""
    return _default().translate(text, nbest)


@cache
def _default() -> Translator:
    return Translator()
