"""The command `fst translate ja-zh`, and what the toolkit needs to know about this grammar."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterator

from fst.plugins import Answer, Command, Plugin, Word

from ..japanese.user_lexicon import LEGACY
from ..translation import answer
from . import Translator, translate
from .sources import sources


def _options(parser: ArgumentParser) -> None:
    parser.add_argument("--lexicon", metavar="FILE", help="a table of more words and patterns")
    parser.add_argument(
        "--explain", action="store_true", help="show the phrases, patterns and Chinese structure"
    )
    parser.add_argument(
        "--mark", action=BooleanOptionalAction, default=True, help="put * before unknown words"
    )


def _translate(args: Namespace) -> Callable[[str], Answer]:
    translator = Translator(args.lexicon, args.encoding)

    def one_line(line: str) -> Answer:
        # Units are reordered here, so the marks cannot be placed by looking for them in turn.
        if args.mark and args.nbest == 1 and not args.json:
            plain: Answer = translator.marked(line)
        else:
            plain = answer(translator.translate(line, args.nbest), args)
        if not args.explain:
            return plain
        explanation = translator.explain(line)
        if isinstance(plain, dict):
            return plain | {"explanation": explanation._asdict()}
        return f"{plain.rstrip()}\n{explanation}\n"

    return one_line


def _words(line: str) -> Iterator[Word]:
    return (Word(unit.text, unit.known) for unit in translate(line).units)


PLUGIN = Plugin(
    "fst.grammars.ja_zh.grammar",
    "Japanese to Chinese, by pattern transfer",
    sources,
    [
        Command(
            ("translate", "ja-zh"),
            "translate Japanese into Chinese",
            "fst translate ja-zh 私は昨日図書館で本を読んだ。",
            _translate,
            _options,
            lists=("outputs", "units"),
        )
    ],
    LEGACY,
    _words,
    traced="translate",
)
