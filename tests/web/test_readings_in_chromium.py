import re

import pytest
from playwright.sync_api import expect

from tests.support.scanned_class import DC
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX
from tests.support.web import TOKEN, serving
from tvex import classroom

START = f"/tutor?token={TOKEN}&next=/tutor/readings"


@pytest.fixture
def page(open_page, scanned):
    with serving(scanned.folder) as url:
        page = open_page(url + START)
        yield page
        page.close()


def at(page, heading):
    """Waits until the step with this heading takes Enter."""
    expect(page.locator("#reading[data-ready] h1")).to_contain_text(heading)


def test_a_tutor_confirms_a_class_by_keyboard(page, scanned):
    at(page, "Erika")
    page.evaluate("window.isSamePage = true")
    page.keyboard.press("Enter")
    at(page, "Max")
    expect(page.get_by_role("status")).to_contain_text("2.4 DC 7 wrong 0 / 2")
    page.keyboard.type(scanned.key(MAX)[DC] + "\n")
    at(page, "Lieschen")
    expect(page.get_by_role("status")).to_contain_text("correct 2 / 2")
    assert page.evaluate("window.isSamePage")

    page.keyboard.press("Control+z")
    at(page, "Max")
    expect(page.locator("#own input[type=text]")).to_have_value("8")
    page.keyboard.press("ArrowDown")
    at(page, "Lieschen")
    page.keyboard.type("0,9")
    page.keyboard.press("F2")
    expect(page.locator(".box")).to_be_in_viewport()
    at(page, "Lieschen")
    page.keyboard.type("hcDer Ansatz stimmt\n")
    at(page, "Jane")
    mark = scanned.mark(LIESCHEN, "DC")
    assert (mark.typed, mark.points, mark.message) == ("0,9", 1, "Der Ansatz stimmt")

    page.keyboard.type(scanned.key(JANE)["shapes_row_2"] + "\n")
    at(page, re.compile("even.*Jane"))
    expect(page.locator(".neighbours")).to_contain_text("correct 3 / 3")
    page.keyboard.type("ac\n")
    at(page, "Erika")
    page.keyboard.type("1cKnapp\n")
    for name in ("Max", "Lieschen"):
        at(page, name)
        page.keyboard.press("a")
    at(page, re.compile("2.4.*Max"))
    assert scanned.mark(LIESCHEN, "reason").message == "Knapp"
    assert scanned.mark(JANE, "even").verdict == "correct"


def test_it_works_without_javascript(open_page, scanned):
    with serving(scanned.folder) as url:
        page = open_page(url + START, java_script_enabled=False)
        page.keyboard.press("Enter")  # as if still held
        page.keyboard.press("Tab")
        page.keyboard.type("0,5\n")
        expect(page.get_by_role("status")).to_contain_text("Erika Mustermann: 2.4 DC 0,5")


def test_nothing_unseen_is_confirmed(page, scanned):
    page.route(f"**/crop?a={scanned.result(LIESCHEN).shown.id}/*/*", lambda route: route.abort())
    page.reload()
    at(page, "Erika")
    page.keyboard.down("Enter")
    at(page, "Max")
    for _ in range(5):
        page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_text("The picture did not load")).to_be_visible()
    page.get_by_role("button", name="Confirm").click()
    page.keyboard.press("ArrowDown")
    at(page, "Jane")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Replace the ?")).to_be_visible()
    expect(page.get_by_role("status")).to_contain_text("Erika")
    assert [event.student for event in classroom.history(scanned.room)] == [ERIKA]


def test_typing_outlives_a_conflict_and_a_failed_save(page, scanned):
    at(page, "Erika")
    classroom.confirm(scanned.room, scanned.crop(ERIKA, "DC").ref, {DC: "1"}, author="kim")
    page.keyboard.type("0,11\n")
    at(page, "Max")
    expect(page.get_by_role("alert")).to_contain_text("changed meanwhile: 0,11")
    page.route(re.compile(r"reading\?a="), lambda route: route.abort(), times=1)
    page.keyboard.type("0,22\n")
    at(page, "Lieschen")
    expect(page.get_by_role("alert").last).to_contain_text("Not saved: 0,22")

    page.get_by_role("link", name="2.4 DC · Max").click()
    at(page, "Max")
    expect(page.locator("#own input[type=text]")).to_have_value("0,22")
    expect(page.locator("#drafts")).to_contain_text("0,11")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("0,22")
    assert [scanned.mark(student, "DC").typed for student in (ERIKA, MAX)] == ["1", "0,22"]
