"""Running a grammar's Python source, with errors that point into it."""

import hashlib
import importlib
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType

from ..cache import source_hashes
from ..errors import FileError, FstError, GrammarError
from ..plugins import plugin
from ..runtime.archive import TokenType
from ..tables import watch_tables
from ..text import open_bytes
from .compiler import Compilation
from .stage import tracking


def compile_installed(name: str) -> bytes:
    if not sys.stderr.isatty():
        print(f"fst: compiling {name}, which happens once", file=sys.stderr)
    module = plugin(name).module
    return _compile(
        name, lambda: importlib.import_module(module), lambda: source_hashes(name), None
    )


def compile_file(path: Path, token_type: TokenType | None = None) -> bytes:
    def hashes() -> dict[str, str]:
        files = [path, *tables, *_modules_beside(path).values()]
        return {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in sorted(files)}

    with watch_tables() as tables, running(path):
        return _compile(path.stem, lambda: run_file(path), hashes, token_type)


def run_file(path: Path) -> ModuleType:
    with open_bytes(path) as file:
        code = compile(file.read(), str(path.absolute()), "exec")
    module = ModuleType("__grammar__")
    module.__file__ = str(path.absolute())
    sys.modules[module.__name__] = module  # Dataclasses look their module up.
    exec(code, module.__dict__)
    return module


@contextmanager
def running(path: Path) -> Iterator[None]:
    """Let a grammar file import its neighbours, and report its errors by its own lines."""
    folder = path.absolute().parent
    loaded_before = set(sys.modules)
    sys.path.insert(0, str(folder))
    writes_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield
    except FileError:
        raise
    except (Exception, SystemExit) as error:
        raise GrammarError(_describe(error, path)) from None
    finally:
        sys.dont_write_bytecode = writes_bytecode
        sys.path.remove(str(folder))
        # The next run must see edits to the neighbours too.
        for name in _modules_beside(path).keys() - loaded_before:
            del sys.modules[name]


def _compile(
    name: str,
    run: Callable[[], ModuleType],
    hashes: Callable[[], dict[str, str]],
    token_type: TokenType | None,
) -> bytes:
    # Standard output is for results, so what a grammar prints goes with the messages.
    with redirect_stdout(sys.stderr):
        with tracking() as rows:
            build = getattr(run(), "build", None)
            if not callable(build):
                raise GrammarError("it has no function build()")
            built = build()
        return Compilation(name, hashes).run(built, token_type, rows)


def _is_users(file: Path, grammar: Path) -> bool:
    toolkit = Path(__file__).parents[1]
    if file == grammar.absolute():
        return True
    return (
        file.is_relative_to(grammar.absolute().parent)
        and not file.is_relative_to(toolkit)
        and not any(file.is_relative_to(prefix) for prefix in (sys.prefix, sys.base_prefix))
    )


def _modules_beside(path: Path) -> dict[str, Path]:
    files = {
        name: vars(module).get("__file__") for name, module in list(sys.modules.items()) if module
    }
    folder = path.absolute().parent
    return {
        name: Path(file)
        for name, file in files.items()
        if file and _is_users(Path(file), path)
        if Path(file).relative_to(folder).parts[0].removesuffix(".py") == name.partition(".")[0]
    }


def _describe(error: BaseException, path: Path) -> str:
    if isinstance(error, SyntaxError) and error.filename:
        source = f"\n    {error.text.strip()}" if error.text else ""
        return f"{_short(error.filename)}, line {error.lineno}: {error.msg}{source}"
    problem = str(error) if isinstance(error, FstError) else f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    for frame in reversed(frames):
        if _is_users(Path(frame.filename), path):
            return f"{_short(frame.filename)}, line {frame.lineno}: {problem}\n    {frame.line}"
    return f"{path}: {problem}"


def _short(file: str) -> Path:
    path = Path(file)
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
