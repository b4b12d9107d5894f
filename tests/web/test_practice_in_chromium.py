import pytest
from playwright.sync_api import expect

from tests.support.axe import serious_findings
from tests.support.running import course_folder
from tests.support.web import serving

CHAIN = """
ex = Exercise(de="Kette", en="Chain")
n = ex.given("n", steps(12500, 12500, 1), course=12500)
with ex.part(de="Verdoppeln Sie {n} zweimal.", en="Double {n} twice."):
    twice = ex.answer("twice", 2 * n)
    ex.answer("again", 2 * twice)
with ex.part(de="Zählen Sie, und begründen Sie.", en="Count, and say why."):
    ex.answer("row", lambda n: [k + 0.5 for k in range(6)], de="Reihe", en="row")
"""
NO_STORAGE = """Object.defineProperty(window, "sessionStorage", {
    get() { throw new DOMException("denied", "SecurityError"); } })"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with serving(course_folder(tmp_path_factory.mktemp("chain"), chain=CHAIN), token=None) as url:
        yield url


def field(page, name):
    return page.locator(f"[name='chain_{name}']")


@pytest.mark.parametrize("has_storage", [True, False])
def test_typing_and_marks_outlast_language_reload_and_history(open_page, site, has_storage):
    page = open_page("about:blank")
    if not has_storage:
        page.add_init_script(NO_STORAGE)
    page.goto(f"{site}/practice/chain/1?lang=de")
    twice, again = field(page, "twice"), field(page, "again")
    twice.fill("25.000")
    again.fill("2*(25.000")
    page.get_by_role("link", name="English").click()
    expect(twice).to_have_value("25000")
    expect(again).to_have_value("2*(25.000")
    page.reload()
    expect(page.locator(".field-note")).to_contain_text(["25.000 → 25000", "not rewritten"])
    assert page.url.endswith("lang=en")

    again.fill("50,000")
    expect(page.locator(".warning")).to_have_count(0)
    again.press("Enter")
    page.get_by_role("link", name="Worked solution").click()
    expect(page.locator("#solution")).to_be_visible()
    page.reload()
    expect(page.locator("#solution")).to_be_focused()
    page.go_back()
    expect(page.locator("#solution")).to_be_hidden()
    expect(page.locator(".verdict")).to_have_text(["correct", "correct", "blank"])

    page.get_by_role("link", name="Deutsch").click()
    expect(twice).to_have_value("25.000")
    expect(again).to_have_value("50000")
    expect(page.locator(".verdict.correct")).to_have_count(2)


def test_marks_show_only_for_the_text_that_was_marked(open_page, site):
    page = open_page(f"{site}/practice/chain/1?lang=en")
    twice, again, status = field(page, "twice"), field(page, "again"), page.get_by_role("status")
    twice.fill("21000")
    again.fill("42000")
    again.press("Enter")
    expect(again).to_have_attribute("data-verdict", "follow-through")
    twice.fill("25000")
    expect(page.locator(".field[data-verdict], .total")).to_have_count(0)
    expect(page.locator(".verdict")).to_have_text(["blank"])

    held = []
    page.route("**/*only=marks", lambda route: held.append(route))
    for text in ("1", "50000"):
        again.fill(text)
        with page.expect_request("**/*only=marks"):
            again.press("Enter")
    expect(status).to_contain_text("Checking")
    twice.fill("7")
    for route in reversed(held):
        route.continue_()
    expect(status).to_contain_text("You have changed something")
    expect(again).to_have_attribute("data-verdict", "correct")
    expect(page.locator(".field[data-verdict]")).to_have_count(1)
    twice.fill("25000")
    expect(status).to_contain_text("2 of 3 points")


def test_a_table_and_a_figure_are_usable_on_a_dark_phone(open_page, site):
    page = open_page(f"{site}/practice/chain/1?lang=en", width=360, color_scheme="dark")
    first, last = (page.get_by_role("textbox", name=f"column {n}") for n in (1, 6))
    first.fill("0.5")
    last.fill("1,2345*10^-3")
    last.press("Enter")
    expect(first).to_have_attribute("data-verdict", "correct")
    expect(last).to_have_attribute("aria-invalid", "true")
    expect(last).to_have_css("border-top-style", "dashed")
    assert last.evaluate("cell => cell.scrollWidth <= cell.clientWidth")
    expect(page.get_by_role("rowheader")).to_be_in_viewport(ratio=0.9)
    assert serious_findings(page) == []

    page.goto(f"{site}/practice/5.10/1/solution")
    expect(page.locator(".figure")).to_have_attribute("tabindex", "0")
    assert page.locator(".figure text").first.bounding_box()["height"] >= 11
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert serious_findings(page) == []
