"""`tvex student erase`: no trace of the one, and no change for the others."""

import io
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.digging import merged, traces_under
from tests.support.exams import EXAM, EXAM_SETTINGS, SPARE_1, Exam
from tests.support.filling import fill
from tests.support.mailing import picture
from tests.support.read_pages import hand_in_read
from tests.support.semester import (
    ADDRESS,
    ERIKA,
    JANE,
    LIESCHEN,
    MAX,
    OTTO,
    Semester,
    dump_of,
    january,
    run_sql,
)
from tvex import classroom
from tvex.classroom import personal
from tvex.classroom.personal import erasing
from tvex.classroom.personal.account import COLUMNS, Account, Holds
from tvex.classroom.personal.books import Tables
from tvex.classroom.personal.traces import Person
from tvex.classroom.records import Topic
from tvex.classroom.stand_ins import erased_id
from tvex.intake.filled_pdf import page_texts, read_pdf
from tvex.intake.roster import Student

ESSAY, WORDS = "why_reason", "Zebrastreifenfehler"
BOOK = Path("gradebook.sqlite")


def signs_of(semester, student=ERIKA):
    room = semester.room
    code = classroom.issue_of(room, "2", student).code
    return [student, "Erika", ADDRESS[student], code, room.pseudonym(student), WORDS]


def points(semester):
    found = classroom.results(semester.room)
    return {r.student.id: (r.points, r.is_open) for r in found if r.student.id != ERIKA}


def erase(semester, status=0, student=ERIKA):
    signs, before = signs_of(semester), points(semester)
    run = semester.tvex("student", "erase", student, "--yes")
    assert run.status == status, run.err
    assert points(semester) == before
    assert status or not traces_under([*Path().glob("gradebook*"), Path("build")], signs)
    return run


def test_the_account_has_each_table_and_column(semester):
    """A new one needs its line in `COLUMNS`, and a new table its rows in `Account.rows`."""
    with semester.room.book.as_it_is() as db:
        tables = Tables(db)
        found = Account(tables, ERIKA, Person()).rows()
    assert {t: {*own} for t, own in tables.columns.items()} == {
        t: {*own} for t, own in COLUMNS.items()
    }
    assert {*found} == {t for t, own in COLUMNS.items() if {*own.values()} != {Holds.COMMON}}


def test_a_whole_week_leaves_no_trace(semester):
    semester.mail("a", semester.pdf(ERIKA, {ESSAY: WORDS}), ERIKA, january(1))
    semester.mail("b", semester.pdf(MAX, {ESSAY: "Darum"}), MAX, january(1))
    semester.hand_in(f"foto_{ERIKA}.png", photo := picture((300, 200), "x = 1"))
    semester.hand_in("Erika-Notizen.bin", b"\0\1" + WORDS.encode())
    semester.tvex("grade", "inbox", "--no-feedback")
    room = semester.room
    for group in classroom.open_groups(room):
        classroom.decide(room, [c.ref for c in group], 1, f"Wie Erika ({ERIKA}).", author="kim")
    semester.tvex("student", "excuse", ERIKA, "--sheet=2", "--comment", WORDS)
    semester.tvex("feedback", "--engine=typst", "--eml")
    semester.tvex("report", "--out=build/points.xlsx")
    semester.tvex("report", "--format=public", "--out=build/list.csv")
    semester.tvex("student", "export", ERIKA)
    Path("build/sheet-2/merged.pdf").write_bytes(merged(semester.blank(MAX), semester.blank(ERIKA)))
    with zipfile.ZipFile("build/feedback/sheet-2-moodle.zip", "w", zipfile.ZIP_DEFLATED) as bulk:
        bulk.write(f"build/feedback/sheet-2/{ERIKA}.pdf", "folder/feedback.pdf")
    Path("build/review").mkdir()
    Path("build/review/page-1-0123456789.jpg").write_bytes(photo)
    Path("backups").mkdir()
    for copy in ("gradebook (copy).sqlite", "backups/old.db"):
        shutil.copy(BOOK, copy)
    inbox, signs = sorted(Path("inbox").iterdir()), signs_of(semester)
    run = erase(semester)
    assert not traces_under([Path("backups")], signs)
    assert photo not in BOOK.read_bytes()
    assert not any(Path("build/review").iterdir())
    assert "inbox" in run.out
    assert sorted(Path("inbox").iterdir()) == inbox
    assert len(list(Path("build/sheet-2").rglob("*.*"))) == 4 * 4
    assert [*json.loads(Path("build/feedback/.sheet-2.json").read_text())] in ([], [f"{MAX}.pdf"])
    assert classroom.history(semester.room)[-1].text == "a student was erased"
    assert "Wie [erased student 1]" in semester.result(MAX).shown.marks[-1].message
    assert semester.tvex("student", "erase", ERIKA, "--yes").status == 2
    assert semester.grade(semester.hand_in("o.pdf", semester.pdf(OTTO)))["submissions"]
    assert semester.result(OTTO).shown.id == 5  # No decision is taken to have seen it.


@pytest.mark.parametrize("typing", [[], ["n"]])
def test_without_a_yes_nothing_changes(semester, typing):
    before = BOOK.read_bytes()
    run = semester.tvex("student", "erase", ERIKA, typing=typing)
    assert (run.status, BOOK.read_bytes()) == (1, before)
    assert "gradebook.sqlite: name and address, 1 sheet" in run.out
    assert "build/sheet-2: their 4 files" in run.out
    assert Path(f"build/sheet-2/sheets/{ERIKA}.pdf").exists()


@pytest.mark.parametrize("who", ["100001", "Erika Mustermann", ADDRESS[ERIKA], "010000", "%"])
def test_only_the_exact_id_will_do(semester, who):
    before = BOOK.read_bytes()
    run = semester.tvex("student", "erase", who, "--yes")
    assert (run.status, run.err.count("\n"), BOOK.read_bytes()) == (2, 1, before)
    assert who in run.err


def test_a_shared_original_keeps_the_others_part(semester):
    both = merged(semester.pdf(ERIKA, {ESSAY: WORDS}), semester.pdf(MAX, {ESSAY: "Darum"}))
    semester.mail("both", both, ERIKA, january(1))
    texts = [semester.text(ERIKA, {ESSAY: WORDS}), semester.text(JANE, {"2-4_DC": "0,5"})]
    semester.hand_in("two.txt", b"\n".join(texts))
    semester.grade()
    erase(semester)
    stored, pdf = classroom.original(semester.room, semester.result(MAX).shown.id)
    assert [n for n, text in enumerate(page_texts(pdf)) if text] == [*stored.arrival.pages]
    assert read_pdf(pdf).fields[ESSAY] == "Darum"
    assert b"2-4_DC = 0,5" in classroom.original(semester.room, semester.result(JANE).shown.id)[1]


def test_a_sheet_that_they_sent_for_another_still_does_not_count(semester):
    semester.mail("own", semester.pdf(MAX), MAX, january(1))
    semester.mail("Erikas Mail", semester.pdf(MAX, {"2-4_DC": "7"}), ERIKA, january(2))
    semester.grade()
    erase(semester)
    own, other = semester.result(MAX).submissions
    assert (own.counts, other.from_another, other.stored.arrival.sender) == (True, True, "")


def test_upheld_flags_outlast_their_sources(semester):
    for day, (source, exercise) in enumerate([(ERIKA, "2-6"), (JANE, "2-6")], 1):
        taken = {n: text for n, text in semester.key(source).items() if n.startswith(exercise)}
        semester.grade(semester.mail(day, semester.pdf(MAX, taken), MAX, january(day)))
        [flag] = classroom.queue(semester.room).flags
        lost = "sheet" if source == ERIKA else "none"
        classroom.rule_on(semester.room, flag, "upheld", "Von Erika.", lost, author="kim")
    erase(semester)
    personal.erase(semester.room, JANE, author="kim")
    assert semester.result(MAX).points == 0
    assert "student 1 (upheld)" in semester.tvex("report", "--format=csv").out


def test_a_note_that_names_them_stays_looked_at(semester):
    text = semester.text(MAX, semester.key(MAX) | {"2-4_DC": "7"}, "Gerechnet mit Erika: x = 3")
    semester.grade(semester.hand_in("max.txt", text))
    result = semester.result(MAX)
    assert result.sights
    classroom.account_for(semester.room, "2", MAX, version=result.version, author="kim")
    erase(semester)
    assert not semester.result(MAX).sights


def test_a_file_that_was_first_taken_for_anothers(semester):
    semester.grade(semester.hand_in("a.txt", semester.text(MAX, {ESSAY: WORDS})))
    room = semester.room
    classroom.decide(room, [classroom.open_groups(room)[0][0].ref], 1, "", author="kim")
    move = (room, 1, classroom.issue_of(room, "2", ERIKA), {ESSAY: WORDS})
    with pytest.raises(classroom.LossError) as loss:
        classroom.enter(*move, version=1, author="kim")
    classroom.enter(*move, version=1, author="kim", accept=loss.value.token)
    erase(semester)


def test_scanned_pages_go_and_the_others_stay(semester):
    for student in (ERIKA, MAX):
        hand_in_read(semester.room, "2", student, semester.key(student), {})
    erase(semester)
    with closing(sqlite3.connect(BOOK)) as db:
        left = {key for (key,) in db.execute("SELECT key FROM scans")}
    assert left == {page.key for page in semester.result(MAX).shown.stored.filled.scans}


def test_a_spare_goes_with_its_writer_and_their_own_copy_stays_with_another(tmp_path, monkeypatch):
    exam = Exam(tmp_path, monkeypatch)
    Path("course.toml").write_text(EXAM_SETTINGS.replace("spares = 2", "spares = 1"))
    Path("two.csv").write_text(f"ID,Name\n{ERIKA},Erika Muster\n{MAX},Max Meier\n")
    exam.issue(roster="two.csv")
    room = exam.room
    for copy, writer in ((SPARE_1, ERIKA), (ERIKA, MAX)):
        exam.write(copy)
        classroom.assign_spare(room, classroom.written_spares(room)[0], writer, author="kim")
    hers = [ERIKA, "Erika", classroom.issue_of(room, EXAM, ERIKA).code]
    assert exam.tvex("student", "erase", ERIKA, "--yes").status == 0
    assert not traces_under([BOOK, Path("build")], hers)
    assert exam.exam_result(MAX).points == 4
    assert exam.tvex("report", "--sheet", EXAM).status == 0


def test_a_namesake_and_a_longer_id_keep_all_that_is_theirs(semester):
    twin = Student(f"{ERIKA}7", "Erika", "Mustermann", "erika.mustermann@example.org.uk")
    Path("twin.csv").write_text(f"ID,Vorname,Nachname,E-Mail\n{','.join(vars(twin).values())}")
    semester.generate(roster="twin.csv")
    semester.hand_in(f"{twin.id}.pdf", semester.pdf(twin.id))
    semester.hand_in("Erika Mustermann_7_assignsubmission_file/a.png", picture((300, 200), "x"))
    semester.grade()
    files = {path: path.read_bytes() for path in Path("build").rglob(f"{twin.id}.*")}
    before = semester.result(twin.id).shown
    run = semester.tvex("student", "erase", ERIKA, typing=["y"])
    assert "Stays, as it may be another's: file 2" in run.out
    assert semester.room.students()[twin.id] == twin
    assert semester.result(twin.id).shown.stored == before.stored
    assert files == {path: path.read_bytes() for path in files}
    assert classroom.waiting_files(semester.room)[0].arrival.senders == [twin.id, erased_id(1)]


def test_a_backup_of_format_1_stays_one(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    semester.thaw("gradebook-format-1")
    before = points(semester)
    erase(semester)
    backup = Path("gradebook.sqlite.format-1.bak")
    assert dump_of(backup)[-1] == (1,)
    backup.replace(BOOK)
    assert points(semester) == before


def test_an_earlier_term_is_cleaned_unless_the_id_was_anothers(semester):
    signs = signs_of(semester)
    for term in ("2018", "2019"):
        Path("archive", term).mkdir(parents=True)
        shutil.copy(BOOK, Path("archive", term))
    shutil.copytree("build", "archive/2019/build")
    with closing(sqlite3.connect("archive/2018/gradebook.sqlite")) as db:
        db.executescript(
            "UPDATE secret SET value = x'01'; UPDATE students SET first_name = 'Eva', "
            f"last_name = 'Alt', email = '' WHERE id = '{ERIKA}'"
        )
    BOOK.unlink()
    shutil.copy("archive/2019/gradebook.sqlite", BOOK)
    run = semester.tvex("student", "erase", ERIKA, "--yes")
    assert (run.status, "Eva Alt" in run.err) == (1, True)
    assert not traces_under([Path("archive/2019")], signs)
    assert traces_under([Path("archive/2018")], [ERIKA])


def test_what_cannot_be_cleaned_is_listed(semester):
    with zipfile.ZipFile("gradebook.zip", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.write(BOOK)
    shutil.copy(BOOK, "newer.sqlite")
    with closing(sqlite3.connect("newer.sqlite")) as db:
        db.execute("PRAGMA user_version = 9")
    run_sql("CREATE TABLE remarks (text)")
    Path("list.csv").write_text(f"{ERIKA},Erika")
    run = erase(semester, status=1)
    assert all(name in run.err for name in ("gradebook.zip", "newer.sqlite", "remarks.text"))
    assert "Stays, since it is your own file: list.csv" in run.out
    assert Path("gradebook.zip").exists()


@pytest.mark.parametrize("calls", [1, 2])
def test_the_same_command_finishes_after_a_kill(semester, monkeypatch, calls):
    """The rows are gone by then, first from the copy and then from the gradebook."""
    signs, compact, made = signs_of(semester), erasing._compact, []
    run_sql(
        f"PRAGMA secure_delete = OFF; CREATE TABLE old AS SELECT hex(zeroblob(9000)) || '{WORDS}';"
        "DROP TABLE old"
    )
    shutil.copy(BOOK, "gradebook.old")

    def deadly(book):
        made.append(book)
        if len(made) == calls:
            raise SystemExit(9)
        compact(book)

    monkeypatch.setattr(erasing, "_compact", deadly)
    assert semester.tvex("student", "erase", ERIKA, "--yes").status == 9
    assert semester.tvex("student", "erase", "0100009", "--yes").status == 2
    assert semester.tvex("student", "erase", ERIKA, "--yes").status == 0
    assert not traces_under(Path().iterdir(), signs)
    assert not list(Path().glob(".tvex-*"))


def test_nothing_is_erased_that_would_change_anothers_points(semester, monkeypatch):
    semester.grade(semester.hand_in("max.pdf", fill(semester.blank(MAX), semester.key(MAX))))

    def careless(tables, *_):
        tables.db.execute("DELETE FROM files")

    monkeypatch.setattr(erasing, "scrub", careless)
    run = semester.tvex("student", "erase", ERIKA, "--yes")
    assert (run.status, semester.result(MAX).points) == (2, 12)
    assert f"the points of {MAX} on sheet 2 from 12 to 0" in run.err
    assert Path(f"build/sheet-2/sheets/{ERIKA}.pdf").exists()


def test_memos_lose_the_student_and_keep_the_rest(semester):
    progress, run = Topic("imap", None, None, "INBOX"), Topic("print run", "2", None, "0")
    with semester.room.book.writing() as ledger:
        ledger.set_memo(progress, '{"uid": 17}')
        ledger.set_memo(run, json.dumps([ERIKA, LIESCHEN]))
        ledger.set_memo(Topic("note", None, MAX, ""), json.dumps({"to": ADDRESS[ERIKA]}))
    erase(semester)
    with semester.room.book.reading() as ledger:
        assert ledger.memos("imap", None, None, json.loads) == {progress: {"uid": 17}}
        assert ledger.memos("print run", "2", None, json.loads)[run][1] == LIESCHEN


def test_a_file_that_may_be_a_namesakes_is_neither_exported_nor_erased(semester):
    def exported(student):
        with zipfile.ZipFile(io.BytesIO(personal.export(semester.room, student).data)) as packed:
            return [name for name in packed.namelist() if name.startswith("handed-in")]

    semester.hand_in("Mustermann, Erika (999999)/Aufgabe 1/a.png", picture((900, 900)))
    semester.grade()
    assert exported(ERIKA) == []
    with semester.room.book.writing() as ledger:
        ledger.save_students([Student("0100009", "Erika", "Mustermann")])
    semester.hand_in("Erika_Mustermann/Answer/b.png", picture((901, 900)))
    semester.grade()
    personal.erase(semester.room, ERIKA, author="kim")
    assert len(classroom.waiting_files(semester.room)) == 2
    assert exported("0100009") == []
