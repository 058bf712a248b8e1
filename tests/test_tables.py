import pytest

from fst import FileError
from fst.tables import read_table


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
    ],
)
def test_errors_name_file_line_and_column(write, content, message):
    with pytest.raises(FileError) as caught:
        for row in read_table(write("t.tsv", content), ["stem", "kind"], ["cost"]):
            row.required("stem"), row.choice("kind", ["noun", "verb"]), row.number("cost")
    assert message in str(caught.value)
