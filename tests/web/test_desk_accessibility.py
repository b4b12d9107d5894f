"""axe on the desk's pages that share the most parts, and on one that changes while it is open."""

import threading

from playwright.sync_api import expect

from tests.support.axe import serious_findings
from tests.support.web import work_in_this_process
from tvex.web.desk import jobs


def test_the_desk_has_no_serious_findings(open_page, desk, monkeypatch):
    work_in_this_process(monkeypatch)
    work, may_end = jobs._in_a_process, threading.Event()
    monkeypatch.setattr(jobs, "_in_a_process", lambda *job: may_end.wait(60) and work(*job))
    page = open_page(desk)
    page.click("a[href^='/tutor/files/']")
    page.wait_for_selector(".keys")
    assert not serious_findings(page)

    page.emulate_media(color_scheme="dark")
    page.goto(desk.partition("?")[0] + "/sheet?sheet=2")
    page.click("#release summary")
    assert not serious_findings(page)
    page.click("#release button")
    expect(page.locator("#running")).to_be_visible()
    assert not serious_findings(page)
    may_end.set()
    expect(page.locator("#outcome")).to_contain_text("Sheet 2 is released.")
