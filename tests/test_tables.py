import pytest

from fst import FileError
from fst.cells import parse_number
from fst.tables import read_table, write_table


@pytest.mark.parametrize(
    "content",
    [
        "stem\tcost\n#ж\t1.5\n",
        "\ufeffCost , STEM ,note\r\n1.5, #ж ,x\r\n,,\r\n",
        'My words\n\n"stem";"cost"\n"#ж";"1.5"',
        "stem\tcost\t\t\n\n#ж\t1.5\t\t\n",
    ],
)
def test_tables_as_people_save_them(write, content):
    (row,) = read_table(write("t.tsv", content.encode()), ["stem", "cost"], ["class"])
    assert (row["stem"], row.number("cost"), row["class"]) == ("#ж", 1.5, "")


def test_columns_may_be_asked_for_in_capitals(write):
    (row,) = read_table(write("t.tsv", "Stem\tPOS\na\tn\n"), ["Stem"], ["POS"])
    assert (row["Stem"], row["POS"]) == ("a", "n")


def test_a_lone_quote_between_tabs_is_text(write):
    (row,) = read_table(write("t.tsv", 'a\tb\n"\t5" disk\n'), ["a", "b"])
    assert (row["a"], row["b"]) == ('"', '5" disk')


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "t.tsv, line 1: the header lacks the column 'stem'"),
        ("stem\tcost\n", "t.tsv, line 1: the header lacks the column 'kind'"),
        ("stem\tkind\tkind\n", "names column 'kind' twice"),
        ("stem\tkind\n\na\tnuon\n", "t.tsv, line 3, column 2 (kind): unknown value 'nuon'; did"),
        ("kind\tstem\nnoun\n", "t.tsv, line 2, column 2 (stem): the cell is empty"),
        ("stem\tkind\na\tnoun\tx\n", "t.tsv, line 2, column 3: the row has 3 cells"),
        ("stem\tkind\tcost\na\tNoun\tnan\n", "line 2, column 3 (cost): 'nan' is not a number"),
        ('stem,kind\n"a,noun\n', "t.tsv, line 2: the quotes do not pair up"),
        ("stem;kind;cost\na;noun;1,5\nb;noun;1.200\n", "line 3, column 3 (cost): the column mixes"),
        ('stem,kind\n"a\nb",noun\n', "line 2, column 1 (stem): the cell has a line break"),
        ("stem,kind\n#NAME?,noun\n", "line 2, column 1 (stem): #NAME? is a spreadsheet's error"),
    ],
)
def test_errors_name_file_line_and_column(write, content, message):
    with pytest.raises(FileError) as caught:
        for row in read_table(write("t.tsv", content), ["stem", "kind"], ["cost"]):
            row.required("stem"), row.choice("kind", ["noun", "verb"]), row.number("cost")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        '"note, long",stem,cost\nx,a b,1.5\n',
        'stem,note,cost\n"a b" ,"two\n""lines""",1.5\n',
        'stem\tnote\tcost\na b\t"two\nlines"\t1.5\n',
        "sep=;\nstem;cost\na b;1,5\nStem;Cost\n",
        "Stem\n\nＳＴＥＭ\tcost\n\ufeffa b\0\t１．５\n\x1a",
        'stem,cost,note\na b,1.5,"' + "x" * 200_000 + '"\n',
    ],
    ids=range(6),
)
def test_habits_of_spreadsheets(write, content):
    (row,) = read_table(write("t.csv", content.encode()), ["stem"], ["cost"])
    assert (row["stem"], row.number("cost")) == ("a b", 1.5)


def test_lone_quotes_in_two_rows_do_not_join_them(write):
    rows = read_table(write("t.tsv", 'a\tb\n"\t1\n2\t"\n"\t3\n'), ["a", "b"])
    assert [(row["a"], row["b"]) for row in rows] == [('"', "1"), ("2", '"'), ('"', "3")]


def test_lines_are_counted_past_a_cell_with_a_line_break(write):
    rows = read_table(write("t.csv", 'a,b\n1,"x\ny"\n2,z\n'), ["a"])
    assert [row.line for row in rows] == [2, 4]


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("−0,125", -0.125),
        ("1\xa0200,5", 1200.5),
        ("1,200.5", 1200.5),
        ("1,200,000", 1_200_000),
        ("1,200", None),
        ("1,2,3", None),
        ("1_0", None),
        ("1e300", None),
    ],
)
def test_numbers(cell, number):
    assert parse_number(cell) == number


def test_choices_as_a_spreadsheet_or_an_input_method_spells_them(write):
    (row,) = read_table(write("t.csv", "band,pos\n2.0,Ｎｏｕｎ\n"), ["band", "pos"])
    assert (row.choice("band", ["1", "2"]), row.choice("pos", ["noun"])) == ("2", "noun")


def test_a_written_table_is_read_back(tmp_path):
    write_table(path := tmp_path / "t.tsv", ["stem", "cost"], [("ж, з", "1.5"), ("#",)])
    assert path.read_bytes() == "stem\tcost\nж, з\t1.5\n#\n".encode()
    rows = read_table(path, ["stem", "cost"])
    assert [(row["stem"], row["cost"]) for row in rows] == [("ж, з", "1.5"), ("#", "")]
