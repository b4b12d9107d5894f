import re
from datetime import timedelta

from playwright.sync_api import expect

from tests.support.axe import serious_findings
from tests.support.semester import ERIKA, MAX
from tests.support.sheet_page import PNG
from tests.support.web import serving
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.keys import revoke_links

DC, YIELD, REASON = "[name='2-4_DC']", "[name='2-4_Y_min']", "[name='why_reason']"
SAVED, NOT_SAVED = re.compile("^Gespeichert"), re.compile("^NICHT gespeichert")


def is_told(page, state):
    expect(page.locator("#saving")).to_have_text(state)


def typed(page, field, text):
    page.fill(field, text)
    page.press(DC, "Enter")  # It saves without the pause.


def look_again(page):
    page.evaluate("dispatchEvent(new Event('focus'))")


def test_answers_outlast_a_lost_connection_a_revoked_link_and_a_second_device(online, open_page):
    with serving(online.folder) as url:
        laptop = open_page(url + online.path(ERIKA), width=360)
        laptop.fill(DC, "1/8")
        expect(laptop.locator(".reading").first).to_have_text("gelesen als 0,125")
        is_told(laptop, SAVED)

        laptop.context.set_offline(True)
        typed(laptop, YIELD, "0,5")
        typed(laptop, REASON, "offline\ntyped")
        is_told(laptop, NOT_SAVED)
        old_key = online.path(ERIKA).split("/")[2]
        assert old_key not in laptop.evaluate("JSON.stringify(localStorage)")
        revoke_links(online.room, ERIKA, author="test")
        online.save(ERIKA, {"2-4_Y_min": "0,6"})
        laptop.context.set_offline(False)
        is_told(laptop, re.compile("NICHT gespeichert. Dieser Link gilt nicht"))

        warnings = []
        laptop.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
        laptop.goto(url + online.path(MAX))
        assert (warnings, laptop.input_value(REASON)) == (["beforeunload"], "")
        laptop.goto(url + online.path(ERIKA))
        expect(laptop.locator(".field-note .typed")).to_have_text(["0,5", "0,6"])
        laptop.locator(DC).scroll_into_view_if_needed()
        expect(laptop.locator(".reading").first).to_have_text("gelesen als 0,125")
        is_told(laptop, NOT_SAVED)
        assert online.saved(ERIKA).fields["why_reason"] == "offline\ntyped"
        assert serious_findings(laptop) == []
        assert laptop.evaluate("document.documentElement.scrollWidth") == 360
        laptop.get_by_role("button", name="Abgeben").click()
        expect(laptop.locator("#not-handed-in")).to_contain_text("NICHT abgegeben")
        laptop.get_by_role("button", name="Meine behalten").click()
        is_told(laptop, SAVED)

        online.save(ERIKA, {"2-4_DC": "0,2"})
        typed(laptop, REASON, "")
        expect(laptop.locator(DC)).to_have_value("0,2")
        laptop.set_input_files("#files", {"name": "a.png", "mimeType": "image/png", "buffer": PNG})
        expect(laptop.locator("#photos img")).to_have_count(1)
        laptop.get_by_role("button", name="Abgeben").click()
        expect(laptop.locator("#receipt-hand-in")).to_be_visible()
        assert serious_findings(laptop) == []
        assert laptop.evaluate("localStorage.length") == 0
    assert online.saved(ERIKA).fields == {"2-4_DC": "0,2", "2-4_Y_min": "0,5"}


def test_the_page_closes_by_the_servers_clock_and_tells_what_is_late(online, open_page):
    with serving(online.folder) as url:
        page = open_page("about:blank")
        page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw 1 }})")
        page.clock.install(time=0)
        page.goto(url + online.path(ERIKA))
        expect(page.locator("#time-left")).to_have_text("noch 6 T. 23 h")
        page.context.set_offline(True)
        typed(page, DC, "0,3")
        is_told(page, re.compile("NICHT gespeichert.*Lassen Sie diese Seite offen"))
        page.clock.fast_forward(8 * 24 * 3600 * 1000)
        expect(page.locator(DC)).not_to_be_editable()
        online.set_deadline(server_time() - timedelta(minutes=1))
        page.context.set_offline(False)
        is_told(page, re.compile("als verspätet gespeichert"))
        expect(page.locator("#closed a")).to_be_visible()

        online.set_deadline(server_time() + timedelta(hours=1))
        look_again(page)
        expect(page.locator(DC)).to_be_editable()
        is_told(page, SAVED)
        expect(page.locator(".reading").first).to_have_text("gelesen als 0,3")

        page.route("**/save*", lambda route: route.fulfill(json={"captive": True}))
        typed(page, DC, "0,35")
        is_told(page, NOT_SAVED)
        page.unroute("**/save*")
        look_again(page)
        is_told(page, SAVED)

        page.fill(DC, "0,4")
        page.dispatch_event("#receipt", "click")  # within the pause before the save
        expect(page.locator("#on-time .typed")).to_have_text(["0,4"])


def test_a_cell_that_is_not_understood_shows_it_after_the_next_is_typed(online, open_page):
    with serving(online.folder) as url:
        page = open_page(f"{url}/practice/2.12?lang=de")
        page.locator(".cell").first.focus()
        page.keyboard.type("x")
        page.keyboard.press("Tab")
        page.keyboard.type("1/4")
        expect(page.locator(".table .reading")).to_have_text("gelesen als 0,25")
        expect(page.locator(".cell.unread")).to_have_value("x")
