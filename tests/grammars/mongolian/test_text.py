"""Analysis and conversion of running text."""

import unicodedata

import pytest

import fst
from fst.grammars import mongolian


def best(word):
    (found,) = mongolian.analyze(word).words
    return found.analyses[0]


def converted(text, to, **options):
    return mongolian.convert(text, to, **options).outputs[0].text


@pytest.mark.parametrize(
    ("word", "lemma", "tags"),
    [
        ("зургаас", "зураг", ("ABL",)),
        ("уншсан", "унших", ("PST",)),
        ("надад", "би", ("DAT",)),
        ("ШУА-ийн", "ШУА", ("GEN",)),
        ("2019-нд", "2019", ("DAT",)),
        ("2019-д", "2019", ("DAT",)),
        ("NASA-гийн", "NASA", ("GEN",)),
        ("ᠭᠡᠷ\u202fᠲᠦ", "ᠭᠡᠷ", ("DAT",)),
        ("ᠨᠣᠮ ᠤᠨ", "ᠨᠣᠮ", ("GEN",)),
    ],
)
def test_known_words(word, lemma, tags):
    assert best(word) == (lemma, tags, True)


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("нoмыг", "номыг"),
        ("хvнээс", "хүнээс"),
        ("хїнээс", "хүнээс"),
        ("ѳдрийн", "өдрийн"),
        ("єдрийн", "өдрийн"),
        ("Номыг", "номыг"),
        ("НОМЫГ", "номыг"),
        ("ШУА-ИЙН", "ШУА-ийн"),
        ("но\ufe0fмыг", "номыг"),
        ("далаи\u0306д", "далайд"),
        ("ᠨᠣ\u180cᠮ\u180eᠤᠨ", "ᠨᠣᠮ\u180eᠤᠨ"),
        ("ᠨᠤᠮ\u180eᠤᠨ", "ᠨᠣᠮ\u180eᠤᠨ"),
    ],
)
def test_untidy_words_give_the_clean_result_at_their_own_offsets(typed, clean):
    (word,) = mongolian.analyze(f"«{typed}»").words
    assert (word.text, word.start, word.end) == (typed, 1, 1 + len(typed))
    assert best(clean) in word.analyses[:2]


def test_an_unknown_stem_is_guessed_and_marked():
    assert best("Замбургаас")[1:] == (("ABL",), False)
    assert [unit.known for unit in mongolian.convert("ном замбургаас", "latin").units] == [
        True,
        False,
    ]


@pytest.mark.parametrize("word", ["зургаас", "явсан", "номуудаас", "ᠨᠣᠮ\u180eᠤᠨ"])
def test_the_fast_half_agrees_with_the_whole_rule(word):
    grammar = fst.load("mongolian")
    assert grammar["_analyze_listed"].apply(word) == grammar["analyze"].apply(word)


def test_a_sentence_goes_there_and_back():
    text = "Би 2019 онд NASA-гийн номыг уншаагүй, гэрт байна уу? Тийм."
    traditional = converted(text, "traditional")
    assert converted(traditional, "latin").startswith("bi 2019 on-du NASA-yin nom-i ungsiγ-a ügei,")
    assert "᠂" in traditional
    assert converted(traditional, "cyrillic") == text


def test_only_a_sentence_is_capitalised():
    assert converted("ᠨᠣᠮ", "cyrillic") == "ном"
    result = mongolian.convert("ᠨᠣᠮ᠃ ᠭᠡᠷ", "cyrillic")
    assert result.outputs[0].text == "Ном. гэр"
    assert [unit.output for unit in result.units] == ["Ном", "гэр"]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_romanisation_is_read_composed_or_decomposed(form):
    latin = unicodedata.normalize(form, "mongγol bičig-ün ǰüil")
    assert converted(latin, "traditional") == "ᠮᠣᠩᠭᠣᠯ ᠪᠢᠴᠢᠭ\u180eᠦᠨ ᠵᠦᠢᠯ"


@pytest.mark.parametrize("text", ["hello world", "本 [x] \\ # \0 😀", "", "а" * 500])
def test_foreign_text_is_kept(text):
    assert converted(text, "traditional") == text


def test_latin_letters_can_be_declared_romanised():
    assert converted("hello", "traditional", source="latin") == "ᠾᠡᠯᠯᠣ"


def test_nbest_lines_differ_and_are_in_order():
    outputs = mongolian.convert("замбур ном", "traditional", nbest=3).outputs
    assert len({output.text for output in outputs}) == 3
    assert outputs == sorted(outputs, key=lambda output: output.weight)
