"""The bundled grammars beside the analysers that people use now."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from . import contenders, texts
from .contenders import Reader
from .timing import FST, measured, race, race_commands

_LARGE_FILE = 50_000_000


def _footprint(load: Callable[[], Reader], lines: Sequence[str]) -> str:
    """In a process of its own."""
    program = (
        f"import sys; sys.path.insert(0, {str(Path(__file__).parents[1])!r})\n"
        f"from {load.__module__} import {load.__name__} as load\n"
        "read = load()\n"
        "for line in sys.stdin: read(line.strip())"
    )
    command = [sys.executable, "-c", program]
    peak = measured(command, "\n".join(lines)).megabytes
    return f"starts in {measured(command, lines[0]).seconds:.2f} s, peak {peak} MB"


def _race(title: str, lines: Sequence[str], *loaders: Callable[[], Reader]) -> None:
    readers = {load.__name__: load() for load in loaders}
    for read in readers.values():
        read(lines[0])  # A grammar may have to be compiled.
    race(title, readers, lines, {load.__name__: _footprint(load, lines) for load in loaders})


def japanese(data: Path) -> None:
    peers = contenders.fugashi, contenders.vibrato, contenders.sudachipy
    _race("Japanese analysis", texts.japanese(data), contenders.japanese, *peers)


def mecab(data: Path) -> None:
    text = "".join(f"{line}\n" for line in texts.japanese(data)).encode()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "text.txt")
        for copies in (1, -(-_LARGE_FILE // len(text))):
            file.write_bytes(text * copies)
            title = f"Japanese, {file.stat().st_size / 1e6:.1f} MB (the text × {copies})"
            ours = [*FST, "ja", "analyze", "-i", file]
            race_commands(title, {"fst ja analyze": ours, "mecab": ["mecab", file]}, 2)
        wakati = {"wakati": [*ours, "--format", "wakati"], "mecab": ["mecab", "-Owakati", file]}
        race_commands(title, wakati, 2)
        # Two processes that share nothing show what the machine's second core is worth.
        half = Path(folder, "half.txt")
        half.write_bytes((text * copies)[: len(text) * copies // 2].rpartition(b"\n")[0])
        apart = ["sh", "-c", '"$@" & "$@"; wait', "sh", *ours[:-1], half]
        jobs = {"--jobs 2": [*ours, "--jobs", "2"], "one job": ours, "two halves apart": apart}
        race_commands(title, jobs, 2)


def chinese(data: Path) -> None:
    peers = contenders.rjieba, contenders.jieba_posseg
    lines = texts.chinese(data)
    _race("Chinese analysis", lines, contenders.chinese, *peers)
    _race("Its search for words alone", lines, contenders.chinese_words, contenders.rjieba)


def mongolian(data: Path) -> None:
    text = "\n".join(texts.mongolian(data))
    commands = {
        "fst mn analyze": [*FST, "mn", "analyze"],
        "hunspell -s": ["hunspell", "-d", "mn_MN", "-s"],
    }
    race_commands(f"Mongolian analysis, {len(text):,} characters", commands, 5, text)


def translation(data: Path) -> None:
    lines = texts.japanese(data)
    for translator in (contenders.ja_mn, contenders.ja_zh):
        _race("Translation", lines, translator, contenders.japanese)
    for pair in ("ja-mn", "ja-zh"):
        commands = {pair: [*FST, "translate", pair], "ja analyze": [*FST, "ja", "analyze"]}
        race_commands("The commands, on the same text", commands, 3, "\n".join(lines))


def sentence_input(data: Path) -> None:
    from fst.grammars import chinese_input

    syllables = " ".join(texts.lines_of(data, ("chinese/pinyin.wikipedia.jsonl", "pinyin"))).split()
    sentences = [syllables[at : at + 20] for at in range(0, 4000, 20)]
    print("\nChinese input")
    for name, keys in (
        ("syllables", ["".join(sentence) for sentence in sentences]),
        ("initials", ["'".join(syllable[0] for syllable in sentence) for sentence in sentences]),
    ):
        times = []
        for line in keys:
            start = time.perf_counter()
            chinese_input.convert(line)
            times.append(time.perf_counter() - start)
        peak = measured([*FST, "zh", "input"], "\n".join(keys)).megabytes
        print(
            f"  20 {name}: {1000 * statistics.median(times):.1f} ms at the median, peak {peak} MB"
        )
