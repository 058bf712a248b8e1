from fst.plugins import Plugin

PLUGIN = Plugin("fst.grammars.japanese.grammar", "", list)
