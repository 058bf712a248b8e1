"""Chinese sentence input: `convert("woaibeijing").text`. See docs/chinese-input.md."""

from .converter import Conversion, Converter, Word, convert

__all__ = ["Conversion", "Converter", "Word", "convert"]
