from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, january
from tvex import classroom
from tvex.errors import InputError
from tvex.intake.filled_pdf import page_texts

ESSAY = "why_reason"


def hand_in(semester, answers):
    for student, changes in answers.items():
        semester.hand_in(f"{student}.pdf", semester.pdf(student, changes))
    semester.grade()


def groups(semester):
    return [[case.student.id for case in group] for group in classroom.open_groups(semester.room)]


def test_equal_answers_are_one_case_and_quitting_loses_nothing(semester):
    essays = {ERIKA: "Wegen  Fehlern.", MAX: "Wegen Fehlern. ", JANE: "Darum \x1b[2J."}
    hand_in(semester, {student: {ESSAY: text} for student, text in essays.items()})
    assert groups(semester) == [[ERIKA, MAX], [JANE]]
    run = semester.tvex("review", "--by=kim", typing=["s", "3", "1,5 Knapp & gut_", "q"])
    for shown in ("Um Fehler zu finden.", "Nennt Fehler.", "between 0 and 2", "open: 1 answer"):
        assert shown in run.out
    assert "\x1b" not in run.out
    assert [semester.result(s).points for s in (ERIKA, MAX, JANE)] == [13.5, 13.5, 12]
    assert semester.tvex("history").out.count("kim") == 2

    assert semester.tvex("feedback", "--student", MAX, "--eml", "--engine=typst").status == 0
    text = " ".join(page_texts(Path(f"build/feedback/sheet-2/{MAX}.pdf").read_bytes()))
    for printed in ("13,5 von 14", "Knapp & gut_", semester.room.pseudonym(MAX)):
        assert printed in text
    assert Path(f"build/feedback/sheet-2/mails/{MAX}.eml").is_file()


def test_equal_numbers_under_different_keys_are_not_one_case(semester):
    typed = {ERIKA: "3 oder 4", MAX: "3 oder 4", JANE: "weiß nicht", LIESCHEN: "weiß nicht"}
    hand_in(semester, {student: {"2-6_N3": text} for student, text in typed.items()})
    assert groups(semester) == [[ERIKA], [MAX], [LIESCHEN, JANE]]
    detail = classroom.case_detail(semester.room, classroom.open_groups(semester.room)[0][0])
    assert {"N1", "N2"} <= detail.given.keys()
    assert detail.page in (0, 1)


def test_a_decision_belongs_to_the_answer_as_typed(semester):
    def send(day, changes):
        semester.grade(semester.mail(str(day), semester.pdf(ERIKA, changes), ERIKA, january(day)))
        return semester.result(ERIKA).shown.marks[-1]

    send(1, {ESSAY: "Wegen Fehlern."})
    semester.tvex("review", typing=["2"])
    assert send(2, {ESSAY: "Wegen Fehlern.", "2-4_DC": ""}).points == 2
    assert send(3, {ESSAY: "Wegen nichts."}).verdict == "review"


def test_a_marked_answer_can_be_changed_and_given_back(semester):
    hand_in(semester, {ERIKA: {}})
    semester.tvex("review", "--student", ERIKA, typing=["2.4 DC", "0.5"])
    assert semester.result(ERIKA).points == 10.5
    semester.tvex("review", "--student", ERIKA, typing=["2.4 DC", "a"])
    assert semester.result(ERIKA).points == 12
    assert len(classroom.history(semester.room, "2", ERIKA)) == 2


def test_of_two_tutors_at_once_one_is_told(semester):
    hand_in(semester, {ERIKA: {ESSAY: "So."}, MAX: {ESSAY: "So."}})
    room = semester.room
    refs = [case.ref for case in classroom.open_groups(room)[0]]
    with pytest.raises(InputError):
        classroom.decide(room, refs, float("nan"), author="a")

    def decide(points):
        try:
            classroom.decide(room, refs[::-1] if points else refs, points, author=f"tutor {points}")
        except classroom.ConflictError as error:
            return str(error)

    with ThreadPoolExecutor() as pool:
        told = list(pool.map(decide, [0, 2]))
    winner = 2 * told.index(None)
    assert f"tutor {winner}" in "".join(filter(None, told))
    assert {semester.result(student).points for student in (ERIKA, MAX)} == {12 + winner}


def test_regrade_shows_who_gains_and_keeps_decisions(semester):
    right = semester.room.restore(classroom.issue_of(semester.room, "2", ERIKA)).variants[1]
    off = f"{right.solution['N3'] * 1.17:.4e}"
    hand_in(semester, {ERIKA: {"2-6_N3": off}, MAX: {ESSAY: "So."}, JANE: {}})
    semester.tvex("review", typing=["1"])
    semester.configure('[exercises."2.6"]\ntolerance = "20%"\n')
    assert "`tvex regrade` applies" in semester.tvex("report").err
    assert "1 gain, 0 lose" in semester.tvex("regrade", "--dry-run").out
    assert semester.result(ERIKA).points == 10
    run = semester.tvex("regrade")
    assert "2.6 N3: wrong 0/2 → correct 2/2" in run.out
    assert MAX not in run.out
    assert [semester.result(student).points for student in (ERIKA, MAX)] == [12, 13]
    assert not semester.tvex("report").err

    semester.configure("[exercises.why]\npoints = 4\n")
    assert "1 gain, 1 lose" in semester.tvex("regrade").out
    assert (semester.result(MAX).points, semester.result(LIESCHEN).max_points) == (14, 16)
