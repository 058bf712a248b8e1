"""An analysis as JSON, as CoNLL-U and as text for people."""

from typing import Any

from .analysis import Analysis, Separable


def as_json(analysis: Analysis) -> dict[str, Any]:
    return {
        "words": [word._asdict() for word in analysis.words],
        "compounds": [compound._asdict() for compound in analysis.compounds],
        "separable": [
            use._asdict()
            | {"head": use.head._asdict(), "tail": use.tail._asdict()}
            | {"inserted": [part._asdict() for part in use.inserted]}
            for use in analysis.separable
        ],
    }


def as_text(analysis: Analysis) -> str:
    """One line: the words with compounds in brackets, then each separable word after a tab."""
    openings = {compound.start: "[" for compound in analysis.compounds}
    closings = {c.end: f"]{c.tag}#{c.rule}" for c in analysis.compounds}
    words = " ".join(
        f"{openings.get(word.start, '')}{word.text}/{word.tag}{closings.get(word.end, '')}"
        for word in analysis.words
    )
    return "\t".join([words, *map(_described, analysis.separable)])


def _described(use: Separable) -> str:
    return f"{use.lemma}: {', '.join(f'{part.text} {part.role}' for part in use.inserted)}"


def as_conllu(analysis: Analysis) -> str:
    """A sentence and the empty line after it. There is no tree, so the heads are left open."""
    if not analysis.words:
        return ""
    starts = {word.start for word in analysis.words} | {len(analysis.text)}
    compounds = {c.start: f"Compound={c.tag}:{c.end - c.start}" for c in analysis.compounds}
    halves = {
        half.start: f"Separable={use.lemma}"
        for use in analysis.separable
        for half in (use.head, use.tail)
    }
    lines = [f"# text = {analysis.text.strip()}"]
    for number, word in enumerate(analysis.words, 1):
        notes = [compounds[word.start]] if word.start in compounds else []
        notes += [halves[at] for at in range(word.start, word.end) if at in halves][:1]
        notes += ["SpaceAfter=No"] * (word.end in starts)
        cells = (str(number), word.text, "_", word.upos, word.tag, *"____", "|".join(notes) or "_")
        lines.append("\t".join(cells))
    return "\n".join(lines) + "\n"
