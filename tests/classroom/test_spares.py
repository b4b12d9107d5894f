import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.exams import EXAM, SPARE_1, SPARE_2, Exam
from tests.support.semester import ERIKA, JANE, MAX, dump_of
from tvex import classroom
from tvex.classroom import ConflictError, LossError
from tvex.errors import InputError
from tvex.intake.roster import read_roster

DC = "2-4_DC"


@pytest.fixture(scope="module")
def issued_exam(tmp_path_factory):
    return Exam.started_in(tmp_path_factory.mktemp("exam"))


@pytest.fixture
def exam(issued_exam, tmp_path, monkeypatch):
    return Exam(shutil.copytree(issued_exam, tmp_path / "course"), monkeypatch)


def waiting(exam):
    return [spare.issue.printed_for for spare in classroom.queue(exam.room).spares]


def assign(exam, student, printed_for=SPARE_1, **options):
    spares = {s.issue.printed_for: s for s in classroom.written_spares(exam.room)}
    classroom.assign_spare(exam.room, spares[printed_for], student, author="kim", **options)


def take_back(exam):
    [spare] = classroom.assigned_spares(exam.room)
    classroom.unassign_spare(exam.room, spare, author="lee")


def copy_of(exam, student):
    return classroom.issue_of(exam.room, EXAM, student).printed_for


def history(exam, student):
    return [event.text for event in classroom.history(exam.room, EXAM, student)]


def test_a_written_spare_waits_and_keeps_those_without_work_open(exam):
    exam.write(SPARE_1)
    exam.write(MAX)
    [spare] = classroom.queue(exam.room).spares
    assert [page.number for page in spare.pages] == list(range(len(spare.pages)))
    assert [exam.exam_result(each).is_open for each in (ERIKA, MAX)] == [True, False]
    likely = [student.id for student in classroom.likely_writers(exam.room, spare)]
    assert ERIKA in likely and MAX not in likely
    assert "is not assigned" in exam.exam_result(SPARE_1).shown.notes[0]


def test_an_unused_spare_needs_nobody_even_if_pages_are_missing(exam):
    exam.write(SPARE_1, blank=True)
    exam.write(SPARE_2, blank=True, pages=[0])
    assert classroom.queue(exam.room).is_empty and not exam.exam_result(ERIKA).is_open
    assert not exam.exam_result(SPARE_2).submissions[0].open_points
    exam.write(SPARE_2, blank=True, worked=["2.4"], day=11)
    assert waiting(exam) == [SPARE_2]


def test_a_spare_moves_with_all_work_on_it_and_comes_back(exam):
    exam.write(SPARE_1, {DC: "0,123"})
    exam.write(ERIKA, blank=True)
    room = exam.room
    [[crop]] = classroom.queue(room).crops
    classroom.confirm(room, crop.ref, points=0.5, comment="A start.", author="kim")
    marks = exam.exam_result(SPARE_1).shown.marks
    assign(exam, ERIKA)
    result = exam.exam_result(ERIKA)
    assert (result.shown.marks, result.is_open, copy_of(exam, ERIKA)) == (marks, False, SPARE_1)
    assert 0 < result.points < result.max_points and classroom.queue(room).is_empty
    confirmed, decided, displaced, assigned = history(exam, ERIKA)
    assert "confirmed" in confirmed and "A start." in decided
    assert "no longer" in displaced and "is assigned" in assigned
    take_back(exam)
    assert (copy_of(exam, ERIKA), exam.exam_result(ERIKA).points) == (ERIKA, 0)
    assert (waiting(exam), exam.exam_result(SPARE_1).shown.marks) == ([SPARE_1], marks)
    assert history(exam, ERIKA)[:2] == [displaced, assigned] and len(history(exam, ERIKA)) == 4


def test_of_two_written_copies_neither_goes_unasked(exam):
    exam.write(SPARE_1)
    exam.write(ERIKA, blank=True, changes={DC: "0,5"})
    before = dump_of("gradebook.sqlite")
    with pytest.raises(LossError, match="has also written on") as loss:
        assign(exam, ERIKA)
    assert dump_of("gradebook.sqlite") == before
    assign(exam, ERIKA, accept=loss.value.token)
    assert (waiting(exam), exam.exam_result(ERIKA).is_open) == ([ERIKA], True)
    [own] = classroom.written_spares(exam.room)
    classroom.dismiss_spare(exam.room, own, "begun anew", author="kim")
    assert classroom.queue(exam.room).is_empty and not exam.exam_result(ERIKA).is_open
    [file] = classroom.set_aside_files(exam.room)
    classroom.take_back(exam.room, file.id, version=file.version, author="kim")
    assert waiting(exam) == [ERIKA]


def test_pages_that_come_after_the_assigning_find_their_copy(exam):
    first, *others = exam.exam_key(SPARE_1).items()
    exam.write(SPARE_1, dict([first]), blank=True)
    assign(exam, ERIKA)
    exam.write(SPARE_1, dict(others), blank=True, day=11)
    result = exam.exam_result(ERIKA)
    assert result.points == result.max_points
    exam.write(ERIKA, day=12)
    assert (waiting(exam), exam.exam_result(ERIKA).is_open) == ([ERIKA], True)


def test_marks_made_while_a_copy_changes_hands_follow_the_copy(exam):
    exam.write(SPARE_1)
    own = classroom.issue_of(exam.room, EXAM, ERIKA)
    file, _ = classroom.original(exam.room, exam.write(ERIKA, blank=True))
    assign(exam, ERIKA)
    with exam.room.book.writing() as ledger:
        arrival = replace(file.arrival, identity="late")
        late = ledger.file(ledger.add_file(arrival, b"", replace(file.outcome, code=own.code)))
    assert late.outcome.student == exam.room.issue_with_code(own.code).student != ERIKA


def test_someone_new_is_enrolled_by_name_and_forgotten_with_the_assigning(exam):
    exam.write(SPARE_1)
    for student, name in [("777", ""), (SPARE_2, "A B"), (" ", "A B"), (ERIKA, "Anna Other")]:
        with pytest.raises(InputError, match="enrol"):
            assign(exam, student, name=name)
    assign(exam, " 777", name="Ada  von Byron")
    assert exam.exam_result("777").student.last_name == "von Byron"
    assert exam.exam_result("777").points
    take_back(exam)
    assert "777" not in exam.room.students()
    assign(exam, JANE.lstrip("0"))
    assert copy_of(exam, JANE) == SPARE_1


def test_of_two_people_who_assign_one_spare_the_second_is_told(exam):
    exam.write(SPARE_1)
    [spare] = classroom.written_spares(exam.room)
    assign(exam, ERIKA)
    with pytest.raises(ConflictError, match="meanwhile"):
        classroom.assign_spare(exam.room, spare, MAX, author="lee")


def test_a_stand_in_is_no_student(exam):
    exam.write(SPARE_1)
    room = exam.room
    assert len(room.students()) == len(classroom.results(room)) == 5
    assert len(classroom.overview(room).standings) == 5
    assert classroom.find_students(room, "spare") == []
    Path("alike.csv").write_text(f"id,name\n{SPARE_1},A B\n", "utf-8")
    assert not classroom.is_spare(read_roster("alike.csv")[0].id)


def test_issuing_again_changes_no_copy_that_has_changed_hands(exam):
    exam.write(SPARE_1)
    exam.write(SPARE_2)
    assign(exam, ERIKA)
    assign(exam, "777", SPARE_2, name="Ada Byron")
    Path("more.csv").write_text("id,name\n777,Ada Byron\n")
    before, printed = dump_of("gradebook.sqlite"), Path("build/sheet-final/merged.pdf").read_bytes()
    assert exam.issue(roster="more.csv").status == 0
    assert dump_of("gradebook.sqlite") == before
    assert Path("build/sheet-final/merged.pdf").read_bytes() == printed


def test_an_exam_is_withdrawn_with_its_spares_unless_one_was_handed_in(exam):
    file = exam.write(SPARE_1)
    assert "it was handed in" in exam.tvex("withdraw", "--sheet", EXAM).err
    classroom.dismiss(exam.room, file, version=1, author="kim")
    assert exam.tvex("withdraw", "--sheet", EXAM).status == 0
    assert [path for path in Path("build").rglob("*") if path.is_file()] == []
    again = exam.issue()
    assert "(7 new)" in again.out and "only the new copies" not in again.out
