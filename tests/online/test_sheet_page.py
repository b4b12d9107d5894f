import re
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest

from tests.support.semester import ERIKA, MAX
from tests.support.sheet_page import PNG, Device
from tests.support.web import MARKUP, Form, client_for, text_of
from tvex.classroom.online import saving
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.keys import revoke_links
from tvex.classroom.online.publishing import release
from tvex.classroom.online.receipts import receipt_code
from tvex.classroom.online.saves import Saves

DC, YIELD, REASON = "2-4_DC", "2-4_Y_min", "why_reason"


@pytest.fixture
def client(online):
    return client_for(online.folder)


@pytest.fixture
def device(online, client):
    return lambda student=ERIKA: Device(client, online.path(student))


def test_the_page_has_the_students_sheet_and_nothing_of_the_key(online, client, device):
    laptop = device()
    page = text_of(laptop.response)
    assert "Erika Mustermann" in page
    assert re.search(r"Abgabe bis \d\d\.\d\d\.\d{4}, \d\d:\d\d:\d\d UTC", page)
    assert "PDF-Programm" not in page
    assert "Um Fehler zu finden" not in page
    assert not [text for text in online.key(ERIKA).values() if len(text) > 4 and text in page]
    assert laptop.save({REASON: MARKUP, DC: "1/8"})["stored"] == [REASON, DC]
    again = device()
    assert "<img id=smuggled" not in again.response.text
    assert again.form.fields[REASON] == [MARKUP]
    assert device(MAX).state["fields"] == {}
    echo = client.post(f"{laptop.path}/reading", data={"field": DC, "text": "1/8"})
    assert echo.json()["read_as"] == "0,125"


def test_two_devices_conflict_only_where_both_have_typed(online, device):
    laptop, phone = device(), device()
    laptop.save({DC: "1", REASON: "same"})
    reply = phone.save({DC: "2", YIELD: "3", REASON: "same"})
    assert (reply["conflicts"], reply["stored"]) == ([DC], [YIELD, REASON])
    assert reply["fields"][DC][1] == "1"
    assert phone.save({DC: "2"})["stored"] == [DC]
    assert laptop.save({REASON: ""}, since=laptop.versions[REASON])["fields"].keys() >= {DC, YIELD}
    assert online.saved(ERIKA).fields == {DC: "2", YIELD: "3"}


def test_a_draft_does_not_conflict_with_its_own_page(online, device):
    closed, reloaded, much_later = device(), device(), device()
    closed.post({DC: "1", YIELD: "5"})  # Its reply is lost.
    assert reloaded.save({DC: "12"}, left_by=(closed.page, 1))["stored"] == [DC]
    device().save({YIELD: "6"})
    assert much_later.save({YIELD: "5"}, left_by=(closed.page, 1))["conflicts"] == []
    assert much_later.save({REASON: "new"}, left_by=(closed.page, 1))["stored"] == [REASON]
    assert online.saved(ERIKA).fields == {DC: "12", YIELD: "6", REASON: "new"}


def test_bad_fields_are_refused_alone_and_storage_is_bounded(online, device, monkeypatch):
    laptop = device()
    reply = laptop.save({DC: "1", "other": "2", REASON: "x" * (saving.MOST_CHARACTERS + 1)})
    assert reply["stored"] == [DC]
    assert "not on the sheet" in reply["refused"]["other"]
    assert "too long" in reply["refused"][REASON]
    others_form = device(MAX).form.fields["tvex_form"][0]
    for more in ({"form": others_form}, {"form": "ä"}, {"turn": 2**70}, {"edits": [1]}):
        assert laptop.post({DC: "2"}, **more).status_code == 400
    monkeypatch.setattr(saving, "MOST_STORED_TEXT", 1000)
    assert "used up" in laptop.save({REASON: "x" * 900, DC: "3"})["refused"][REASON]
    assert online.saved(ERIKA).fields == {DC: "3"}


def test_a_request_that_fails_leaves_the_others_of_its_commit(online, device, monkeypatch):
    erika, other, save = device(), device(MAX), saving.Saver.save

    def failing(self, log, sending):
        outcome = save(self, log, sending)
        if sending.assignment.student == MAX:
            raise saving.NotStoredError(saving.TOO_LONG)
        return outcome

    monkeypatch.setattr(saving.Saver, "save", failing)
    with ThreadPoolExecutor(6) as pool:
        codes = pool.map(lambda each: each.post({DC: "1"}).status_code, [erika, other] * 3)
        assert list(codes) == [200, 500] * 3
    assert (online.saved(ERIKA).fields, online.saved(MAX).fields) == ({DC: "1"}, {})


def test_saves_need_neither_the_engine_nor_a_free_gradebook(online, device, monkeypatch):
    laptop = device()
    laptop.client = client_for(online.folder)  # a restart
    monkeypatch.setattr("tvex.web.homework.papers.in_engine", None)
    assert laptop.save({DC: "1"})["stored"] == [DC]
    with closing(sqlite3.connect("gradebook.sqlite")) as db:
        db.execute("BEGIN EXCLUSIVE")
        online.set_deadline(server_time() + timedelta(days=1))
        assert laptop.save({DC: "2"})["stored"] == [DC]
    revoke_links(online.room, ERIKA, author="test")
    assert laptop.client.get(laptop.path).status_code == 404
    assert laptop.post({DC: "3"}).status_code == 404


def test_what_comes_after_the_deadline_is_told_apart(online, client, device):
    online.save(ERIKA, {DC: "0,5", YIELD: "0,7"}, server_time() - timedelta(hours=1))
    laptop, code = device(), receipt_code(online.room.book.secret, online.saved(ERIKA))
    online.set_deadline(server_time() - timedelta(minutes=1))
    assert '<fieldset id="answers" disabled>' in device().response.text
    reply = laptop.save({DC: "0,6", YIELD: "0,7"}, hand_in=True)
    assert (reply["phase"], reply["late"], reply["handed_in"]) == ("closed", [DC], None)
    assert online.saved(ERIKA).last_change.name == DC
    assert laptop.upload(PNG).json()["is_late"]
    for form in ("receipt", "receipt.txt"):
        text = text_of(client.get(f"{laptop.path}/{form}"))
        on_time, late = text.split("Das kam nach der Frist an")
        assert [each in on_time for each in (code, "0,5", "0,6", "working.png")] == [1, 1, 0, 0]
        assert [each in late for each in ("0,6", "working.png", "0,7")] == [1, 1, 0]

    assert online.tvex("student", "extend", ERIKA, "--sheet=2", "--until=2099-01-01").status == 0
    assert (device().state["phase"], device().state["late"]) == ("open", [])


def test_nothing_is_stored_after_the_release(online, client, device):
    online.set_deadline(None)
    laptop = device()
    laptop.save({DC: "1"})
    release(online.room, "2", author="test")
    assert "Quittungscode" in client.get(f"{laptop.path}/receipt").text
    assert "released" in laptop.save({DC: "2"})["refused"][DC]
    assert laptop.upload(PNG).status_code == 409
    assert laptop.form.send(client, {DC: "2"}).status_code == 409
    assert online.saved(ERIKA).fields == {DC: "1"}


def test_photos_go_by_their_content_and_stay_with_the_team(online, client, device, monkeypatch):
    laptop = device()
    assert laptop.upload(PNG, "..%2Fa%0Ab.html").json()["name"] == "ab.png"
    assert laptop.upload(PNG).status_code == 200
    assert laptop.upload(b"%PDF-1.7", "%C3%BC.pdf").status_code == 200
    assert laptop.upload(b"<svg onload='x()'>").status_code == 415
    monkeypatch.setattr(saving, "MOST_PHOTOS", 2)
    assert laptop.upload(PNG + b"2").status_code == 409
    picture, pdf = laptop.save({})["photos"]
    assert client.get(picture["url"]).content == PNG
    assert client.get(pdf["url"]).headers["content-disposition"].startswith("attachment")
    assert client.get(f"{online.path(MAX)}/photos/{picture['digest']}").status_code == 404
    assert laptop.save({}, remove_photo=picture["digest"])["photos"] == [pdf]
    assert client.get(picture["url"]).status_code == 404
    monkeypatch.setattr(saving, "MOST_STORED_PHOTOS", len(PNG) + 20)
    assert "aufgebraucht" in laptop.upload(PNG + b"3").text


def test_the_form_saves_without_a_script_by_the_same_rules(online, client, device):
    device().save({REASON: "two\nlines"})
    plain = device().form
    device().save({DC: "1", YIELD: "2", REASON: "newer"})
    conflict = plain.send(client, {DC: "3", YIELD: "4", REASON: "two\r\nlines"})
    assert conflict.status_code == 409
    assert re.findall(r'class="typed">(\d)<', conflict.text) == ["3", "1", "4", "2"]
    done = Form(conflict, 'id="sheet"').send(client, {"tvex_theirs": YIELD, "tvex_hand_in": "yes"})
    assert done.url.path.endswith("/receipt")
    assert 'id="receipt-hand-in"' in done.text
    assert online.saved(ERIKA).fields == {DC: "3", YIELD: "2", REASON: "newer"}
    with Saves(online.folder).reading() as log:
        assert len(log.newest()) == 1


def test_the_ticks_of_an_answer_are_stored_together_or_not_at_all(online):
    own, ticks = online.roll().assignments[ERIKA]["2"], ["q_a", "q_b"]
    online.save(ERIKA, {"q_a": "Yes"})

    def sent(**texts):
        fields = {name: saving.Typing(text, 0) for name, text in texts.items()}
        sending = saving.Sending(own, server_time(), "p", 1, fields, dict.fromkeys(ticks, ticks))
        with Saves(online.folder).writing() as log:
            return saving.Saver().save(log, sending)

    assert sent(q_a="", q_b="Yes").conflicts == ticks
    assert list(sent(q_b="Yes").refused) == ticks
    assert online.saved(ERIKA).fields == {"q_a": "Yes"}
