"""`tvex review` on handwriting. The readings are given, so no recogniser is needed."""

# ruff: noqa: F811

import re

import pytest
from PIL import Image

from tests.classroom.conftest import issued, semester  # noqa: F401
from tests.cli.test_review_walk import ENGLISH, ESSAY, course, mark, review  # noqa: F401
from tests.support.read_pages import hand_in_read
from tests.support.semester import ERIKA, JANE, MAX
from tvex import classroom
from tvex.intake.readings import Caution

DC = "2-4_DC"


@pytest.fixture
def scan(course):
    def hand_in(student, changes=None, cautions=None):
        texts = course.key(student) | (changes or {})
        return hand_in_read(course.room, "2", student, texts, cautions)

    return hand_in


def cases(out):
    return re.findall(r"^Case (\S+)", out, re.MULTILINE)


def pictures(out):
    return [Image.open(path).size for path in re.findall(r"\S+\.(?:png|jpg)$", out, re.MULTILINE)]


def test_readings_come_question_by_question_and_enter_confirms_none(course, review, scan):
    for student in (ERIKA, MAX):
        scan(student, {DC: "7", "2-6_N3": "7"})
    names = [f"reading/{file}/{answer}" for answer in ("2.4/DC", "2.6/N3") for file in (1, 2)]
    assert re.findall(r"^reading\S+", review("--list"), re.MULTILINE) == names
    out = review(typing=[""] * 20)
    assert cases(out) == names
    assert "Read as:\n    | 7" in out and "Key:" not in out
    overview, crop, page = pictures(out)[:3]
    assert crop[0] < overview[0] and crop[1] < page[1]
    assert out.endswith("Still open: 4 readings.\n")


def test_a_key_confirms_typing_corrects_and_points_give_part_marks(course, review, scan):
    for student in (ERIKA, MAX, JANE):
        scan(student, {DC: "7"})
    out = review(typing=["y", "1", f"= {course.key(MAX)[DC]}", "p 9", "p 0,5 Der Ansatz stimmt."])
    assert "none of the choices" in out and "must lie between 0 and" in out
    marks = [mark(course, student, "DC") for student in (ERIKA, MAX, JANE)]
    assert [each.verdict for each in marks] == ["wrong", "correct", "partial"]
    assert (marks[2].points, marks[2].message) == (0.5, "Der Ansatz stimmt.")
    assert out.endswith("Nothing is open.\n")


def test_a_confirmation_is_taken_back_by_name_or_from_the_marks(course, review, scan):
    scan(ERIKA, {DC: "7"})
    assert "reading/1/2.4/DC" in review("--student", ERIKA, typing=["2.4 DC", "= -"])
    assert mark(course, ERIKA, "DC").verdict == "blank"
    out = review("--case=reading/1/2.4/DC", typing=["b"])
    assert (mark(course, ERIKA, "DC").typed, out[-11:]) == ("7", "1 reading.\n")


def test_what_was_not_read_cannot_be_confirmed_and_shows_its_key(course, review, scan):
    scan(ERIKA, {ESSAY: "?"}, {ESSAY: Caution.NOT_LEGIBLE})
    out = review("--lang=de", typing=["j", "o", "p 2", "<"])
    assert "Nennt Fehler." in out and "nicht zur Wahl" in out
    assert not ENGLISH.search(re.sub(r"\S+/\S+|`.*?`", "", out))
    assert mark(course, ERIKA, "reason").points == 2


def test_points_do_not_confirm_a_guess(course, review, scan):
    file = scan(ERIKA, {ESSAY: "abedof"}, {ESSAY: Caution.NOT_LEGIBLE})
    assert "Key:" in review(typing=["p 1"])
    crop = classroom.crops_led_by(course.room, file)[-1]
    assert (crop.case.mark.points, crop.is_confirmed) == (1, False)


def test_a_typed_essay_goes_on_to_its_points_with_its_picture(course, review, scan):
    scan(ERIKA, {ESSAY: "?"}, {ESSAY: Caution.NOT_LEGIBLE})
    out = review(typing=["= Darum; deshalb.", "1"])
    assert cases(out) == ["reading/1/why/reason", "answer/1/why/reason"]
    assert out.count("file-1-why-reason.png") == 2
    assert (mark(course, ERIKA, "reason").typed, mark(course, ERIKA, "reason").points) == (
        "Darum; deshalb.",
        1,
    )


def test_another_tutors_correction_is_not_confirmed_unseen(course, review, scan):
    scan(ERIKA, {DC: "7"})
    [[crop]] = classroom.queue(course.room).crops

    def correct():
        classroom.confirm(course.room, crop.ref, {DC: "8"}, author="alex")

    out = review(typing=[correct, "y", "r"])
    assert "has changed meanwhile" in out and "Confirmed as:\n    | 8" in out
    assert [event.author for event in classroom.history(course.room)] == ["alex"]


def test_accepted_readings_are_a_picture_for_each_question(course, review, scan):
    scan(ERIKA)
    scan(MAX)
    assert "--accepted" in review() and "accepted/2/2.4/DC" in review("--accepted", "--list")
    out = review("--case=accepted/2/2.4/DC", typing=["nobody", MAX, "= 7"])
    assert "2 readings accepted" in out and "1 reading accepted" in out
    assert mark(course, MAX, "DC").verdict == "wrong"
    out = review("--accepted", typing=[""] * 20)
    assert len(pictures(out)) == len(cases(out)) == len(course.result(ERIKA).shown.marks) - 1
