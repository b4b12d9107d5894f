"""`tvex links` and `tvex release`, and the same at the desk."""

import csv
from datetime import timedelta
from pathlib import Path

import pytest

from tests.support.semester import ERIKA, JANE, MAX, OTTO, WHY, january
from tests.support.web import Form, client_for, outcome_of, signed_in, text_of, work_in_this_process
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.links import LinkList
from tvex.classroom.online.saves import Saves

LOCAL = "http://127.0.0.1:8000"


def links(online, *options):
    run = online.tvex("links", "--sheet=2", *options)
    assert run.status == 0 and run.out.startswith("ID,Link\n"), run.err
    return {row["ID"]: row["Link"] for row in csv.DictReader(run.out.splitlines())}, run.err


def owner(online, link):
    student = online.roll().student_of(link.split("/")[-2], server_time())
    return student and student.id


def phase(online, student):
    return online.roll().assignments[student]["2"].phase(server_time())


def test_links_open_the_sheet_and_hold_until_they_are_revoked(online):
    online.tvex("student", "drop", OTTO)
    assert "is hidden" in online.tvex("links", "--sheet=2", "--hide").out
    assert online.tvex("links", "--student=Erika").out.endswith(f"{online.path(ERIKA, None)}\n")
    assert not online.roll().assignments
    first, said = links(online)
    assert "now open" in said and "this machine only" in said and "deadline" not in said
    assert len(first) == 4 and first[MAX] == LOCAL + online.path(MAX)
    assert all(owner(online, link) == student for student, link in first.items())
    assert links(online)[0] == first and phase(online, MAX) == "open"

    new, _ = links(online, "--student=Erika Mustermann", "--revoke")
    assert list(new) == [ERIKA]
    assert [owner(online, each) for each in (first[ERIKA], new[ERIKA])] == [None, ERIKA]
    assert owner(online, first[MAX]) == MAX
    newest, _ = links(online, "--revoke", "--everyone")
    assert not any(owner(online, link) for link in [*first.values(), *new.values()])
    assert [owner(online, link) for link in newest.values()] == list(first)

    online.configure('[web]\nurl = "https://example.org/tvex/"\n')
    found, said = links(online)
    assert found[MAX] == f"https://example.org/tvex{online.path(MAX)}"
    assert "passed on 2020-01-15" in said and "machine" not in said
    online.set_deadline(None)
    assert "no deadline" in links(online)[1]
    assert LinkList({"=1,2": "x", "007": "y"}, []).csv == 'ID,Link\n"\'=1,2",x\n007,y\n'


def test_an_unusable_call_says_why_and_ends_no_link(online):
    def refusal(call):
        run = online.tvex(*call.split())
        assert (run.status, run.out) == (2, "")
        return run.err.splitlines()[-1]

    online.tvex("student", "drop", OTTO)
    link = online.path(ERIKA)
    for call, cause in {
        "links": "--sheet",
        "links --sheet=3": "was not issued",
        "release --sheet=3": "was not issued",
        "links --sheet=2 --revoke": "--everyone",
        "links --sheet=2 --everyone": "--revoke",
        f"links --sheet=2 --hide --student={ERIKA}": "alone",
        "links --sheet=2 --revoke --student=Erik": "did you mean",
        f"links --sheet=2 --student={OTTO}": "dropped",
    }.items():
        assert cause in refusal(call)
    online.configure("exam.minutes = 90\n")
    for call in ("links --sheet=2 --revoke --everyone", "release --sheet=2"):
        assert "is an exam" in refusal(call)
    assert online.path(ERIKA) == link
    Path("gradebook.sqlite").unlink()
    for call in ("links --sheet=2", "release --sheet=2", "backup"):
        assert "there is no gradebook.sqlite" in refusal(call)


def test_a_release_collects_and_says_who_sees_what(online):
    def release(*options):
        return online.tvex("release", "--sheet=2", *options)

    assert "Nobody sees marks or solutions before" in release().out
    assert phase(online, ERIKA) == "open"
    assert "taken back" in release("--undo").out and "nothing has changed" in release("--undo").out

    online.save(ERIKA, {"why_reason": "Darum"}, january(10))
    online.set_deadline(january(15))
    until = server_time() + timedelta(days=1)
    online.tvex("student", "extend", JANE, "--sheet=2", f"--until={until.isoformat()}")
    said = release().out
    assert "now: 4 of 5" in said and f"({JANE})" in said and "still open: 1 of 1" in said
    assert (phase(online, ERIKA), phase(online, JANE)) == ("released", "open")

    release("--undo")
    Path("exercises/why.py").write_text(WHY.replace("Why test?", "Why?"))
    run = release()
    assert run.status == 2 and "tvex regrade" in run.err and phase(online, ERIKA) == "closed"
    assert "out of date" in release("--force").out and phase(online, ERIKA) == "released"


def test_a_sheet_that_is_withdrawn_and_issued_again_starts_hidden(online):
    online.tvex("release", "--sheet=2")
    assert online.tvex("withdraw", "--sheet=2").status == online.generate().status == 0
    assert not online.roll().assignments


@pytest.fixture
def tutor(online, monkeypatch):
    work_in_this_process(monkeypatch)
    with client_for(online.folder) as client:
        yield signed_in(client)


def test_the_desk_does_the_same(online, tutor):
    def page():
        return tutor.get("/tutor/sheet?sheet=2&lang=de")

    def act(name):
        return text_of(outcome_of(tutor, Form(page(), f"homework-{name}").send(tutor)))

    online.save(ERIKA, {"2-4_DC": "0,1"})
    online.save(MAX, {"2-4_DC": "0,2"})
    with Saves(online.folder).writing() as log:
        log.hand_in(online.roll().assignments[MAX]["2"].code, server_time())
    assert "2 von 5 · „Abgeben“ gedrückt: 1 · noch nicht eingesammelt: 2" in page().text
    assert "bleiben und zählen: 2" in act("hide")
    assert tutor.get("/tutor/homework/links?sheet=2").status_code == 409
    assert "jetzt im Browser geöffnet" in act("open")
    old = online.path(ERIKA)
    assert old in tutor.get("/tutor/homework/links?sheet=2").text
    assert "sieht niemand Punkte" in act("release")
    assert "eingesammelt: 1" in page().text
    assert "zurückgenommen" in act("withhold")

    assert old.split("/")[2] not in tutor.get(f"/tutor/student?student={ERIKA}").text
    shown = tutor.get(f"/tutor/student/link?student={ERIKA}")
    assert online.path(ERIKA, None) in shown.text and shown.headers["cache-control"] == "no-store"
    shown = Form(shown, 'id="revoke"').send(tutor)
    assert online.path(ERIKA, None) in shown.text and online.path(ERIKA) != old
    old = online.path(MAX)
    assert "gelten nicht mehr" in act("revoke") and online.path(MAX) != old
    online.configure('[web]\nurl = "https://example.org"\n')
    assert tutor.get("/tutor/homework/links?sheet=2").text == online.tvex("links", "--sheet=2").out
