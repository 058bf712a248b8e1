import subprocess
import sys

import pynini


def test_jobs_give_the_same_answers_in_the_same_order(write):
    digits = pynini.union(*"0123456789").plus + pynini.cross("", "!")
    digits.write(str(write("shout.fst", b"")))
    lines = [str(number) if number % 20_000 else "x" for number in range(1, 60_001)]
    write("lines.txt", "\n".join(lines))
    command = [sys.executable, "-m", "fst", "apply", "shout.fst", "shout", "-i", "lines.txt"]
    done = subprocess.run([*command, "--jobs", "2"], capture_output=True, text=True)
    assert done.stdout.splitlines() == [line + "!" if line != "x" else "" for line in lines]
    places = [message.split(":")[1] for message in done.stderr.splitlines()]
    assert (done.returncode, places) == (1, [" line 20000", " line 40000", " line 60000"])
