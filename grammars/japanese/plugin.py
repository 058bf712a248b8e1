"""The commands `fst ja …`, and what the toolkit needs to know about this grammar."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from pathlib import Path

import fst
from fst.columns import columns
from fst.plugins import Answer, Command, Plugin, Word, answer_with

from ..paths import GRAMMARS, LEXICONS, package_folder
from . import Analyzer, analyze, paradigm
from .cleaning import clean_tagged
from .formats import FORMATS
from .unimorph import from_unimorph
from .user_lexicon import LEGACY


def sources() -> list[Path]:
    dictionary = package_folder("ipadic") / "dicdir"
    return [
        GRAMMARS / "japanese",
        LEXICONS / "japanese",
        dictionary / "sys.dic",
        dictionary / "matrix.bin",
    ]


def _analyze_options(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, default="gloss", help="default: gloss")
    parser.add_argument("--lexicon", metavar="FILE", help="more stems: a TSV, or MeCab's user CSV")


def _analyze(args: Namespace) -> Callable[[str], Answer]:
    analyzer = Analyzer(args.lexicon, args.encoding)
    if args.json:
        return lambda line: analyzer.analyze(line).as_dict()
    return FORMATS[args.format](analyzer)


def _generate_options(parser: ArgumentParser) -> None:
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--unimorph", action="store_true", help="read lemma<TAB>features")
    form.add_argument("--paradigm", action="store_true", help="read lemmas, and print their forms")


def _generate(args: Namespace) -> Callable[[str], Answer]:
    rule = fst.load("japanese")["generate"]

    def one_form(line: str) -> Answer:
        tagged = from_unimorph(line) if args.unimorph else clean_tagged(line)
        return answer_with(rule.outputs(tagged, args.nbest), args)

    def all_forms(line: str) -> Answer:
        if not (forms := paradigm(line.strip())):
            raise fst.NoOutputError(f"{line!r} is not a verb, an adjective or a copula (静かだ)")
        if args.json:
            return {
                "outputs": [
                    {"text": form, "weight": 0.0, "tags": tags} for tags, form in forms.items()
                ]
            }
        return columns(list(forms.items())) + "\n"

    return all_forms if args.paradigm else one_form


def _words(line: str) -> Iterator[Word]:
    for unit in analyze(line).bunsetsu:
        yield from (Word(token.lemma, token.known) for token in unit.tokens if token.role == "stem")


PLUGIN = Plugin(
    "fst.grammars.japanese.grammar",
    "Japanese: bunsetsu, lemmas and inflection, by derivational grammar",
    sources,
    [
        Command(
            ("ja", "analyze"),
            "split text into bunsetsu and morphemes",
            "fst ja analyze 先生が学生に手紙を書かせた。",
            _analyze,
            _analyze_options,
            lists=("bunsetsu",),
        ),
        Command(
            ("ja", "generate"),
            "inflect a verb, an adjective or the copula",
            "fst ja generate 書く+CAUS+PST",
            _generate,
            _generate_options,
        ),
    ],
    LEGACY,
    _words,
    traced="analyze",
)
