import pytest

import fst
from fst.runtime.trace import lattice

GRAMMAR = """
from fst.build import Builder, delete, one_of, replace

def build():
    grammar = Builder()
    pair = delete(one_of("abc")) + replace(one_of("abc"), "W")
    grammar.cascade("pairs", pair.optimize().star.optimize())
    return grammar
"""


@pytest.mark.parametrize("pairs", [1, 50])
def test_parallel_arcs_leave_no_node_of_their_own(tmp_path, pairs):
    (tmp_path / "pairs.py").write_text(GRAMMAR)
    rule = fst.load(tmp_path / "pairs.py")["pairs"]
    states, _ = lattice(rule._cascade, "ab" * pairs)
    assert rule.apply("ab" * pairs) == "W" * pairs
    assert len(states) == pairs + 2
