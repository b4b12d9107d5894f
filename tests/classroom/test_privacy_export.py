"""`tvex student export`: all about the one, and nothing about the others."""

import io
import json
import shutil
import zipfile
from pathlib import Path

from tests.support.digging import merged, traces_in
from tests.support.read_pages import hand_in_read
from tests.support.semester import ADDRESS, ERIKA, JANE, LIESCHEN, MAX, SETTINGS, Semester, january
from tvex import classroom
from tvex.intake.filled_pdf import page_texts, read_pdf

ESSAY = "why_reason"


def export(semester, student):
    run = semester.tvex("student", "export", student, "--out=mine.zip")
    assert (run.status, run.out) == (0, "mine.zip\n"), run.err
    data = Path("mine.zip").read_bytes()
    archive = zipfile.ZipFile(io.BytesIO(data))
    return data, archive, json.loads(archive.read("data.json"))


def test_it_has_all_of_theirs_and_nothing_of_the_others(semester):
    room = semester.room
    taken = {name: text for name, text in semester.key(ERIKA).items() if name.startswith("2-6")}
    own = semester.pdf(MAX, taken | {ESSAY: "Darum"})
    semester.mail("a", merged(semester.pdf(ERIKA, {ESSAY: "Zebra"}), own), ERIKA, january(1))
    semester.mail("b", semester.pdf(LIESCHEN, {ESSAY: "Giraffe"}), MAX, january(1))
    semester.grade()
    [flag] = classroom.queue(room).flags
    classroom.rule_on(room, flag, "upheld", f"Von Erika ({ERIKA}).", "none", author="kim")
    [case] = [c for group in classroom.open_groups(room) for c in group if c.student.id == MAX]
    classroom.decide(room, [case.ref], 1.5, "Wie Lieschen Mueller.", author="kim")
    semester.tvex("student", "extend", MAX, "--sheet=2", "--until=2020-01-20", "--comment=Grippe")
    data, archive, stored = export(semester, MAX)
    others = [ERIKA, LIESCHEN, "Erika", "Lieschen", ADDRESS[ERIKA], "Zebra", "Giraffe"]
    others += [classroom.issue_of(room, "2", ERIKA).code, room.book.secret.hex()]
    assert not traces_in(data, others)
    assert archive.read("sheets/sheet-2.pdf") == semester.blank(MAX)
    [term] = stored["terms"]
    [[name]] = [file["attached"] for file in term["files"]]
    assert len(page_texts(archive.read(name))) == len(page_texts(own))
    assert read_pdf(archive.read(name)).fields[ESSAY] == "Darum"
    assert (stored["format"], term["results"][0]["points"]) == (1, semester.result(MAX).points)
    assert term["issues"][0]["numbers"]
    assert len(term["sent_for_others"]) == 1
    overview = archive.read("overview.txt").decode()
    for said in ("Nachname: Mustermann", "1,5 von 2 Punkten", "Frist verlängert", "Grippe"):
        assert said in overview


def test_a_sheet_that_is_not_yet_due_gives_no_key_away(semester):
    Path("course.toml").write_text(SETTINGS.replace("2020-", "2220-"))
    semester.grade(semester.hand_in("a.txt", semester.text(MAX, {"2-4_DC": "7"})))
    data, archive, stored = export(semester, MAX)
    [term] = stored["terms"]
    assert term["files"][0]["marking"]["fields"]["2-4_DC"] == "7"
    assert not traces_in(data, ['"numbers"', '"given"', semester.key(MAX)["2-4_Y_min"]])
    assert {mark["message"] for mark in term["results"][0]["marks"]} == {""}
    assert "Blatt 2 ist noch nicht fällig" in archive.read("overview.txt").decode()


def test_an_exam_that_was_not_written_stays_secret(semester):
    semester.configure("[sheets.2.exam]\nminutes = 90\n")
    assert export(semester, MAX)[1].namelist() == ["overview.txt", "data.json"]


def test_scans_and_earlier_terms_are_in_it(semester):
    for student in (JANE, MAX):
        hand_in_read(semester.room, "2", student, semester.key(student), {})
    pages = len(semester.result(JANE).shown.stored.filled.scans)
    Path("archive/2019").mkdir(parents=True)
    shutil.move("gradebook.sqlite", "archive/2019")
    names = export(semester, JANE)[1].namelist()
    assert sum(name.startswith("earlier/2019/scans/") for name in names) == pages > 0


def test_a_sheet_from_format_1_is_typeset_again(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    semester.thaw("gradebook-format-1")
    _, archive, stored = export(semester, ERIKA)
    assert len(stored["terms"]) == 1
    assert "T1-4FHE-72GS-6SQV" in page_texts(archive.read("sheets/sheet-2.pdf"))[0]


def test_an_unknown_student_and_the_gradebook_as_target_are_refused(semester):
    assert semester.tvex("student", "export", "Max").status == 2
    assert semester.tvex("student", "export", MAX, "--out=gradebook.sqlite").status == 2
    assert MAX in semester.room.students()
