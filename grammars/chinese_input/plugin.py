"""fst zh input"""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path

from fst import NoOutputError, Output
from fst.plugins import Answer, Command, Plugin, answer_with

from ..chinese.user_words import LEGACY
from .converter import Converter, Word
from .labels import KINDS
from .sources import sources


def _fixed_word(option: str) -> Word:
    if not (given := re.fullmatch(r"([0-9]{1,9}):([0-9]{1,9})=(.+)", option)):
        raise ArgumentTypeError(f"expected START:END=TEXT, such as 0:2=她, not {option!r}")
    return Word(given[3], int(given[1]), int(given[2]))


def _add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--keys", choices=KINDS, default="pinyin", help="default: pinyin")
    parser.add_argument("--words", action="store_true", help="a space ends a word")
    parser.add_argument("--lm", type=Path, metavar="FILE", help="an n-gram model in ARPA format")
    parser.add_argument("--formulas", type=Path, metavar="FILE", help="sentence formulas in BNF")
    parser.add_argument(
        "--lexicon", type=Path, metavar="FILE", help="more words: WORD [PINYIN] a line"
    )
    parser.add_argument(
        "--fix",
        type=_fixed_word,
        action="append",
        default=[],
        metavar="START:END=TEXT",
        help="write TEXT for the keys at these offsets, and convert the rest around it",
    )


def _start(args: Namespace) -> Callable[[str], Answer]:
    converter = Converter(
        args.keys,
        args.words,
        lm=args.lm,
        formulas=args.formulas,
        lexicon=args.lexicon,
        encoding=args.encoding,
    )

    def answer(line: str) -> Answer:
        try:
            found = converter.nbest(line, args.nbest, args.fix)
        except ValueError as error:
            raise NoOutputError(str(error)) from None
        result = answer_with([Output(c.text, c.weight) for c in found], args)
        if isinstance(result, dict):
            words, unread = ([w._asdict() for w in ws] for ws in (found[0].words, found[0].unread))
            return result | {"words": words, "unread": unread}
        for word in found[0].unread:
            print(f"fst: kept {word.text!r} as typed, at key {word.start + 1}", file=sys.stderr)
        return result

    return answer


PLUGIN = Plugin(
    f"{__package__}.grammar",
    "Chinese sentence input: pinyin or strokes to characters",
    sources,
    [
        Command(
            ("zh", "input"),
            "turn pinyin or strokes into characters",
            "fst zh input --words 'huiyi jinxing de hen shunli'",
            _start,
            _add_options,
            ("outputs", "words", "unread"),
        )
    ],
    LEGACY,
)
