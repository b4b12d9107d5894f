"""Drives the web app as a browser would."""

import html
import re
import threading
from contextlib import contextmanager
from html.parser import HTMLParser

from fastapi.testclient import TestClient

from tvex.classroom import Classroom
from tvex.classroom.receiving import no_stage
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.web.app import create_app
from tvex.web.practice.stock import practice_variant
from tvex.web.server import Server

TOKEN = "a-token-for-tests"
ORIGIN = "http://127.0.0.1:8000"
MARKUP = "</textarea></pre>\"'><img id=smuggled src=x><script>document.title='x'</script>"


def client_for(folder, token=TOKEN):
    return TestClient(create_app(Course(folder), token), base_url=ORIGIN)


def signed_in(client):
    assert client.get("/tutor", params={"token": TOKEN}).status_code == 200
    client.headers["origin"] = ORIGIN
    return client


def serving(folder, port=0, token=TOKEN):
    return running(Server(Course(folder), "127.0.0.1", port, token))


@contextmanager
def running(server):
    thread = threading.Thread(target=server.run)
    thread.start()
    try:
        yield server.url
    finally:
        server.stop()
        thread.join()


def press(page, key):
    """Presses a key that leads to another page, and waits for that page."""
    with page.expect_navigation():
        page.keyboard.press(key)
    page.wait_for_function("() => !document.querySelector('#points:not(:focus)')")


def practice_key(folder, exercise, seed, lang="de"):
    variant = practice_variant(Course(folder), exercise, seed)
    key = {name: text for slot in slots(variant) for name, text in slot.key(lang).items()}
    return {name: text.removeprefix("/") for name, text in key.items() if text != "/Off"}


def outcome_of(client, page):
    """Returns a job's page once the job has ended."""
    for thread in threading.enumerate():
        if thread.name == "tvex-job":
            thread.join()
    return client.get(page.url)


def download_from(client, page):
    return client.get(re.search(r'id="download" href="([^"]+)"', text_of(page))[1])


def work_in_this_process(monkeypatch):
    """Spares a job the start of a process."""
    monkeypatch.setattr(
        "tvex.web.desk.jobs._in_a_process",
        lambda folder, job, work: work(Classroom(Course(folder)), no_stage),
    )


def text_of(response):
    return html.unescape(response.text)


class Form(HTMLParser):
    """The fields that a browser would send for the form whose tag holds `mark`."""

    def __init__(self, response, mark):
        super().__init__()
        self.fields, self.action = {}, None
        self._mark, self._inside, self._area = mark, False, None
        self.feed(response.text)
        assert self.action, f"no form with {mark}"

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        is_sent = found.get("type") not in ("checkbox", "radio") or "checked" in found
        if tag == "form" and self._mark in self.get_starttag_text():
            self._inside, self.action = True, found["action"]
        elif self._inside and tag == "textarea":
            self._area = found["name"]
        elif self._inside and tag == "input" and "name" in found and is_sent:
            self.fields.setdefault(found["name"], []).append(
                found.get("value", "on" * ("checked" in found))
            )

    def handle_data(self, data):
        if self._area:
            self.fields[self._area] = [data.removeprefix("\n")]

    def handle_endtag(self, tag):
        self._area = None
        self._inside = self._inside and tag != "form"

    def send(self, client, changes=None, **options):
        return client.post(self.action, data=self.fields | (changes or {}), **options)
