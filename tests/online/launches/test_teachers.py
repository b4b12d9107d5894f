import time

from fastapi.testclient import TestClient
from playwright.sync_api import expect

from tests.support.axe import serious_findings
from tests.support.launching import field, learner, teacher
from tests.support.semester import ADDRESS, ERIKA, MAX
from tests.support.web import ORIGIN, TOKEN, Form, client_for, serving
from tvex.classroom.online.publishing import OPENED, sheets_that_are
from tvex.course.course import Course
from tvex.web.app import create_app

SHEETS = """
[sheets.extra]
exercises = ["2.4", "why"]
void = ["2.4"]
[sheets.final]
exercises = ["2.4"]
exam = { minutes = 9 }
"""


def test_deep_linking_opens_a_sheet_and_returns_its_link_and_maximum(lms):
    def pick(ticket, **choice):
        return lms.client.post("/lti/pick", data={"ticket": ticket, **choice})

    lms.configure(SHEETS)
    page = lms.launch(teacher(deep_linking=True))
    assert 'value="extra"' in page.text
    assert 'value="final"' not in page.text
    ticket = field(page, "ticket")
    assert "Klausur" in pick(ticket, sheet="final").text
    [item] = lms.platform.pick(field(pick(ticket, sheet="extra"), "JWT"))
    assert (item["custom"], item["lineItem"]["scoreMaximum"]) == ({"sheet": "extra"}, 2)
    assert pick(ticket, sheet="2").status_code == 403
    with lms.term.room.book.reading() as ledger:
        assert "extra" in sheets_that_are(ledger, OPENED)
    assert lms.term.tvex("report").status == 0
    assert lms.student_of(learner("1", ERIKA, sheet="extra")) == ERIKA
    assert list(lms.term.roll().assignments[ERIKA]) == ["2", "extra"]
    ticket = field(lms.launch(teacher(deep_linking=True)), "ticket")
    assert lms.platform.pick(field(pick(ticket, cancel="1"), "JWT")) == []


def test_a_teacher_works_at_another_servers_desk_under_their_own_name(lms, monkeypatch):
    lms.launch(learner("1", ERIKA, email=ADDRESS[MAX], name="<b>Max"))
    ticket = {"ticket": field(lms.launch(teacher("Tina Löhr")), "ticket")}
    desk = client_for(lms.term.folder, "the-other-token")
    queue = desk.post("/tutor/lti", data=ticket)
    assert "Tina Löhr" in queue.text
    assert "&lt;b&gt;Max" in queue.text
    assert "the-other-token" not in queue.text + str(dict(desk.cookies))
    assert lms.client.post("/tutor/lti", data=ticket).status_code == 403

    desk.headers["origin"] = ORIGIN
    page = desk.get("/tutor/accounts")
    desk.post("/tutor/name", data={"csrf": field(page, "csrf"), "name": "Else"})
    assert Form(page, "/tutor/accounts").send(desk, {"student": MAX}).status_code == 200
    with lms.term.room.book.reading() as ledger:
        assert ledger.events(student=MAX)[-1].author == "Tina Löhr"

    [(name, session)] = [(c.name, c.value) for c in desk.cookies.jar if "tutor" in c.name]
    forged = session.replace(b"Tina".hex(), b"Timo".hex())
    assert desk.get("/tutor", headers={"cookie": f"{name}={forged}"}).status_code == 403
    tomorrow = time.time() + 24 * 3600
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    assert desk.get("/tutor").status_code == 403


def test_without_a_desk_the_button_says_so(lms):
    client = TestClient(create_app(Course(lms.term.folder), None, students=True), base_url=ORIGIN)
    response = client.post("/tutor/lti", data={"ticket": field(lms.launch(teacher()), "ticket")})
    assert (response.status_code, "kein Korrekturplatz" in response.text) == (404, True)


def test_all_works_in_a_frame_of_another_site_without_its_cookies(lms, open_page, monkeypatch):
    page = open_page("about:blank")
    blocked = {
        "enableThirdPartyCookieRestriction": True,
        "disableThirdPartyCookieMetadata": True,
        "disableThirdPartyCookieHeuristics": True,
    }
    page.context.new_cdp_session(page).send("Network.setCookieControls", blocked)
    frame = page.frame_locator("iframe")
    with serving(lms.term.folder) as url:
        lms.serve_at(url)
        page.goto(lms.platform.course_page(teacher(deep_linking=True)))
        frame.locator("[value='2']").check()
        assert not serious_findings(page.frame("tool"))
        frame.get_by_role("button", name="verwenden").click()
        expect(frame.locator("#picked")).to_have_text("1")

        # Chromium still keeps partitioned cookies. From here on, it is a browser that keeps none.
        assert [each["name"] for each in page.context.cookies()] == ["tvex-lti"]
        page.context.clear_cookies()
        monkeypatch.setattr("tvex.web.lti.browser.tie", lambda *_: None)
        page.goto(lms.platform.course_page(learner("1", ERIKA)))
        expect(frame.locator("body")).to_contain_text("Erika Mustermann")

        page.goto(lms.platform.course_page(teacher()))
        with page.context.expect_page() as opened:
            frame.get_by_role("button").click()
        expect(opened.value.locator("#name")).to_contain_text("Tina Lehr")
        assert TOKEN not in opened.value.content()
