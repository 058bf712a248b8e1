"""fst completion"""

import shlex
from argparse import ArgumentParser, Namespace

from ..plugins import installed
from .parser import every_parser

_TARGETS = ("TARGET", "OLD", "NEW", "GRAMMAR | FILE.py")
# shtab has bash quote the results as file names only if the function's name has "_file" in it.
_FUNCTION = "_fst_grammars_and_files"


def define_completion(parser: ArgumentParser) -> None:
    parser.add_argument(
        "shell", choices=("bash", "zsh", "fish"), help='load it with: eval "$(fst completion bash)"'
    )
    parser.set_defaults(run=_completion)


def _completion(args: Namespace) -> int:
    import shtab

    # Going by placeholders serves the commands of installed grammars too.
    target = {"bash": _FUNCTION, "zsh": _FUNCTION, "fish": f"({_FUNCTION})"}
    completers = {
        "FILE": shtab.FILE,
        "DIR": shtab.DIRECTORY,
        "TEXT": {"zsh": "()"},  # Without an action, zsh would list an option but not insert it.
        **dict.fromkeys(_TARGETS, target),
    }
    parsers = every_parser()
    for parser in parsers:
        for action in parser._actions:
            if isinstance(action.metavar, str) and action.metavar in completers:
                action.complete = completers[action.metavar]  # type: ignore[attr-defined]
    script = shtab.complete(parsers[0], args.shell, preamble=_preamble(args.shell))
    # For zsh, shtab describes a repeated argument as one that is given once at most.
    print(script.replace('"(*)::', '"*:'))
    return 0


def _preamble(shell: str) -> str:
    """The function that offers the installed grammars, folders, and the files that can be run."""
    names = shlex.join(installed())
    return {
        "bash": f"""{_FUNCTION}() {{
  compgen -W "{names}" -- "$1"
  compgen -d -- "$1"
  compgen -f -- "$1" | grep -E '[.](far|fst|py)$'
}}""",
        "zsh": f"""{_FUNCTION}() {{
  _alternative "grammars:grammar:({names})" 'files:file:_files -g "*.(far|fst|py)"'
}}""",
        "fish": f"""function {_FUNCTION}
  printf '%s\\n' {names}
  __fish_complete_path (commandline -ct) | string match -er '(?:/|[.]far|[.]fst|[.]py)(?:\\t|$)'
end""",
    }[shell]
