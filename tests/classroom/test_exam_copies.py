import io
import re
from pathlib import Path

import pypdfium2
import pytest
from pypdf import PdfReader

from tests.support.exams import EXAM, EXAM_SETTINGS, Exam
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, ROSTER, SETTINGS, january
from tvex import classroom
from tvex.classroom.codes import find_codes
from tvex.course.course import Course
from tvex.web.practice.stock import public_exercises

FOLDER = Path("build/sheet-final")


@pytest.fixture
def exam(semester, monkeypatch):
    """Returns a class with homework, and an exam that is yet to be issued."""
    semester.configure(EXAM_SETTINGS)
    return Exam(semester.folder, monkeypatch)


def pages(name):
    with pypdfium2.PdfDocument((FOLDER / name).read_bytes()) as pdf:
        return [page.get_textpage().get_text_range() for page in pdf]


def printed_for(exam, name="merged.pdf"):
    codes = find_codes("\n".join(pages(name)))
    return [" ".join(exam.room.issue_with_code(code).printed_for.split()) for code in codes]


def roster(*rows):
    Path("roster.csv").write_text("\n".join(["id;first name;last name", *rows]), "utf-8")
    return "roster.csv"


def test_those_who_may_be_admitted_get_a_copy_and_the_others_are_named(exam):
    exam.hand_in("erika.pdf", exam.pdf(ERIKA))
    exam.mail("late", exam.pdf(MAX), MAX, january(20))
    exam.grade()
    listed = roster(f"{ERIKA};;Mustermann", f"{MAX};;Muster", f"{JANE};;Doe", "9;Ada;Ärmel")
    run = exam.issue(roster=listed)
    assert f"Muster ({MAX}) gets a copy, but admission is open" in run.err
    assert f"Doe ({JANE}) is left out, not admitted: 0 points, of 7 needed" in run.err
    assert "Ärmel (9) gets a copy, but has no homework" in run.err
    assert f"({ERIKA}) gets" not in run.err
    order = ["9", MAX, ERIKA, "spare 1", "spare 2"]
    assert printed_for(exam) == printed_for(exam, "attendance.pdf") == order
    assert "3 personal exams and 2 spares" in run.out and "merged.pdf" in run.out
    assert {path.name for path in FOLDER.iterdir() if path.is_dir()} == {
        "keys",
        "sheets",
        "solutions",
    }
    assert "is not admitted" in exam.issue("--everyone", roster=listed).err
    assert printed_for(exam, "merged-added-1.pdf") == [JANE]
    assert "Take out the copy" in exam.issue(roster=listed).err and printed_for(exam) == order


def test_a_second_run_adds_latecomers_and_spares_and_changes_no_copy(tmp_path, monkeypatch):
    exam, name = Exam(tmp_path, monkeypatch), r"$x_1\input{a}#b*c*"
    Path("course.toml").write_text(EXAM_SETTINGS.replace("spares = 2", "spares = 1"))
    assert "everyone on the roster is admitted" in exam.issue(roster=roster("1;Ö;Zorn")).err
    before = {path: path.read_bytes() for path in FOLDER.glob("*/*")}
    Path("course.toml").write_text(EXAM_SETTINGS)
    run = exam.issue(roster=roster(f"2;{name};Жуков"))
    assert (run.status, "(2 new)" in run.out, "merged-added-1.pdf" in run.out) == (0, True, True)
    assert {path: path.read_bytes() for path in before} == before
    assert printed_for(exam) == ["1", "2", "spare 1", "spare 2"]
    assert printed_for(exam, "merged-added-1.pdf") == ["2", "spare 2"]
    assert f"Жуков,{name}" in re.sub(r"\s", "", pages("attendance.pdf")[0])
    givens = [
        str(exam.room.issue_with_code(c).record) for c in find_codes(str(pages("merged.pdf")))
    ]
    assert len(set(givens)) == 4


def test_the_print_file_shows_each_copy_on_new_leaves_without_a_form(tmp_path, monkeypatch):
    exam = Exam(tmp_path, monkeypatch)
    Path("course.toml").write_text(EXAM_SETTINGS.replace("spares = 2", "spares = 0"))
    exam.issue(roster=roster("1;A;A", "2;B;B"))
    whole, own = ((FOLDER / name).read_bytes() for name in ("merged.pdf", "sheets/2.pdf"))
    assert not any("/Annots" in page for page in PdfReader(io.BytesIO(whole), strict=True).pages)
    with pypdfium2.PdfDocument(whole) as merged, pypdfium2.PdfDocument(own) as second:
        start = len(merged) // 2
        assert start % 2 == 0 and start - len(second) in (0, 1)
        for number, page in enumerate(second):
            assert merged[start + number].render().to_pil() == page.render().to_pil()


def test_a_sheet_that_becomes_an_exam_and_homework_again_loses_nothing(exam):
    filled = exam.pdf(ERIKA)
    exam.hand_in("max.pdf", exam.pdf(MAX))
    exam.grade()
    as_exam = SETTINGS.replace(
        "deadline = 2020-01-15T12:00:00", "exam = { minutes = 9, spares = 0 }"
    )
    Path("course.toml").write_text(as_exam)
    assert "was issued as homework, and is now an exam" in exam.generate().err
    exam.hand_in("erika.pdf", filled)
    assert exam.grade()["problems"] == []
    assert [exam.result(student).points for student in (ERIKA, MAX)] == [12, 12]
    Path("course.toml").write_text(SETTINGS)
    assert "was issued as" not in exam.generate().err and exam.result(ERIKA).points == 12


def test_an_exam_that_becomes_homework_says_so(tmp_path, monkeypatch):
    exam, listed = Exam(tmp_path, monkeypatch), ("1;A;A",)
    Path("course.toml").write_text(EXAM_SETTINGS)
    exam.issue(roster=roster(*listed))
    exam.write("1")
    Path("course.toml").write_text(EXAM_SETTINGS.partition("exam =")[0])
    run = exam.issue(roster=roster(*listed))
    assert "was issued as an exam, and is now homework" in run.err and run.status == 0
    assert exam.exam_result("1").points and [*FOLDER.glob("*.pdf")] == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--sheet", EXAM, "--roster", ROSTER, "--eml"], "is an exam, which is not mailed"),
        (["--sheet", "2", "--roster", ROSTER, "--everyone"], "a sheet that is an exam"),
        (["--sheet", EXAM, "--everyone"], "needs --roster"),
    ],
)
def test_options_that_do_not_go_with_an_exam_are_refused(exam, arguments, message):
    run = exam.tvex("generate", *arguments)
    assert (run.status, message in run.err, FOLDER.exists()) == (2, True, False)


def test_practice_has_neither_an_exams_givens_nor_its_own_exercises(exam):
    exam.issue(roster=roster(f"{OTTO};;O", f"{LIESCHEN};;L"))
    [spare, _] = map(exam.room.issue_with_code, find_codes(str(pages("merged.pdf"))))
    assert classroom.was_issued(exam.room, "2.4", spare.record["exercises"][0]["given"])
    secret = EXAM_SETTINGS.replace('"2.4"', '"2.4", "why"')
    for settings, is_public in [(SETTINGS + secret, True), (secret, False)]:
        Path("course.toml").write_text(settings)
        public = public_exercises(Course(exam.folder))
        assert ("2.4" in public, "why" in public) == (True, is_public)
