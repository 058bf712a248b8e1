"""The command `fst translate ja-mn`, and what the toolkit needs to know about this grammar."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import get_args

from fst.columns import columns
from fst.plugins import Answer, Command, Plugin, Word

from .. import japanese
from ..japanese.plugin import PLUGIN as JAPANESE
from ..mongolian.plugin import PLUGIN as MONGOLIAN
from ..paths import GRAMMARS, LEXICONS
from ..translation import Translation, answer
from . import translate
from .translator import Script, Translator


def sources() -> list[Path]:
    return [GRAMMARS / "ja_mn", LEXICONS / "ja_mn", *JAPANESE.sources(), *MONGOLIAN.sources()]


def _options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--script", choices=get_args(Script), default="cyrillic", help="default: cyrillic"
    )
    parser.add_argument("--lexicon", metavar="FILE", help="entries to add or override")
    parser.add_argument("--explain", action="store_true", help="show the morphemes on both sides")
    parser.add_argument(
        "--mark", action=BooleanOptionalAction, default=True, help="put * before unknown words"
    )


def _start(args: Namespace) -> Callable[[str], Answer]:
    translator = Translator(args.script, args.lexicon, args.encoding)

    def translated(line: str) -> Answer:
        translation = translator.translate(line, args.nbest)
        result = answer(translation, args)
        if not args.explain:
            return result
        steps = _steps(translator, translation)
        if isinstance(result, dict):
            for unit, (_, source, target, _) in zip(result["units"], steps, strict=True):
                unit |= {"japanese": source, "mongolian": target}
            return result
        return f"{columns(steps)}\n{result}\n"

    return translated


def _steps(translator: Translator, translation: Translation) -> list[tuple[str, str, str, str]]:
    """For each unit: its text, its Japanese morphemes, its Mongolian ones, and the result."""
    bunsetsu = japanese.analyze(translation.text).bunsetsu
    steps = []
    for unit, target in zip(
        translation.units, translator.morphemes(translation.text), strict=False
    ):
        inside = (b for b in bunsetsu if unit.start <= b.start < unit.end)
        source = " ".join("-".join(m.underlying for m in b.morphemes) for b in inside)
        steps.append((unit.text, source, target, "*" * (not unit.known) + unit.output))
    return steps


def _words(line: str) -> Iterator[Word]:
    bunsetsu = {unit.start: unit for unit in japanese.analyze(line).bunsetsu}
    for unit in translate(line).units:
        yield Word(bunsetsu[unit.start].lemma if unit.start in bunsetsu else unit.text, unit.known)


PLUGIN = Plugin(
    "fst.grammars.ja_mn.grammar",
    "Japanese to Mongolian, in Cyrillic, traditional script or romanisation",
    sources,
    [
        Command(
            ("translate", "ja-mn"),
            "translate Japanese into Mongolian",
            "fst translate ja-mn 先生が学生に手紙を書かせた。",
            _start,
            _options,
            lists=("outputs", "units"),
        )
    ],
    JAPANESE.legacy,
    _words,
    traced="translate",
)
