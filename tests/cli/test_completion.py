"""The completion scripts, in the shells themselves."""

import shlex
import shutil
import subprocess

import pytest

CASES = [
    ("fst co", {"compile", "completion", "coverage"}),
    ("fst mn ", {"analyze", "convert", "generate"}),
    ("fst translate ja-", {"ja-mn", "ja-zh"}),
    ("fst check x --fun", {"--functional"}),
    ("fst mn convert --to ", {"cyrillic", "latin", "traditional"}),
    ("fst apply m", {"mongolian", "mine.far", "models"}),
    ("fst diff japanese mi", {"mine.far"}),
    ("fst compile chinese mon", {"mongolian"}),
    ("fst compile -o m", {"models"}),
    ("fst ja analyze --lexicon mi", {"mine.far", "mine.txt"}),
]


@pytest.fixture
def run_in(command, write):
    write("mine.far", "")
    write("mine.txt", "")
    write("models/a.far", "")

    def run(shell, code):
        if not shutil.which(shell):
            pytest.skip(f"needs {shell}")
        write("script", command("completion", shell).out.encode())
        done = subprocess.run([shell, "-c", code], capture_output=True, text=True, check=True)
        assert not done.stderr
        return {line.partition("\t")[0].rstrip("/") for line in done.stdout.splitlines()}

    return run


@pytest.mark.parametrize(("typed", "offered"), CASES)
def test_bash(run_in, typed, offered):
    code = f"""
        source ./script
        COMP_WORDS=({shlex.join(typed.split(" "))}) COMP_CWORD={typed.count(" ")}
        $(complete -p fst | sed 's/.*-F //')
        printf '%s\\n' "${{COMPREPLY[@]}}"
    """
    assert run_in("bash", code) == offered


@pytest.mark.parametrize(("typed", "offered"), CASES)
def test_fish(run_in, typed, offered):
    found = run_in("fish", f"source script; complete --do-complete '{typed}'")
    # fish also offers what only contains the letters.
    assert {word for word in found if word.startswith(typed.split(" ")[-1])} == offered


def test_zsh_loads_the_script(run_in):
    code = 'eval "$(<script)"; (( $+functions[_shtab_fst] )) && print -l $_shtab_fst_info_options'
    assert any("_fst_grammars_and_files" in line for line in run_in("zsh", code))
