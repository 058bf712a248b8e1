import subprocess
import sys


def test_named_and_listed_grammar_files_are_collected(write, english_source):
    source = english_source.read_text()
    write("listed/irregular.tsv", english_source.with_name("irregular.tsv").read_text())
    write("listed/sound.py", source)
    write("listed/notes.py", "raise SystemExit('not a grammar, so never run')")
    write("irregular.tsv", "singular\tplural\nmouse\tmice\n")
    write("faulty.py", source.replace('"sxz"', '"sz"'))
    write("pytest.ini", "[pytest]\nfst_grammars = listed/*.py\n")
    command = [sys.executable, "-m", "pytest", "-q", "faulty.py", "listed"]
    out = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert "1 failed, 5 passed" in out
    for line in ("input:    'box+PL'", "expected: 'boxes'", "actual:   'boxs'", "stage:    "):
        assert line in out
