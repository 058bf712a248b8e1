"""What is measured on each file. A measure yields its figures by name."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from . import typist
from .counting import Overlap, Ruler, Span, share
from .files import Row
from .tools import ask, best_outputs, chrf, misspelt, written_shape

Figures = Iterator[tuple[str, float]]

# Not the suffix of 2019-нд, which hunspell would take for a word.
_CYRILLIC_WORD = re.compile(r"(?<![\w-])[а-яёөүА-ЯЁӨҮ]+")
_E_ROW = dict(zip("うくぐすつぬぶむる", "えけげせてねべめれ", strict=True))


def bunsetsu(rows: list[Row]) -> Figures:
    """Lemmas are compared for the verbs and adjectives whose span was found."""
    spans, lemmas = Overlap(), []
    for row, answer in _answered("ja analyze", rows):
        ruler = Ruler(row["text"])
        tiles = ruler.tiles(unit["text"] for unit in row["bunsetsu"])
        found = ruler.spans(answer["bunsetsu"])
        spans.add(_filled(tiles), found.keys())
        for span, unit in zip(tiles, row["bunsetsu"], strict=True):
            if span in found and unit["pos"] in ("VERB", "ADJ"):
                lemmas.append(unit["lemma"] in _corpus_lemmas(found[span]))
    yield "f1", spans.f1
    yield "lemma", share(lemmas)


def _corpus_lemmas(unit: Row) -> list[str]:
    """Where we say 書く+POT, the corpus has the lemma 書ける."""
    lemma = unit["lemma"]
    if all(morpheme["tag"] != "POT" for morpheme in unit["morphemes"]):
        return [lemma]
    forms = [lemma, f"{lemma[:-1]}{_E_ROW.get(lemma[-1:], lemma[-1:])}る"]
    if lemma.endswith("する"):
        forms += [f"{lemma[:-2]}できる", f"{lemma[:-2]}出来る"]
    return forms


def inflection(language: str, rows: list[Row]) -> Figures:
    """A cell of a paradigm counts once, and any of its listed forms is right."""
    cells: dict[str, list[str]] = {}
    for row in rows:
        cells.setdefault("{lemma}\t{features}".format_map(row), []).append(row["form"])
    forms = best_outputs(ask(f"{language} generate --unimorph", cells))
    yield "accuracy", share(form in cells[cell] for cell, form in zip(cells, forms, strict=True))


def lemmas(rows: list[Row]) -> Figures:
    def compared(lemma: str) -> str:
        return lemma.lower().rstrip("ь")  # The corpus often leaves that letter out.

    outcomes = []
    for row, answer in _answered("mn analyze", rows):
        first = {w["start"]: a["lemma"] for w in answer["words"] for a in w["analyses"][:1]}
        outcomes += [compared(first.get(at, "")) == compared(gold) for at, _, gold in row["lemmas"]]
    yield "accuracy", share(outcomes)


def spelling(rows: list[Row]) -> Figures:
    right = {(row["cyrillic"], written_shape(row["traditional"])) for row in rows}
    words = sorted({word for word, _ in right})
    shapes = map(written_shape, best_outputs(ask("mn convert --to traditional", words)))
    yield "accuracy", share(pair in right for pair in zip(words, shapes, strict=True))


def round_trip(rows: list[Row]) -> Figures:
    """Each word goes alone, and counts as often as it occurs. Hyphenated ones are left out."""
    pieces = (piece for row in rows for piece in re.findall(r"[\w-]+", row["text"]))
    words = list(filter(_CYRILLIC_WORD.fullmatch, pieces))
    distinct = sorted(set(words))
    there = best_outputs(ask("mn convert --to traditional", distinct))
    back = dict(zip(distinct, best_outputs(ask("mn convert --to cyrillic", there)), strict=True))
    yield "accuracy", share(back[word].lower() == word.lower() for word in words)


def words_and_compounds(rows: list[Row]) -> Figures:
    """Only nominal compounds count. One that came out as a single word was found."""
    words, compounds = Overlap(), Overlap()
    for row, answer in _answered("zh analyze", rows):
        ruler = Ruler(row["text"])
        found = ruler.spans(answer["words"]).keys()
        words.add(_filled(ruler.tiles(row["words"])), found)
        gold = {ruler.span(a, b) for a, b, kind in row["compounds"] if kind != "quantity"}
        compounds.add(gold, {ruler.span(*span) for span in _nominal(answer)} | (found & gold))
    yield "words_f1", words.f1
    yield "compounds_f1", compounds.f1


def _nominal(answer: Row) -> Iterator[Span]:
    """Compounds as the treebank has them: without a final localiser, such as the 里 of 实验室里."""
    for compound in answer["compounds"]:
        inside = range(compound["start"], compound["end"])
        parts = [word for word in answer["words"] if word["start"] in inside]
        kept = parts[:-1] if parts and parts[-1]["tag"].startswith(("h", "s")) else parts
        if compound["tag"] == "n9" and len(kept) >= 2:
            yield inside.start, kept[-1]["end"]


def separable(rows: list[Row]) -> Figures:
    """Words other than a sentence's candidates have no label, and are not judged."""
    overlap = Overlap()
    for row, answer in _answered("zh analyze", rows):
        found = {word["lemma"] for word in answer["separable"]}
        overlap.add(set(row["separable"]), found.intersection(row["candidates"]))
    yield "f1", overlap.f1


def pinyin(rows: list[Row], *options: str) -> Figures:
    texts = [row["text"] for row in rows]
    outputs = best_outputs(ask("zh input", (row["pinyin"] for row in rows), *options))
    yield "characters", _pieces_in_place([list(text) for text in texts], outputs)
    yield "clauses", share(map(str.__eq__, texts, outputs))


def keys(rows: list[Row], *options: str) -> Figures:
    """Words right, when each sentence is typed word by word with each kind of keys."""
    cut = [typist.words_of(row["text"]) for row in rows]
    for kind in typist.KINDS:
        typed = (typist.keys(kind, w, row["pinyin"]) for w, row in zip(cut, rows, strict=True))
        outputs = best_outputs(ask(f"zh input --words --keys {kind}", typed, *options))
        yield kind.replace("-", "_"), _pieces_in_place(cut, outputs)


def _pieces_in_place(sentences: list[list[str]], outputs: list[str]) -> float:
    return share(
        output.startswith(piece, start)
        for pieces, output in zip(sentences, outputs, strict=True)
        for piece, start in zip(pieces, accumulate(map(len, pieces), initial=0), strict=False)
    )


def translation(pair: str, rows: list[Row]) -> Figures:
    answers = ask(f"translate {pair}", (row["source"] for row in rows))
    outputs = best_outputs(answers)
    yield "chrf", chrf(outputs, [row["reference"] for row in rows])
    yield "known", share(unit["known"] for answer in answers for unit in answer["units"])
    if pair == "ja-mn":
        words = [word for output in outputs for word in _CYRILLIC_WORD.findall(output)]
        wrong = misspelt(words)
        yield "well_spelt", share(word not in wrong for word in words)


def _answered(command: str, rows: list[Row]) -> Iterator[tuple[Row, Row]]:
    return zip(rows, ask(command, (row["text"] for row in rows)), strict=True)


def _filled(spans: list[Span]) -> set[Span]:
    return {(start, end) for start, end in spans if start < end}


class Task(NamedTuple):
    """`options` names those of the script that the measure passes on to its command."""

    measure: Callable[..., Figures]
    file: str
    fields: str
    options: tuple[str, ...] = ()


_CELLS, _PAIRS, _MODELS = "lemma form features", "source reference", ("lm", "formulas")

TASKS = {
    "ja-bunsetsu": Task(bunsetsu, "japanese/bunsetsu.jsonl", "text bunsetsu"),
    "ja-inflection": Task(partial(inflection, "ja"), "japanese/inflection.tsv", _CELLS),
    "mn-nouns": Task(partial(inflection, "mn"), "mongolian/nouns.tsv", _CELLS),
    "mn-lemmas": Task(lemmas, "mongolian/lemmas.jsonl", "text lemmas"),
    "mn-spelling": Task(spelling, "mongolian/spelling.tsv", "cyrillic traditional"),
    "mn-round-trip": Task(round_trip, "mongolian/lemmas.jsonl", "text"),
    "zh-words": Task(words_and_compounds, "chinese/words.jsonl", "text words compounds"),
    "zh-separable": Task(separable, "chinese/separable.jsonl", "text candidates separable"),
    "zh-pinyin": Task(pinyin, "chinese/pinyin.jsonl", "text pinyin", _MODELS),
    "zh-pinyin-wikipedia": Task(pinyin, "chinese/pinyin.wikipedia.jsonl", "text pinyin", _MODELS),
    "zh-keys": Task(keys, "chinese/pinyin.jsonl", "text pinyin", _MODELS),
    "ja-mn": Task(partial(translation, "ja-mn"), "ja-mn/textbook.tsv", _PAIRS),
    "ja-mn-news": Task(partial(translation, "ja-mn"), "ja-mn/news.tsv", _PAIRS),
    "ja-zh": Task(partial(translation, "ja-zh"), "ja-zh/textbook.tsv", _PAIRS),
    "ja-zh-news": Task(partial(translation, "ja-zh"), "ja-zh/news.tsv", _PAIRS),
}
