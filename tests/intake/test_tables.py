import pytest

from tvex.errors import InputError
from tvex.intake.tables import read_table


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
def test_rows_keep_their_cells_and_lines(delimiter):
    text = 'a¦b\n\n"1,5"¦"two\nlines"\n¦\n007¦x\n'.replace("¦", delimiter)
    rows = [(row.line, row.cells) for row in read_table(text.encode())]
    assert rows == [(1, ["a", "b"]), (3, ["1,5", "two\nlines"]), (6, ["007", "x"])]


def test_the_header_settles_the_delimiter():
    data = b"Liste, Stand, Mai\nid;name\n1;a, b, c\n2;d, e, f\n3, g, h\n"
    assert read_table(data, lambda cells: "id" in cells)[2].cells == ["1", "a, b, c"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'a;b\n1;"x\n2;y\n', "line 2: a quotation mark is not closed"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old XLS"),
        (b"%PDF-1.7", "neither CSV nor XLSX"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"a\n" * 100_001, "limit of 100000 rows"),
    ],
    ids=["quote", "xls", "pdf", "zip", "rows"],
)
def test_what_is_no_table_is_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_table(data)
