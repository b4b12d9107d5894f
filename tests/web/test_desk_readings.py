"""Confirming as plain forms, which is what a browser without scripts sends."""

import io
import re

import pytest
from PIL import Image

from tests.support.read_pages import hand_in_read
from tests.support.scanned_class import DC, Y_MIN
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, january
from tests.support.web import MARKUP, Form, client_for, signed_in, text_of
from tvex import classroom
from tvex.classroom.comments import Comment, earlier_comments
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Arrival, Outcome


@pytest.fixture
def tutor(scanned):
    with client_for(scanned.folder) as client:
        yield signed_in(client)


def reading(page):
    return Form(page, 'id="reading"')


def title(page):
    return re.search(r"<title>(.*) ·", text_of(page))[1]


def href(page, mark):
    tag = next(tag for tag in re.findall(r"<a [^>]*>", text_of(page)) if mark in tag)
    return re.search(r'href="([^"]*)"', tag)[1]


def test_the_queue_leads_through_the_readings_question_by_question(tutor, scanned):
    queue = tutor.get("/tutor")
    assert re.search(r'id="open-count">8<', queue.text)
    page = tutor.get(href(queue, 'data-key="enter"'))
    assert title(page) == "2.4 DC · Erika Mustermann" and "7 more" in page.text
    assert 'class="key"' not in page.text and scanned.key(ERIKA)[DC] not in page.text
    page = reading(page).send(tutor)
    assert re.search(r"(?s)Stored for <bdi>Erika.*wrong</span> 0 / 2", page.text)
    page = reading(page).send(tutor, {DC: scanned.key(MAX)[DC]})
    assert [scanned.mark(s, "DC").verdict for s in (ERIKA, MAX)] == ["wrong", "correct"]
    page = tutor.get(href(page, 'id="skip"'))
    assert title(page) == "shapes row · Jane Doe"
    assert scanned.crop(LIESCHEN, "DC").is_open
    assert title(tutor.get("/tutor/queue/1")) == "2.4 DC · Lieschen Müller"


def test_a_step_reads_only_its_own_student(tutor, monkeypatch):
    page, files = tutor.get("/tutor/readings"), Ledger.files

    def own_files(ledger, sheet=None, student=None, state=None):
        assert student or state == "waiting"
        return files(ledger, sheet, student, state)

    monkeypatch.setattr(Ledger, "files", own_files)
    page = reading(page).send(tutor)
    page = tutor.get(href(page, 'data-key="f2"'))
    for source in re.findall(r'<img [^>]*src="(/tutor/(?:crop|scan)[^"]*)"', text_of(page)):
        assert Image.open(io.BytesIO(tutor.get(source).content)).format == "JPEG"
    assert 'class="box"' in page.text and 'class="key"' in page.text


def test_a_long_run_goes_on_where_its_address_ends(tutor, monkeypatch):
    monkeypatch.setattr("tvex.web.desk.runs._MOST_IN_A_RUN", 2)
    page = tutor.get("/tutor/readings")
    assert "7 more" in page.text
    page = reading(reading(page).send(tutor)).send(tutor)
    assert title(page) == "2.4 DC · Lieschen Müller" and "Stored for <bdi>Max" in page.text


def test_tables_are_cells_and_ticks_are_letters(tutor, scanned):
    form = reading(tutor.get("/tutor/readings?start=shapes/row"))
    assert (form.fields["shapes_row_2"], form.fields["shapes_even"]) == (["?"], ["a"])
    refused = form.send(tutor, {"shapes_row_1": MARKUP})
    assert refused.status_code == 422 and reading(refused).fields["shapes_row_1"] == [MARKUP]
    form = reading(form.send(tutor, {"shapes_row_2": scanned.key(JANE)["shapes_row_2"]}))
    assert form.send(tutor, {"shapes_even": "az"}).status_code == 422
    form.send(tutor, {"shapes_even": "C a"})
    assert [scanned.mark(JANE, name).verdict for name in ("row", "even")] == ["correct"] * 2


def test_a_corrected_neighbour_is_stored_and_undone_with_the_crop(tutor, scanned):
    first = tutor.get("/tutor/readings")
    second = reading(first).send(tutor, {Y_MIN: "1"})
    assert scanned.crop(ERIKA, "Y_min").fields == {Y_MIN: "1"}
    undo = Form(second, 'class="undo"')
    again = undo.send(tutor)
    assert reading(again).fields == reading(first).fields
    assert reading(again).action == reading(first).action
    reading(again).send(tutor, {DC: "1"})
    assert not scanned.crop(ERIKA, "Y_min").is_confirmed
    assert undo.send(tutor).status_code == 409


def test_two_tutors_conflict_only_if_they_differ(tutor, scanned):
    form = reading(tutor.get("/tutor/readings"))
    classroom.confirm(scanned.room, scanned.crop(ERIKA, "Y_min").ref, {Y_MIN: "2"}, author="kim")
    assert [form.send(tutor, {DC: "1"}).status_code for _ in range(2)] == [200, 200]
    refused = form.send(tutor, {DC: "3"})
    assert refused.status_code == 409 and 'id="overrule" required' in refused.text
    assert "Stored now: <code><bdi>1<" in refused.text
    reading(refused).send(tutor)
    assert [scanned.mark(ERIKA, name).typed for name in ("DC", "Y_min")] == ["3", "2"]


def test_essays_take_points_untyped_and_comments_are_offered_again(tutor, scanned):
    page = tutor.get("/tutor/readings?start=why/reason")
    assert "Nennt Fehler." in page.text
    for bad in ({}, {"comment": "Gut"}, {"points": "3"}):
        assert reading(page).send(tutor, bad).status_code == 422
    page = reading(page).send(tutor, {"points": "2", "comment": MARKUP})
    page = reading(page).send(tutor, {"points": "0,5", "comment": "Zu knapp"})
    assert "<img id=smuggled" not in page.text
    offered = re.findall(r'name="reuse" value="([^"]*)"', page.text)
    reading(page).send(tutor, {"reuse": offered[1]})
    case = scanned.crop(LIESCHEN, "reason").case
    assert (case.mark.points, case.mark.message) == (0.5, "Zu knapp")
    assert not scanned.crop(LIESCHEN, "reason").is_confirmed
    assert earlier_comments(scanned.room, case) == [
        Comment("Zu knapp", 0.5, 2),
        Comment(MARKUP, 2, 1),
    ]

    page = tutor.get(f"/tutor/answers?a={scanned.result(ERIKA).shown.id}/why/reason")
    assert "/tutor/crop?" in page.text and offered[1] in page.text
    Form(page, "decision").send(tutor, {"reuse": offered[1]})
    assert earlier_comments(scanned.room, case) == [Comment("Zu knapp", 0.5, 3)]


def test_the_key_does_not_follow_to_the_next_reading(tutor, scanned):
    whole = tutor.get(href(tutor.get("/tutor/readings"), 'data-key="f2"'))
    assert reading(whole).send(tutor, {"comment": "Ansatz"}).status_code == 422
    page = reading(whole).send(tutor, {"points": "1", "comment": "Ansatz"})
    assert title(page) == "2.4 DC · Max Mustermann" and 'class="key"' not in page.text
    crop = scanned.crop(ERIKA, "DC")
    assert (crop.is_confirmed, crop.case.mark.points) == (True, 1)


def test_an_empty_box_with_working_opens_on_its_page(tutor, scanned):
    hand_in_read(scanned.room, "2", OTTO, scanned.key(OTTO) | {Y_MIN: ""}, worked=["2.4"])
    page = tutor.get("/tutor/readings?start=2.4/Y_min")
    assert 'class="box"' in page.text
    other = tutor.get(f"/tutor/reading?a={scanned.result(OTTO).shown.id}/2.4/DC")
    assert "has working" in other.text
    reading(page).send(tutor)
    assert scanned.mark(OTTO, "Y_min").verdict == "blank"


def test_a_waiting_tiff_is_shown_page_by_page(tutor, scanned):
    first, second = (Image.new("L", (300, 400), grey) for grey in (90, 160))
    first.save(tiff := io.BytesIO(), "TIFF", save_all=True, append_images=[second])
    arrival = Arrival("a", "a", "pages.tif", "other", january(10), "file", "", [])
    with scanned.room.book.writing() as ledger:
        file = ledger.add_file(arrival, tiff.getvalue(), Outcome("waiting"))
    sources = re.findall(r'class="photo" src="([^"]*)"', tutor.get(f"/tutor/files/{file}").text)
    shown = [Image.open(io.BytesIO(tutor.get(source).content)) for source in sources]
    assert [(page.format, page.getpixel((5, 5))) for page in shown] == [("JPEG", 90), ("JPEG", 160)]


def test_any_crop_is_changed_from_the_contact_sheet(tutor, scanned):
    def pile(page, name):
        found = re.search(rf'(?s)<section class="card" id="{name}">.*?</section>', page.text)
        return found[0].count('class="tile"') if found else 0

    assert pile(tutor.get("/tutor/crops?question=why/reason"), "blank") == 1
    sheet = tutor.get(href(tutor.get("/tutor/crops"), "Y_min"))
    assert pile(sheet, "accepted") == 4
    sheet = reading(tutor.get(href(sheet, 'class="tile"'))).send(tutor, {Y_MIN: "1"})
    assert (pile(sheet, "accepted"), pile(sheet, "confirmed")) == (3, 1)
    assert "Stored for <bdi>Erika" in sheet.text
    opened = tutor.get(href(sheet, f'id="crop-{scanned.result(ERIKA).shown.id}"'))
    Form(opened, 'class="undo"').send(tutor)
    assert scanned.crop(ERIKA, "Y_min").is_accepted


def test_the_other_pages_show_crops_and_aligned_pages(tutor, scanned):
    file = scanned.result(ERIKA).shown.id
    for path in (f"result?sheet=2&student={ERIKA}", f"look?sheet=2&student={ERIKA}"):
        assert f'src="/tutor/crop?a={file}/2.4/DC"' in tutor.get(f"/tutor/{path}").text
    assert 'src="/tutor/scan?key=' in tutor.get(f"/tutor/files/{file}").text
    form = reading(tutor.get("/tutor/readings"))
    version = classroom.original(scanned.room, file)[0].version
    classroom.dismiss(scanned.room, file, version=version, author="kim")
    gone = form.send(tutor, {DC: "0,123"})
    assert gone.status_code == 404 and "0,123" in gone.text
    assert tutor.get(f"/tutor/crop?a={file}/2.4/DC").status_code == 404
