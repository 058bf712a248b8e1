from fst.plugins import Plugin

PLUGIN = Plugin("fst.grammars.ja_mn.grammar", "", list)
