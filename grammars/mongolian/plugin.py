"""The commands `fst mn generate`, `analyze` and `convert`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path

from fst.columns import columns
from fst.plugins import Answer, Command, Plugin, Word, answer_with

from ..paths import GRAMMARS, LEXICONS
from . import analyze
from .morphology import SCRIPTS, Morphology
from .results import Reading
from .words import LEGACY


def _sources() -> list[Path]:
    return [GRAMMARS / "mongolian", LEXICONS / "mongolian"]


def _add_lexicon(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lexicon", type=Path, metavar="FILE", help="more stems: a table or a hunspell .dic"
    )


def _add_narrow_space(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--narrow-space",
        "--nnbsp",
        action="store_true",
        help="detach traditional suffixes with U+202F, as before Unicode 16, and not with U+180E",
    )


def _generate_options(parser: ArgumentParser) -> None:
    parser.add_argument("--script", choices=SCRIPTS, help="default: the lemma's")
    parser.add_argument("--unimorph", action="store_true", help="read lemma<TAB>features")
    _add_narrow_space(parser)
    _add_lexicon(parser)


def _convert_options(parser: ArgumentParser) -> None:
    parser.add_argument("--to", choices=SCRIPTS, required=True, help="the script to write")
    parser.add_argument(
        "--from",
        dest="source",
        choices=SCRIPTS,
        help="latin reads Latin letters as romanisation (default: judged line by line)",
    )
    _add_narrow_space(parser)
    _add_lexicon(parser)


def _generate(args: Namespace) -> Callable[[str], Answer]:
    morphology = Morphology(args.lexicon, args.encoding)

    def answer(line: str) -> Answer:
        text = morphology.from_unimorph(line) if args.unimorph else line
        result = morphology.generate(text, args.script, args.nbest, args.narrow_space)
        return answer_with(result.outputs, args)

    return answer


def _analyze(args: Namespace) -> Callable[[str], Answer]:
    morphology = Morphology(args.lexicon, args.encoding)

    @lru_cache(100_000)
    def as_text(word: str) -> str:
        return "  ".join(map(_written, morphology.readings(word)))

    def answer(line: str) -> Answer:
        if not args.json:
            rows = [
                (line[start:end], as_text(word)) for start, end, word in morphology.tokens(line)
            ]
            return columns(rows) + "\n" * (len(rows) > 1)
        words = morphology.analyze(line).words
        return {
            "words": [
                {"text": text, "start": start, "end": end, "analyses": _as_json(analyses)}
                for text, start, end, analyses in words
            ]
        }

    return answer


@lru_cache(100_000)
def _as_json(analyses: tuple[Reading, ...]) -> list[dict[str, object]]:
    return [{"lemma": lemma, "tags": tags, "known": known} for lemma, tags, known in analyses]


def _written(reading: Reading) -> str:
    return "?" * (not reading.known) + "+".join((reading.lemma, *reading.tags))


def _convert(args: Namespace) -> Callable[[str], Answer]:
    morphology = Morphology(args.lexicon, args.encoding)

    def answer(line: str) -> Answer:
        result = morphology.convert(line, args.to, args.source, args.nbest, args.narrow_space)
        outputs = answer_with(result.outputs, args)
        if isinstance(outputs, str):
            return outputs
        return outputs | {"units": [unit._asdict() for unit in result.units]}

    return answer


def _words(line: str) -> Iterator[Word]:
    for word in analyze(line).words:
        yield Word(word.text, any(r.known for r in word.analyses[:1]), len(word.analyses))


PLUGIN = Plugin(
    "fst.grammars.mongolian.grammar",
    "Mongolian morphology, in Cyrillic and in traditional script",
    _sources,
    commands=(
        Command(
            ("mn", "generate"),
            "inflect a lemma",
            "fst mn generate ном+PL+ABL",
            _generate,
            _generate_options,
        ),
        Command(
            ("mn", "analyze"),
            "find the lemma and tags of each word",
            "fst mn analyze 'Багш номоо уншив.'",
            _analyze,
            _add_lexicon,
            ("words",),
        ),
        Command(
            ("mn", "convert"),
            "write a text in another script",
            "fst mn convert --to traditional 'Монгол бичиг'",
            _convert,
            _convert_options,
            ("outputs", "units"),
        ),
    ),
    legacy=LEGACY,
    words=_words,
    traced="analyze",
)
