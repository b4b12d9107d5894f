"""A mark is final only when all that was sent is accounted for, and retyping asks before a loss."""

import pytest

from tests.support.semester import ERIKA, LIESCHEN, MAX, january, scan
from tvex import classroom
from tvex.errors import InputError

ESSAY, WRONG = "why_reason", {"2-4_DC": "0,5"}
NOTE = "Korrektur zu 1a: 0,9993"


def send(semester, day, changes, note=""):
    data = semester.text(ERIKA, semester.key(ERIKA) | changes, note)
    semester.grade(semester.hand_in(f"{day}.txt", data, january(day)))
    return semester.result(ERIKA)


def case(semester, name):
    cases = classroom.cases_of(semester.room, semester.result(ERIKA).shown.id)
    return next(case for case in cases if case.ref.name == name)


def decide(semester, name, points):
    classroom.decide(semester.room, [case(semester, name).ref], points, author="kim")


def retype(semester, changes, student=ERIKA, **more):
    room, file = semester.room, classroom.original(semester.room, 1)[0]
    issue, fields = classroom.issue_of(room, "2", student), file.filled.fields | changes
    classroom.enter(room, file.id, issue, fields, version=file.version, author="sam", **more)


def test_other_writing_opens_what_lacks_points_until_a_person_has_looked(semester):
    result = send(semester, 1, WRONG, NOTE)
    assert (result.points, result.open_points) == (10, 4)
    assert [sight.finding.text for sight in result.sights] == [NOTE]
    queue = classroom.queue(semester.room)
    assert (len(queue.looks), queue.groups) == (1, [])
    assert (case(semester, "DC").awaits_look, case(semester, "DC").unopened.verdict) == (
        True,
        "wrong",
    )
    classroom.account_for(semester.room, "2", ERIKA, version=result.version, author="kim")
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (10, False)
    assert semester.result(ERIKA).was_looked_at
    classroom.look_again(semester.room, "2", ERIKA, version=result.version, author="kim")
    assert (semester.result(ERIKA).open_points, semester.result(ERIKA).was_looked_at) == (4, False)


def test_full_points_do_not_hide_other_writing(semester):
    result = send(semester, 1, {ESSAY: "So."}, NOTE)
    decide(semester, "reason", 2)
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (14, True)
    assert "a person must look" in semester.tvex("report").out
    send(semester, 2, {ESSAY: "So."}, "Und 2b ist 17")
    with pytest.raises(classroom.ConflictError):
        classroom.account_for(semester.room, "2", ERIKA, version=result.version, author="kim")


def test_deciding_all_that_it_opened_settles_a_look_but_not_a_later_one(semester):
    send(semester, 1, WRONG, NOTE)
    decide(semester, "DC", 1)
    assert semester.result(ERIKA).sights
    decide(semester, "reason", 0)
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (11, False)
    decide(semester, "reason", None)
    assert semester.result(ERIKA).open_points == 2
    decide(semester, "reason", 0)

    stale = case(semester, "reason").ref
    semester.grade(semester.mail("scan", scan(), ERIKA, january(2)))
    assert semester.result(ERIKA).shown.open_points == 4
    with pytest.raises(classroom.ConflictError):
        classroom.decide(semester.room, [stale], 0, author="kim")


def test_a_newer_clean_file_does_not_hide_the_writing_in_an_older_one(semester):
    send(semester, 1, WRONG, NOTE)
    assert [sight.file.id for sight in send(semester, 2, WRONG).sights] == [1]


def test_retyping_asks_before_it_undoes_a_decision(semester):
    send(semester, 1, {ESSAY: "So."})
    decide(semester, "reason", 1.5)
    retype(semester, WRONG)
    assert semester.result(ERIKA).points == 11.5
    with pytest.raises(
        classroom.LossError, match=r"why reason: a person has given it 1\.5"
    ) as asked:
        retype(semester, {ESSAY: "Anders."})
    assert semester.result(ERIKA).points == 11.5
    decide(semester, "reason", 2)
    with pytest.raises(classroom.LossError) as again:
        retype(semester, {ESSAY: "Anders."}, accept=asked.value.token)
    retype(semester, {ESSAY: "Anders."}, accept=again.value.token)
    assert (semester.result(ERIKA).points, semester.result(ERIKA).open_points) == (10, 2)


@pytest.mark.parametrize("how", [{"student": MAX}, {"finished": False}])
def test_taking_a_file_out_of_the_marks_asks_too(semester, how):
    send(semester, 1, {ESSAY: "So."})
    decide(semester, "reason", 2)
    with pytest.raises(classroom.LossError):
        retype(semester, {}, **how)


def test_retyping_closes_no_open_answer_without_a_question(semester):
    send(semester, 1, {ESSAY: "So.", "2-6_N3": ""}, NOTE)
    retype(semester, {})
    assert semester.result(ERIKA).open_points == 4
    result = semester.result(ERIKA)
    classroom.account_for(semester.room, "2", ERIKA, version=result.version, author="kim")
    with pytest.raises(classroom.LossError, match="why reason: it is open, and would get 0 of 2"):
        retype(semester, {ESSAY: ""})


@pytest.mark.parametrize("typed", ["Müller, Lieschen", "lieschen MUELLER", "muller", LIESCHEN])
def test_a_typed_name_assigns_a_file_at_once(semester, typed):
    semester.grade(semester.hand_in("scan.pdf", scan()))
    issue = classroom.issue_for(semester.room, typed)
    classroom.assign(semester.room, 1, issue, version=1, author="kim")
    semester.grade()
    assert [semester.standing(s).admitted for s in (LIESCHEN, MAX)] == ["open", "no"]


@pytest.mark.parametrize(
    ("typed", "said"),
    [("Mustermann", "several students"), ("Kafka", "no student"), ("?", "no student")],
)
def test_a_name_that_fits_not_one_student_is_refused(semester, typed, said):
    with pytest.raises(InputError, match=said):
        classroom.issue_for(semester.room, typed)
