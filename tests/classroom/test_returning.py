import email
import email.policy
import shutil
from pathlib import Path

import pytest

from tests.support.filling import fill
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, january, scan
from tvex import classroom
from tvex.classroom.discretion import Names
from tvex.classroom.flag_rulings import Evidence
from tvex.intake.filled_pdf import page_texts
from tvex.intake.roster import Student

FOLDER = Path("build/feedback/sheet-2")
LIST = Path("build/feedback/.sheet-2.json")


def give_back(semester, *options, status=0):
    run = semester.tvex("feedback", "--engine=typst", *options)
    assert run.status == status, run.err
    return run


def text_of(student):
    return " ".join(" ".join(page_texts((FOLDER / f"{student}.pdf").read_bytes())).split())


def outputs():
    return sorted(path.name for path in FOLDER.rglob("*.*"))


def both(*students):
    return sorted(f"{student}.{ending}" for student in students for ending in ("pdf", "eml"))


def stored(semester, file):
    return classroom.original(semester.room, file)[0]


def enter(semester, file, student, fields):
    def store(accept=""):
        issue, version = classroom.issue_of(room, "2", student), stored(semester, file).version
        classroom.enter(room, file, issue, fields, version=version, author="kim", accept=accept)

    room = semester.room
    try:
        store()
    except classroom.LossError as error:
        store(error.token)


def dismiss(semester, file, comment):
    version = stored(semester, file).version
    classroom.dismiss(semester.room, file, comment, version=version, author="kim")


def choose(semester, student, file):
    version = semester.result(student).version
    classroom.choose(semester.room, "2", student, file, version=version, author="kim")


def reroster(semester, line):
    Path("more.csv").write_text(f"id;Vorname;Nachname;E-Mail\n{line}", "utf-8")
    assert semester.generate(roster="more.csv").status == 0


@pytest.fixture
def returned(semester):
    """Erika has a scan, which is file 1, and Lieschen a form. Both have feedback and a draft."""
    semester.hand_in("a-scan.pdf", scan())
    semester.hand_in("b.pdf", semester.pdf(LIESCHEN))
    semester.grade()
    enter(semester, 1, ERIKA, {"2-4_DC": "0,123"})
    give_back(semester, "--eml")
    return semester


@pytest.mark.parametrize("listed", [True, False])
def test_a_reassigned_scan_takes_its_feedback_along_even_in_a_run_for_one(returned, listed):
    if not listed:  # as tvex 0.1 left the folder
        LIST.unlink()
    enter(returned, 1, MAX, {"2-4_DC": "0,123"})
    run = give_back(returned, "--student=mustermann max")
    assert "Removed 2 files that no longer hold" in run.err
    assert outputs() == sorted([f"{MAX}.pdf", *both(LIESCHEN)])
    assert "Removed" not in give_back(returned).err


def test_a_new_address_ends_the_draft_and_a_new_name_the_pdf_too(returned):
    reroster(returned, f"{ERIKA};Erika;Mustermann;new@example.org")
    give_back(returned)
    assert outputs() == sorted([f"{ERIKA}.pdf", *both(LIESCHEN)])
    reroster(returned, f"{LIESCHEN};Lieschen;Meier;")
    give_back(returned, f"--student={ERIKA}")
    assert outputs() == [f"{ERIKA}.pdf"]


def test_a_draft_goes_when_grade_has_written_newer_feedback(returned):
    again = returned.hand_in("c.pdf", returned.pdf(LIESCHEN, {"2-4_DC": "9"}), january(12))
    assert "Removed 1 file" in returned.tvex("grade", again, "--engine=typst").err
    assert outputs() == sorted([f"{LIESCHEN}.pdf", *both(ERIKA)])
    assert "„b.pdf“ (2020-01-10 12:00:00) zählt nicht: eine spätere Abgabe" in text_of(LIESCHEN)


def test_feedback_that_cannot_be_written_anew_does_not_stay(returned):
    Path("templates/typst").mkdir(parents=True)
    Path("templates/typst/preamble.typ.j2").write_text("#no-such-function()")
    give_back(returned, f"--student={ERIKA}", status=1)
    assert outputs() == both(LIESCHEN)


def test_what_tvex_did_not_write_stays(returned):
    own = FOLDER / f"{ERIKA}.pdf"
    shutil.copy(own, FOLDER / "copy.pdf")
    shutil.copy(f"build/sheet-2/solutions/{JANE}.pdf", FOLDER / f"{JANE}.pdf")
    (FOLDER / f"{MAX}.pdf").write_bytes(scan())
    (FOLDER / f"mails/{OTTO}.eml").write_text("X-Unsent: 1\nTo: <,@\n\nMy own words")
    own.write_bytes(own.read_bytes() + b"% a viewer's update\n")
    before = {path: path.read_bytes() for path in FOLDER.rglob("*.*")}
    del before[FOLDER / f"mails/{ERIKA}.eml"]
    enter(returned, 1, MAX, {"2-4_DC": "0,123"})
    run = give_back(returned, status=1)
    assert f"{ERIKA}.pdf: this no longer holds, but it was changed by hand" in run.err
    assert f"{MAX}.pdf: tvex did not write this PDF" in run.err
    assert {path: path.read_bytes() for path in FOLDER.rglob("*.*")} == before


def test_who_has_no_marks_is_told_why_and_gets_no_solution(returned):
    returned.mail("c", b"", MAX, january(11))
    returned.grade()
    dismiss(returned, 1, "Falscher Kurs")
    choose(returned, LIESCHEN, None)
    run = give_back(returned, "--eml")
    assert "Waiting for `tvex review`: 1 file." in run.err
    for student, why in [
        (ERIKA, "beiseitegelegt, weil sie keine Abgabe zu diesem Blatt ist. Begründung: „Falscher"),
        (LIESCHEN, "„b.pdf“ (2020-01-10 12:00:00) zählt nicht: ein Mensch hat sie ausgeschlossen"),
        (MAX, "Der Grund: die Datei ist leer"),
    ]:
        draft = (FOLDER / f"mails/{student}.eml").read_bytes()
        mail = email.message_from_bytes(draft, policy=email.policy.default)
        assert why in mail.get_body().get_content()
        assert why[-12:] in text_of(student)
        assert "Aufgabe" not in text_of(student)


def test_nobody_learns_another_students_name_or_answers(semester):
    semester.mail("a", semester.pdf(ERIKA, {"2-4_DC": "0,777"}), MAX, january(10))
    semester.hand_in(f"b-{JANE}-MaxMustermann.pdf", scan())
    semester.grade()
    dismiss(semester, 2, "das ist Lieschens Schrift")
    give_back(semester)
    assert "von einem anderen Absender" in text_of(ERIKA)
    assert "nicht Ihr persönliches Blatt" in text_of(MAX)
    for student, secrets in {ERIKA: "Max 0,777", MAX: "Erika 0,777", JANE: "Max Lies"}.items():
        assert not any(secret in text_of(student) for secret in secrets.split())


@pytest.mark.parametrize(
    ("text", "names_another"),
    [
        ("JUERGEN_blatt2.pdf", True),
        ("wie bei Jürgens Abgabe", True),
        ("blatt2_100002.pdf", True),
        ("von jw77@example.org", True),
        ("Müller_0100001 von der Post, Seite 2", False),
    ],
)
def test_names_are_known_in_any_spelling(text, names_another):
    reader = Student("0100001", "Erika", "Müller")
    other = Student("0100002", "Jürgen", "von der Müller", "jw77@example.org")
    assert Names([reader, other]).another_in(text, reader) == names_another


def test_joined_files_are_named_and_a_late_one_is_explained(semester):
    key, blank = semester.key(MAX), semester.blank(MAX)
    first = {"2-4_DC": key.pop("2-4_DC")}
    semester.hand_in("one.pdf", fill(blank, first), january(9))
    semester.hand_in("two.pdf", fill(blank, key), january(10))
    semester.mail("late", semester.pdf(MAX, {"2-4_DC": "5"}), MAX, january(20))
    semester.grade()
    assert "Still open for `tvex review`: 1 submission." in give_back(semester).err
    text = text_of(MAX)
    assert "„one.pdf“ (2020-01-09 12:00:00), „two.pdf“" in text
    assert "„blatt.pdf“ (2020-01-20 12:00:00) zählt vorerst nicht: sie kam nach" in text


def test_an_upheld_flag_is_explained_and_reported(returned):
    room, evidence = returned.room, [Evidence("2.4", "DC", "0,5")]
    flag = classroom.CopyFlag("2", room.students()[LIESCHEN], 2, room.students()[MAX], evidence)
    classroom.rule_on(room, flag, "upheld", "Hat es von Max.", "exercises", author="kim")
    give_back(returned)
    assert "keine Punkte für Aufgabe 1." in text_of(LIESCHEN)
    assert "Max" not in text_of(LIESCHEN)
    ruled = "(upheld by kim, no points for these exercises: Hat es von Max.)"
    assert ruled in returned.tvex("report").out
    dismiss(returned, 2, "")
    returned.grade(returned.hand_in("own.pdf", returned.pdf(LIESCHEN, {"why_reason": "Darum."})))
    give_back(returned, f"--student={LIESCHEN}")
    assert "Abschreiben" not in text_of(LIESCHEN)


def test_an_english_sheet_explains_in_english_and_calls_a_mails_text_so(semester):
    Path("more.csv").write_text("id;Vorname;Nachname;E-Mail\n7;Ada;Byron;ada@example.org")
    semester.generate("--lang=en", roster="more.csv")
    head = "From: ada@example.org\nDate: Fri, 10 Jan 2020 12:00:00 +0000\n\n"
    semester.hand_in("ada.eml", f"{head}Exercise 1: DC = 0.98".encode())
    semester.grade()
    give_back(semester)
    assert "The text of your mail (2020-01-10 12:00:00) is not marked yet" in text_of("7")
