"""All the distinct real text of a language that the data folder has, in a fixed, shuffled order."""

from pathlib import Path
from random import Random

from evaluation.files import read_rows

_TRANSLATED = [f"{pair}/{kind}.tsv" for pair in ("ja-mn", "ja-zh") for kind in ("news", "textbook")]


def lines_of(data: Path, *sources: tuple[str, str]) -> list[str]:
    """A source is a file and one of its fields."""
    found = [row[key] for name, key in sources for row in read_rows(data / name, [key])]
    lines = list(dict.fromkeys(found))
    Random(0).shuffle(lines)
    return lines


def japanese(data: Path) -> list[str]:
    annotated = [(f"japanese/bunsetsu{part}.jsonl", "text") for part in ("", ".train")]
    return lines_of(data, *annotated, *((name, "source") for name in _TRANSLATED))


def chinese(data: Path) -> list[str]:
    names = ("words", "words.train", "separable", "everyday.train")
    translated = [(name, "reference") for name in _TRANSLATED if name.startswith("ja-zh")]
    return lines_of(data, *((f"chinese/{name}.jsonl", "text") for name in names), *translated)


def mongolian(data: Path) -> list[str]:
    translated = [(name, "reference") for name in _TRANSLATED if name.startswith("ja-mn")]
    return lines_of(data, ("mongolian/lemmas.jsonl", "text"), *translated)


def english() -> list[str]:
    """The data folder has none, so these are the manual's lines of plain prose."""
    pages = sorted(Path(__file__).resolve().parents[2].glob("docs/*.md"))
    lines = (line for page in pages for line in page.read_text(encoding="utf-8").splitlines())
    return [
        line
        for line in lines
        if line.isascii() and line[:1].isalpha() and len(line) > 60 and not {*"`[|="} & {*line}
    ]
