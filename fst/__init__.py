"""Run finite-state cascades: `fst.load("mongolian")["generate"].apply("ном+ACC")`."""

from .errors import FileError, FstError, GrammarError, NoOutputError, UnknownNameError
from .loading import load
from .runtime.grammar import Grammar
from .runtime.rule import Alignment, Output, Rule

__all__ = [
    "Alignment",
    "FileError",
    "FstError",
    "Grammar",
    "GrammarError",
    "NoOutputError",
    "Output",
    "Rule",
    "UnknownNameError",
    "load",
]
