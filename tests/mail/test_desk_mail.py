"""Sending and fetching at the desk, against aiosmtpd and Dovecot."""

import threading
from pathlib import Path

import pytest

from tests.support import dovecot, smtp_server
from tests.support.machine_mails import COURSE, mail
from tests.support.semester import ADDRESS, ERIKA, MAX, WHY, Semester, january
from tests.support.web import (
    Form,
    client_for,
    outcome_of,
    signed_in,
    text_of,
    work_in_this_process,
)
from tvex import classroom

SETTINGS = f"""
timezone = "UTC"
email = "{COURSE}"
[sheets.2]
exercises = ["why"]
deadline = 2020-01-15T12:00:00
"""


@pytest.fixture
def semester(tmp_path, monkeypatch):
    for name in ("MAIL", "SMTP", "IMAP"):
        monkeypatch.delenv(f"TVEX_{name}_PASSWORD", raising=False)
    semester = Semester(tmp_path, monkeypatch)
    Path("course.toml").write_text(SETTINGS)
    Path("exercises").mkdir()
    Path("exercises/why.py").write_text(WHY)
    assert semester.generate().status == 0
    return semester


@pytest.fixture
def tutor(semester):
    with client_for(semester.folder) as client:
        yield signed_in(client)


def name_servers(lines):
    Path("course.toml").write_text(f"{SETTINGS}[mail]\n{lines}")


def test_a_mailing_runs_beside_the_desk_only_once_and_can_be_stopped(tutor, semester, monkeypatch):
    assert "names no SMTP server" in tutor.get("/tutor/mail?sheet=2").text
    typed = {"smtp_password": smtp_server.PASSWORD}
    is_under_way, may_go_on = threading.Event(), threading.Event()
    with smtp_server.running_smtp(login=True) as server:
        name_servers(server.settings)
        outdated = Form(tutor.get("/tutor/mail?sheet=2"), 'id="send"')
        classroom.drop(semester.room, MAX, author="kim")
        pages = [outdated.send(tutor, typed), outdated.send(tutor, typed | {"csrf": "0"})]
        assert ([page.status_code for page in pages], server.connections) == ([409, 403], 0)
        form = Form(pages[0], 'id="send"')
        server.on_mail = lambda _: (is_under_way.set(), may_go_on.wait(120))
        running = form.send(tutor, typed)
        try:
            assert is_under_way.wait(120)
            assert tutor.get("/tutor/overview").status_code == 200
            pages.append(Form(tutor.get("/tutor/mail?sheet=2"), 'id="send"').send(tutor, typed))
            assert (pages[-1].status_code, "still sending" in pages[-1].text) == (409, True)
            erasure = Form(tutor.get(f"/tutor/student/erase?student={MAX}"), 'id="erase"')
            assert erasure.send(tutor, {"id": MAX}).status_code == 409
            Form(running, 'id="stop"').send(tutor)
        finally:
            may_go_on.set()
        assert "Mails sent: 1 of 4" in outcome_of(tutor, running).text
        work_in_this_process(monkeypatch)
        rest = Form(tutor.get("/tutor/mail?sheet=2"), 'id="send"').send(tutor, typed)
        assert "Mails sent: 3 of 3" in outcome_of(tutor, rest).text
    assert len(set(server.recipients) - {ADDRESS[MAX]}) == len(server.recipients) == 4
    assert not any("ouvre-toi" in page.text for page in pages)
    assert b"ouvre-toi" not in semester.room.book.path.read_bytes()


def test_what_is_fetched_gets_feedback_by_the_students_own_deadline(tutor, semester, monkeypatch):
    work_in_this_process(monkeypatch)

    def done(path, form, **typed):
        page = Form(tutor.get(path), form).send(tutor, typed)
        return text_of(outcome_of(tutor, page))

    with dovecot.running_dovecot(tls=False) as imap, smtp_server.running_smtp() as smtp:
        name_servers((account := imap.account()).settings() + smtp.settings)
        files = [("blatt.txt", semester.text(ERIKA, {"why_reason": "Fehler"}))]
        account.deliver(mail(ADDRESS[ERIKA], COURSE, "Blatt 2", "Anbei.", files), january(10))
        assert "Submissions marked: 1" in done(
            "/tutor/sheets", 'id="fetch"', imap_password=dovecot.PASSWORD
        )
        classroom.extend(semester.room, ERIKA, "2", "2999-01-01", author="kim")
        preview = "/tutor/mail?sheet=2&feedback=1"
        assert "nothing to send" in tutor.get(preview).text
        assert "a trial" in done(f"{preview}&to=kim@example.org", 'id="send"')
        smtp.replies["DATA", ADDRESS[ERIKA]] = [smtp_server.HANG_UP]
        assert "it is unknown" in done(f"{preview}&force=1", 'id="send"')
        settled = Form(tutor.get(preview), f"settle-{ERIKA}").send(tutor, {"fate": "arrived"})
    assert "has it already" in settled.text
    assert smtp.recipients == ["kim@example.org", ADDRESS[ERIKA]]
