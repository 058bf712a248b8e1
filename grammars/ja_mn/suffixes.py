"""Suffix transfer: an automaton from transfer.tsv, whose state is the Mongolian word's kind."""

import pynini
from pywrapfst import Arc

from fst.build import Row, Stage, track
from fst.build.stage import stage
from fst.runtime.far import FIRST_PRIVATE, OTHER

from .entries import CLASSES, FEATURES, NOUN_CLASSES, VERB_CLASSES
from .inventory import CONTEXTS, SIGN_KINDS, WORDS, bunsetsu_break, context, sign, table, tags

# States beyond the classes of words. After "closed", nothing more can attach.
_STATES = (*CLASSES, "aspect", "participle", "clause", "predicate", "plural", "done", "quoted")
_NOUNS = (*NOUN_CLASSES, "plural")
# A row for a state serves that state's group too, unless the state has a row of its own.
_GROUPS = {
    **{state: (state,) for state in _STATES},
    "verb": (*VERB_CLASSES, "aspect"),
    "noun": _NOUNS,
    "nominal": (*_NOUNS, "adjective", "participle", "clause", "predicate"),
    "done": ("done", "adverb", "adnominal", "quoted"),
}
_CONTEXTS = {
    **{name: (name,) for name in CONTEXTS},
    "attribute": ("noun", "person", "compound", "titled", "agent", "when", "postposition"),
}
_ROW, _GENERAL_ROW, _CLOSING, _DROPPED = 1.0, 0.3, 1.5, 7.0
# A word in these states has a Mongolian suffix or a particle already, and takes no derivation.
_NO_SECOND_TIME = {"aspect": ("+CAUS", "+PASS", "+COMPL", "+RECP"), "plural": ("+PL", "+ATTR")}
_NO_SECOND_TIME |= dict.fromkeys(("participle", "clause", "predicate"), ("+ATTR",))
_NO_SECOND_TIME["quoted"] = ("+", " байх")


def rows() -> list[Row]:
    return table("transfer.tsv", "after japanese before mongolian yields cost")


class _Machine:
    def __init__(self) -> None:
        self.fst = pynini.Fst()
        names = ("between", *_STATES, *(f"in {state}" for state in (*CLASSES, "quoted")))
        self.states = {name: self.fst.add_state() for name in names}

    def path(
        self, sources: list[str], target: str, reads: str, writes: str, weight: float = 0.0
    ) -> None:
        """All of `reads` comes first, so that a search writes nothing until the row fits."""
        steps = [(ord(symbol), 0) for symbol in reads] + [(0, ord(symbol)) for symbol in writes]
        state = self.states[target]
        first, *rest = steps or [(0, 0)]
        for read, written in reversed(rest):
            before = self.fst.add_state()
            self.fst.add_arc(before, Arc(read, written, 0, state))
            state = before
        for source in sources:
            self.fst.add_arc(self.states[source], Arc(*first, weight, state))

    def copy(self, state: str, labels: set[int]) -> None:
        for label in sorted(labels):
            self.fst.add_arc(self.states[state], Arc(label, label, 0, self.states[state]))


def suffix_transfer() -> Stage:
    """Japanese tags become Mongolian tags and words. The longest and most specific row wins."""
    machine = _Machine()
    for row in rows():
        _add_row(machine, row)
    ends = [state for state in _STATES if state not in _GROUPS["verb"]]
    for name in CONTEXTS:
        machine.path(ends, "between", context(name), "", _CLOSING)
    for symbol in tags().values():
        machine.path(ends, "done", symbol, "", _DROPPED)
    letters = {label for label in stage(machine.fst).alphabet if label < FIRST_PRIVATE} | {OTHER}
    for name in CLASSES:
        machine.path(["between"], f"in {name}", WORDS[name], " ")
        machine.path([f"in {name}"], name, "", "")
        machine.copy(f"in {name}", letters | {ord(WORDS["unknown"])})
        for feature in FEATURES:
            machine.path([f"in {name}"], f"in {name}", WORDS[feature], "")
    # Suffixes may follow a sign too, as after a quotation. Only free words can stand for them.
    for kind in SIGN_KINDS:
        machine.path(["between", "in quoted"], "in quoted", sign(kind), " " * (kind == "opening"))
    machine.path(["between", "in quoted"], "in quoted", bunsetsu_break(), bunsetsu_break())
    machine.path(["in quoted"], "quoted", "", "")
    machine.path(["in quoted"], "between", "", "")
    machine.copy("in quoted", letters)
    machine.fst.set_start(machine.states["in quoted"])
    machine.fst.set_final(machine.states["between"])
    return stage(machine.fst.optimize())


def _add_row(machine: _Machine, row: Row) -> None:
    reads = "".join(tags()[name] for name in row.items("japanese", tags()))
    writes = " " * (row["mongolian"][:1] not in ("", "+", ",")) + row["mongolian"]
    track(row, reads=reads, writes=writes)
    before = [name for group in row.items("before", _CONTEXTS) for name in _CONTEXTS[group]]
    target = "between" if before else row.choice("yields", _STATES)
    for group in row.items("after", _GROUPS):
        states = [s for s in _GROUPS[group] if not writes.startswith(_NO_SECOND_TIME.get(s, ()))]
        weight = _ROW + _GENERAL_ROW * (len(_GROUPS[group]) > 1) + row.number("cost")
        for ending in map(context, before) if before else [""]:
            machine.path(states, target, reads + ending, writes, weight)
