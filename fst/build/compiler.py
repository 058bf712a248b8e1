"""From what build() returned to the bytes of an archive."""

import hashlib
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pynini
from tqdm import tqdm

from ..errors import GrammarError
from ..runtime.archive import FORMAT_VERSION, Archive, Manifest, RuleEntry, StepEntry, TokenType
from ..runtime.far import OTHER
from ..runtime.grammar import Grammar
from .arrays import Arrays, make_arcs
from .builder import Builder, Keep, RuleSource, Sort
from .stage import Stage, TrackedRow, compose, leaves, listening, stage, text_only
from .writer import write_archive

ROWS_DATA = "rows"


def compile_built(built: object, name: str = "grammar") -> Grammar:
    """Compile what a build() would return, in memory."""
    data = Compilation(name, dict).run(built, None, [])
    return Grammar(name, Archive(Path(name), data))


class Compilation:
    """`sources` is asked last, since stages may read tables while they are built."""

    def __init__(self, name: str, sources: Callable[[], dict[str, str]]) -> None:
        self._name, self._sources = name, sources
        self._machines: dict[str, Arrays] = {}
        self._keys: dict[Stage, str] = {}
        self._keys_by_content: dict[bytes, str] = {}
        self._rows: dict[str, dict[str, list[TrackedRow]]] = {}

    def run(
        self, built: object, token_type: TokenType | None, loose_rows: Sequence[TrackedRow]
    ) -> bytes:
        """`loose_rows` were tracked outside any stage's function, so they may be in any stage."""
        if isinstance(built, Builder):
            builder, rules = built, self._built_rules(built, token_type)
        elif isinstance(built, Mapping):
            builder, rules = Builder(), self._plain_rules(built, token_type)
        else:
            raise GrammarError(
                f"build() returned {type(built).__name__}, not a Builder or a dict of transducers"
            )
        if not rules:
            raise GrammarError("build() defines no rule")
        manifest: Manifest = {
            "checksum": "",
            "format": FORMAT_VERSION,
            "name": self._name,
            "doc": builder._doc,
            "rules": rules,
            "symbols": {str(label): name for label, name in builder._symbols.items()},
            "sources": self._sources(),
            "credits": builder._credits,
        }
        rows = {rule: {**self._rows.get(rule, {}), "": loose_rows} for rule in rules}
        return write_archive(self._machines, {**builder._data, ROWS_DATA: rows}, manifest)

    def _plain_rules(
        self, built: Mapping[Any, Any], token_type: TokenType | None
    ) -> dict[str, RuleEntry]:
        names = Builder()
        rules: dict[str, RuleEntry] = {}
        for name, source in built.items():
            if not isinstance(source, pynini.Fst | Stage):
                raise GrammarError(f"rule {name} is {type(source).__name__}, not a pynini.Fst")
            names.rule(name, source)
            if isinstance(source, pynini.Fst) and source.arc_type() != "standard":
                raise GrammarError(f"rule {name} has {source.arc_type()} arcs, not tropical ones")
            made = stage(source)
            ours = type(source) is not pynini.Fst
            guess: TokenType = "utf8" if ours or max(made.alphabet, default=0) > 255 else "byte"
            self._machines[name] = _exported(made)
            rules[name] = {
                "steps": [{"name": name, "key": name}],
                "token_type": token_type or guess,
            }
        return rules

    def _built_rules(self, builder: Builder, token_type: TokenType | None) -> dict[str, RuleEntry]:
        rules = {}
        bar = tqdm(
            desc=f"Compiling {self._name}",
            total=sum(len(source.steps) + 1 for source in builder._rules.values()),
            bar_format="{desc} {bar:24} {percentage:3.0f}% {elapsed}{postfix}",
            leave=False,
            disable=not sys.stderr.isatty(),
        )
        with bar, listening(bar.set_postfix_str):
            for name, source in builder._rules.items():
                steps = []
                for step in source.steps:
                    steps.append(step if isinstance(step, Keep | Sort) else stage(step))
                    bar.update()
                bar.set_postfix_str(name)
                rules[name] = self._rule(name, source, steps)
                rules[name]["token_type"] = token_type or "utf8"
                bar.update()
        return rules

    def _rule(self, name: str, source: RuleSource, steps: list[Stage | Keep | Sort]) -> RuleEntry:
        parts = [
            p for step in steps for p in (leaves(step) if isinstance(step, Stage) else (step,))
        ]
        if source.composed:
            first, *rest = (step for step in steps if isinstance(step, Stage))
            whole = text_only(compose(text_only(first), *rest, optimize=source.optimize))
            if whole.fst.start() < 0:
                raise GrammarError(
                    f"the rule {name} accepts nothing: its stages do not fit together"
                )
            self._machines[name] = arrays = _exported(whole, source.alphabet)
            self._keys_by_content.setdefault(_digest(arrays), name)
            entry: RuleEntry = {"steps": [{"name": name, "key": name}]}
        else:
            entry = {"steps": self._steps(name, "step", steps)}
        entry["stages"] = self._steps(name, "stage", parts)
        self._rows[name] = {
            step["name"]: list(part.rows)
            for step, part in zip(entry["stages"], parts, strict=True)
            if isinstance(part, Stage) and part.rows
        }
        entry["doc"] = source.doc
        entry["tags"] = list(source.tags)
        entry["examples"] = [
            (text, [] if outputs is None else [outputs] if isinstance(outputs, str) else [*outputs])
            for text, outputs in source.examples.items()
        ]
        if source.beam is not None:
            entry["beam"] = source.beam
        if source.prune is not None:
            first_pruned, width = entry["prune"] = source.prune
            if all(step["name"] != first_pruned for step in entry["steps"]) or not width >= 0:
                raise GrammarError(
                    f"the rule {name} has prune={source.prune}; "
                    "give the name of one of its stages, and a width from 0 up"
                )
        return entry

    def _steps(self, rule: str, noun: str, steps: Sequence[Stage | Keep | Sort]) -> list[StepEntry]:
        entries: list[StepEntry] = []
        for number, step in enumerate(steps, 1):
            if isinstance(step, Keep):
                entries.append({"name": "best_path", "keep": step.value})
                continue
            if isinstance(step, Sort):
                entries.append({"name": step.name, "keep": "best", "sort": step.labels})
                continue
            name = step.name or f"{noun}_{number}"
            if step not in self._keys:
                arrays = _exported(step)
                fresh_key = f"{rule}/{noun}-{number:02}-{name}"
                self._keys[step] = self._keys_by_content.setdefault(_digest(arrays), fresh_key)
                self._machines.setdefault(self._keys[step], arrays)
            entries.append({"name": name, "doc": step.doc, "key": self._keys[step]})
        return entries


def _digest(arrays: Arrays) -> bytes:
    digest = hashlib.sha256(str(arrays.start).encode())
    for part in (arrays.finals, arrays.sources, arrays.arcs):
        digest.update(part.tobytes())
    return digest.digest()


def _exported(made: Stage, letters: str = "") -> Arrays:
    """The runtime takes a machine's alphabet from its arcs, so every symbol must be on one."""
    arrays = Arrays.of(made.fst)
    present = arrays.labels()
    if OTHER not in present:
        return arrays
    arrays = arrays.spelled_out(OTHER, set(map(ord, letters)) - made.alphabet)
    refused = sorted(made.alphabet - present)
    if not refused:
        return arrays
    dead_end = len(arrays.finals)
    arrays = arrays._replace(finals=np.append(arrays.finals, np.float32(np.inf)))
    return arrays.with_arcs([arrays.start] * len(refused), make_arcs(refused, refused, 0, dead_end))
