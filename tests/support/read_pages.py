"""Scanned pages with given readings, for tests of what follows the recogniser."""

import io

import pypdfium2
from PIL import ImageDraw, ImageFont

from tests.support.semester import january
from tvex import classroom
from tvex.classroom.codes import digest
from tvex.classroom.dossiers import store_joins
from tvex.classroom.records import Arrival, Outcome
from tvex.classroom.register import SheetRegister
from tvex.classroom.sheet_marking import mark_sheet
from tvex.intake import boxes
from tvex.intake.places import layout_from_json
from tvex.intake.readings import Reading, ScannedPage
from tvex.sheets.page_scans import PageScan, scanned_part

SCALE = 1.5


def hand_in_read(
    room, sheet, student, texts, cautions=None, *, pages=None, worked=(), printing=(), day=10
):
    """Stores a scan that was read as `texts`, by field, and returns the file's ID."""
    issue = classroom.issue_of(room, sheet, student)
    issued = SheetRegister(room).issued(issue.code)
    form = issued.printings[0]
    layout = layout_from_json(form.layout)
    scans = []
    with pypdfium2.PdfDocument(form.pdf()) as blank:
        for number in range(len(layout)) if pages is None else pages:
            key = digest(issue.code, texts, number, day)
            picture = blank[number].render(scale=SCALE).to_pil().convert("L")
            readings = _readings(key, layout[number], texts, cautions or {}, picture)
            others = (page for index, page in enumerate(layout) if index != number)
            elsewhere = tuple(place.name for page in others for place in page.places)
            page = ScannedPage(key, number, layout[number].size, tuple(worked), printing)
            picture.save(jpeg := io.BytesIO(), "JPEG")
            scans.append(PageScan(issue.code, page, readings, elsewhere, jpeg.getvalue()))
    marking = mark_sheet(room, issued.sheet, scanned_part(scans))
    name = digest([scan.page.key for scan in scans])
    arrival = Arrival(name, name, f"{student}.jpg", "other", january(day), "file", "", [])
    with room.book.writing() as ledger:
        for scan in scans:
            ledger.add_scan(scan.page.key, "{}", scan.picture)
        outcome = Outcome("marked", "", sheet, student, marking)
        file = ledger.add_file(arrival, scans[0].picture, outcome)
    store_joins(room, sheet, student)
    return file


def _readings(key, page, texts, cautions, picture):
    draw, readings = ImageDraw.Draw(picture), {}
    for place in page.places:
        text = texts.get(place.name, "").replace("/Off", "")
        shown = "X" * (text == f"/{place.state}") if place.state else text
        corner = (place.left + 1) * SCALE, (page.size[1] - place.top) * SCALE
        draw.text(corner, shown, font=ImageFont.load_default(14 if place.state else 20))
        box = boxes.around([other.box for other in page.places if other.name == place.name])
        readings[place.name] = Reading(text, bool(text), cautions.get(place.name), key, box)
    return readings
