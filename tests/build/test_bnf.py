import pytest

from fst import FileError
from fst.build import Builder, bnf
from fst.build.bnf import Formulas
from fst.build.compiler import compile_built

CLASSES = {"n": ["1", "2"], "q": ["1", "2", "3"], "v": []}


def weigh(tmp_path, source):
    (path := tmp_path / "formulas.bnf").write_text(source, encoding="utf-8")
    acceptor = Formulas(path, CLASSES).acceptor("S", lambda t: t.name + t.value, step=0.5)
    grammar = Builder()
    grammar.cascade("S", acceptor)
    rule = compile_built(grammar)["S"]
    return lambda text: next((round(o.weight, 3) for o in rule.nbest(text, 1)), None)


def test_earlier_formulas_weigh_less(tmp_path):
    weight = weigh(tmp_path, "<S> → <n> 得 # a comment\n  | <X> {-2} | <n> 得\n<X> ::= <v> | <q>")
    assert [weight(text) for text in ("n得", "v", "q", "n")] == [0, -1.5, -1, None]


def test_repetition(tmp_path):
    weight = weigh(tmp_path, "<S> ::= <q>? <v>+ <n>*")
    assert [weight(text) for text in ("v", "qvvnn", "qqv", "qn")] == [0, 0, None, None]


def test_variables_agree(tmp_path):
    weight = weigh(tmp_path, "<S> ::= <q:x> <v> <n:x>")
    assert [weight(text) for text in ("q1vn1", "q2vn2", "q1vn2", "q3vn3")] == [0, 0, None, None]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("<S> ::= <n>\n | <nn>", "line 2: unknown <nn>; did you mean n"),
        ("\n<S> ::= <T>", "line 2: unknown <T>"),
        ("<S> ::= <n", "line 1: unexpected '<'"),
        ("<S> = <n>", "line 1: a line starts with"),
        ("<S> ::= <n> |", "line 1: a formula needs an item"),
        ("<S> ::= <n> {much}", "line 1: 'much' is not a weight"),
        ("<S> ::= <T>\n<T> ::= <n> <S>", "line 2: <S> contains itself"),
        ("<S> ::= <n>\n<S> ::= <v>", "line 2: <S> is defined on line 1 too"),
        ("<S> ::= <v:x>", "line 1: <v> takes no variable"),
        ("<s> ::= <v>", "line 1: <s> is no name for a rule"),
        ("<S> ::= a\0", "line 1: unexpected NUL"),
    ],
)
def test_a_fault_is_reported_with_its_line(tmp_path, source, message):
    with pytest.raises(FileError, match=message):
        weigh(tmp_path, source)


def test_a_repeated_reward(tmp_path):
    weight = weigh(tmp_path, "<S> ::= <T>+\n<T> ::= <n> {-1}")
    assert [weight(text) for text in ("n", "nnn", "")] == [-1, -3, None]


def chain(length, body):
    rules = (f"<S{n or ''}> ::= {body.replace('#', str(n + 1))}\n" for n in range(length))
    return "".join(rules) + f"<S{length}> ::= <n>"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (chain(2000, "<S#>"), "limit of 50 deep"),
        ("\n".join(reversed(chain(2000, "<S#>").splitlines())), "limit of 50 deep"),
        (chain(40, "<S#> " * 150), "limit of 1,000,000 states and arcs"),
        ("<S> ::= " + " ".join(f"<q:x{n}>" for n in range(30)), "limit of 1,000,000 states"),
        ("<S> ::= " + "<n> " * 201, "limit of 200 items"),
        ("<S> ::= <T>* <n> " + "<T> " * 40 + "\n<T> ::= <n> | <v>", "limit of 30,000 states"),
    ],
    ids=range(6),
)
def test_limits(tmp_path, monkeypatch, source, message):
    monkeypatch.setattr(bnf, "MOST_STATES", 30_000)
    with pytest.raises(FileError, match=rf"line \d+: .*{message}"):
        weigh(tmp_path, source)
