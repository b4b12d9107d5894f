import os
import re

import pytest

from tests.support.running import course_folder
from tests.support.web import MARKUP, Form, client_for, practice_key, text_of
from tvex.classroom import Classroom
from tvex.classroom.issuing import issue_missing, order_sheet
from tvex.course.course import Course
from tvex.intake.roster import Student
from tvex.web.practice.stock import practice_variant

COIN = """
ex = Exercise(de="Münze", en="Coin")
n = ex.given("n", steps(7001, 7002, 1), course=7001)
with ex.part(de="Das Doppelte von {n}?", en="Twice {n}?"):
    ex.answer("twice", 2 * n)
"""


def test_the_list_has_every_exercise_in_the_language_asked_for(student, empty_folder):
    german, english = student.get("/").text, student.get("/?lang=en").text
    assert re.findall(r'href="/practice/([^?]+)', german) == Course(empty_folder).exercise_ids
    assert "Übungsblatt 2" in german
    assert "Exercise sheet 2" in english


def test_each_visit_gets_a_fresh_variant_that_its_url_brings_back(student):
    first, second = (student.get("/practice/2.6?lang=en") for _ in range(2))
    assert first.url != second.url
    assert student.get(first.url).text == first.text


def test_practice_seeds_are_not_those_of_sheets(empty_folder):
    course = Course(empty_folder)
    given = practice_variant(course, "2.6", "42").given
    assert given not in [course.exercise("2.6").variant(seed).given for seed in (42, "42")]


@pytest.mark.parametrize("exercise", ["1.1", "2.3", "2.6", "3.11", "4.9", "5.10", "6.3"])
@pytest.mark.parametrize(("lang", "praise"), [("de", "Alles richtig"), ("en", "All correct")])
def test_the_key_earns_all_and_stays_in_the_form(student, empty_folder, exercise, lang, praise):
    key = practice_key(empty_folder, exercise, "1", lang)
    marked = Form(student.get(f"/practice/{exercise}/1?lang={lang}"), "task").send(student, key)
    assert praise in marked.text
    assert {name: texts[0] for name, texts in Form(marked, "task").fields.items()} == key


def test_the_task_holds_no_key(student, empty_folder):
    digits = practice_key(empty_folder, "2.6", "1")["2-6_K"][:4]
    assert digits not in student.get("/practice/2.6/1").text
    assert digits in student.get("/practice/2.6/1/solution").text


def test_an_exercise_brings_its_tables(student):
    assert 'class="tables"' in student.get("/practice/4.9/1").text
    assert 'class="tables"' not in student.get("/practice/2.6/1").text


def test_no_person_is_promised_and_markup_stays_text(student):
    page = student.post(
        "/practice/4.3/1?lang=en", data={"4-3_proof": MARKUP, "4-3_var_sum": MARKUP}
    )
    assert "<img" not in page.text
    assert "person" not in page.text
    assert "Compare it with the worked solution" in page.text
    assert Form(page, "task").fields["4-3_proof"] == [MARKUP]


@pytest.mark.parametrize(
    ("path", "form", "status"),
    [
        ("/practice/9.1", None, 404),
        ("/practice/9.1/1/solution", None, 404),
        ("/practice/2.6/" + "1" * 17, None, 404),
        ("/practice/2.6/%00", None, 404),
        ("/static/base.html.j2", None, 404),
        ("/practice/2.6/1", {"2-4_DC": "1"}, 400),
        ("/practice/2.6/1/reading", {"field": "none", "text": "1"}, 400),
        ("/", {"a": "b"}, 405),
    ],
)
def test_a_bad_request_gets_a_friendly_page(student, path, form, status):
    response = student.post(path, data=form) if form else student.get(path)
    assert response.status_code == status
    assert "Alle Aufgaben" in response.text


@pytest.fixture
def coin(tmp_path):
    return course_folder(tmp_path, '[sheets.h]\nexercises = ["coin"]', coin=COIN)


def issue(folder, count):
    room = Classroom(Course(folder))
    roster = [Student(str(number)) for number in range(1, count + 1)]
    order = order_sheet(room, room.course.sheet("h"), roster, "en", "typst")
    issue_missing(room, order, order.students)
    with room.book.reading() as ledger:
        return {one.record["exercises"][0]["given"]["n"] for one in ledger.issues()}


def test_homework_is_never_shown_even_if_it_is_issued_later(coin, monkeypatch):
    monkeypatch.setattr("tvex.parallel.cores", lambda: 1)
    client = client_for(coin, token=None)
    (taken,) = issue(coin, 1)
    # Long after the last change, the server remembers what the gradebook said.
    os.utime(coin / "gradebook.sqlite", (1e9, 1e9))
    for _ in range(8):
        page = client.get("/practice/coin?lang=en")
        assert str(14003 - taken) in page.text
        assert str(taken) not in re.sub("<[^>]*>", "", page.text)

    assert issue(coin, 40) == {7001, 7002}
    path = page.url.path
    for response in client.get(path), client.get(f"{path}/solution"), client.post(path):
        assert response.status_code == 410
    exhausted = client.get("/practice/coin?lang=en")
    assert exhausted.status_code == 409
    assert "no free one was found" in exhausted.text


def test_a_damaged_gradebook_shows_students_neither_a_variant_nor_a_path(coin, caplog):
    (coin / "gradebook.sqlite").write_bytes(b"not a database" * 100)
    response = client_for(coin, token=None).get("/practice/coin")
    assert response.status_code == 500
    assert "gradebook" not in text_of(response)
    assert "gradebook.sqlite" in caplog.text


def test_a_broken_exercise_file_leaves_the_others_on_offer(tmp_path, caplog):
    folder = course_folder(tmp_path, coin=COIN, draft="ex = Exercise(")
    page = client_for(folder).get("/").text
    assert "/practice/coin" in page
    assert "/practice/draft" not in page
    assert "draft.py" in caplog.text
