import re

import pytest
from playwright.sync_api import expect

from tests.support.semester import ERIKA, LIESCHEN, MAX, OTTO
from tests.support.web import MARKUP, practice_key, press, serving
from tvex import classroom


@pytest.fixture(scope="module")
def site(empty_folder):
    with serving(empty_folder) as url:
        yield url


def test_a_student_practises_by_keyboard(open_page, site, empty_folder):
    page = open_page(site)
    page.get_by_role("link", name="English").click()
    with page.expect_navigation():
        page.get_by_role("link", name=re.compile(r"^2\.4 ")).press("Enter")
    key = practice_key(empty_folder, "2.4", re.search(r"/(\w+)\?", page.url)[1], "en")
    page.locator("[name='2-4_DC']").focus()
    page.keyboard.type("1/8")
    expect(page.locator(".reading").first).to_have_text("read as 0.125")
    expect(page.get_by_role("link", name="Worked solution")).to_be_hidden()
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_have_text(["wrong", "blank"])

    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.type(key["2-4_DC"])
    page.keyboard.press("Tab")
    page.keyboard.type(key["2-4_Y_min"] + "\n")
    expect(page.get_by_role("status")).to_contain_text("4 of 4 points")
    page.get_by_role("link", name="Worked solution").press("Enter")
    expect(page.locator("#solution")).to_be_focused()
    above, below = (page.locator("#solution mfrac > *").nth(n).bounding_box() for n in (0, 1))
    assert above["y"] + above["height"] <= below["y"]


def test_practice_works_without_javascript(open_page, site, empty_folder):
    page = open_page(f"{site}/practice/2.4/1", java_script_enabled=False)
    page.fill("[name='2-4_DC']", practice_key(empty_folder, "2.4", "1")["2-4_DC"])
    page.get_by_role("button", name="Antworten prüfen").click()
    expect(page.get_by_role("status")).to_contain_text("2 von 4 Punkten")
    page.get_by_role("link", name="Musterlösung").click()
    expect(page.get_by_role("heading")).to_contain_text("Musterlösung")


def test_figures_tables_and_solutions_fit_a_phone(open_page, site):
    page = open_page(site, width=360)
    for exercise in ("4.9", "2.3"):
        page.goto(f"{site}/practice/{exercise}/1")
        for summary in page.locator("summary").all():
            summary.click()
        page.get_by_role("button").click()
        page.get_by_role("link", name="Musterlösung").click()
        expect(page.locator("#solution")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    expect(page.locator("#task svg path").first).to_have_css("stroke", "rgb(0, 0, 0)")


def test_answers_stay_when_the_server_is_gone(open_page, empty_folder):
    with serving(empty_folder) as url:
        page = open_page(f"{url}/practice/2.4/1?lang=en")
    page.locator("[name='2-4_DC']").press_sequentially("0.5\n")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    expect(page.locator("[name='2-4_DC']")).to_have_value("0.5")


def test_a_tutor_clears_the_queue_by_keyboard(open_page, desk, semester):
    page = open_page(desk)
    assert page.url.endswith("/tutor")
    press(page, "Enter")
    expect(page.locator(".key")).to_have_text("Um Fehler zu finden.")
    expect(page.locator(".marking")).to_have_text("Nennt Fehler.")
    expect(page.locator(".page:has(.box) img")).not_to_have_js_property("naturalWidth", 0)
    expect(page.locator(".box")).to_be_in_viewport()
    page.keyboard.type("1,5cEtwas knapp")
    press(page, "Enter")
    for student in (ERIKA, MAX):
        mark = semester.result(student).shown.marks[-1]
        assert (mark.points, mark.message) == (1.5, "Etwas knapp")

    expect(page.locator(".typed")).to_have_text(MARKUP)
    assert not page.locator("#smuggled").count()
    page.keyboard.press("f")
    press(page, "Enter")
    assert semester.result(LIESCHEN).points == 14
    press(page, "u")
    page.keyboard.press("h")
    press(page, "Enter")
    assert semester.result(LIESCHEN).points == 13
    assert not page.locator("#smuggled").count()

    press(page, "o")
    page.keyboard.type("/mueller liesch")
    expect(page.locator("#standings tbody tr:visible")).to_contain_text(
        [re.compile(r"13 / 14\s+yes")]
    )
    expect(page.locator("#standings tbody tr:visible")).to_have_count(1)
    expect(page.locator(".plots svg")).to_have_count(2)


def test_the_slower_of_two_tutors_sees_both_decisions(open_page, desk, semester):
    kim, sam = open_page(desk), open_page(desk)
    kim.get_by_label("Your name").fill("kim")
    press(kim, "Enter")
    for page in (kim, sam):
        press(page, "Enter")
    for page, typing in ((kim, "2cGut"), (sam, "0cZu knapp")):
        page.keyboard.type(typing)
        press(page, "Enter")
    expect(sam.get_by_role("alert")).to_contain_text("kim")
    expect(sam.locator(".members")).to_contain_text("now 2 / 2 “Gut”")
    expect(sam.get_by_label("Comment")).to_have_value("Zu knapp")
    press(sam, "Enter")  # Habit alone overrules nobody.
    assert semester.result(ERIKA).points == 14
    sam.get_by_label("Erika").check()
    press(sam, "Enter")
    assert [semester.result(student).points for student in (ERIKA, MAX)] == [12, 14]
    assert [e.author for e in classroom.history(semester.room, "2", ERIKA)] == ["kim", "tutor"]


def test_a_scan_is_assigned_typed_and_marked_with_follow_through(open_page, desk, semester):
    page = open_page(desk)
    with page.expect_navigation():
        page.get_by_role("link", name="scan.pdf").click()
    page.get_by_label("Student").fill(OTTO)
    press(page, "Enter")
    expect(page.locator("[name='2-4_DC']")).to_be_focused()
    page.keyboard.type("\n\n\n9000\n5000\n4000")
    press(page, "Control+Enter")
    verdicts = ["blank"] * 3 + ["wrong", "wrong", "follow-through"] + ["blank"] * 3
    expect(page.locator("#marks .verdict")).to_have_text(verdicts)
    assert semester.result(OTTO).points == 1
