"""Each function loads an analyser, and gives a function that reads its results for one line."""

from collections.abc import Callable
from pathlib import Path

Reader = Callable[[str], object]

# Debian's mecab-ipadic. Vibrato's own dictionaries are not on PyPI.
IPADIC_SOURCES = Path("/usr/share/mecab/dic/ipadic")


def japanese() -> Reader:
    from fst.grammars.japanese import analyze

    return lambda line: [(unit.text, unit.lemma) for unit in analyze(line).bunsetsu]


def fugashi() -> Reader:
    import ipadic
    from fugashi import GenericTagger

    tagger = GenericTagger(ipadic.MECAB_ARGS)
    return lambda line: [(token.surface, token.feature) for token in tagger(line)]


def vibrato() -> Reader:
    """It builds its dictionary at every start, so its start-up and memory here mean little."""
    from vibrato import Vibrato

    words = "".join(path.read_text("euc-jp") for path in sorted(IPADIC_SOURCES.glob("*.csv")))
    tables = [(IPADIC_SOURCES / f"{n}.def").read_text("euc-jp") for n in ("matrix", "char", "unk")]
    tokenize = Vibrato.from_textdict(words, *tables).tokenize
    return lambda line: [(token.surface(), token.feature()) for token in tokenize(line)]


def sudachipy() -> Reader:
    from sudachipy import Dictionary

    tokenize = Dictionary().create().tokenize
    return lambda line: [(token.surface(), token.dictionary_form()) for token in tokenize(line)]


def chinese() -> Reader:
    from fst.grammars.chinese import analyze

    def read(line: str) -> object:
        analysis = analyze(line)
        return (
            [(word.text, word.tag) for word in analysis.words],
            [(compound.text, compound.tag) for compound in analysis.compounds],
            [use.lemma for use in analysis.separable],
        )

    return read


def chinese_words() -> Reader:
    """The cascade up to its first best path, with no compounds, separable words or results."""
    import fst

    plan = fst.load("chinese")["_analysis"]._plan
    decode = plan.cascade(
        plan.steps[: [step.name for step in plan.steps].index("best_path")]
    ).decode
    return lambda line: decode(line, 1, False)


def rjieba() -> Reader:
    from rjieba import tag

    return lambda line: [(text, name) for text, name in tag(line)]


def jieba_posseg() -> Reader:
    import jieba.posseg

    jieba.setLogLevel("ERROR")
    return lambda line: [(pair.word, pair.flag) for pair in jieba.posseg.cut(line)]


def ja_mn() -> Reader:
    from fst.grammars.ja_mn import Translator

    return Translator().translate


def ja_zh() -> Reader:
    from fst.grammars.ja_zh import Translator

    return Translator().translate
