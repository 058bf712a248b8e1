"""Small sound inputs for each target to start from."""

import gzip
import json
import math
import random
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from fst.runtime.archive import DATA_PREFIX, MANIFEST_KEY
from fst.runtime.far import ARC, LIST_MAGIC, OTHER, TABLE_MAGIC, Arc, header, vector_header

ENCODINGS = (None, None, None, "utf-8", "utf-16", "utf-32", "cp932", "gb18030", "iso2022_jp")
LEXICONS = {
    "japanese": [
        "lemma\tpos\treading\tcost\nぴよ\tnoun\tピヨ\t-4.5\nぐぐる\tgodan\t\t1e3\n",
        "ぴよ,1285,1285,-4000,名詞,一般,*,*,*,*,ぴよ,ピヨ,ピヨ\n"
        '"ぐぐる",,,*,動詞,自立,*,*,五段・ラ行,基本形,ぐぐる,ググル,ググル\n',
    ],
    "mongolian": [
        "lemma,pos,flags,band,traditional\nзойлог,noun,loan,1,ᠵᠣᠢ\nТББ,name,as=гал\nзойх,verb\n",
        "2\nзойлог/A\nТББ\n",
    ],
    "chinese": ["云原生 5 n\nEdu Trust 2e3\n", "word;tag;frequency\n平台;v;1\n"],
    "chinese-input": ["张叁 zhang1san\n平台\n", "word,pinyin\n吕肆,lü'si4\n"],
    "ja-mn": [
        "japanese,mongolian,pos,class,governs,spellings\n読む,харах;үзэх,verb,,に=COM,よむ\n"
    ],
    "ja-zh": [
        "japanese,chinese,pos,class,classifier,spellings\n本,册子,noun,,个,ほん\n読む,念,verb\n"
    ],
}
_STEPS = [{"name": "copy", "key": "copy"}, {"name": "swap", "key": "swap", "doc": ""}]
_SORT = {"name": "sort", "keep": "best", "sort": [*b"()12"]}
MANIFEST: dict[str, Any] = {
    "checksum": "0" * 8,
    "format": 1,
    "name": "a",
    "doc": "b",
    "credits": ["c"],
    "sources": {"a.py": "0"},
    "symbols": {"1048576": "PL"},
    "rules": {
        "a": {
            "steps": _STEPS[1:],
            "stages": _STEPS,
            "token_type": "utf8",
            "tags": ["PL"],
            "beam": 2,
            "examples": [["a", ["b"]]],
        },
        "b": {
            "steps": [_STEPS[0], _SORT, {"name": "best", "keep": "best+input"}, _STEPS[1]],
            "token_type": "utf8",
            "prune": ["copy", 1.5],
        },
    },
}
MANIFEST = json.loads(json.dumps(MANIFEST))  # So that no part is shared.
ROWS = {"a": {"swap": [["a.tsv", 2, "a", "b"]]}, "b": {}}
_COPY = [[(OTHER, OTHER, 0.0, 0)]]
_SWAP = [[(0, 0x100000, 1.0, 1), (97, 98, -0.5, 0), (98, 0, 0.0, 0)], [(97, 97, 0.0, 0)]]

States = Sequence[Sequence[Arc]]


def _vector(states: States) -> bytes:
    return vector_header(0, len(states)) + b"".join(
        struct.pack("<fq", math.inf if number else 0, len(arcs)) + _packed(arcs)
        for number, arcs in enumerate(states)
    )


def _const(states: States, flags: int = 0) -> bytes:
    def padded(data: bytes) -> bytes:
        return data + bytes(-len(data) % 16 if flags else 0)

    firsts = [sum(map(len, states[:number])) for number in range(len(states) + 1)]
    table = (
        struct.pack("<f4I", 0, at, len(arcs), 0, 0)
        for at, arcs in zip(firsts, states, strict=False)
    )
    head = padded(header("const", flags, 0, 0, len(states), firsts[-1]))
    return padded(head + b"".join(table)) + b"".join(map(_packed, states))


def _with_symbols(machine: bytes) -> bytes:
    head = header("vector", 1, 0, 0, len(_SWAP), 0)
    table = struct.pack("<i", 2125658996) + _key("t") + struct.pack("<qq", 2, 1) + _key("a")
    return head + table + struct.pack("<q", 97) + machine[len(head) :]


def _packed(arcs: Iterable[Arc]) -> bytes:
    return b"".join(ARC.pack(*arc) for arc in arcs)


def _key(name: str) -> bytes:
    return struct.pack("<i", len(name)) + name.encode()


def _table(entries: dict[str, bytes]) -> bytes:
    out, starts = struct.pack("<ii", TABLE_MAGIC, 1), []
    for name, machine in entries.items():
        starts.append(len(out))
        out += _key(name) + machine
    return out + struct.pack(f"<{len(starts) + 2}q", len(starts), *starts, len(starts))


def archive_bytes(manifest: str, rows: str) -> bytes:
    """An archive with those two JSON texts, and no right checksum yet."""
    spelled = manifest.replace('"checksum": ', '"checksum":').encode()
    padded = rows.encode() + b" " * (-len(rows) % 6)
    labels = [int.from_bytes(padded[at : at + 3], "little") for at in range(0, len(padded), 3)]
    loops = [(a, b, 0.0, 0) for a, b in zip(labels[::2], labels[1::2], strict=True)]
    return _table(
        {
            DATA_PREFIX + "rows": _const([loops]),
            MANIFEST_KEY: _const([[(byte, 0, 0.0, 0) for byte in spelled]]),
            "copy": _vector(_COPY),
            "swap": _const(_SWAP),
        }
    )


def _machines() -> list[bytes]:
    return [_vector(_SWAP), _const(_SWAP), _const(_COPY, 4), _with_symbols(_vector(_SWAP))]


def _archives() -> Iterator[bytes]:
    yield from _machines()
    yield _table({"a": _vector(_SWAP), "b": _const(_COPY)})
    yield struct.pack("<ii", LIST_MAGIC, 1) + _key("a") + _vector(_SWAP) + _key("")
    yield archive_bytes(json.dumps(MANIFEST), json.dumps(ROWS))


def _noise(size: int) -> list[bytes]:
    return [random.Random(seed).randbytes(size) for seed in range(200)]


def _texts() -> Iterator[bytes]:
    samples = ("ном\r\n", "本を読む\rabc\n", "我们\n学校", "сайн байна\n")
    others = (
        ("utf-16", "utf-32", "utf-16-be"),
        ("cp932", "euc_jp", "iso2022_jp"),
        ("gbk",),
        ("cp1251",),
    )
    for language, (sample, encodings) in enumerate(zip(samples, others, strict=True)):
        yield from (bytes([language, 0, 0]) + sample.encode(e) for e in ("utf-8", *encodings))


def _mecab() -> Iterator[bytes]:
    """A double-array trie of the one key \\x01, then a matrix."""
    trie = struct.pack("<10i", 1, 0, 0, 0, 0, 0, 4, 1, -2, 4)
    token, features = struct.pack("<HHHhII", 1, 1, 0, 500, 0, 0), "名詞,一般\0".encode()
    sizes = (len(trie), len(token), len(features))
    yield struct.pack("<10I32s", 0, 102, 0, 1, 2, 2, *sizes, 0, b"utf8") + trie + token + features
    yield struct.pack("<6h", 2, 2, 0, 1, -1, 7)


_TABLES = (
    "stem\tkind\tcost\nж\tnoun verb\t1.5\n",
    'Title\n\n"Stem";note;COST\r\n"a""b";"two\nlines";-1 000,5\n;;\n',
    "sep=,\ninput,output\na|b,c\n",
    "a~b\n",
)
_FORMULAS = (
    "<S> ::= <q:x> <v>? <n:x> {-2} # c\n | <T>+ 得\n<T> → <n>* <v> {0.5} | <q>\n",
    "<S> ::= <T>* <n> <T> <T>\n<T> ::= <n> {-1} | <v>\n",
)
_MODELS = (
    b"\\data\\\nngram 1=3\nngram 2=2\nngram 3=1\n\n\\1-grams:\n-1 <s> -0.5\n-1 </s>\n-0.7 a 0.3\n"
    b"\\2-grams:\n-0.2 <s> a -1\n-1 a a\n\\3-grams:\n-1e-1 <s> a </s>\n\\end\\\n",
    b"\\0-gram\\1\n0.1 0.9\n\\1-gram\\2\n<stok> 0.5 0.5 (0,0)\na 0.5 0.2 (0,0)\n"
    b"\\2-gram\\1\n<stok> a 0.5 (1,1)\n",
)

SEEDS: dict[str, Callable[[], Iterable[bytes]]] = {
    "reader": lambda: (bytes([at]) * at + machine for machine in _machines() for at in (1, 16)),
    "decoder": lambda: _noise(200),
    "archive": _archives,
    "manifest": lambda: _noise(24),
    "text": _texts,
    "table": lambda: map(str.encode, _TABLES),
    "lexicon": lambda: (
        bytes([number]) + rows.encode()
        for number, files in enumerate(LEXICONS.values())
        for rows in files
    ),
    "mecab": _mecab,
    "bnf": lambda: map(str.encode, _FORMULAS),
    "arpa": lambda: (*_MODELS, gzip.compress(_MODELS[0], mtime=0)),
}
