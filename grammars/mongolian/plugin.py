from fst.plugins import Plugin

PLUGIN = Plugin("fst.grammars.mongolian.grammar", "", list)
