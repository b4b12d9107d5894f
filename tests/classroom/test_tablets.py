"""Sheets that were written on with a tablet's pen, read by the real recogniser."""

import shutil
from pathlib import Path

import pytest

from tests.support import pens, tablets
from tests.support.filling import fill, print_to_pdf
from tests.support.paper import as_pdf
from tests.support.semester import ERIKA, Semester
from tests.support.treatments import WRITERS, working_page
from tests.support.treatments import pages_by_pypdf as merged
from tvex import classroom
from tvex.classroom.codes import digest
from tvex.classroom.register import SheetRegister
from tvex.intake.places import field_places
from tvex.intake.readings import Caution
from tvex.sheets import page_findings as found
from tvex.sheets.filled import PRINTED, Unread
from tvex.sheets.pdf_parts import read_pdf_parts
from tvex.sheets.scan_reading import read_page
from tvex.sheets.submissions import mark_filled

DC, Y_MIN = "2-4_DC", "2-4_Y_min"


class Sheet:
    """Erika's sheet, with ticks on its first page and two numbers on its second."""

    def __init__(self, course):
        self.blank, self.register = course.blank(ERIKA), SheetRegister(course.room)
        self.sheet = course.room.restore(classroom.issue_of(course.room, "2", ERIKA))
        self.places = {name: places[0] for name, places in field_places(self.blank).items()}
        self.ticks = {name: text for name, text in course.key(ERIKA).items() if text[0] == "/"}
        self.numbers = {DC: "0,25", Y_MIN: "0,73"}
        self.folder, self._read = course.folder, {}

    def strokes(self, fields=None):
        return tablets.strokes_of(self.blank, fields or self.ticks | self.numbers)

    def read(self, pdf):
        """Returns the file's one part. Equal pictures are read once, to save time."""
        self.scanned = []

        def scan(index, render, ticket):
            self.scanned.append(index)
            pixels = render()
            key = digest(hash(pixels.tobytes()), ticket)
            if key not in self._read:
                self._read[key] = read_page(pixels, key, self.register, ticket)
            return self._read[key]

        [part] = read_pdf_parts(pdf, self.register, scan)
        return part


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        course = Semester(tmp_path_factory.mktemp("tablet"), patch)
        Path("course.toml").write_text('[sheets.2]\nexercises = ["2.1", "2.4"]\n')
        Path("one.csv").write_text(f"id,name\n{ERIKA},Erika Mustermann\n")
        patch.setattr("secrets.token_bytes", bytes)
        assert course.generate(roster="one.csv").status == 0
        return Sheet(course)


@pytest.fixture
def course(sheet, tmp_path, monkeypatch):
    return Semester(shutil.copytree(sheet.folder, tmp_path / "course"), monkeypatch)


def answers(fields):
    return {name: text for name, text in fields.items() if text not in ("", "/Off")}


def findings(part):
    return [*dict.fromkeys((finding.what, *finding.fields) for finding in part.findings)]


KINDS = {
    "bare Ink annotations": lambda s: tablets.ink_annotations(s.blank, s.strokes()),
    "Ink with a look": lambda s: tablets.ink_annotations(s.blank, s.strokes(), appearance=True),
    "paths below the fields": lambda s: tablets.paths(s.blank, s.strokes()),
    "paths, wrapped and scaled": lambda s: tablets.exported(
        tablets.paths(s.blank, s.strokes()), 0.8, 20
    ),
    "printed sideways": lambda s: print_to_pdf(
        tablets.ink_annotations(s.blank, s.strokes(), appearance=True), 0.7, (590, 100), 90
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_strokes_are_read_and_leave_nothing_to_look_at(sheet, kind):
    part = sheet.read(KINDS[kind](sheet))
    assert answers(part.fields) == answers(sheet.ticks | sheet.numbers)
    assert (part.findings, part.missing, part.readings.keys()) == ([], [], sheet.places.keys())
    reasons = [mark.reason for mark in mark_filled(sheet.sheet, part)]
    assert reasons == ["correct"] * 2 + ["unconfirmed-reading"] * 2


@pytest.mark.parametrize("kind", ["stamp", "image", "rasterised"])
def test_real_digits_are_read_from_pictures(sheet, kind):
    fields, blank = {DC: "25"}, sheet.blank
    if kind == "rasterised":
        pdf = tablets.rasterised_below_its_fields(blank, pens.write(blank, fields, 3, 150))
    else:
        pdf = tablets.mnist_ink(blank, blank, fields, 3, as_stamps=kind == "stamp")
    part = sheet.read(tablets.exported(pdf) if kind == "image" else pdf)
    assert (answers(part.fields), part.findings, part.missing) == (fields, [], [])
    verdicts = [mark.verdict for mark in mark_filled(sheet.sheet, part)]
    assert verdicts == ["blank", "blank", "review", "blank"]


def test_typed_values_stay_exact_beside_readings(sheet):
    typed = fill(sheet.blank, sheet.ticks | {DC: "1/4"})
    part = sheet.read(tablets.ink_annotations(typed, sheet.strokes({Y_MIN: "0,73"})))
    assert (part.fields[DC], part.fields[Y_MIN], part.findings) == ("1/4", "0,73", [])
    assert list(part.readings) == [Y_MIN]


@pytest.mark.parametrize(("right", "fields"), [(10, (DC,)), (200, ())], ids=["on", "beside"])
def test_ink_at_a_typed_field_goes_to_a_person(sheet, right, fields):
    place, strokes = sheet.places[DC], sheet.strokes({Y_MIN: "0,73"})
    strokes[place.page] += tablets.strokes_at(place.left + right, place.bottom + 5, "77")
    part = sheet.read(tablets.ink_annotations(fill(sheet.blank, {DC: "1/4"}), strokes))
    assert (part.fields[DC], findings(part)) == ("1/4", [(found.DRAWING, *fields)])


def test_working_opens_the_empty_boxes_of_its_exercise(sheet):
    place, strokes = sheet.places[Y_MIN], sheet.strokes({DC: "0,25"})
    strokes[place.page] += tablets.strokes_at(250, place.bottom - 150, "1234")
    part = sheet.read(tablets.paths(sheet.blank, strokes))
    assert (part.findings, mark_filled(sheet.sheet, part)[-1].reason) == ([], "working-only")


def test_notes_white_out_text_and_added_pages_still_go_to_a_person(sheet):
    place = sheet.places[DC]
    pdf = WRITERS["note"](tablets.paths(sheet.blank, sheet.strokes()), place, "0,3")
    over_the_story = f"1 g 70 {place.top + 25} 200 40 re f"
    text = "0 g BT /F 9 Tf 300 120 Td (see below) Tj ET"
    pdf = tablets.drawn_over(pdf, {place.page: f"{over_the_story} {text}"})
    part = sheet.read(merged(pdf, working_page()))
    assert part.fields[DC] == "0,25"
    assert findings(part) == [
        (found.NOTE, DC),
        (found.ADDED_TEXT,),
        (found.DRAWING,),
        (found.ADDED_PAGE,),
    ]


def test_an_apps_hidden_transcript_is_no_added_text(sheet):
    place = sheet.places[DC]
    hidden = f"BT 3 Tr /F 12 Tf {place.left + 6} {place.bottom + 5} Td (0,26) Tj ET"
    pdf = tablets.drawn_over(tablets.paths(sheet.blank, sheet.strokes()), {place.page: hidden})
    part = sheet.read(pdf)
    assert (part.fields[DC], part.readings[DC].caution, part.findings) == ("0,25", None, [])


def test_ink_that_is_not_drawn_or_lies_off_the_sheet_stays_a_finding(sheet):
    pdf = tablets.exported(tablets.paths(sheet.blank, sheet.strokes()), margin=72)
    pdf = tablets.paths(pdf, {1: tablets.strokes_at(5, 300, "12")})
    pdf = tablets.ink_annotations(pdf, {0: [[(200, 200), (250, 210)]]}, width=0)
    assert [finding.page for finding in sheet.read(pdf).findings] == [0, 1]


def test_a_white_patch_on_a_box_changes_nothing(sheet):
    place = sheet.places[DC]
    size = place.right - place.left + 2, place.top - place.bottom + 2
    patch = f"1 g {place.left - 1} {place.bottom - 1} {size[0]} {size[1]} re f"
    pdf = tablets.paths(tablets.drawn_over(sheet.blank, {place.page: patch}), sheet.strokes())
    part = sheet.read(pdf)
    assert (part.fields[DC], part.readings[DC].caution, part.findings) == ("0,25", None, [])


def test_pale_ink_is_not_blank(sheet):
    pdf = tablets.ink_annotations(sheet.blank, sheet.strokes(sheet.numbers), colour=(1, 1, 0.5))
    assert [mark.verdict for mark in mark_filled(sheet.sheet, sheet.read(pdf))][2:] == [
        "review"
    ] * 2


def test_a_typed_sheet_is_not_scanned_whatever_is_in_its_margin(sheet):
    typed = fill(sheet.blank, sheet.ticks | {DC: "1/4"})
    pdf = tablets.ink_annotations(typed, {1: tablets.strokes_at(300, 200, "7")})
    part = sheet.read(pdf)
    assert (sheet.scanned, findings(part)) == ([], [(found.DRAWING,)])
    assert [part] == read_pdf_parts(pdf, sheet.register)


@pytest.mark.parametrize("with_numbers", [True, False])
def test_a_printed_form_is_not_taken_for_handwriting(sheet, with_numbers):
    pdf = print_to_pdf(fill(sheet.blank, sheet.ticks | (sheet.numbers if with_numbers else {})))
    part = sheet.read(pdf)
    assert (type(part), part.cause, sheet.scanned) == (Unread, PRINTED, [])


def test_printed_text_beside_ink_is_proposed_as_it_stands(sheet):
    typed = print_to_pdf(fill(sheet.blank, {DC: "1/4 (l0O)"}))
    part = sheet.read(tablets.paths(typed, sheet.strokes({Y_MIN: "0,73"})))
    assert answers(part.fields) == {DC: "1/4 (l0O)", Y_MIN: "0,73"}
    assert (part.readings[DC].caution, findings(part)) == (Caution.UNSURE, [(found.ADDED_TEXT, DC)])


def test_without_a_scanner_ink_is_a_finding(sheet):
    [part] = read_pdf_parts(KINDS["bare Ink annotations"](sheet), sheet.register)
    assert (answers(part.fields), {what for what, *_ in findings(part)}) == ({}, {found.DRAWING})


def right_numbers(course):
    sheet = course.room.restore(classroom.issue_of(course.room, "2", ERIKA))
    return {
        slot.name: f"{float(slot.variant.key.values[slot.answer.name]):.8f}".replace(".", ",")
        for slot in sheet.slots[2:]
    }


def test_a_sheet_written_rightly_needs_no_person(sheet, course):
    pdf = tablets.ink_annotations(sheet.blank, sheet.strokes(sheet.ticks | right_numbers(course)))
    [submission] = course.grade(course.hand_in("erika.pdf", pdf))["submissions"]
    assert submission["points"] == submission["max_points"]
    assert classroom.queue(course.room).is_empty


def test_untouched_pages_beside_a_rasterised_one_are_blank(sheet, course):
    inked = as_pdf(pens.write(sheet.blank, {DC: "25"}, 3, 150, pages=[1]))
    pdf = merged(merged(tablets.exported(sheet.blank), pages=[0]), inked)
    report = course.grade(course.hand_in("erika.pdf", pdf))
    assert (len(report["submissions"]), report["problems"]) == (1, [])
    verdicts = [mark.verdict for mark in course.result(ERIKA).shown.marks]
    assert verdicts == ["blank", "blank", "review", "blank"]
