import gzip
import math

import numpy as np
import pytest

from fst import FileError
from fst.build import Builder
from fst.build.arpa import END, read_arpa
from fst.build.backoff import backoff_acceptor
from fst.build.compiler import compile_built

MODEL = """\
\\data\\
ngram 1=5
ngram 2=4
ngram 3=1

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-0.6\ta\t-0.3
-0.7\tb\t-0.2
-0.9\tc\t-0.4

\\2-grams:
-0.2\t<s> a\t-0.1
-0.3\ta b\t-0.25
-0.4\tb </s>
-0.5\tb a

\\3-grams:
-0.05\t<s> a b

\\end\\
"""
# Worked out from the model by the back-off formula.
SENTENCES = {
    "ab": 0.2 + 0.05 + (0.25 + 0.4),
    "aba": 0.2 + 0.05 + (0.25 + 0.5) + (0.3 + 1),
    "c": (0.5 + 0.9) + (0.4 + 1),
    "ac": 0.2 + (0.1 + 0.3 + 0.9) + (0.4 + 1),
    "": 0.5 + 1,
    "ab.ab": 2 * (0.2 + 0.05 + 0.25 + 0.4),
}


def scorer(path):
    model = read_arpa(path)
    labels = np.array([ord(word) if len(word) == 1 else 0 for word in model.words])
    labels[END] = ord(".")
    grammar = Builder()
    grammar.cascade("score", backoff_acceptor(model, labels).to_fst())
    rule = compile_built(grammar)["score"]
    return lambda text: rule.outputs(text)[0].weight


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda s: gzip.compress(s.encode()),
        lambda s: s.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_sentences_cost_what_the_model_says(tmp_path, saved):
    (path := tmp_path / "model").write_bytes(saved(MODEL))
    score = scorer(path)
    for text, cost in SENTENCES.items():
        assert score(text) == pytest.approx(cost * math.log(10), abs=1e-4), text


@pytest.mark.parametrize("write", [str, lambda p: str(-math.log(p))], ids=["plain", "logarithms"])
def test_sunpinyins_dialect(tmp_path, write):
    lines = [
        "\\0-gram\\1",
        f"  {write(0.001)}   {write(1)} (0,0)",
        "\\1-gram\\2",
        f"   {write(0.4)}   {write(0.5)} (0,0)",
        f"a   {write(0.6)}   {write(0.9)} (0,0)",
        "\\2-gram\\2",
        f" a   {write(0.8)} (1,1)",
        f"a    {write(0.7)} (1,0)",
    ]
    (path := tmp_path / "model").write_text("\n".join(lines))
    assert scorer(path)("aa") == pytest.approx(-math.log(0.8 * 0.9 * 0.6 * 0.7), abs=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("-0.6\ta", "often\ta", "line 9: 'often' is not a number"),
        ("-0.6\ta", "nan\ta", "line 9: 'nan' is not a number"),
        ("-0.6\ta", "0.6\ta", "line 9: 0.6 is above 0"),
        ("b a\n", "b z\n", "line 17: the word 'z' is not among the 1-grams"),
        ("b a\n", "b\n", "line 17: expected a weight, 2 word"),
        ("2=4", "2=5", "line 19: 5 2-grams were declared, not 4"),
        ("\\2-grams", "\\3-grams", r"line 13: expected \\2-grams:"),
        ("\\end\\\n", "", "line 21: the file stops before"),
        ("\\data\\", "", "not an ARPA model"),
    ],
)
def test_a_fault_is_reported_with_its_line(tmp_path, old, new, message):
    (path := tmp_path / "model").write_text(MODEL.replace(old, new))
    with pytest.raises(FileError, match=message):
        read_arpa(path)
