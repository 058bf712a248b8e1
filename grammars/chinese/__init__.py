"""Chinese analysis: `analyze("那是翻译文献").compounds`. See docs/chinese.md."""

from .analysis import Analysis, Analyzer, analyze

__all__ = ["Analysis", "Analyzer", "analyze"]
