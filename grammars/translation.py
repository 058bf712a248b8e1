"""What the translation grammars share: their results, and how a command prints them."""

from typing import TYPE_CHECKING, NamedTuple

from fst import Output
from fst.plugins import Answer, answer_with

if TYPE_CHECKING:
    from argparse import Namespace


class Unit(NamedTuple):
    """A piece of the source and its translation, or its spelling in another script.

    It is `known` if the dictionary held all its stems, or they are figures or Latin text.
    """

    text: str
    start: int
    end: int
    output: str
    known: bool


class Translation(NamedTuple):
    """`text` is the source, and `units` belong to the best of the `outputs`."""

    text: str
    outputs: list[Output]
    units: list[Unit]

    def __str__(self) -> str:
        return self.outputs[0].text

    def marked(self) -> str:
        """The best output, with * before each unit that is not known."""
        output, pieces, done = self.outputs[0].text, [], 0
        for unit in self.units:
            if unit.output and (at := output.find(unit.output, done)) >= 0:
                pieces.append(output[done:at] + "*" * (not unit.known) + unit.output)
                done = at + len(unit.output)
        return "".join(pieces) + output[done:]


def answer(translation: Translation, args: "Namespace") -> Answer:
    """`args.mark` asks for the * of unknown words in plain output."""
    plain = answer_with(translation.outputs, args)
    if isinstance(plain, dict):
        return plain | {"units": [unit._asdict() for unit in translation.units]}
    return translation.marked() if args.nbest == 1 and getattr(args, "mark", False) else plain
