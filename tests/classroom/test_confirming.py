import pytest

from tests.support.read_pages import hand_in_read
from tests.support.semester import ERIKA, MAX
from tests.support.semester import scan as blank_page
from tvex import classroom
from tvex.classroom import ConflictError
from tvex.errors import InputError
from tvex.intake.readings import Caution

DC, Y_MIN, ESSAY = "2-4_DC", "2-4_Y_min", "why_reason"


def scan(semester, changes=None, cautions=None, student=ERIKA, **options):
    texts = semester.key(student) | (changes or {})
    return hand_in_read(semester.room, "2", student, texts, cautions, **options)


def marks(semester, student=ERIKA):
    return {mark.name: mark for mark in semester.result(student).shown.marks}


def crop(semester, name, student=ERIKA):
    found = classroom.crops_led_by(semester.room, semester.result(student).shown.id)
    return next(each for each in found if each.ref.name == name)


def confirm(semester, name, fields=None, **options):
    ref = crop(semester, name).ref
    return classroom.confirm(semester.room, ref, fields, author="kim", **options)


def with_follow_through(semester):
    """Returns a wrong defect coverage, and the lowest yield that follows from it."""
    given = semester.room.restore(classroom.issue_of(semester.room, "2", ERIKA)).variants[0].given
    limit, coverage = given["DL_max"] / 1e6, 0.9
    lowest = (1 - coverage) / (limit * coverage + 1 - coverage)
    return {DC: "0,9", Y_MIN: f"{lowest * 100:.4f} %".replace(".", ",")}


def test_right_readings_stand_and_a_field_without_ink_is_blank(semester):
    scan(semester)
    result = semester.result(ERIKA)
    assert (result.points, result.is_open, marks(semester)["reason"].verdict) == (
        12,
        False,
        "blank",
    )
    assert crop(semester, "DC").is_accepted and not crop(semester, "reason").is_accepted


def test_a_reading_that_costs_points_waits_with_all_that_depends_on_it(semester):
    scan(semester, with_follow_through(semester))
    assert [marks(semester)[name].reason for name in ("DC", "Y_min")] == [
        "unconfirmed-reading",
        "reading-awaited",
    ]
    queue = classroom.queue(semester.room)
    assert ([[c.ref.name for c in crops] for crops in queue.crops], queue.groups) == ([["DC"]], [])
    confirm(semester, "DC")
    assert marks(semester)["DC"].points < 2
    assert marks(semester)["Y_min"].verdict == "follow-through"
    assert classroom.queue(semester.room).is_empty


def test_a_correction_is_marked_at_once_and_can_be_taken_back(semester):
    scan(semester, {DC: "7"})
    corrected = confirm(semester, "DC", {DC: semester.key(ERIKA)[DC]})
    assert (corrected.case.mark.verdict, corrected.readings[DC].text) == ("correct", "7")
    assert "it was corrected" in classroom.history(semester.room)[-1].text
    back = classroom.unconfirm(semester.room, corrected.ref, author="kim")
    assert (back.is_open, back.fields) == (True, {DC: "7"})


def test_a_confirmed_miss_waits_for_the_reading_that_it_may_follow_from(semester):
    scan(semester, with_follow_through(semester) | {DC: "0,11"})
    confirm(semester, "Y_min")
    assert marks(semester)["Y_min"].reason == "reading-awaited"
    confirm(semester, "DC", {DC: "0,9"})
    assert marks(semester)["Y_min"].verdict == "follow-through"


@pytest.mark.parametrize("caution", list(Caution))
@pytest.mark.parametrize("is_blank", [False, True])
def test_a_caution_opens_even_a_right_or_empty_field(semester, caution, is_blank):
    scan(semester, {DC: ""} if is_blank else {}, {DC: caution})
    assert crop(semester, "DC").is_open
    assert confirm(semester, "DC").case.mark.verdict == ("blank" if is_blank else "correct")


def test_an_empty_box_is_open_where_the_exercise_has_working(semester):
    scan(semester, {DC: ""}, worked=["2.4"])
    assert [marks(semester)[name].reason for name in ("DC", "reason")] == ["working-only", "blank"]


def test_a_typed_miss_is_open_where_the_exercise_has_writing(semester):
    scan(semester, {DC: ""}, worked=["2.4"])
    semester.hand_in("typed.txt", semester.text(ERIKA, {DC: "0,5"}))
    semester.grade()
    assert marks(semester)["DC"].reason == "writing-nearby"
    [[case]] = classroom.queue(semester.room).groups
    classroom.decide(semester.room, [case.ref], 1, author="kim")
    assert not semester.result(ERIKA).is_open


def test_what_was_not_read_takes_typing_or_points(semester):
    scan(semester, {ESSAY: "?"}, {ESSAY: Caution.NOT_LEGIBLE})
    with pytest.raises(InputError, match="type it, or give it points"):
        confirm(semester, "reason")
    decided = confirm(semester, "reason", points=1.5, comment="Fast.")
    assert (decided.case.mark.points, decided.is_open) == (1.5, False)
    assert classroom.unconfirm(semester.room, decided.ref, author="kim").is_open


def test_points_without_a_reading_leave_what_depends_on_it_to_a_person(semester):
    scan(semester, {DC: "?", Y_MIN: "1"}, {DC: Caution.UNSURE})
    confirm(semester, "DC", points=0)
    confirm(semester, "Y_min")
    [[case]] = classroom.queue(semester.room).groups
    assert case.ref.name == "Y_min"


def test_points_alone_do_not_confirm_a_guess(semester):
    scan(semester, {ESSAY: "abedof"}, {ESSAY: Caution.NOT_LEGIBLE})
    decided = confirm(semester, "reason", points=1)
    assert (decided.case.mark.points, decided.is_guess) == (1, True)


def test_a_page_that_was_typed_in_does_not_stand_for_the_missing_ones(semester):
    scan(semester, pages=[0])
    semester.hand_in(f"{ERIKA}.pdf", blank_page())
    semester.grade()
    room = semester.room
    [file] = classroom.waiting_files(room)
    issue = classroom.issue_of(room, "2", ERIKA)
    classroom.enter(room, file.id, issue, {}, version=file.version, author="kim")
    assert marks(semester)["reason"].reason == "page-missing"


@pytest.mark.parametrize(("text", "reason"), [("", "page-missing"), (None, "correct")])
def test_a_lost_page_of_working_opens_its_exercises_empty_boxes(semester, text, reason):
    scan(semester, {} if text is None else {DC: text}, printing=("", "", "2.4"))
    result = semester.result(ERIKA)
    assert [marks(semester)[name].reason for name in ("DC", "reason")] == [reason, "blank"]
    assert result.shown.notes == ["a page is missing: 3"] * (text == "")
    classroom.account_for(semester.room, "2", ERIKA, version=result.version, author="kim")
    assert not semester.result(ERIKA).is_open


def test_an_extra_leaf_of_working_is_looked_at_before_empty_boxes_are_blank(semester):
    scan(semester, {DC: ""})
    semester.hand_in("leaf.pdf", blank_page())
    semester.grade()
    [leaf] = classroom.waiting_files(semester.room)
    semester.tvex("review", f"--case=file/{leaf.id}", typing=[f"w {ERIKA}"])
    result = semester.result(ERIKA)
    assert marks(semester)["DC"].reason == "maybe-elsewhere"
    assert [sight.file.id for sight in result.sights] == [leaf.id]
    assert leaf.id in [part.id for part in result.shown.parts]


def test_a_late_page_without_answers_completes_the_others(semester):
    scan(semester, pages=[0])
    late = hand_in_read(semester.room, "2", ERIKA, {}, pages=[1], day=9)
    assert late in [part.id for part in semester.result(ERIKA).shown.parts]


def test_two_tutors_conflict_only_on_the_same_answer(semester):
    scan(semester, {DC: "7", Y_MIN: "1"})
    first, second = crop(semester, "DC").ref, crop(semester, "Y_min").ref
    classroom.confirm(semester.room, first, author="kim")
    classroom.confirm(semester.room, second, author="sam")
    with pytest.raises(ConflictError):
        classroom.confirm(semester.room, first, {DC: "8"}, author="sam")


def test_loose_pages_are_joined_with_their_readings(semester):
    scan(semester, {DC: "7", ESSAY: ""}, {ESSAY: Caution.BESIDE}, pages=[0])
    assert marks(semester)["reason"].verdict == "review"
    scan(semester, {DC: "7", ESSAY: ""}, {ESSAY: Caution.BESIDE}, pages=[1], day=11)
    assert [marks(semester)[name].reason for name in ("DC", "reason")] == [
        "unconfirmed-reading",
        "beside-the-box",
    ]
    confirm(semester, "DC", {DC: semester.key(ERIKA)[DC]})
    confirm(semester, "reason")
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (12, False)


def test_a_typed_answer_replaces_a_reading_and_regrading_keeps_the_rule(semester):
    scan(semester, {DC: "7", Y_MIN: "1"})
    scan(semester, {DC: "7"}, student=MAX)
    semester.hand_in("later.txt", semester.text(ERIKA, {DC: semester.key(ERIKA)[DC]}))
    semester.tvex("grade", "inbox", "--no-feedback")
    assert semester.tvex("regrade").status == 0
    assert marks(semester)["DC"].verdict == "correct"
    assert marks(semester)["Y_min"].reason == marks(semester, MAX)["DC"].reason
    assert marks(semester)["Y_min"].reason == "unconfirmed-reading"
