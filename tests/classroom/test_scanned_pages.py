"""From a picture to the page that it shows. What the fields hold is tested elsewhere."""

import io
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from tests.support.paper import photographed, scanned
from tests.support.semester import ERIKA, MAX
from tests.support.tablets import strokes_at
from tvex import classroom
from tvex.classroom.register import SheetRegister
from tvex.course.course import Course
from tvex.document.model import Paragraph
from tvex.intake.places import layout_json, read_layout
from tvex.intake.readings import HEAD, Caution
from tvex.sheets.issued import Printing
from tvex.sheets.page_scans import UnreadPage
from tvex.sheets.scan_codes import claim_in
from tvex.sheets.scan_reading import read_page

DPI = 150
SCALE = DPI / 72
QR, FOOTER = (530, 0, 596, 70), (0, 0, 596, 65)
TABLE = (120, 90, 60)


@pytest.fixture(scope="module")
def course(issued):
    room = classroom.Classroom.open(Course(issued))

    def sheet(student):
        pdf = (issued / f"build/sheet-2/sheets/{student}.pdf").read_bytes()
        return SimpleNamespace(pdf=pdf, code=classroom.issue_of(room, "2", student).code)

    register = SheetRegister(room)
    return SimpleNamespace(
        folder=issued, room=room, register=register, erika=sheet(ERIKA), max=sheet(MAX)
    )


@cache
def printed(pdf, number=1):
    with pypdfium2.PdfDocument(pdf) as document:
        return document[number].render(scale=SCALE).to_pil().convert("RGB")


def painted(image, box, colour="white"):
    left, bottom, right, top = (edge * SCALE for edge in box)
    image = image.copy()
    ImageDraw.Draw(image).rectangle(
        (left, image.height - top, right, image.height - bottom), colour
    )
    return image


def written(image, place, colour="black"):
    """Returns the page with a stroke in a box."""
    x, y = (place.left + place.right) / 2, (place.bottom + place.top) / 2
    return painted(image, (x, y - 4, x + 0.8, y + 4), colour)


def on_table(*pages):
    size = [max(corner[axis] + page.size[axis] for page, corner in pages) + 40 for axis in (0, 1)]
    table = Image.new("RGB", size, TABLE)
    for page, corner in pages:
        table.paste(page, corner)
    return table


def read(course, image, ticket="", register=None):
    return read_page(np.array(image.convert("L")), "key", register or course.register, ticket)


def places(pdf, number=1):
    return read_layout(pdf)[number].places


def inked(scan):
    return {name for name, reading in scan.readings.items() if reading.has_ink}


def cautioned(scan):
    return {name for name, reading in scan.readings.items() if reading.caution}


@pytest.mark.parametrize(
    ("treat", "torn", "has_ticket"),
    [
        (lambda page: photographed(page, 2, turn=1, curl=0.01), None, False),
        (lambda page: photographed(page, 3, turn=3), QR, False),
        (lambda page: scanned(page, 4, turn=2), FOOTER, True),
    ],
    ids=["curled photo", "by the footer", "by a person's word"],
)
def test_a_page_is_known_and_only_the_pencil_on_it_is_ink(course, treat, torn, has_ticket):
    sheet = course.erika
    first = places(sheet.pdf)[0]
    page = written(printed(sheet.pdf), first, "#a8a8a8")
    scan = read(course, treat(painted(page, torn) if torn else page), sheet.code * has_ticket)
    assert (scan.ticket, scan.page.number, scan.page.worked) == (sheet.code, 1, ())
    assert set(scan.readings) == {place.name for place in places(sheet.pdf)}
    assert inked(scan) == {first.name} >= cautioned(scan)
    assert scan.elsewhere and set(scan.elsewhere).isdisjoint(scan.readings)
    assert Image.open(io.BytesIO(scan.picture)).size == pytest.approx(page.size, abs=2)


def test_the_code_on_a_page_overrules_a_ticket(course):
    page = painted(printed(course.erika.pdf), QR)
    assert read(course, page, course.max.code).ticket == course.erika.code


def test_one_misread_character_is_mended_and_more_give_no_sheet(course):
    code = course.erika.code
    assert claim_in(f"Blatt 2 · Code TI{code[2:-1]}I", course.register).ticket == code
    assert claim_in(f"Code {code[:-2]}II", course.register) is None


def test_the_code_of_a_sheet_below_never_gives_it_the_page(course):
    above, below = printed(course.erika.pdf), printed(course.max.pdf)
    scan = read(course, on_table((below, (220, 220)), (painted(above, QR), (40, 40))))
    assert scan.ticket == course.erika.code
    unread = read(course, on_table((below, (220, 220)), (painted(above, FOOTER), (40, 40))))
    assert unread == UnreadPage("it shows only a corner of the page whose code it has")
    holed, corner = above.copy(), (above.width - 140, above.height - 140)
    holed.paste(below.crop((*corner, *below.size)), corner)
    assert "codes of two sheets" in read(course, holed).cause


def test_of_two_pages_side_by_side_neither_is_dropped(course):
    left, right = printed(course.erika.pdf), painted(printed(course.max.pdf), QR)
    unread = read(course, on_table((left, (40, 40)), (right, (left.width + 80, 50))))
    assert "more than one page" in unread.cause


def test_a_box_that_is_cut_off_covered_or_outshone_is_never_blank(course):
    page, first = printed(course.erika.pdf), places(course.erika.pdf)[0]
    x, y = first.left * SCALE + 60, page.height - first.bottom * SCALE
    rows, columns = np.ogrid[: page.height, : page.width]
    glare = 400 * np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / 70**2)
    for image in (
        page.crop((0, round(y), *page.size)),
        painted(page, (0, first.bottom - 5, 300, 842)),
        Image.fromarray(np.uint8(np.minimum(np.array(page.convert("L")) * 0.7 + glare, 255))),
    ):
        scan = read(course, image)
        assert first.name in cautioned(scan) != set(scan.readings)


def test_a_scan_that_drops_grey_may_have_dropped_pencil(course):
    scan = read(course, printed(course.erika.pdf).convert("L").point(lambda g: 255 * (g > 130)))
    assert {reading.caution for reading in scan.readings.values()} == {Caution.UNSURE}


def test_working_belongs_to_the_exercise_in_whose_part_it_stands(course):
    own = [place for place in places(course.erika.pdf) if place.name.startswith("2-6")]
    y = own[0].top + 30
    page = painted(printed(course.erika.pdf), (540, y - 8, 541, y + 8), "black")
    page = painted(page, (532, y, 560, y + 1), "black")
    assert read(course, page).page.worked == ("2.6",)
    page = painted(page, (532, own[-1].bottom - 40, 560, own[-1].bottom - 39), "black")
    assert read(course, page).page.worked == ("2.6", "why")


def test_each_page_that_is_not_read_has_its_cause(course):
    page, code = printed(course.erika.pdf), course.erika.code
    solution = (course.folder / f"build/sheet-2/solutions/{ERIKA}.pdf").read_bytes()
    white = Image.new("RGB", page.size, "white")
    back = painted(Image.blend(white, ImageOps.mirror(page), 0.12), (20, 300, 34, 314), "black")
    note = white.copy()
    ImageDraw.Draw(note).text((400, 600), "x = 42", "#aaa", font_size=40)
    for image, expected in [
        (scanned(back, 1), UnreadPage("")),
        (note, UnreadPage("no sheet's code was found on it")),
        (printed(solution), UnreadPage("it is a page of a worked solution", code)),
        (page.filter(ImageFilter.GaussianBlur(4)), UnreadPage("it is too blurred to be read")),
        (page.filter(ImageFilter.GaussianBlur(15)), UnreadPage("it is too blurred to be read")),
        (page.resize((150, 212)), UnreadPage("it has too few pixels to be read")),
        (Image.new("L", page.size, 9), UnreadPage("it is too dark to be read")),
    ]:
        assert read(course, image) == expected


def test_a_code_of_another_gradebook_is_named(course):
    code = next(iter(course.register.codes_in("T1-2222-2222-2222")))
    form = replace(course.register.issued(course.erika.code).documents().form(), code=code)
    page = printed(course.room.typesetter("typst").render(form).pdf)
    unread = read(course, painted(page, (0, 0, 500, 65)))
    assert unread.ticket == code and "was issued from this gradebook" in unread.cause


def test_a_black_and_white_scan_without_frames_doubts_only_empty_answers(course):
    first, *others = places(course.erika.pdf)
    page = printed(course.erika.pdf).copy()
    corner = (first.left + 9) * SCALE, page.height - (first.top - 2) * SCALE
    ImageDraw.Draw(page).text(corner, "2734", "black", font_size=28, stroke_width=1)
    scan = read(course, page.convert("L").point(lambda grey: 255 * (grey > 110)))
    assert scan.readings[first.name].text == "2734"
    assert cautioned(scan) == {place.name for place in others}


def test_a_page_that_is_not_on_record_is_rebuilt_from_todays_lines(course):
    issued = course.register.issued(course.erika.code)
    form = issued.documents().form_for_typing()
    notice = [Paragraph("Ein Hinweis, den das heutige Blatt nicht mehr hat.")] * 9
    old = course.room.typesetter("typst").render(replace(form, blocks=[*notice, *form.blocks])).pdf
    todays = issued.printings[0].pdf()
    assert [p.box for p in places(old)] != [p.box for p in places(todays)]
    unrecorded = replace(issued, printings=[], unrecorded=True, typeset=lambda engine: todays)
    register = SimpleNamespace(issued=lambda code: unrecorded, codes_in=course.register.codes_in)
    last = places(old)[-1]
    scan = read(course, scanned(written(printed(old), last), 1), register=register)
    assert (scan.ticket, scan.page.number, inked(scan)) == (issued.ticket, 1, {last.name})
    assert set(scan.readings) == {place.name for place in places(old)}
    assert cautioned(scan) <= {last.name}


def test_a_page_that_is_not_on_record_is_aligned_with_the_pdf_that_was_kept(course, tmp_path):
    issued = course.register.issued(course.erika.code)
    old = course.room.typesetter("typst").render(issued.documents().form_for_typing()).pdf
    (kept := tmp_path / "sheet.pdf").write_bytes(old)
    unrecorded = replace(issued, printings=[], kept_file=kept)  # Nothing is typeset for it.
    register = SimpleNamespace(issued=lambda code: unrecorded, codes_in=course.register.codes_in)
    scan = read(course, printed(old), register=register)
    assert set(scan.readings) == {place.name for place in places(old)}
    assert not cautioned(scan) and not scan.page.worked


def test_a_page_has_the_boxes_of_the_printing_that_it_is_of(course):
    issued = course.register.issued(course.erika.code)
    form = issued.documents().form()
    longer = replace(form, blocks=[*[Paragraph("Ein neuer Hinweis.")] * 9, *form.blocks])
    newer = course.room.typesetter("typst").render(longer).pdf
    printing = Printing(layout_json(read_layout(newer)), "", lambda: newer)
    reprinted = replace(issued, printings=[printing, *issued.printings])
    register = SimpleNamespace(issued=lambda code: reprinted, codes_in=course.register.codes_in)
    scan = read(course, printed(course.erika.pdf), register=register)
    assert [r.box for r in scan.readings.values()] == [
        pytest.approx(place.box, abs=0.01) for place in places(course.erika.pdf)
    ]


def test_writing_beside_the_printed_name_is_told_from_working(course):
    for height, expected in ((742, True), (420, False)):
        page = printed(course.erika.pdf, 0).copy()
        for stroke in strokes_at(470, height, "23057"):
            points = [(x * SCALE, page.height - y * SCALE) for x, y in stroke]
            ImageDraw.Draw(page).line(points, "black", 2)
        worked = read(course, page).page.worked
        assert worked
        assert (HEAD in worked) is expected
