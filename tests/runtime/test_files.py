"""Other people's files, ours, and damaged ones of both kinds."""

import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pynini
import pytest
import pywrapfst
from hypothesis import given, settings
from hypothesis import strategies as st

import fst
from fst.build.writer import write_archive
from fst.runtime.archive import Archive
from machines import machine, saved

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "format-1.far"


def greeting():
    return pynini.string_map([("hi", "привет", "2"), ("hi", "yo", "3"), ("bye", "пока")])


def with_symbols(transducer):
    table = pynini.SymbolTable()
    for label in range(256):
        table.add_symbol(f"s{label}", label)
    return transducer.set_input_symbols(table).set_output_symbols(table)


def far_bytes(folder, far_type, transducer):
    path = folder / "two.far"
    writer = pywrapfst.FarWriter.create(str(path), far_type=far_type)
    writer["first"], writer["second"] = transducer, transducer
    del writer
    return path.read_bytes()


def opened(data):
    return fst.Grammar("file", Archive(Path("file"), data))


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    const = pywrapfst.convert(greeting(), "const")
    return [
        greeting().write_to_string(),
        const.write_to_string(),
        far_bytes(folder, "sttable", const),
        far_bytes(folder, "stlist", greeting()),
    ]


@pytest.mark.parametrize("container", ["fst", "sttable", "stlist"])
@pytest.mark.parametrize("kind", ["vector", "const"])
@pytest.mark.parametrize("symbols", [False, True])
def test_formats(tmp_path, container, kind, symbols):
    transducer = pywrapfst.convert(with_symbols(greeting()) if symbols else greeting(), kind)
    is_lone = container == "fst"
    data = transducer.write_to_string() if is_lone else far_bytes(tmp_path, container, transducer)
    grammar = opened(data)
    assert list(grammar) == (["file"] if is_lone else ["first", "second"])
    for rule in grammar.values():
        assert rule.nbest("hi", 5) == [("привет", 2), ("yo", 3)]
        assert rule.inverse.apply("пока") == "bye"


def test_aligned_const_from_openfst(tmp_path):
    with_symbols(greeting()).write(str(tmp_path / "in.fst"))
    command = ["fstconvert", "--fst_type=const", "--fst_align", "in.fst", "out.fst"]
    try:
        subprocess.run(command, cwd=tmp_path, check=True)
    except FileNotFoundError:
        pytest.skip("needs libfst-tools")
    assert fst.load(tmp_path / "out.fst")["out"].apply("hi") == "привет"


def test_labels_are_bytes_unless_one_exceeds_255(tmp_path):
    assert saved(tmp_path, machine([(0, "é", "ж", 0, 1)], {1: 0})).apply("é") == "ж"
    latin = machine([(0, "é", "e", 0, 1)], {1: 0})
    assert saved(tmp_path, latin, "guessed").nbest("é", 1) == []
    assert saved(tmp_path, latin, "told", "utf8").apply("é") == "e"


def test_offsets_of_a_byte_machine_count_characters(tmp_path):
    rule = saved(tmp_path, (pynini.cross("日", "ж") | "a" | "\\\\").closure())
    assert rule.align("日a\\日")[0] == ("жa\\ж", 0, [0, 2, 3, 3])


def test_output_that_is_not_utf8_has_an_offset_for_each_character(tmp_path):
    arcs = [(0, "a", "\xe6", 0, 1), (1, "b", "x", 0, 2), (2, "c", "\x80", 0, 3)]
    text, _, offsets = saved(tmp_path, machine(arcs, {3: 0})).align("abc")[0]
    assert (text, offsets) == ("\\xe6x\\x80", [1, 1, 1, 1, 2, 3, 3, 3, 3])


def test_an_empty_machine_rejects_everything(tmp_path):
    with pytest.raises(fst.NoOutputError, match="on the empty line"):
        saved(tmp_path, pynini.Fst()).apply("")


def test_other_weights_are_refused(tmp_path):
    with pytest.raises(fst.FileError, match="arc type is 'log'"):
        saved(tmp_path, pynini.accep("a", arc_type="log")).apply("a")


def test_every_truncation_is_refused(samples):
    ours = VERSION_1.read_bytes()
    cuts = [data[:length] for data in samples for length in range(len(data))]
    for data in cuts + [ours[:length] for length in range(0, len(ours), 499)] + [ours[:-1]]:
        with pytest.raises(fst.FileError, match="cannot read"):
            for rule in opened(data).values():
                rule.nbest("hi", 1)


@settings(max_examples=max(1000, settings().max_examples))
@given(st.data())
def test_a_corrupted_file_gives_an_error_of_ours_or_an_answer(samples, data):
    damaged = bytearray(data.draw(st.sampled_from(samples)))
    patches = st.sampled_from([b"\0", b"\1", b"\x7f", b"\xff", b"\xff" * 4, b"\xff\xff\x7f\x7f"])
    for at, patch in data.draw(
        st.lists(st.tuples(st.integers(0, len(damaged) - 4), patches), min_size=1, max_size=3)
    ):
        damaged[at : at + len(patch)] = patch
    with suppress(fst.FstError):
        for rule in opened(bytes(damaged)).values():
            for way, text in ((rule, "hi"), (rule.inverse, "пока")):
                with suppress(fst.NoOutputError):
                    assert all(len(a.text) == len(a.offsets) for a in way.align(text, 3))


def test_a_changed_byte_in_our_archive_is_noticed():
    whole = VERSION_1.read_bytes()
    key = whole.index(b"__manifest__")
    for at in [*range(0, len(whole), 1009), *range(key - 4, key + 12), len(whole) - 9]:
        with pytest.raises(fst.FileError):
            opened(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "has format 2.*upgrade"),
        ({"rules": {"a": {"steps": []}}}, "manifest is damaged"),
        ({"rules": []}, "manifest is damaged"),
        ({"symbols": {"x": "y"}}, "manifest is damaged"),
    ],
)
def test_manifests_that_cannot_be_followed(change, message):
    with pytest.raises(fst.FileError, match=message):
        opened(write_archive({}, {}, Archive(VERSION_1).manifest | change))


def test_an_archive_of_format_1_opens_whole():
    """The fixture is never rebuilt: it stands for the archives that users already have."""
    grammar = fst.load(VERSION_1)
    manifest = grammar._archive.manifest
    assert (manifest["format"], manifest["credits"]) == (1, ["Written for the tests"])
    assert list(grammar) == ["plural", "tagged"]
    assert grammar["plural"].nbest("ab+PL", 3) == [("abж", 0.5)]
    assert grammar["plural"].inverse.apply("abж") == "ab+PL"
    assert [stage.name for stage in grammar["plural"]._plan.stages] == ["tags", "suffix"]
    assert grammar["tagged"].apply("aab") == "AaaBb"
    assert grammar["_copy"].apply("☃") == "☃"
    assert grammar.data("notes") == {"é": [1, None]}
    assert manifest["symbols"] == {str(0x100000): "PL"}
    assert manifest["rules"]["plural"]["examples"] == [["a+PL", ["aж"]], ["a", []]]
    assert all(grammar._archive.transducer(key).state_count for key in grammar._archive.entries)


def test_the_runtime_never_imports_pynini(english_far):
    script = f"""
import json, sys
from fst.cli import main
for words in (["apply", "inflect", "ox+PL", "ox+P"], ["trace", "lazy", "ox+PL"], ["info"]):
    main([words[0], {str(english_far)!r}, *words[1:]])
print(json.dumps([name for name in ("pynini", "pywrapfst", "numpy") if name in sys.modules]))
"""
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, check=True)
    assert done.stdout.startswith(b"oxen\n")
    assert json.loads(done.stdout.splitlines()[-1]) == []
