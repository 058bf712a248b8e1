"""Timing functions and commands by turns, so that a busy moment costs them all alike."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from fst.columns import columns

from .contenders import Reader

FST = [sys.executable, "-m", "fst"]
_TURNS = 50


class Usage(NamedTuple):
    seconds: float
    megabytes: int


def measured(command: Sequence[str | Path], text: str = "", **environment: str) -> Usage:
    # A forked child starts at its parent's size, so a small process does the starting.
    launcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "usage = resource.getrusage(resource.RUSAGE_CHILDREN);"
        "print(time.perf_counter() - start, usage.ru_maxrss);"
        "sys.exit(status != 0)"
    )
    # An installed package has its bytecode.
    inherited = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    seconds, kilobytes = subprocess.check_output(
        [sys.executable, "-c", launcher, *command],
        input=text,
        encoding="utf-8",
        env={**inherited, "LC_ALL": "C.UTF-8", **environment},
    ).split()
    return Usage(float(seconds), int(kilobytes) // 1024)


def best_of(rounds: int, runs: Mapping[str, Callable[[], Usage]]) -> dict[str, Usage]:
    found = [{name: run() for name, run in runs.items()} for _ in range(rounds)]
    return {name: min(usages[name] for usages in found) for name in runs}


def one_pass(readers: Mapping[str, Reader], lines: Sequence[str]) -> dict[str, float]:
    """The seconds that each takes over all the lines."""
    seconds = dict.fromkeys(readers, 0.0)
    for turn in range(_TURNS):
        share = lines[turn::_TURNS]
        for name, read in readers.items():
            start = time.perf_counter()
            for line in share:
                read(line)
            seconds[name] += time.perf_counter() - start
    return seconds


def race(
    title: str,
    readers: Mapping[str, Reader],
    lines: Sequence[str],
    notes: Mapping[str, str] | None = None,
) -> None:
    """The first reader is ours. It remembers steps, so a second pass shows its best case."""
    for read in readers.values():
        read(lines[0])
    characters = sum(map(len, lines[1:]))
    first, second = one_pass(readers, lines[1:]), one_pass(readers, lines[1:])
    ours = next(iter(readers))
    rows = [["", "thousand/s", "ratio", "second pass", "ratio", ""]]
    for name in readers:
        rows.append([f"  {name}"])
        for seconds in (first, second):
            ratio = "" if name == ours else f"{seconds[name] / seconds[ours]:.2f}"
            rows[-1] += f"{characters / seconds[name] / 1000:,.1f}", ratio
        rows[-1].append((notes or {}).get(name, ""))
    print(f"\n{title}, {characters:,} characters", columns(rows, range(1, 5)), sep="\n", flush=True)


def race_commands(
    title: str, commands: Mapping[str, Sequence[str | Path]], rounds: int, text: str = ""
) -> None:
    """The first command is ours. Start-up is included."""
    runs = {name: lambda c=command: measured(c, text) for name, command in commands.items()}
    usages = best_of(rounds, runs)
    ours = next(iter(usages.values()))
    rows = [["", "seconds", "ratio", "peak MB"]]
    for name, usage in usages.items():
        ratio = "" if usage is ours else f"{usage.seconds / ours.seconds:.2f}"
        rows.append([f"  {name}", f"{usage.seconds:.2f}", ratio, str(usage.megabytes)])
    print(f"\n{title}", columns(rows, range(1, 4)), sep="\n", flush=True)
