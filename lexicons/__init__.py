"""The bundled grammars' tables, one folder for each, installed as `fst.lexicons`."""
