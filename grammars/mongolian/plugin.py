from fst.plugins import Plugin

from ..paths import GRAMMARS
from .entries import FOLDER

PLUGIN = Plugin("fst.grammars.mongolian.grammar", "", lambda: [GRAMMARS / "mongolian", FOLDER])
