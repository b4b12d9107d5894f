"""What a tutor types in a real browser outlasts whatever goes wrong."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.semester import ERIKA, LIESCHEN, MAX
from tests.support.web import TOKEN, press, serving
from tvex import classroom


def test_typing_outlasts_a_server_that_stops_and_starts_anew(open_page, semester):
    with serving(semester.folder) as url:
        page = open_page(f"{url}/tutor?token={TOKEN}", locale="de-DE")
        press(page, "Enter")
        page.keyboard.type("1,5cEtwas knapp")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("nicht erreichbar")
    with serving(semester.folder, urlsplit(url).port, "second"):
        page.keyboard.press("Enter")
        expect(page.get_by_label("Zugangstoken")).to_be_focused()
        page.keyboard.type(f"{TOKEN}\n")
        expect(page.get_by_text("Dieses Token stimmt nicht")).to_be_visible()
        page.get_by_label("Zugangstoken").fill("second")
        press(page, "Enter")
        mark = semester.result(MAX).shown.marks[-1]
        assert (mark.points, mark.message) == (1.5, "Etwas knapp")
        page.keyboard.type("hcNaja")
    with serving(semester.folder, urlsplit(url).port, "third"):
        page.reload()
        page.get_by_label("Zugangstoken").fill(f"{url}/tutor?token=third")
        press(page, "Enter")
        expect(page.get_by_label("Kommentar")).to_have_value("Naja")
        press(page, "Enter")
    assert semester.result(LIESCHEN).points == 13


def test_a_fault_of_the_gradebook_is_told_beside_the_typing(open_page, desk, semester):
    page, book = open_page(desk), semester.room.book.path
    press(page, "Enter")
    page.keyboard.type("1cKnapp")
    moved = book.rename(book.with_suffix(".moved"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was stored. There is no gradebook")
    moved.rename(book)
    press(page, "Enter")
    assert semester.result(ERIKA).shown.marks[-1].message == "Knapp"


def test_a_draft_stays_with_its_case_and_yields_to_another_tutor(open_page, desk, semester):
    kim, sam = open_page(desk), open_page(desk)
    press(kim, "Enter")
    kim.keyboard.type("1cKnapp")
    kim.keyboard.press("Escape")
    press(kim, "n")
    expect(kim.get_by_label("Comment")).to_have_value("")
    kim.go_back()
    expect(kim.get_by_label("Comment")).to_have_value("Knapp")
    press(kim, "q")
    expect(kim.locator("#drafts")).to_contain_text("1 · Knapp")

    press(sam, "Enter")
    sam.keyboard.type("2")
    press(sam, "Enter")
    kim.locator("#drafts a").click()
    expect(kim.locator("#settled")).to_contain_text("already been decided")
    expect(kim.get_by_role("status")).to_contain_text("1 · Knapp")
    expect(kim.get_by_label("Comment")).to_have_value("")
    kim.get_by_role("button", name="Put it back").click()
    kim.get_by_label("Erika").check()
    press(kim, "Enter")
    assert [semester.result(student).points for student in (ERIKA, MAX)] == [13, 14]
    press(kim, "q")
    expect(kim.locator("#drafts")).to_be_empty()


def test_retyping_asks_before_it_undoes_another_tutors_decision(open_page, desk, semester):
    kim, sam = open_page(desk), open_page(desk)
    for page in (kim, sam):
        press(page, "Enter")
    press(kim, "e")
    reason = kim.locator("[name=why_reason]")
    reason.fill("Wegen der vielen Fehler")
    kim.reload()
    expect(reason).to_have_value("Wegen der vielen Fehler")
    sam.keyboard.type("2")
    press(sam, "Enter")
    decided = classroom.history(semester.room)

    for _ in range(2):  # Habit alone is no yes.
        reason.focus()
        press(kim, "Control+Enter")
        expect(kim.get_by_role("alert")).to_contain_text("a person has given it 2 of 2")
        expect(reason).to_have_value("Wegen der vielen Fehler")
    assert classroom.history(semester.room) == decided
    kim.get_by_role("button", name="Yes, save anyway").click()
    expect(kim.locator("#marks")).to_contain_text("Wegen der vielen Fehler")
    assert sorted(semester.result(student).open_points for student in (ERIKA, MAX)) == [0, 2]


def test_a_look_is_settled_by_keyboard(open_page, untidy):
    with serving(untidy.folder) as url:
        page = open_page(f"{url}/tutor?token={TOKEN}")
        press(page, "l")
        expect(page.locator(".sight img")).not_to_have_js_property("naturalWidth", 0)
        press(page, "1")
        expect(page.locator(".sight")).to_contain_text("DC ist doch 0,35")
        page.keyboard.press("h")
        press(page, "Enter")
        expect(page.get_by_role("status")).to_contain_text("Stored: 1 / 2")
        press(page, "n")
        assert not page.locator("#smuggled").count()
        press(page, "a")
    assert not classroom.queue(untidy.room).looks
    assert untidy.result(ERIKA).shown.marks[0].points == 1
