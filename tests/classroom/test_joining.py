"""A submission is all that a student sent for a sheet."""

import io
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfWriter

from tests.support.filling import fill, fill_with_pdfium, print_to_pdf
from tests.support.semester import ERIKA, MAX, SETTINGS, january, scan
from tvex import classroom
from tvex.classroom.counting import completed
from tvex.classroom.records import Arrival, Marking, Outcome, StoredFile, Team
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.sheets.filled import Filled

WRONG = {"2-4_DC": "0,5"}


def halves(semester):
    key = semester.key(ERIKA)
    first = {name: value for name, value in key.items() if name.startswith("2-4")}
    return first, {name: value for name, value in key.items() if name not in first}


def send(semester, day, fields, sender=ERIKA):
    data = fill(semester.blank(ERIKA), fields)
    return semester.mail(f"{day}-{sender}", data, sender, january(day))


def verdicts(semester):
    return {mark.name: mark.verdict for mark in semester.result(ERIKA).shown.marks}


def test_files_that_complete_each_other_are_joined_and_each_answer_names_its_file(semester):
    for day, fields in enumerate(halves(semester), 1):
        send(semester, day, fields)
    first, second = semester.grade()["submissions"]
    assert [(e["points"], e["counts"], e["joined_to"]) for e in (first, second)] == [
        (12, False, second["id"]),
        (12, True, None),
    ]
    sources = {answer["name"]: answer["source"] for answer in second["answers"]}
    assert (sources["DC"], sources["K"], sources["reason"]) == (first["id"], second["id"], None)
    assert classroom.queue(semester.room).is_empty


def test_an_error_follows_through_into_another_file_and_is_regraded_there(semester):
    send(semester, 1, {"2-6_mu1": "7777", "2-6_mu2": "2222"})
    send(semester, 2, {"2-6_removed": "5555"})
    semester.grade()
    assert verdicts(semester)["removed"] == "follow-through"
    before = semester.result(ERIKA).points
    semester.configure('[exercises."2.6"]\npoints = 16\n')
    assert semester.result(ERIKA).points == before
    assert "1 gain" in semester.tvex("regrade").out
    assert semester.result(ERIKA).points == pytest.approx(2 * before, abs=0.011)
    stored = Path("gradebook.sqlite").read_bytes()
    assert not semester.tvex("regrade").err.count("out of date")
    assert Path("gradebook.sqlite").read_bytes() == stored


def test_what_may_follow_from_the_other_of_two_values_is_open(semester):
    fields = {"2-6_mu1": "1111", "2-6_mu2": "2222", "2-6_removed": "5555", "2-6_mu1 ": "7777"}
    semester.grade(semester.hand_in("a.txt", semester.text(ERIKA, fields)))
    assert {verdicts(semester)[name] for name in ("mu1", "removed")} == {"review"}


def test_a_print_beside_another_students_form_is_offered_with_its_own_answers(semester):
    printed = print_to_pdf(fill_with_pdfium(semester.blank(ERIKA), semester.key(ERIKA)))
    both, stream = PdfWriter(io.BytesIO(semester.pdf(MAX))), io.BytesIO()
    both.append(io.BytesIO(printed))
    both.write(stream)
    semester.grade(semester.hand_in("both.pdf", stream.getvalue()))
    [file] = classroom.waiting_files(semester.room)
    issue = classroom.issue_of(semester.room, "2", ERIKA)
    assert classroom.proposed_fields(semester.room, file.id, issue) == semester.key(ERIKA)


def test_a_file_with_just_a_correction_needs_no_person(semester):
    send(semester, 1, semester.key(ERIKA) | WRONG)
    send(semester, 2, {"2-4_DC": semester.key(ERIKA)["2-4_DC"]})
    semester.grade()
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (12, False)


def test_three_photos_that_a_person_enters_add_up(semester):
    key = list(semester.key(ERIKA).items())
    for number in range(3):
        semester.hand_in(
            f"Erika Mustermann_1_assignsubmission_file/{number}.png", b"\x89PNG\0" + bytes([number])
        )
    semester.grade()
    room, issue = semester.room, classroom.issue_of(semester.room, "2", ERIKA)
    for number, file in enumerate(classroom.waiting_files(room)):
        assert semester.result(ERIKA).is_open
        classroom.enter(
            room, file.id, issue, dict(key[number::3]), version=file.version, author="a"
        )
        shown = semester.result(ERIKA).shown
        assert shown.points + shown.open_points == (14 if number < 2 else 12)
    assert (semester.result(ERIKA).points, len(shown.parts)) == (12, 3)
    assert classroom.queue(room).is_empty


def test_a_late_part_completes_nothing_until_a_person_accepts_it(semester):
    first, second = halves(semester)
    send(semester, 14, first)
    send(semester, 16, second)
    semester.grade()
    [result] = classroom.queue(semester.room).late
    assert (result.points, result.question) == (4, "")
    late = result.submissions[1].id
    classroom.choose(semester.room, "2", ERIKA, late, version=result.version, author="a")
    assert semester.result(ERIKA).points == 12
    assert classroom.queue(semester.room).is_empty


def test_a_later_deadline_joins_what_was_late(semester):
    for day, fields in zip((14, 16, 18), [*halves(semester), WRONG], strict=True):
        send(semester, day, fields)
    semester.grade()
    with closing(sqlite3.connect("gradebook.sqlite")) as db, db:
        db.execute("DELETE FROM memos")
    Path("course.toml").write_text(SETTINGS.replace("01-15", "01-17"))
    assert semester.result(ERIKA).points == 12


def test_another_students_file_completes_nothing(semester):
    first, second = halves(semester)
    send(semester, 1, first)
    send(semester, 2, second, MAX)
    semester.grade()
    result = semester.result(ERIKA)
    assert (result.points, result.at_most) == (4, 12)
    assert "another student" in result.question


def test_two_answers_to_one_field_in_an_unsure_order_go_to_a_person(semester):
    first, second = halves(semester)
    semester.hand_in("a.txt", semester.text(ERIKA, first), january(1))
    semester.hand_in("b.txt", semester.text(ERIKA, first | WRONG), january(1))
    semester.hand_in("c.txt", semester.text(ERIKA, second), january(2))
    semester.grade()
    result = semester.result(ERIKA)
    assert ("which file is the last" in result.question, result.at_most) == (True, 12)


def test_a_part_that_is_set_aside_stops_counting_and_can_be_taken_back(semester):
    for day, fields in enumerate(halves(semester), 1):
        send(semester, day, fields)
    semester.grade()
    classroom.dismiss(semester.room, 1, version=1, author="a")
    assert semester.result(ERIKA).points == 8
    [file] = classroom.set_aside_files(semester.room)
    assert semester.result(ERIKA).set_aside == [file]
    classroom.take_back(semester.room, file.id, version=file.version, author="a")
    assert semester.result(ERIKA).points == 12


@pytest.mark.parametrize("in_one_run", [True, False])
def test_a_then_b_then_a_leaves_a_counting_also_without_a_mails_time(semester, in_one_run):
    a, b = semester.pdf(ERIKA), semester.pdf(ERIKA, WRONG)
    for day, data in enumerate([a, b, a], 1):
        path = semester.hand_in(f"{day}.pdf", data, january(day))
        if not in_one_run:
            semester.grade(path)
    report = semester.grade()
    assert [entry["counts"] for entry in report["submissions"]] == [False, False, True]
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (12, False)
    assert semester.grade() == report


def test_downloading_a_and_b_again_leaves_b_counting(semester):
    files = {"a.pdf": semester.pdf(ERIKA, WRONG), "b.pdf": semester.pdf(ERIKA)}
    for day, (name, data) in enumerate(files.items(), 1):
        semester.hand_in(name, data, january(day))
    semester.grade()
    stored = Path("gradebook.sqlite").read_bytes()
    for name, data in files.items():
        semester.hand_in(name, data, january(9))
    semester.grade()
    assert Path("gradebook.sqlite").read_bytes() == stored


def test_a_scan_belongs_to_the_sheet_that_it_came_with_whoever_sent_them(semester):
    with zipfile.ZipFile(semester.hand_in("all.zip", b""), "w") as archive:
        folder = "Erika Maria Musterfrau_7_assignsubmission_file"
        for name, data in {"a.pdf": scan(), "b.pdf": semester.pdf(ERIKA, WRONG)}.items():
            archive.writestr(zipfile.ZipInfo(f"{folder}/{name}", (2020, 1, 9, 0, 0, 0)), data)
    [entry] = semester.grade()["submissions"]
    [file] = classroom.waiting_files(semester.room)
    assert (file.outcome.sheet, file.outcome.student) == ("2", ERIKA)
    assert entry["answers"][0]["reason"] == "file-waits"
    classroom.dismiss(semester.room, file.id, version=file.version, author="a")
    assert verdicts(semester)["DC"] == "wrong"


def part(day, fields, **more):
    """Returns a stored file that answers `t`, which may be a number, a table or boxes to tick."""
    typed = "; ".join(f"{name}={text}" for name, text in fields.items() if text != "/Off")
    marks = [Mark("1", "t", typed, "", Verdict.WRONG, "wrong", "", 0, 1)]
    marking = Marking(replace(Filled("", fields), **more), marks, "", {}, {})
    arrival = Arrival(str(day), "", "", "pdf", january(day), "date", "", [])
    return StoredFile(day, 1, arrival, Outcome("marked", "", "1", ERIKA, marking))


def quote(day, text):
    return part(day, {"1_t": text}, quoted=["1_t"])


@pytest.mark.parametrize(
    ("files", "fields", "is_open"),
    [
        ([part(1, {"1_t_1": "a", "1_t_2": "b"}), part(2, {"1_t_2": "c"})], "a c", False),
        ([part(1, {"1_t_1": "a", "1_t_2": "b"}), part(2, {"1_t": "c;d"})], "c;d", False),
        ([part(1, {"1_t_a": "x"}), part(2, {"1_t_a": "/Off", "1_t_b": "y"})], "/Off y", False),
        ([part(1, {"1_t_a": "x"}), part(2, {"1_t_a": "/Off"})], "x", False),
        ([part(1, {"1_t_a": "x"}), part(2, {"1_t_b": "y"}, missing=["1_t_a"])], "x y", False),
        ([part(1, {"1_t": "A"}), part(2, {"1_t": "B"}), quote(3, "A")], "B", False),
        ([quote(1, "A"), quote(2, "B"), quote(3, "A")], "B", False),
        ([quote(1, "A"), part(2, {"1_t": "B"})], "B", False),
        ([part(1, {"1_t": "A"}), quote(2, "B")], "A", True),
        ([part(1, {"1_t": "A"}, conflicts=["1_t"]), part(2, {"1_t": "B"})], "B", False),
    ],
)
def test_what_counts_in_tables_ticks_and_quotations(files, fields, is_open):
    joined = completed(files, None, Team("", (ERIKA,)), None)[-1]
    filled = joined.filled or files[-1].filled
    assert " ".join(text for _, text in sorted(filled.fields.items())) == fields
    assert bool(filled.conflicts) == is_open
