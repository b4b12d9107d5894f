import asyncio
import logging
import pickle
import socket
import sys
import threading
from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest
from fastapi.testclient import TestClient

from tests.support import hosting
from tests.support.hosting import configure, python, saver, wait_until
from tests.support.semester import ERIKA
from tests.support.web import ORIGIN, TOKEN, client_for, running
from tvex import classroom
from tvex.classroom.online.assignments import server_time
from tvex.classroom.turns import turn
from tvex.course.course import Course
from tvex.web.app import create_app
from tvex.web.background import Background, Chore
from tvex.web.engine import each_in_engine, in_engine
from tvex.web.server import Server

PLATFORM = "https://moodle.example.org"
ORPHANAGE = """
import time
from tests.support.hosting import is_undone, work_for_ever
from tvex.course.course import Course
from tvex.web.background import Background, Chore

with Background(Course(), [Chore("work", is_undone, work_for_ever)], 0.01).running():
    time.sleep(600)
"""


def test_each_mode_serves_its_parts(online):
    own, course = online.path(ERIKA), Course(online.folder)
    for token, students, statuses in [
        (None, False, [404, 404, 200]),
        (None, True, [200, 404, 200]),
        (TOKEN, False, [200, 403, 200]),
    ]:
        client = TestClient(create_app(course, token, students=students), base_url=ORIGIN)
        assert [client.get(p).status_code for p in (own, "/tutor", "/health")] == statuses
    run = online.tvex("serve", "--students", "--practice-only")
    assert (run.status, run.out, len(run.err.splitlines())) == (2, "", 1)


def test_personal_pages_keep_their_address_to_themselves(online, monkeypatch):
    monkeypatch.setattr("tvex.course.settings.Settings.platform_origins", [PLATFORM])
    with client_for(online.folder) as client:
        for path in (online.path(ERIKA, "9"), "/homework/guess", "/homework", "/lti/nowhere"):
            page = client.get(path)
            assert page.headers["referrer-policy"] == "no-referrer"
            assert "noindex" in page.headers["x-robots-tag"]
            policy = page.headers["content-security-policy"]
            assert policy.endswith(f"frame-ancestors {PLATFORM}")
            assert (f"form-action 'self' {PLATFORM}" in policy) == path.startswith("/lti")
            assert "Alle Aufgaben" not in page.text
            assert ("Meine Blätter" in page.text) == path.endswith("/9")
        assert client.get("/tutor").headers["content-security-policy"].endswith("ancestors 'none'")
        tidied = client.get(f"{ORIGIN}//example.org/", follow_redirects=False)
        assert tidied.headers["location"] == "/example.org"


def test_no_key_is_logged_and_only_a_known_proxy_is_believed(online, monkeypatch, capfd, caplog):
    async def crash(door, key, **options):
        raise KeyError(key)

    configure(online.folder, url="https://example.org", requests_per_address=1)
    own = online.path(ERIKA)
    server = Server(Course(online.folder), "127.0.0.1", 0, None, students=True)
    with running(server) as url, httpx.Client(base_url=url, trust_env=False) as client:
        assert client.get("/health", headers={"host": "example.org"}).status_code == 200
        assert client.get("/health", headers={"host": "example.com"}).status_code == 400
        claims = [{"x-forwarded-for": f"192.0.2.{n}"} for n in (1, 1, 2)]
        assert [client.get("/no", headers=c).status_code for c in claims] == [404, 429, 404]
        if sys.platform == "linux":  # where all of 127/8 is this machine
            transport = httpx.HTTPTransport(local_address="127.0.0.2")
            with httpx.Client(base_url=url, transport=transport) as stranger:
                statuses = [stranger.get("/no", headers=c).status_code for c in claims]
            assert statuses == [404, 429, 429]
        assert client.get(f"{own}/?lang=en").headers["location"] == f"{own}?lang=en"
        assert client.get(f"{own}/nowhere").status_code == 404
        with socket.create_connection(("127.0.0.1", urlsplit(url).port)) as raw:
            raw.sendall(f"GET {own} NONSENSE\r\n\r\n".encode())
            assert raw.recv(100).startswith(b"HTTP/1.1 400")
        monkeypatch.setattr("tvex.web.homework.visits.Door.visit", crash)
        assert "nicht an Ihnen" in client.get(own).text
    logging.getLogger("tvex").error("cannot read %s", own)
    logged = capfd.readouterr().err + caplog.text
    assert "KeyError: '[hidden]'" in logged
    assert own.split("/")[2] not in logged


def test_health_names_the_kind_of_each_cause(online, monkeypatch):
    monkeypatch.setattr("tvex.web.health._SECONDS_TO_TRUST", 0)
    failures, settings = [], Path("course.toml").read_text()
    app = create_app(Course(online.folder), None, students=True, is_failing=lambda: failures)
    with TestClient(app, base_url=ORIGIN) as client:

        def causes():
            answer = client.get("/health")
            assert answer.status_code == (503 if "causes" in answer.json() else 200)
            return answer.json().get("causes")

        assert causes() is None
        assert client.head("/health").status_code == 200
        Path("course.toml").write_text("[")
        assert causes() == ["course.toml"]
        Path("course.toml").write_text(settings)
        Path("homework.sqlite").write_text("This is no database. " * 20)
        assert causes() == ["saves"]
        Path("gradebook.sqlite").write_text("Nor is this. " * 20)
        failures.append("collecting")
        assert causes() == ["gradebook", "saves", "background"]


@pytest.fixture
def in_this_process(online, monkeypatch):
    def work(self, chore):
        pickle.loads(pickle.dumps(chore.work))(online.room)

    monkeypatch.setattr(Background, "_in_a_process", work)


def test_the_server_collects_once_a_deadline_has_passed(online, in_this_process, monkeypatch):
    monkeypatch.setattr("tvex.web.server.Background", partial(Background, seconds=0.02))
    online.save(ERIKA, {"why_reason": "Darum"}, server_time() - timedelta(hours=1))
    with running(Server(Course(online.folder), "127.0.0.1", 0, None, students=True)):
        online.set_deadline(server_time() - timedelta(seconds=1))
        room = online.room
        wait_until(lambda: classroom.queue(room, "2").groups)
    assert not online.result(ERIKA).is_uncollected


def test_failed_work_is_logged_once_and_tried_again(online, in_this_process, caplog):
    chore = Chore("work", hosting.is_undone, hosting.work_unless_broken)
    works, tries = Background(Course(online.folder), [chore], 0.005), Path("tries")
    Path("broken").touch()
    with works.running():
        wait_until(lambda: tries.exists() and len(tries.read_text()) >= 3)
        assert works.is_failing()
        Path("broken").unlink()
        wait_until(lambda: not works.is_failing())
    assert Path("done").exists()
    assert caplog.text.count("it is broken") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="it asks for the niceness")
def test_work_is_one_servers_alone_and_ends_when_that_is_killed(online):
    lock = online.folder / "build" / ".work.lock"
    with python(online.folder, "-c", ORPHANAGE) as server:
        _, niceness = server.stdout.readline().split()
        assert int(niceness) >= 15
        with turn(lock) as is_ours:
            assert not is_ours
        server.kill()
        server.communicate(timeout=60)  # The pipes end only with the last process that has them.
    with turn(lock) as is_ours:
        assert is_ours


def test_every_acknowledged_save_outlasts_a_kill(online):
    own, acknowledged = online.path(ERIKA), []

    def keep_saving(save):
        with suppress(httpx.TransportError):
            while save("2-4_DC", str(len(acknowledged))).json()["stored"]:
                acknowledged.append(len(acknowledged))

    with python(online.folder, "-m", "tvex", "serve", "--students", "--port=0") as server:
        url = server.stdout.readline().split()[-1]
        with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
            typist = threading.Thread(target=keep_saving, args=[saver(client, own)])
            typist.start()
            wait_until(lambda: len(acknowledged) >= 10)
            server.kill()
            typist.join()
        assert server.stdout.read() == ""  # no token
    assert int(online.saved(ERIKA).fields["2-4_DC"]) >= acknowledged[-1]


@pytest.mark.parametrize(("seconds", "order"), [(60, "abc!"), (0.5, "a!bc")])
def test_a_pages_works_share_a_turn_of_the_engine_while_it_lasts(monkeypatch, seconds, order):
    async def both():
        works = [partial(done.append, name) for name in "abc"]
        await asyncio.gather(each_in_engine(works), in_engine(done.append, "!"))

    done = []
    monkeypatch.setattr("tvex.web.engine._SECONDS_A_TURN", seconds)
    monkeypatch.setattr("time.thread_time", lambda: len(done))
    asyncio.run(both())
    assert "".join(done) == order
