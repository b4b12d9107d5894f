import csv
import io
from datetime import UTC, datetime
from pathlib import Path

import pypdfium2
import pytest

from tests.support.semester import ERIKA, JANE, MAX, SETTINGS, dump_of, january
from tvex import classroom
from tvex.classroom import granting
from tvex.course.course import Course
from tvex.errors import InputError

WRONG = {"2-4_DC": "0,123"}


def student(semester, *arguments):
    run = semester.tvex("student", *arguments)
    assert run.status == 0, run.err
    return run.out


def report(semester):
    run = semester.tvex("report", "--format=csv")
    return {row["ID"]: row for row in csv.DictReader(io.StringIO(run.out))}


def hand_in(semester, who, changes=None, time=None):
    """Returns the graded sheet, with the right answers but for the changes and the free text."""
    text = semester.text(who, semester.key(who) | (changes or {}))
    path = semester.mail(f"{who}-{len(text)}", text, who, time or january(10))
    return semester.grade(path)["submissions"][0]


def feedback(semester, who):
    assert semester.tvex("feedback", "--engine=typst", "--student", who).status == 0
    with pypdfium2.PdfDocument(f"build/feedback/sheet-2/{who}.pdf") as pdf:
        return " ".join(pdf[0].get_textpage().get_text_range().split())


def test_an_excused_sheet_leaves_points_and_maximum_until_that_is_taken_back(semester):
    hand_in(semester, ERIKA)
    before = report(semester)
    student(semester, "excuse", ERIKA, "--sheet=2", "--comment=Attest")
    row = report(semester)[ERIKA]
    assert (row["Sheet 2"], row["Points"], row["Max points"]) == ("excused", "0", "0")
    assert row["Notes"] == "sheet 2: excused, so its 12 points do not count"
    assert report(semester)[MAX] == before[MAX]
    student(semester, "excuse", ERIKA, "--sheet=2", "--undo")
    assert report(semester) == before
    said = [event.text for event in classroom.history(semester.room, "2", ERIKA)]
    assert said == ["excused; Attest", "taken back: the excuse"]


def test_a_latecomer_is_excused_from_a_sheet_that_they_never_got(semester):
    semester.configure('[sheets.3]\nexercises = ["why"]')
    Path("new.csv").write_text("ID,Name\n0100009,Nina Neu\n")
    assert semester.tvex("generate", "--sheet=3", "--engine=typst", "--roster=new.csv").status == 0
    assert semester.standing("0100009").max_points == 16
    student(semester, "excuse", "0100009", "--sheet=2")
    assert semester.standing("0100009").max_points == 2
    assert "not issued; excused" in student(semester, "show", "0100009")


def test_an_extension_makes_a_late_mail_count_for_that_student_only(semester):
    for who in (ERIKA, MAX):
        assert hand_in(semester, who, time=january(17))["timing"] == "late"
    student(semester, "extend", ERIKA, "--sheet=2", "--until=2020-01-17")
    assert (semester.result(ERIKA).points, semester.result(ERIKA).question) == (12, "")
    assert semester.result(MAX).points == 0
    student(semester, "extend", ERIKA, "--sheet=2", "--until=17.1.2020 11:59")
    assert semester.result(ERIKA).shown.timing == "late"
    student(semester, "extend", ERIKA, "--sheet=2", "--undo")
    assert "2020-01-15 12:00:00" in student(semester, "show", ERIKA)


@pytest.mark.parametrize(
    ("typed", "moment"),
    [
        ("2027-01-22", (22, 22, 59, 59)),
        ("22.01.2027", (22, 22, 59, 59)),
        ("2027-01-22T12:00", (22, 11, 0, 0)),
        ("2027-01-22 9:30:15", (22, 8, 30, 15)),
        ("2.1.2027, 12:00 Uhr", (2, 11, 0, 0)),
        ("2027-01-22 24:00", (22, 22, 59, 59)),
        ("2027-01-22T12:00:00Z", (22, 12, 0, 0)),
        ("2027-01-22T12:00+03:00", (22, 9, 0, 0)),
        *((text, None) for text in ["morgen", "2027-02-30", "1/2/2027", "22.1.27", "9999-12-31"]),
    ],
)
def test_a_date_is_read_in_the_zone_of_the_course(tmp_path, typed, moment):
    (tmp_path / "course.toml").write_text('timezone = "Europe/Berlin"')
    room = classroom.Classroom(Course(tmp_path))
    if moment is None:
        with pytest.raises(InputError, match="is no date"):
            granting.read_moment(room, typed)
    else:
        assert granting.read_moment(room, typed) == datetime(2027, 1, *moment, tzinfo=UTC)


def test_points_need_no_file_and_reach_report_and_feedback(semester):
    student(semester, "points", JANE, "--sheet=2", "1,5", "--exercise=why")
    student(semester, "points", JANE, "--sheet=2", "4", "--exercise=2.4")
    assert report(semester)[JANE]["Sheet 2"] == "5.5"
    student(semester, "points", JANE, "--sheet=2", "9", "--comment=Auf Papier")
    row = report(semester)[JANE]
    assert (row["Sheet 2"], row["Open"], row["Admitted"]) == ("9", "0", "yes")
    text = feedback(semester, JANE)
    assert "9 von 14 Punkten" in text and "Auf Papier" in text
    student(semester, "points", JANE, "--sheet=2", "--undo")
    assert semester.result(JANE).points == 5.5


def test_a_sheet_with_set_points_is_not_withdrawn(semester):
    student(semester, "points", JANE, "--sheet=2", "4")
    assert f"points were set for {JANE}" in semester.tvex("withdraw", "--sheet=2").err
    student(semester, "points", JANE, "--sheet=2", "4", "--undo")
    assert semester.tvex("withdraw", "--sheet=2").status == 0


def test_points_for_an_exercise_replace_only_its_marks_and_settle_them(semester):
    hand_in(semester, ERIKA, {"why_reason": "Darum."})
    [[case]] = classroom.open_groups(semester.room)
    student(semester, "points", ERIKA, "--sheet=2", "0.5", "--exercise=why")
    student(semester, "points", ERIKA, "--sheet=2", "1", "--exercise=2.4")
    result = semester.result(ERIKA)
    rest = sum(mark.max_points for mark in result.shown.marks if mark.exercise == "2.6")
    assert (result.points, result.is_open) == (1.5 + rest, False)
    assert classroom.queue(semester.room).is_empty
    with pytest.raises(InputError, match="take that back first"):
        classroom.decide(semester.room, [case.ref], 2, author="kim")


def test_a_file_after_set_points_reaches_a_person(semester):
    student(semester, "points", ERIKA, "--sheet=2", "3")
    student(semester, "points", MAX, "--sheet=2", "2", "--exercise=why")
    hand_in(semester, ERIKA)
    hand_in(semester, MAX)
    assert (semester.result(MAX).points, semester.result(MAX).is_open) == (14, False)
    [result] = classroom.queue(semester.room).questions
    assert (result.student.id, result.points, result.is_open) == (ERIKA, 3, True)
    assert "after a person had set the points" in result.question
    student(semester, "points", ERIKA, "--sheet=2", "--undo")
    assert semester.result(ERIKA).points == 12


def test_points_for_the_sheet_settle_a_late_file(semester):
    hand_in(semester, ERIKA, WRONG, time=january(20))
    student(semester, "points", ERIKA, "--sheet=2", "6")
    result = semester.result(ERIKA)
    assert (result.points, result.at_least, result.at_most, result.is_open) == (6, 6, 6, False)
    text = feedback(semester, ERIKA)
    assert "6 von 14 Punkten" in text and "0,123" in text and "ist noch offen" not in text


def test_a_void_exercise_counts_for_nobody_and_full_marks_go_to_who_handed_in(semester):
    marks = hand_in(semester, ERIKA, WRONG | {"why_reason": "Darum."})["answers"]
    rest = sum(mark["max_points"] for mark in marks if mark["exercise"] == "2.6")
    student(semester, "points", JANE, "--sheet=2", "14")
    semester.configure('void = ["2.4"]\nfull_marks = ["why"]')
    rows = report(semester)
    cells = {who: (row["Sheet 2"], row["Open"], row["Max points"]) for who, row in rows.items()}
    most = f"{rest + 2:g}"
    assert cells[ERIKA] == cells[JANE] == (most, "0", most)
    assert cells[MAX] == ("", "0", most)
    [warning] = classroom.overview(semester.room).warnings
    assert f"set to 14 of 14, but the maximum is now {most}" in warning
    assert classroom.queue(semester.room).is_empty
    text = feedback(semester, ERIKA)
    assert f"{most} von {most} Punkten" in text and "für niemanden gewertet" in text
    assert "Ohne Antwort" not in text
    Path("course.toml").write_text(SETTINGS)
    assert semester.result(ERIKA).max_points == 14


def test_full_marks_do_not_hide_an_empty_form(semester):
    semester.configure('full_marks = ["2.4"]')
    semester.grade(semester.hand_in("blank.pdf", semester.blank(ERIKA)))
    result = semester.result(ERIKA)
    assert "no field is filled" in result.question
    assert result.at_least == 0


def test_a_dropped_student_is_left_out_but_a_later_file_is_noticed(semester):
    student(semester, "drop", ERIKA)
    assert ERIKA not in report(semester)
    semester.configure('[sheets.3]\nexercises = ["why"]')
    Path("two.csv").write_text(f"ID\n{ERIKA}\n{MAX}\n")
    run = semester.tvex("generate", "--sheet=3", "--engine=typst", "--roster=two.csv")
    assert f"({ERIKA}) is left out: dropped" in run.err
    assert [path.stem for path in Path("build/sheet-3/sheets").iterdir()] == [MAX]
    assert "the student was dropped, and is in no report" in hand_in(semester, ERIKA)["notes"]
    assert "was dropped, but has handed in since" in semester.tvex("report").err
    student(semester, "drop", ERIKA, "--undo")
    assert report(semester)[ERIKA]["Sheet 2"] == "12"


def test_admission_is_carried_over_also_for_a_student_without_homework(semester):
    student(semester, "admit", MAX)
    student(semester, "admit", "0090001", "--name=Alma Alt", "--bonus=1")
    rows = report(semester)
    cells = [(rows[who]["Admitted"], rows[who]["Bonus"]) for who in (MAX, "0090001", ERIKA)]
    assert cells == [("yes", "0"), ("yes", "1"), ("no", "0")]
    student(semester, "admit", MAX, "--undo")
    assert report(semester)[MAX]["Admitted"] == "no"


def test_a_bad_call_gets_one_line_that_names_the_fault_and_changes_nothing(semester):
    before = dump_of("gradebook.sqlite")
    for call, named in [
        ("show 999", "999"),
        ("drop 999", "999"),
        ("drop Mül", "did you mean Lieschen Müller"),
        ("admit 999", "999"),
        (f"admit {MAX} --name=Anders", "Max Mustermann"),
        (f"admit {MAX} --bonus=3", "between 0 and 2"),
        (f"excuse {MAX} --sheet=9", "sheet 9"),
        (f"excuse {MAX} --sheet=2 --undo", "no excuse"),
        (f"extend {MAX} --sheet=2 --until=bald", "bald"),
        (f"extend {MAX} --sheet=2 --until=2020-01-14", "2020-01-14 is no extension"),
        (f"extend {MAX} --sheet=2", "--until"),
        (f"points {MAX} --sheet=2 15", "between 0 and 14"),
        (f"points {MAX} --sheet=2 -1", "between 0 and 14"),
        (f"points {MAX} --sheet=2 nan", "nan"),
        (f"points {MAX} --sheet=2 3 --exercise=why", "between 0 and 2"),
        (f"points {MAX} --sheet=2 1 --exercise=2.9", "2.9"),
    ]:
        run = semester.tvex("student", *call.split())
        assert (run.status, run.out, run.err.count("\n")) == (2, "", 1), call
        assert named in run.err
    assert dump_of("gradebook.sqlite") == before


def test_a_file_that_ilias_calls_late_does_not_replace_one_on_time_unseen(semester):
    folder = "Mustermann_Erika_em12_311"
    semester.hand_in(f"{folder}/a.txt", semester.text(ERIKA, semester.key(ERIKA) | WRONG))
    late = semester.text(ERIKA, semester.key(ERIKA))
    semester.hand_in(f"{folder}/Verspaetete Abgabe - b.txt", late, january(11))
    semester.grade()
    result = semester.result(ERIKA)
    assert result.question and result.points < 12
    assert "maybe late: ILIAS says so in the file's name" in result.submissions[1].notes
