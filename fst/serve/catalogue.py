"""What the page is told about the grammars. Unlike the answers, none of it is promised."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..plugins import plugin
from ..runtime.grammar import Grammar
from .shelf import Shelf


def views_file(name: str) -> Path | None:
    """The playground.js in the package of an installed grammar's module, if it has one."""
    spec = find_spec(plugin(name).module)
    if not (spec and spec.parent and spec.origin):
        return None
    file = Path(spec.origin).with_name("playground.js")
    return file if file.is_file() else None


def describe_rules(grammar: Grammar) -> dict[str, Any]:
    manifest = grammar._archive.manifest
    return {
        "symbols": list(manifest["symbols"].values()) if manifest else [],
        "rules": [
            {
                "name": plan.name,
                "doc": plan.entry.get("doc", ""),
                "examples": [pair for pair in plan.entry.get("examples", []) if pair[1]],
                "invertible": all("keep" not in step for step in plan.entry["steps"]),
                "stages": {s["name"]: s.get("doc", "") for s in plan.entry.get("stages", [])},
            }
            for plan in (rule._plan for rule in grammar.values())
        ],
    }


def describe_state(shelf: Shelf) -> dict[str, Any]:
    file = shelf.followed
    return {
        "preparing": list(shelf.being_prepared),
        "file": file
        and {"revision": file.revision, "loading": file.is_loading, "error": file.error},
    }
