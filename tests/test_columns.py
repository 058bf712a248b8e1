from fst.columns import blocks, columns, width


def test_wide_and_combining_characters():
    assert [width(text) for text in ("abc", "本を", "e\u0301", "😀", "ｱ")] == [3, 4, 1, 2, 1]


def test_cells_line_up_and_no_line_ends_in_a_space():
    rows = [("本", "1", "x"), ("a", "100", "")]
    assert columns(rows, right=[1]) == "本    1  x\na   100"
    assert columns([]) == ""


def test_blocks_go_on_below_and_hold_a_column_that_is_too_wide():
    cells = [("aa", "b"), ("c", "d"), ("too wide", "e"), ("f", "g")]
    assert blocks(cells, 7) == "aa  c\nb   d\n\ntoo wide\ne\n\nf\ng\n"
