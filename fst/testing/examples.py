"""Examples: those that a rule declares, and files of them in TSV, NeMo's or GiellaLT's format."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..cells import records
from ..errors import FileError, NoOutputError
from ..runtime.rule import Rule
from ..tables import has_header, table_rows
from ..text import Legacy, read_lines
from .blame import mismatch
from .report import Counterexample, Report
from .subjects import best

_MOST_FORMS = 100


class Example(NamedTuple):
    """The best output is one of `accepted`; with none accepted, there must be no output.

    In a paradigm, each accepted form and no `refused` one must be among the outputs.
    """

    input: str
    accepted: Sequence[str]
    refused: Sequence[str] = ()
    is_paradigm: bool = False


def check_examples(name: str, rule: Rule, examples: Sequence[Example]) -> Report:
    failures = (_failure(rule, example) for example in examples)
    return Report(name, "examples", len(examples), tuple(filter(None, failures)))


def _failure(rule: Rule, example: Example) -> Counterexample | None:
    text, accepted, refused, is_paradigm = example
    try:
        if is_paradigm:
            forms = [output.text for output in rule.nbest(text, _MOST_FORMS)]
            if wrong := [form for form in refused if form in forms]:
                return Counterexample(text, f"not {wrong[0]!r}", " and ".join(map(repr, forms)))
            missing = [form for form in accepted if form not in forms]
            return mismatch(rule, text, repr(missing[0]), missing[0]) if missing else None
        output = best(rule, text)
        if output in accepted or (output is None and not accepted):
            return None
    except NoOutputError:
        pass
    return mismatch(
        rule, text, " or ".join(map(repr, accepted)) or "no output", next(iter(accepted), None)
    )


def read_examples(path: Path, inverse: bool, encoding: str | None, legacy: Legacy) -> list[Example]:
    """With `inverse`, the file's outputs are the inputs."""
    lines = read_lines(path, encoding, legacy)
    if path.suffix.lower() in (".yaml", ".yml"):
        triples = list(_paradigms(path, lines))
    elif has_header(lines, ["input", "output"]):
        rows = table_rows(path, lines, ["input", "output"])
        triples = [(row["input"], row["output"], True) for row in rows]
    else:
        triples = list(_pairs(path, lines))
    if not triples:
        raise FileError(f"{path} holds no examples")
    grouped: dict[str, tuple[list[str], list[str]]] = {}
    for text, output, is_right in triples:
        text, output = (output, text) if inverse else (text, output)
        grouped.setdefault(text, ([], []))[not is_right].append(output)
    is_paradigm = path.suffix.lower() in (".yaml", ".yml")
    return [Example(text, right, wrong, is_paradigm) for text, (right, wrong) in grouped.items()]


def _pairs(path: Path, lines: list[str]) -> Iterator[tuple[str, str, bool]]:
    """An input and its acceptable outputs on each line, parted by tabs, by ~, or as in CSV."""
    delimiter = _delimiter([line.strip() for line in lines if line.strip()])
    tilded = ((n, [*map(str.strip, line.split("~"))]) for n, line in enumerate(lines, 1))
    for number, (text, *outputs) in tilded if delimiter == "~" else records(path, lines, delimiter):
        place = f"{path}, line {number}"
        if not outputs and text:
            raise FileError(f"{place}: expected input<TAB>output or input~output")
        if text or any(outputs):
            yield from ((text, output, True) for output in [*filter(None, outputs)] or [""])


def _delimiter(lines: list[str]) -> str:
    """Commas and semicolons are common in text, so they count only if every line has one."""
    marked = [mark for mark in "\t~" if any(mark in line for line in lines)]
    return next(iter(marked + [m for m in ";," if all(m in line for line in lines)]), "~")


def _paradigms(path: Path, lines: list[str]) -> Iterator[tuple[str, str, bool]]:
    """Under Tests, each paradigm maps an analysis to its forms; ~ marks a form that is wrong."""
    import yaml

    try:
        # This loader builds only strings, lists and mappings, so the word "no" stays a word.
        document: Any = yaml.load("\n".join(lines), yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f", line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise FileError(
            f"{path}{place}: {getattr(error, 'problem', None) or 'this is not YAML'}"
        ) from None
    tests = document.get("Tests") if isinstance(document, dict) else None
    if not isinstance(tests, dict):
        raise FileError(f"{path}: expected a mapping 'Tests' of paradigms, as GiellaLT writes it")
    for name, paradigm in tests.items():
        if not isinstance(paradigm or {}, dict):
            raise FileError(f"{path}: the paradigm {name!r} does not map analyses to forms")
        for analysis, forms in (paradigm or {}).items():
            for form in forms if isinstance(forms, list) else [forms]:
                if not isinstance(form, str):
                    raise FileError(f"{path}: a form of {analysis!r} in {name!r} is not a word")
                if form not in ("", "~"):
                    yield analysis, form.removeprefix("~"), not form.startswith("~")
