"""Japanese to Mongolian: `str(translate("本を読んだ。"))` is "Ном уншсан."."""

from functools import cache

from ..translation import Translation, Unit
from .translator import Script, Translator

__all__ = ["Translation", "Translator", "Unit", "translate"]

_translator = cache(Translator)


def translate(text: str, script: Script = "cyrillic", nbest: int = 1) -> Translation:
    """What cannot be translated is passed on, in a unit that is not `known`."""
    return _translator(script).translate(text, nbest)
