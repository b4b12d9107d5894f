"""The way back to Moodle, ILIAS and Stud.IP: ZIPs of feedback, and Moodle's worksheet."""

import csv
import html
import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.semester import ADDRESS, ERIKA, JANE, LIESCHEN, MAX, OTTO, SETTINGS, january
from tvex.classroom.records import Arrival, Marking, Outcome
from tvex.classroom.return_folders import return_folders
from tvex.classroom.worksheet_rows import WorksheetFile, read_worksheet
from tvex.errors import InputError
from tvex.intake.filled_pdf import page_texts
from tvex.intake.roster import Student
from tvex.sheets.filled import Filled

GERMAN = (
    "ID,Vollständiger Name,ID-Nummer,E-Mail-Adresse,Bewertung,Bestwertung,Feedback als Kommentar"
)
FEEDBACK = ("feedback", "--sheet=2", "--engine=typst")


def moodle(name, number):
    return f"{name}_{number}_assignsubmission_file"


def worksheet(*people, above="", below=""):
    rows = [f'Teilnehmer/in{n},{who},,"14,00",' for n, who in enumerate(people, 71)]
    Path("w.csv").write_text(above + "\n".join([GERMAN, *rows]) + below, "utf-8")
    return WorksheetFile.at(Path("w.csv"))


def download(semester, files):
    with zipfile.ZipFile("download.zip", "w") as archive:
        for folder, student in files.items():
            entry = zipfile.ZipInfo(f"{folder}/a.txt", (2020, 1, 10, 0, 0, 0))
            archive.writestr(entry, semester.text(student, semester.key(student)))
    semester.grade("download.zip")


def packed(path):
    """Returns the ID on the first page of each PDF, by its folder."""
    with zipfile.ZipFile(path) as archive:
        pages = {name: page_texts(archive.read(name))[0] for name in archive.namelist()}
    return {n.rpartition("/")[0]: re.search(r"010000\d", text)[0] for n, text in pages.items()}


def store(semester, *files):
    """Stores files, each given as its path, its sheet, whose code it has, and its time's source."""
    with semester.room.book.writing() as ledger:
        ledger.save_sheet(replace(two := ledger.sheets()["2"], plan=replace(two.plan, name="3")))
        for path, sheet, student, *source in files:
            name = f"{path}/a.pdf"
            arrival = Arrival(
                name + student, name, name, "pdf", january(9), *source or ["archive"], "", []
            )
            marking = Marking(Filled("", {}), [], "", {}, {})
            ledger.add_file(arrival, b"", Outcome("marked", "", sheet, student, marking))


def add_namesake(semester):
    with semester.room.book.writing() as ledger:
        ledger.save_students([Student(OTTO, "Max", "Mustermann", "max2@example.org")])


def test_a_week_with_moodle(semester):
    semester.mail("erika", semester.pdf(ERIKA), ERIKA, january(9))
    semester.mail("lieschen", semester.pdf(LIESCHEN), LIESCHEN, january(9))
    semester.grade()
    folders = {moodle("Erika Mustermann", 71): ERIKA, moodle("Max Mustermann", 72): MAX}
    for _ in range(2):
        download(semester, folders)
    run = semester.tvex(*FEEDBACK, "--zip=moodle")
    path = Path("build/feedback/sheet-2-moodle.zip")
    assert packed(path) == folders
    assert run.status == 1 and f"({LIESCHEN}) is not in the ZIP" in run.err
    assert str(path) in run.out and "Upload multiple feedback files" in run.out

    worksheet("Erika Mustermann,,", "Max Mustermann,,", f"Lieschen_Müller,{LIESCHEN},")
    assert semester.tvex(*FEEDBACK, "--zip=moodle", "--worksheet=w.csv").status == 0
    assert packed(path) == folders | {moodle("Lieschen Müller", 73): LIESCHEN}

    semester.grade(semester.hand_in("new.txt", semester.text(MAX, {"2-6_K": "1"}), january(12)))
    assert path.name in semester.tvex(*FEEDBACK, "--student", MAX).err
    assert not path.exists()


def test_solutions_wait_for_each_students_own_deadline(semester):
    folders = {"Erika_Mustermann/Answer": ERIKA, "Max_Mustermann/Answer": MAX}
    download(semester, folders)
    assert semester.tvex("student", "extend", MAX, "--sheet=2", "--until=2999-01-01").status == 0
    command = (*FEEDBACK, "--zip=studip", "--out=up.zip")
    run = semester.tvex(*command)
    assert run.status == 1 and f"({MAX}) is not in the ZIP: they have time until 2999" in run.err
    assert packed("up.zip") == {"Erika_Mustermann/Feedback": ERIKA}
    assert semester.tvex(*command, "--force").status == 0
    assert packed("up.zip")["Max_Mustermann/Feedback"] == MAX
    Path("course.toml").write_text(SETTINGS.replace("2020", "2998"))
    assert semester.tvex(*command).status == 1 and not Path("up.zip").exists()
    Path("course.toml").write_text(SETTINGS.partition("deadline")[0])
    assert semester.tvex(*command, "--student", ERIKA).status == 0


@pytest.mark.parametrize(
    "options",
    ["--force", "--zip=ilias --worksheet=w.csv", "--zip=moodle --worksheet=no.csv", "--zip=olat"],
)
def test_an_unusable_call_writes_nothing(semester, options):
    worksheet("Erika Mustermann,,")
    assert semester.tvex(*FEEDBACK, *options.split()).status == 2
    assert not Path("build/feedback").exists()


E2, M2 = (f"2.zip/{moodle('Erika Mustermann', 1)}", f"2.zip/{moodle('Max Mustermann', 2)}")
E3, M3 = (f"3.zip/{moodle('Erika Mustermann', 2)}", f"3.zip/{moodle('Max Mustermann', 1)}")
L3, OTHER_MAX = f"3.zip/{moodle('Lieschen Müller', 3)}", M2.replace("_2_", "_5_")


@pytest.mark.parametrize(
    ("files", "namesake", "numbers"),
    [
        ([(E2, "2", ERIKA), (E3, "3", ERIKA), (M3, "3", MAX)], False, {ERIKA: "1"}),
        ([(E2, "2", ERIKA), (E3.replace("3.zip", "2.zip"), "3", ERIKA)], False, {ERIKA: "1"}),
        ([(E3, "2", ERIKA), (M3, "3", MAX), (L3, "3", LIESCHEN)], False, {}),
        ([(E2, "2", MAX)], False, {ERIKA: "1"}),
        ([(E2, "2", MAX), (M2, "2", ERIKA)], False, {ERIKA: "1", MAX: "2"}),
        ([(f"2.zip/{moodle('Gruppe A', 1)}", "2", ERIKA)], False, {}),
        ([(f"a.eml/{E2}", "2", ERIKA, "received")], False, {}),
        ([(f"{M2}/own.zip/{moodle('Erika Mustermann', 2)}", "2", ERIKA)], False, {MAX: "2"}),
        ([(f"{moodle('Some Body', 1)}/own.zip/{E2}", "2", ERIKA)], False, {}),
        ([(M2, "2", MAX), (OTHER_MAX, "2", OTTO)], True, {MAX: "2", OTTO: "5"}),
        ([(M2, "2", OTTO)], True, {}),
        ([(M2, "2", MAX), (M2, "2", OTTO)], True, {}),
        ([(M2, "2", MAX), (OTHER_MAX, "2", MAX)], True, {}),
    ],
)
def test_a_folder_is_its_uploaders_in_this_assignment(semester, files, namesake, numbers):
    if namesake:
        add_namesake(semester)
    store(semester, *files)
    found = return_folders(semester.room, "2", "moodle")
    assert {student: path.split("_")[1] for student, path in found.paths.items()} == numbers
    assert found.missing.keys() == {ERIKA, MAX, LIESCHEN, JANE, OTTO} - numbers.keys()


def test_the_worksheet_overrules_the_download(semester):
    add_namesake(semester)
    store(semester, (M2, "2", MAX), (OTHER_MAX, "2", OTTO), (E2, "2", ERIKA))
    file = worksheet(f"Max Mustermann,{OTTO},", f"Max Mustermann,{MAX},max2@example.org")
    found = return_folders(semester.room, "2", "moodle", file)
    assert found.paths == {OTTO: moodle("Max Mustermann", 71)}
    assert "not by the address" in found.missing[MAX] and "none of the numbers" in found.notes[0]


def test_ilias_knows_a_user_from_any_assignment(semester):
    store(
        semester,
        ("Blatt 3/Abgaben/Mueller_Lieschen_lm_313", "3", LIESCHEN),
        ("Blatt 2/Abgaben/Mustermann_Erika_e_m_311", "2", MAX),
        ("Blatt 3/Abgaben/Mustermann_Erika_e_m_311", "3", ERIKA),
    )
    assert return_folders(semester.room, "2", "ilias").paths == {
        ERIKA: "multi_feedback_2/Mustermann_Erika_e_m_311",
        LIESCHEN: "multi_feedback_2/Mueller_Lieschen_lm_313",
    }


def test_studip_gets_nothing_for_namesakes(semester):
    add_namesake(semester)
    with semester.room.book.writing() as ledger:
        ledger.save_students([Student(JANE, "../Jane Q.", "Doe")])
    store(semester, ("a.zip/Max_Mustermann/Answer", "2", MAX))
    assert return_folders(semester.room, "2", "studip").paths == {
        ERIKA: "Erika_Mustermann/Feedback",
        LIESCHEN: "Lieschen_Müller/Feedback",
        JANE: "_Jane_Q._Doe/Feedback",
    }


CLASS = [
    Student("0101", "Max", "Muster", "max@example.org"),
    Student("0102", "Max", "Muster", "max2@example.org"),
    Student("0103", "Eva", "Müller", "eva@example.org"),
    Student("0104", "Ida", "Ohne"),
]


@pytest.mark.parametrize(
    ("rows", "owners"),
    [
        (["Max Muster,0102,", "Max Muster,,MAX@example.org"], ["0102", "0101"]),
        (["Eva Mueller,103,", "Ida Ohne,,ida@example.org"], ["0103", "0104"]),
        (["E. Müller,0103,", "Max Moritz Muster,0101,"], ["0103", "0101"]),
        (["Max Muster,,"], [None]),
        (["Max Muster,0101,max2@example.org"], [None]),
        (["Eva Müller,0999,other@example.org"], [None]),
        (["Eva Müller,0999,", "Ida Ohne,0998,"], [None, None]),
        (["Eva Müller,,other@example.org", "Max Muster,0101,a@example.org"], [None, "0101"]),
        (["Eva Müller,0103,other@example.org", "Max Muster,,max@example.org"], [None, "0101"]),
        (["Eva Müller,0999,eva@example.org", "Ida Ohne,0104,"], [None, "0104"]),
        (["Eva Müller,em,eva@example.org", "Max Muster,mm,max@example.org"], ["0103", "0101"]),
        (["Ida Ohne,0103,eva@example.org"], [None]),
        (["Eva Schmidt,0103,eva@example.org"], [None]),
        (["Eva Müller,0103,", "Eva Müller,,"], [None, None]),
    ],
)
def test_a_row_is_nobodys_if_id_address_and_name_disagree(tmp_path, monkeypatch, rows, owners):
    monkeypatch.chdir(tmp_path)
    assert [row.student for row in read_worksheet(worksheet(*rows), CLASS).rows] == owners


def test_a_row_with_shifted_columns_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="line 2 has more cells"):
        read_worksheet(worksheet("Eva Müller,0103,,1,00"), CLASS)


def test_a_report_for_one_group(semester):
    download(semester, {"1": ERIKA, "2": MAX})
    with semester.room.book.writing() as ledger:
        ledger.save_students([replace(ledger.students()[MAX], group="Mo 10; Kim")])
    listed = semester.tvex("report", "--format=csv", "--group=kim").out
    assert re.findall(r"010000\d", listed) == [MAX]
    worksheet("Erika Mustermann,,", "Max Mustermann,,", "Some Body,,")
    run = semester.tvex("report", "--worksheet=w.csv", "--group=Kim")
    assert run.status == 0 and "1 grade in" in run.out
    assert Path("build/w-filled-Kim.csv").read_text("utf-8").count("12,00") == 1
    assert semester.tvex("report", "--group=Alex").status == 2


def test_the_filled_worksheet(semester):
    title = "<b>A & B</b>"
    with semester.room.book.writing() as ledger:
        record = "json_set(record, '$.title', ?, '$.lang', 'en')"
        ledger._db.execute(f"UPDATE issues SET record = {record} WHERE student = ?", [title, JANE])
    download(semester, {str(n): student for n, student in enumerate([ERIKA, MAX, LIESCHEN])})
    for command in (f"excuse {MAX} --sheet=2", f"drop {LIESCHEN}", f"points {JANE} --sheet=2 7"):
        assert semester.tvex("student", *command.split()).status == 0
    names = [f"Erika Mustermann,,{ADDRESS[ERIKA]}", f",{MAX},", f",{LIESCHEN},", f",{JANE},"]
    worksheet(*names, above="Bewertung\nBlatt 2,Stand: heute\n\n", below="<p>Gut!</p>")
    for _ in range(2):
        run = semester.tvex("report", "--worksheet=w.csv", "--out=w.csv")
    assert run.status == 0 and "Update von Datensätzen zulassen" in run.out
    header, *rows = csv.reader(io.StringIO(Path("w.csv").read_text("utf-8-sig")))
    assert ",".join(header) == GERMAN
    assert [row[4] for row in rows] == ["12,00", "", "", "7,00"]
    assert "12 von 14 Punkten" in rows[0][6] and not rows[1][6]
    assert rows[3][6].count(f"{html.escape(title)}: 7 of 14 points.") == 1
    assert rows[3][6].endswith("</p><p>Gut!</p>")
