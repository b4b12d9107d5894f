import io

import pytest
from PIL import Image

from tests.support.filling import editable, fill_with_pdfium, print_to_pdf, saved
from tvex.errors import InputError
from tvex.intake.filled_pdf import field_places, page_png, page_texts, read_at_places, read_pdf


@pytest.fixture(scope="module")
def filled(blank, typed):
    return fill_with_pdfium(blank, typed)


def test_places_of_the_visible_fields(blank, expected):
    places = field_places(blank)
    assert places.keys() == expected.keys()
    assert [place.state for place in places["2-4_one"]] == ["a", "b", "c"]
    assert [(place.page, place.state) for place in places["2-5_why"]] == [(1, "")]


@pytest.mark.parametrize(
    "dialog",
    [{}, {"scale": 0.93, "shift": (25, 12)}, {"scale": 0.68, "turn": 90, "shift": (585, 30)}],
    ids=["as-is", "shrunk", "turned"],
)
def test_a_printed_sheet_reads_as_typed(blank, filled, expected, dialog):
    printed = print_to_pdf(filled, **dialog)
    assert not read_pdf(printed).has_form
    assert read_at_places(printed, blank) == expected


def test_an_overlong_answer_stays_whole_and_in_its_own_cell(blank):
    values = {"2-4_row_1": "0,123456789 + 0,987654321 * 1000000", "2-4_row_2": "7"}
    found = read_at_places(print_to_pdf(fill_with_pdfium(blank, values)), blank)
    assert {name: value for name, value in found.items() if value} == values


def test_a_missing_page_is_not_read_as_blank(blank, filled, expected):
    writer = editable(print_to_pdf(filled))
    del writer.pages[0]
    second = {name: value for name, value in expected.items() if name.startswith("2-5")}
    assert read_at_places(saved(writer), blank) == second


def test_a_scan_gives_nothing(blank, filled):
    scan = io.BytesIO()
    Image.open(io.BytesIO(page_png(filled, 0, 30))).save(scan, "PDF")
    assert page_texts(scan.getvalue()) == [""]
    assert read_at_places(scan.getvalue(), blank) == {}


def test_page_texts(blank):
    first, second = page_texts(blank)
    assert "Ausbeute" in first
    assert "Begründen" in second


def test_a_page_picture_shows_what_was_typed(blank, filled):
    before, after = (Image.open(io.BytesIO(page_png(pdf, 0, 72))) for pdf in (blank, filled))
    [box] = field_places(blank)["2-4_DC"]
    area = (box.left, after.height - box.top, box.right, after.height - box.bottom)
    assert after.size == (596, 842)
    assert sum(after.crop(area).tobytes()) < sum(before.crop(area).tobytes())
    with pytest.raises(InputError, match="no page 3"):
        page_png(blank, 2, 72)
