"""The readers of text, tables, dictionaries, formulas and language models."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

import fst
from fst.build.arpa import read_arpa
from fst.build.backoff import backoff_acceptor
from fst.build.bnf import Formulas
from fst.cells import DELIMITERS, records
from fst.grammars import chinese, chinese_input, ja_mn, ja_zh, japanese
from fst.grammars.chinese.user_words import LEGACY as CHINESE
from fst.grammars.japanese import ipadic
from fst.grammars.japanese.user_lexicon import LEGACY as JAPANESE
from fst.grammars.mongolian.morphology import Morphology
from fst.grammars.mongolian.words import LEGACY as MONGOLIAN
from fst.tables import read_table
from fst.testing.examples import read_examples
from fst.text import UNICODE_ONLY, line_batches

from .seeds import ENCODINGS, LEXICONS

_LEGACIES = (UNICODE_ONLY, JAPANESE, CHINESE, MONGOLIAN)
_CLASSES = {"n": ["1", "2"], "q": ["1", "2", "3"], "v": []}
_WITH_LEXICON: dict[str, Callable[[Path], object]] = {
    "japanese": lambda path: japanese.Analyzer(path).analyze("ぴよをぐぐった"),
    "mongolian": lambda path: Morphology(path).convert(
        "зойлгийг ТББ-д", "traditional", None, 1, False
    ),
    "chinese": lambda path: chinese.Analyzer(path).analyze("云原生平台"),
    "chinese-input": lambda path: chinese_input.Converter(lexicon=path).nbest("zhangsan", 2),
    "ja-mn": lambda path: ja_mn.Translator(lexicon=path).translate("本を読む"),
    "ja-zh": lambda path: ja_zh.Translator(path).translate("本を読む"),
}


class _Pipe(io.BytesIO):
    def __init__(self, data: bytes, size: int) -> None:
        super().__init__(data)
        self._size = size

    def read1(self, _: int | None = -1) -> bytes:
        return super().read1(self._size)


@contextmanager
def _never_refused() -> Iterator[None]:
    try:
        yield
    except fst.FstError as error:
        raise AssertionError(error) from None


def _saved(data: bytes, path: Path) -> Path:
    path.write_bytes(data)
    return path


def text(data: bytes, _: Path) -> None:
    """Three bytes choose the language, the named encoding and the size of a pipe's pieces."""
    language, named, size = data[:3].ljust(3)
    legacy, body = _LEGACIES[language % len(_LEGACIES)], data[3:]

    def lines(content: bytes, encoding: str | None) -> list[str]:
        batches = line_batches(_Pipe(content, size or 1 << 16), "in", encoding, legacy)
        return [line for batch in batches for line in batch]

    # Whatever is marked as Unicode comes back unchanged, whichever encoding is named.
    written = "a" + body.decode(errors="ignore").replace("\x1a", "") + "z"
    for marked in ("utf-8-sig", "utf-16"):
        with _never_refused():
            assert lines(written.encode(marked), "cp1251") == re.split("\r\n|\r|\n", written)
    found = lines(body, ENCODINGS[named % len(ENCODINGS)])
    assert not re.search("[\r\n\ud800-\udfff]", "".join(found))


def table(data: bytes, folder: Path) -> None:
    # What Python's csv module writes comes back cell for cell.
    cells = ["a", *(cell.strip() for cell in data.decode(errors="ignore").split("|"))]
    if not re.search("[\0\r\u200b\ufeff]", "".join(cells)) and data.count(b"\n") < 100:
        for delimiter in DELIMITERS.replace("\t", ""):
            csv.writer(out := io.StringIO(), delimiter=delimiter).writerow(cells)
            lines = out.getvalue().removesuffix("\r\n").split("\n")
            with _never_refused():
                assert list(records(folder, lines, delimiter)) == [(1, cells)]
    path = _saved(data, folder / "a.tsv")
    with suppress(fst.FileError):
        read_examples(path, False, None, JAPANESE)
    for row in read_table(path, ["stem"], ["kind", "cost"], legacy=JAPANESE):
        row.required("stem"), row.number("cost"), row.items("kind", ["noun", "verb", "1"])


def lexicon(data: bytes, folder: Path) -> None:
    """The first byte chooses the grammar. MeCab's user dictionaries are among the seeds."""
    name = list(LEXICONS)[data[0] % len(LEXICONS) if data else 0]
    _WITH_LEXICON[name](_saved(data[1:], folder / "a.tsv"))


def mecab(data: bytes, folder: Path) -> None:
    """A compiled dictionary, or a connection matrix."""
    path = _saved(data, folder / "sys.dic")
    with suppress(fst.FileError):
        assert ipadic.read_matrix(path).ndim == 2
    ipadic.read_dictionary(path)


def bnf(data: bytes, folder: Path) -> None:
    formulas = Formulas(_saved(data, folder / "a.bnf"), _CLASSES)
    for root in list(formulas.rules)[:1]:
        assert formulas.acceptor(root, lambda t: t.name[0] + t.value, 0.5).verify()


def arpa(data: bytes, folder: Path) -> None:
    model = read_arpa(_saved(data, folder / "a.arpa"), None, CHINESE)
    model.unigram_costs()
    for labels in (np.arange(len(model.words)) + 1, np.arange(len(model.words)) // 2 % 3):
        machine = backoff_acceptor(model, labels)
        assert np.isfinite(machine.arcs["weight"]).all() and machine.to_fst().verify()


TARGETS = {target.__name__: target for target in (text, table, lexicon, mecab, bnf, arpa)}
