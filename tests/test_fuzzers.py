"""A fuzz target whose seeds are all refused at the door would find nothing, and say so."""

import importlib
from contextlib import suppress
from pathlib import Path

import pytest

import fst


@pytest.mark.parametrize("name", ["archive", "manifest", "text", "table", "mecab", "bnf", "arpa"])
def test_seeds_get_through(name, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "scripts")
    archives, readers, seeds = (
        importlib.import_module(f"fuzzers.{module}") for module in ("archives", "readers", "seeds")
    )
    inputs, passed = list(seeds.SEEDS[name]())[:30], 0
    for seed in inputs:
        with suppress(fst.FstError):
            (archives.TARGETS | readers.TARGETS)[name](seed, tmp_path)
            passed += 1
    assert passed >= len(inputs) / 5
