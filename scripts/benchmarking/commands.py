"""What the commands cost to start, to compile, and on long input."""

import shlex
import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

from fst.plugins import installed, plugin

from . import contenders, texts
from .contenders import Reader
from .timing import FST, best_of, measured

_LONG_LINE = 20_000


def start_up(_data: Path) -> None:
    examples = [command.example for name in installed() for command in plugin(name).commands]
    runs = {e: partial(measured, [*FST, *shlex.split(e)[1:]]) for e in examples}
    print("\nOne sentence, with a warm cache")
    for example, usage in best_of(6, runs).items():
        print(f"  {usage.seconds:.2f} s  {usage.megabytes:3} MB  {example}", flush=True)


def _seconds(read: Reader, line: str) -> float:
    start = time.perf_counter()
    read(line)
    return time.perf_counter() - start


def scaling(data: Path) -> None:
    from fst.grammars import mongolian

    japanese, chinese = texts.japanese(data), texts.chinese(data)
    print(f"\nA line of {10 * _LONG_LINE:,} characters against its ten parts; a stream against its")
    print("first tenth")
    for words, read, lines in (
        ("ja analyze", contenders.japanese(), japanese),
        ("zh analyze", contenders.chinese(), chinese),
        ("mn analyze", mongolian.analyze, texts.mongolian(data)),
        ("translate ja-mn", contenders.ja_mn(), japanese),
        ("translate ja-zh", contenders.ja_zh(), japanese),
    ):
        line = " ".join(lines * 2)[: 10 * _LONG_LINE]
        read(lines[0])  # A grammar may have to be compiled.
        parts = [line[at : at + _LONG_LINE] for at in range(0, len(line), _LONG_LINE)]
        # Each pair is timed together, since the machine's speed drifts.
        ratio = statistics.median(
            10 * _seconds(read, line) / sum(_seconds(read, part) for part in parts)
            for _ in range(7)
        )
        text = "\n".join(lines) + "\n"
        short, long = (measured([*FST, *words.split()], text * n).megabytes for n in (1, 10))
        print(f"  {words}: {ratio:.1f} times as long; {long} MB against {short}", flush=True)


def compiling(_data: Path) -> None:
    print("\nCompiling")
    for name in installed():
        with tempfile.TemporaryDirectory() as folder:
            usage = measured([*FST, "compile", name, "-o", folder], FST_CACHE_DIR=folder)
            size = Path(folder, f"{name}.far").stat().st_size >> 20
        print(
            f"  {name}: {usage.seconds:.0f} s, {usage.megabytes} MB; {size} MB on disk", flush=True
        )
