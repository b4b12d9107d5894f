from contextlib import closing, contextmanager
from functools import partial

import httpx
import pytest
from playwright.sync_api import expect

from tests.support.running import course_folder, tvex
from tests.support.web import running
from tvex.web.preview.routes import preview_app
from tvex.web.preview.session import Session
from tvex.web.server import Listener

OWN = """
from .helper import SHIFT
ex = Exercise(de="Titel", en="Title")
x = ex.given("x", steps(11, 99), course=20)
with ex.part(de="Frage", en="Question"):
    ex.answer("y", x / 8 + SHIFT)
"""


@contextmanager
def previewing(folder):
    with closing(Session(folder, "own", seeds=2)) as session:
        server = Listener(partial(preview_app, session, None, None), "127.0.0.1", 0)
        with running(server) as url:
            yield url


def save(path, text):
    """Saves by renaming, as many editors do."""
    draft = path.with_name(".draft")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def test_the_page_follows_each_save_and_recovers_from_errors(open_page, tmp_path):
    course_folder(tmp_path, "language = ", own=OWN)
    helper = tmp_path / "exercises" / "helper.py"
    save(helper, "SHIFT = 1\n1 / 0")
    with previewing(tmp_path) as url:
        page = open_page(url)
        expect(page.locator("#error")).to_contain_text("course.toml")
        save(tmp_path / "course.toml", 'language = "en"')
        expect(page.locator("#error")).to_contain_text("exercises/helper.py:2: division by zero")
        expect(page.locator(".excerpt .error")).to_contain_text("1 / 0")

        save(helper, "SHIFT = -99")
        expect(page.locator("#task")).to_contain_text("Question")
        expect(page.locator("#solution")).to_contain_text("96.5")
        save(helper, "SHIFT = -98")
        expect(page.locator("#solution")).to_contain_text("95.5")
        expect(page.locator("#findings")).to_contain_text("tvex check")

        page.get_by_role("link", name="Next seed").click()
        page.get_by_role("link", name="Deutsch").click()
        expect(page.locator("#task")).to_contain_text("Frage")
        expect(page.locator(".brand")).to_have_text("own · Seed 1")
        own = tmp_path / "exercises" / "own.py"
        save(own, own.read_text().replace(', en="Question"', ""))
        expect(page.locator("#findings")).to_contain_text("own.py:5: a text is missing in en")
    expect(page.locator("#gone")).to_be_visible()


def test_an_endless_loop_is_named_and_strangers_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("tvex.web.preview.session.VIEW_SECONDS", 0.5)
    course_folder(tmp_path, own="while True: pass  # <b>\nex = Exercise()")
    with (
        previewing(tmp_path) as url,
        httpx.Client(base_url=url, timeout=60, trust_env=False) as web,
    ):
        page = web.get("/")
        assert "own.py:2: this has not ended" in page.text
        assert "# &lt;b&gt;" in page.text
        assert "default-src 'none'" in page.headers["content-security-policy"]
        assert web.get("/", headers={"host": "example.org"}).status_code == 400
        assert web.get("/?seed=x").status_code == 400
        assert web.get("/exercises/own.py").status_code == 404


@pytest.mark.parametrize("name", ["9.9", "nosuch", "../own"])
def test_an_unknown_exercise_is_one_line(tmp_path, name):
    outcome = tvex(course_folder(tmp_path, own=OWN), "preview", name)
    assert outcome.status == 2
    assert "there is no exercise" in outcome.error_line()
