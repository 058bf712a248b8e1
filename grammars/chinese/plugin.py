"""fst zh analyze"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from fst import FstError
from fst.plugins import Answer, Command, Plugin, Word

from .analysis import Analyzer, analyze
from .formats import as_conllu, as_json, as_text
from .sources import sources
from .user_words import LEGACY

_FORMATS = {"text": as_text, "conllu": as_conllu}


def _add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lexicon", type=Path, metavar="FILE", help="more words: WORD [FREQUENCY] [TAG] a line"
    )
    parser.add_argument(
        "--format", choices=_FORMATS, default="text", help="conllu has Universal Dependencies tags"
    )


def _start(args: Namespace) -> Callable[[str], Answer]:
    if args.json and args.format != "text":
        raise FstError(f"give either --json or --format {args.format}, not both")
    analyzer = Analyzer(args.lexicon, args.encoding)
    write: Callable[..., Answer] = as_json if args.json else _FORMATS[args.format]
    return lambda line: write(analyzer.analyze(line))


def _words(line: str) -> list[Word]:
    return [Word(word.text, word.known) for word in analyze(line).words if word.upos != "PUNCT"]


PLUGIN = Plugin(
    f"{__package__}.grammar",
    "Chinese words, compounds and separable words",
    sources,
    [
        Command(
            ("zh", "analyze"),
            "find words, compounds and split separable words",
            "fst zh analyze 机器翻译是自然语言处理的一部分。",
            _start,
            _add_options,
            ("words", "compounds", "separable"),
        )
    ],
    LEGACY,
    _words,
    "_analysis",
)
