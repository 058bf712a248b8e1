"""Japanese by derivational grammar: nothing conjugates, and suffixes attach to four kinds of stem.

After Bai, Hasebe and Ishikawa (2006), who follow Kiyose (1989).
"""

from functools import cache

from fst.build import (
    KEEP_BEST_WITH_INPUT,
    START,
    Builder,
    Stage,
    Symbols,
    compose,
    delete,
    mapping,
    rewrite,
)

from . import generation, romanisation
from .analysis_stages import AnalysisStages
from .inventory import HIRAGANA, KANJI, KATAKANA, MARKS
from .labels import Label, reading_shard
from .properties import properties
from .sounds import SOUND_RULES
from .weights import learned

__all__ = ["build", "properties"]

CREDITS = [
    "Stems, readings and costs: IPADIC, © Nara Institute of Science and Technology",
    "Weights learned from Kyoto University's Wikipedia Annotated Corpus, CC BY-SA 4.0, "
    "and from model-written sentences",
    "Suffix and exception tables: model-written",
]


@cache
def analysis_stages() -> AnalysisStages:
    return AnalysisStages(learned())


def words() -> Stage:
    """Every way to read the text as stems, suffixes and signs, with a label for each."""
    return analysis_stages().words()


def neighbours() -> Stage:
    """Weighs each pair of morphemes, and decides whether a bunsetsu starts between them."""
    return compose(analysis_stages().neighbours())


def write_tags() -> Stage:
    """A tag in brackets before each morpheme, and a space before each bunsetsu."""
    labels = analysis_stages().labels
    tags = [(labels[m.name], f"[{m.tag}]") for m in analysis_stages().classes]
    starts = [(labels[f"^{m.name}"], f" [{m.tag}]") for m in analysis_stages().classes]
    return compose(rewrite(mapping(tags + starts)), rewrite(delete(" "), after=START))


def analysis_symbols() -> list[Symbols]:
    return [MARKS, analysis_stages().labels]


def build() -> Builder:
    symbols = [*analysis_symbols(), generation.QUOTED, generation.tags()]
    grammar = Builder("Japanese derivational morphology", symbols=symbols, credits=CREDITS)
    grammar.rule(
        "generate",
        generation.read_tags,
        generation.copula,
        generation.conjugation_class,
        _inflection,
        doc="a lemma and tags to a word",
        tags=generation.tag_names(),
        beam=generation.BEAM,
        optimize=False,
        alphabet=HIRAGANA + KATAKANA + KANJI,
        examples={
            "書く+CAUS+PST": "書かせた",
            "食べる+CAUS+PASS+PST": "食べさせられた",
            "話す+PST": "話した",
            "読む+GER": "読んで",
            "泳ぐ+PST": "泳いだ",
            "買う+NEG": "買わない",
            "待つ+POL+NEG+PST": "待ちませんでした",
            "帰る+VOL": "帰ろう",
            "見る+POT": "見られる",
            "書く+DES+PST": "書きたかった",
            "行く+PST": "行った",
            "問う+PST": "問うた",
            "ある+NEG+PST": "なかった",
            "くる+NEG": "こない",
            "来る+IMP": "来い",
            "勉強する+POT": "勉強できる",
            "愛する+NEG": "愛さない",
            "信ずる+POL": "信じます",
            "下さる+POL+VOL": "下さいましょう",
            "いい+PST": "よかった",
            "高い+COND": "高ければ",
            "静かだ+NEG+PST": "静かではなかった",
            "ググる+PST": "ググった",
            "書く+PST+CAUS": None,
        },
    )
    grammar.cascade(
        "analyze",
        words,
        neighbours,
        KEEP_BEST_WITH_INPUT,
        write_tags,
        doc="running text to bunsetsu and tagged morphemes",
        examples={"本を読んだ。": "[N]本[ACC]を [V]読ん[PST]だ[PUNCT]。"},
    )
    grammar.cascade("_labels", words, neighbours)
    grammar.rule(
        "romanize",
        romanisation.hiragana,
        romanisation.digraphs,
        romanisation.syllables,
        romanisation.length,
        doc="kana to Kunrei romanisation",
        examples={
            "がっこう": "gakkou",
            "ファイル": "fairu",
            "データ": "deeta",
            "ちょしゃ": "tyosya",
        },
    )
    store_labels(grammar)
    for shard, readings in _readings().items():
        grammar.data(shard, readings)
    return grammar


def store_labels(grammar: Builder) -> None:
    """What the Python API needs to know about each label."""
    labels = analysis_stages().labels
    described = [
        Label(
            m.role, m.tag, m.kind, m.underlying, m.gloss, m.skip, m.cut, m.ending, m.yields, m.name
        )
        for m in analysis_stages().classes
    ]
    grammar.data("labels", {"first": ord(next(iter(labels.values()))), "classes": described})
    grammar.data(
        "user classes", {name: labels[m.name] for name, m in analysis_stages().user_classes.items()}
    )


def _inflection() -> Stage:
    return compose(generation.suffix_automaton, *SOUND_RULES, generation.plain_text)


def _readings() -> dict[str, dict[str, str]]:
    """Each spelling's commonest reading, and those of the classes that read it otherwise."""
    shards: dict[str, dict[str, str]] = {}
    for stem in sorted(analysis_stages().stems, key=lambda stem: stem.cost):
        if not stem.morpheme.skip and stem.reading != stem.written:
            shard = shards.setdefault(reading_shard(stem.written), {})
            if shard.setdefault(stem.written, stem.reading) != stem.reading:
                shard[f"{stem.written} {stem.morpheme.name}"] = stem.reading
    return shards
