"""The bundled grammars, installed as `fst.grammars`."""
