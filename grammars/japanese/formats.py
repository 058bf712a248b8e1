"""An analysis as text: an interlinear gloss, wakati-gaki or CoNLL-U."""

from collections.abc import Callable

from fst.columns import blocks_of

from .analyzer import Analyzer
from .results import Analysis, Token

_LINE_WIDTH = 100
_UPOS = {
    "N": "NOUN", "CLF": "NOUN", "SUFF": "NOUN", "PREF": "NOUN", "V": "VERB", "ADJN": "ADJ",
    "CONJ": "CCONJ",
    **{tag: tag for tag in ("PROPN", "PRON", "NUM", "ADJ", "ADV", "DET", "INTJ", "PUNCT", "SYM")},
}  # fmt: skip
_SUFFIX_UPOS = {
    tag: upos
    for upos, tags in {
        "ADP": "NOM ACC DAT INS DIR COM ABL CMPR LIM GEN AND.N AND.ETC OR.ETC QUOT WITH TOP "
        "ADD EVEN EMPH ONLY ONLY.NEG JUST ETC APPROX EXTENT DISTR",
        "SCONJ": "GER COND CONC SIM WHEN BUT BECAUSE THOUGH AND.CL NMLZ AS AFTER DESPITE",
        "CCONJ": "AND.FORM OR",
        "PART": "Q Q.SOFT CONF ASSERT EXCL WONDER RECALL ALT NMLZ.DEG WHETHER",
    }.items()
    for tag in tags.split()
}


def interlinear(analyzer: Analyzer) -> Callable[[str], str]:
    """Three lines for each row of bunsetsu: as written, the morphemes, and what they mean."""
    glosses, path = analyzer.pieces.glosses(), analyzer.path
    return lambda line: blocks_of(glosses, path(line), _LINE_WIDTH)


def wakati(analyzer: Analyzer) -> Callable[[str], str]:
    read, path = analyzer.pieces.words().read, analyzer.path
    return lambda line: " ".join(filter(None, read(path(line))))


def conllu(analyzer: Analyzer) -> Callable[[str], str]:
    return lambda line: _as_conllu(analyzer.analyze(line))


def _as_conllu(analysis: Analysis) -> str:
    """There is no syntax, so HEAD and DEPREL are empty; MISC marks the bunsetsu."""
    rows: list[tuple[Token, str, list[str]]] = []
    for unit in analysis.bunsetsu:
        place = "B"
        for token in unit.tokens:
            if token.text:
                rows.append((token, place, [token.tag]))
                place = "I"
            elif rows:  # A suffix that only changed the stem's last kana: 書く.
                rows[-1][2].append(token.tag)
    lines = [f"# text = {analysis.text}"] if rows else []
    for number, (token, place, tags) in enumerate(rows, 1):
        upos = _UPOS if token.role in ("stem", "symbol") else _SUFFIX_UPOS
        misc = f"BunsetuBILabel={place}"
        misc += "" if analysis.text[token.end : token.end + 1].isspace() else "|SpaceAfter=No"
        fields = [token.text, token.lemma, upos.get(token.tag, "AUX"), "+".join(tags)]
        lines.append("\t".join([str(number), *fields, "_", "_", "_", "_", misc]))
    return "".join(line + "\n" for line in lines)


FORMATS = {"gloss": interlinear, "wakati": wakati, "conllu": conllu}
