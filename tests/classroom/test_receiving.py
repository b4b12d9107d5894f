import re
import zipfile
from pathlib import Path

import pytest

from tests.support.filling import fill, fill_with_pdfium, print_to_pdf
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, january, scan
from tvex import classroom

WRONG = {"2-4_DC": "0,5"}


def points(report):
    return {entry["student"]: entry["points"] for entry in report["submissions"]}


def test_every_file_ends_as_a_submission_or_a_problem_and_twice_is_the_same(semester):
    semester.hand_in("a.pdf", semester.pdf(ERIKA))
    semester.mail("b", semester.pdf(MAX), MAX, january(14))
    text = Path(f"build/sheet-2/answers/{JANE}.txt").read_text("utf-8")
    text = text.replace("2-4_DC = ", f"2-4_DC = {semester.key(JANE)['2-4_DC']}")
    semester.hand_in("c.txt", text.encode())
    semester.hand_in("cut.pdf", semester.pdf(OTTO)[:5000])
    semester.hand_in("empty.pdf", b"")
    with zipfile.ZipFile("inbox/moodle.zip", "w") as archive:
        folder = "Lieschen Mueller_7_assignsubmission_file"
        archive.writestr(
            zipfile.ZipInfo(f"{folder}/x.pdf", (2020, 1, 9, 0, 0, 0)), semester.pdf(LIESCHEN)
        )
        archive.writestr(zipfile.ZipInfo(f"{folder}/scan.pdf"), scan())
    report = semester.grade()
    assert points(report) == {ERIKA: 12, MAX: 12, JANE: 2, LIESCHEN: 12}
    assert not any(entry["notes"] for entry in report["submissions"])
    names = [problem["file"].rpartition("/")[2] for problem in report["problems"]]
    assert names == ["cut.pdf", "empty.pdf", "scan.pdf"]
    [waiting] = classroom.waiting_files(semester.room)
    assert waiting.outcome.student == LIESCHEN
    original = classroom.original(semester.room, report["submissions"][0]["id"])[1]
    assert original == Path("inbox/a.pdf").read_bytes()

    stored = Path("gradebook.sqlite").read_bytes()
    assert semester.grade() == report
    semester.grade(semester.hand_in("downloaded-again.pdf", original, january(20)))
    assert Path("gradebook.sqlite").read_bytes() == stored


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0)])
def test_the_last_before_the_deadline_counts_in_any_order_of_grading(semester, order):
    mails = [
        semester.mail("first", semester.pdf(ERIKA, {"2-6_R2": ""}), ERIKA, january(10)),
        semester.mail("last", semester.pdf(ERIKA, WRONG), ERIKA, january(15)),
        semester.mail("late", semester.pdf(ERIKA), ERIKA, january(15, 13)),
    ]
    for place in order:
        semester.grade(mails[place])
    result = semester.result(ERIKA)
    assert [s.counts for s in result.submissions] == [False, True, False]
    assert result.submissions[2].notes[0].startswith("late: sent 2020-01-15 13:00")
    assert not result.question


def test_an_earlier_version_that_is_sent_again_counts_again(semester):
    first = semester.pdf(ERIKA)
    for day, data in enumerate([first, semester.pdf(ERIKA, WRONG), first], 1):
        semester.mail(str(day), data, ERIKA, january(day))
    semester.grade()
    assert semester.result(ERIKA).points == 12


def test_a_late_one_alone_is_open_until_a_person_says(semester):
    semester.mail("late", semester.pdf(ERIKA), ERIKA, january(16))
    semester.grade()
    assert (semester.result(ERIKA).points, semester.standing(ERIKA).admitted) == (0, "open")
    semester.tvex("review", typing=["none"])
    assert semester.standing(ERIKA).admitted == "no"
    semester.tvex("review", "--student", ERIKA, typing=["c", "1"])
    assert (semester.result(ERIKA).points, semester.standing(ERIKA).admitted) == (12, "yes")
    semester.mail("later", semester.pdf(ERIKA, WRONG), ERIKA, january(17))
    semester.grade()
    assert semester.result(ERIKA).points == 12
    assert "another file came" in semester.result(ERIKA).question


def test_a_download_time_does_not_make_a_file_late(semester):
    semester.hand_in("a.pdf", semester.pdf(ERIKA), january(20))
    [entry] = semester.grade()["submissions"]
    assert (entry["counts"], entry["timing"]) == (True, "maybe late")
    semester.mail("b", semester.pdf(ERIKA, WRONG), ERIKA, january(10))
    semester.grade()
    result = semester.result(ERIKA)
    assert result.shown.timing == "on time"
    assert "perhaps by its download" in result.question
    assert result.at_most == 12 > result.points


def test_a_blank_or_nearly_blank_one_does_not_silently_displace_a_good_one(semester):
    semester.mail("good", semester.pdf(ERIKA), ERIKA, january(10))
    semester.mail("blank", semester.blank(ERIKA), ERIKA, january(11))
    semester.mail("only", semester.blank(MAX), MAX, january(11))
    semester.grade()
    assert (semester.result(ERIKA).points, semester.result(ERIKA).question) == (12, "")
    assert "no field is filled" in semester.result(MAX).question
    semester.mail("one", fill(semester.blank(ERIKA), WRONG), ERIKA, january(12))
    semester.grade()
    result = semester.result(ERIKA)
    assert "less than half" in result.question
    assert (result.at_least, result.at_most) == (10, 12)


def test_a_sheet_from_another_student_is_flagged_and_displaces_nothing(semester):
    semester.mail("own", semester.pdf(ERIKA), ERIKA, january(10))
    semester.mail("other", semester.pdf(ERIKA, WRONG), MAX, january(11))
    semester.hand_in("Jane Doe_3_assignsubmission_file/a.pdf", semester.pdf(OTTO))
    notes = " ".join(note for entry in semester.grade()["submissions"] for note in entry["notes"])
    assert f"({ERIKA}) was handed in by Max" in notes
    assert f"({OTTO}) was handed in by Jane" in notes
    assert semester.result(ERIKA).points == 12
    assert semester.standing(OTTO).admitted == "open"


def test_a_printed_sheet_is_read_for_a_person_to_confirm(semester):
    filled = fill_with_pdfium(semester.blank(ERIKA), semester.key(ERIKA))
    semester.hand_in("print.pdf", print_to_pdf(filled, scale=0.95))
    [problem] = semester.grade()["problems"]
    assert f"file 1 of {ERIKA}" in problem["message"]
    assert [semester.standing(s).admitted for s in (ERIKA, MAX)] == ["open", "no"]
    run = semester.tvex("review", typing=["a", "", "y"])
    assert f"DC = {semester.key(ERIKA)['2-4_DC']}" in run.out
    assert semester.result(ERIKA).points == 12
    assert points(semester.grade()) == {ERIKA: 12}


def test_a_scan_is_typed_in_over_two_sittings_with_follow_through(semester):
    semester.hand_in("scan.pdf", scan())
    semester.grade()
    assert semester.standing(MAX).admitted == "open"
    code = classroom.issue_of(semester.room, "2", MAX).code
    semester.tvex("review", typing=["a", code, "", "", "", "7777", "q"])
    assert semester.result(MAX).shown is None
    semester.tvex("review", typing=["a", "", "", "", "", "", "", "2222", "5555", "."])
    verdicts = {mark.name: mark.verdict for mark in semester.result(MAX).shown.marks}
    assert (verdicts["mu1"], verdicts["removed"]) == ("wrong", "follow-through")


def test_a_dismissed_file_stays_dismissed(semester):
    semester.hand_in("scan.pdf", scan())
    semester.grade()
    [stored] = classroom.waiting_files(semester.room)
    semester.tvex("review", "--by=kim", typing=["d a menu"])
    assert semester.grade()["problems"][0]["message"] == "dismissed by kim: a menu"
    assert semester.standing(MAX).admitted == "no"
    issue = classroom.issue_of(semester.room, "2", MAX)
    with pytest.raises(classroom.ConflictError):
        classroom.enter(semester.room, stored.id, issue, WRONG, version=stored.version, author="b")


def test_a_mistyped_code_loses_no_answers(semester):
    text = Path(f"build/sheet-2/answers/{JANE}.txt").read_text("utf-8")
    text = re.sub(r"(tvex_ticket = T1-).", r"\g<1>0", text).replace("2-4_DC = ", "2-4_DC = 0,5")
    semester.hand_in("a.txt", text.encode())
    assert "mistyped" in semester.grade()["problems"][0]["message"]
    issue = classroom.issue_of(semester.room, "2", JANE)
    assert classroom.proposed_fields(semester.room, 1, issue) == WRONG


def test_a_solution_is_no_submission(semester):
    [problem] = semester.grade(f"build/sheet-2/solutions/{ERIKA}.pdf")["problems"]
    assert "a solution or a feedback" in problem["message"]
    assert not classroom.waiting_files(semester.room)


def test_saving_a_late_attachment_does_not_hide_that_it_was_late(semester):
    semester.mail("late", semester.pdf(ERIKA), ERIKA, january(16))
    semester.hand_in("saved.pdf", semester.pdf(ERIKA), january(17))
    semester.grade()
    assert "a mail came late" in semester.result(ERIKA).question
