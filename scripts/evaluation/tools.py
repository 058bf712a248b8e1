"""The programs that are asked: `fst`, and the judges that are not ours."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import import_module
from typing import Any

from .files import CannotMeasureError, Row

_TRADITIONAL_WORD = re.compile("[\u180b-\u180f\u1820-\u1842\u202f]+")
_GLIDE_BEFORE_I = re.compile("([\u1820-\u1827])\u1836[\u180b-\u180d]?(?=\u1822)")


def ask(command: str, lines: Iterable[str], *options: str) -> list[Row]:
    """What `fst COMMAND --json` prints for each line."""
    asked = [f"{line}\n" for line in lines]
    done = _run([sys.executable, "-P", "-m", "fst", *command.split(), *options, "--json"], asked)
    answers = done.stdout.split("\n")[:-1]
    if len(answers) != len(asked):
        raise CannotMeasureError(
            f"'fst {command}' answered {len(answers)} of {len(asked)} lines: {_last_words(done)}"
        )
    return [json.loads(answer) for answer in answers]


def best_outputs(answers: Iterable[Row]) -> list[str]:
    """A line without output counts as empty."""
    return [next((output["text"] for output in answer["outputs"]), "") for answer in answers]


def chrf(outputs: Sequence[str], references: Sequence[str]) -> float:
    metric = _extra("sacrebleu.metrics").CHRF(lowercase=True)
    return float(metric.corpus_score(outputs, [references]).score)


def written_shape(text: str) -> tuple[str, ...]:
    """Traditional Mongolian has many spellings that look alike; ai and ayi also count as one."""
    words = _TRADITIONAL_WORD.findall(_GLIDE_BEFORE_I.sub(r"\1", text))
    return tuple(map(_shaper().shape_str, words))


def misspelt(words: Iterable[str]) -> set[str]:
    advice = "spelling is judged by Debian's hunspell and hunspell-mn"
    try:
        done = _run(["hunspell", "-d", "mn_MN", "-l"], [f"{word}\n" for word in set(words)])
    except FileNotFoundError:
        raise CannotMeasureError(f"no hunspell on the PATH; {advice}") from None
    if done.returncode:
        raise CannotMeasureError(f"{_last_words(done)}; {advice}")
    return set(done.stdout.split())


@cache
def _shaper() -> Any:
    return _extra("mongol_norm").MongolianShaper(locale="MNG")


def _extra(module: str) -> Any:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise CannotMeasureError(f"needs {error.name}: pip install '.[evaluate]'") from None


def _run(words: list[str], lines: list[str]) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    return subprocess.run(
        words, input="".join(lines), env=environment, capture_output=True, encoding="utf-8"
    )


def _last_words(done: subprocess.CompletedProcess[str]) -> str:
    return done.stderr.strip().rpartition("\n")[2] or f"status {done.returncode}"
