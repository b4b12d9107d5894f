"""`tvex review` on an exam's spare copies."""

# ruff: noqa: F811

import re
import shutil

import pytest

from tests.cli.test_review_walk import ENGLISH, review  # noqa: F401
from tests.support.exams import EXAM, SPARE_1, Exam
from tests.support.semester import ERIKA, MAX
from tvex import classroom


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exam")
    with pytest.MonkeyPatch.context() as monkeypatch:
        exam = Exam(folder, monkeypatch)
        exam.start()
        exam.write(SPARE_1)
    return folder


@pytest.fixture
def course(written, tmp_path, monkeypatch):
    return Exam(shutil.copytree(written, tmp_path / "course"), monkeypatch)


def holders(course):
    return [spare.issue.student for spare in classroom.assigned_spares(course.room, EXAM)]


def test_a_spare_shows_its_cover_and_is_assigned_by_name_and_taken_back(course, review):
    name, *_, end = review("--list").replace("  ", "\n").splitlines()
    assert end == "Still open: 1 spare copy."
    out = review(typing=["a Mustermann", "a", "max mustermann"])
    assert re.search(r"page 1: \S+\.jpg", out) and "several students fit" in out
    assert (holders(course), course.exam_result(MAX).points) == ([MAX], 4)
    out = review("--lang=de", "--student", MAX, typing=[name, "b"])
    assert holders(course) == [] and out.endswith("Noch offen: 1 Reserveexemplar.\n")


def test_a_second_written_copy_is_displaced_only_after_a_yes(course, review):
    course.write(ERIKA)
    review(typing=[f"a {ERIKA}", "", "q"])
    assert holders(course) == []
    out = review(typing=[f"a {ERIKA}", "y", "d Written in pencil first."])
    assert "printed for Erika" in out and out.endswith("Nothing is open.\n")
    assert holders(course) == [ERIKA]


def test_a_writer_who_is_not_on_the_roster_is_enrolled(course, review):
    review(typing=["a 0100009", "n 0100009 Kim Lee"])
    assert (holders(course), course.room.students()["0100009"].name) == (["0100009"], "Kim Lee")
