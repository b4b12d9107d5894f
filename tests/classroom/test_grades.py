import csv
import io
import shutil
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
from PIL import Image

from tests.support.exams import EXAM, SPARE_1
from tests.support.graded_exams import GradedExam
from tests.support.read_pages import hand_in_read
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, scan
from tvex import classroom
from tvex.classroom.crop_pictures import scan_picture
from tvex.classroom.spares import assign_spare, written_spares
from tvex.intake.readings import NOT_READ, Caution

DC, R2 = "2-4_DC", "2-6_R2"
FEEDBACK = ("feedback", "--engine=typst")


@pytest.fixture(scope="module")
def examined(issued, tmp_path_factory):
    folder = shutil.copytree(issued, tmp_path_factory.mktemp("examined") / "course")
    with pytest.MonkeyPatch.context() as monkeypatch:
        GradedExam(folder, monkeypatch).start()
    return folder


@pytest.fixture
def exam(examined, tmp_path, monkeypatch):
    return GradedExam(shutil.copytree(examined, tmp_path / "course"), monkeypatch)


def text_of(path):
    with pypdfium2.PdfDocument(path.read_bytes()) as pdf:
        return " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())


def pictures_in(path):
    with pypdfium2.PdfDocument(path.read_bytes()) as pdf:
        found = (each for page in pdf for each in page.get_objects())
        return [bytes(each.get_data()) for each in found if isinstance(each, pypdfium2.PdfImage)]


def test_the_bonus_is_added_but_turns_no_fail_into_a_pass_unless_it_is_set(exam):
    assert exam.shown(JANE) == "open 1,0 5,0"  # Nobody is absent before anything is scanned.
    for student, points in {ERIKA: 5, MAX: 8, LIESCHEN: 6}.items():
        exam.earn(student, points)
    shown = [exam.shown(student) for student in (ERIKA, MAX, LIESCHEN, JANE, OTTO)]
    assert shown == ["5,0", "2,3", "4,0", "absent", "not admitted"]
    found = classroom.exam_grades(exam.room, EXAM)
    assert (found.pass_rate, round(found.mean, 2)) == (2 / 3, 3.77)
    exam.set_exam('bonus_can_pass = true\nbonus_worth = "5%"')
    assert [(exam.shown(s), exam.grades()[s].total) for s in (ERIKA, MAX)] == [
        ("4,0", 6.2),
        ("2,7", 8.6),
    ]


def test_the_exam_and_its_spares_stay_out_of_the_semester(exam):
    before = exam.tvex("report", "--format=csv").out
    exam.earn(LIESCHEN, 12)
    exam.earn(SPARE_1, 12)
    run = exam.tvex("report", "--format=csv")
    assert run.out == before and EXAM not in before and "--sheet final" in run.err
    assert (exam.standing(LIESCHEN).bonus, exam.standing(LIESCHEN).max_points) == ((0, 0), 14)
    statistics = classroom.sheet_statistics(classroom.overview(exam.room).results, EXAM, "en")
    assert (statistics.issued, statistics.handed_in) == (4, 1)


def test_a_grade_is_open_only_while_an_open_answer_can_change_it(exam):
    exam.earn(LIESCHEN, 12, {R2: "1"})
    exam.earn(ERIKA, 12, {R2: "1"})
    assert (exam.shown(LIESCHEN), exam.shown(ERIKA)) == ("open 1,0 1,3", "1,0")
    exam.confirm(LIESCHEN, "R2")
    assert exam.shown(LIESCHEN) == "1,3"


def test_a_missing_page_and_an_open_bonus_keep_a_grade_open(exam):
    exam.earn(JANE, 12, pages=[0])
    exam.earn(MAX, 8)
    exam.hand_in("more.txt", exam.text(MAX, {"why_reason": "Um Fehler zu finden."}))
    exam.grade("inbox/more.txt")
    assert exam.shown(JANE).startswith("open") and "a page is missing" in exam.grades()[JANE].notes
    assert exam.shown(MAX) == "open 2,0 2,3" and exam.grades()[MAX].notes == ["the bonus is open"]


def test_what_is_nobodys_yet_keeps_every_grade_open(exam):
    exam.earn(LIESCHEN, 6)
    exam.earn(SPARE_1, 9)
    assert (exam.shown(LIESCHEN), exam.shown(JANE)) == ("open 4,0 4,0", "open 1,0 5,0")
    assign_spare(exam.room, written_spares(exam.room)[0], OTTO, author="kim")
    assert [exam.shown(student) for student in (LIESCHEN, JANE, OTTO)] == ["4,0", "absent", "2,3"]
    assert exam.grades()[OTTO].notes == ["the homework does not admit to the exam"]
    exam.store_waiting(scan())
    assert "a file from nobody known waits" in exam.grades()[LIESCHEN].notes
    assert exam.shown(LIESCHEN).startswith("open")


def test_a_person_says_whether_an_unwritten_copy_is_absent_or_failed(exam):
    blank = exam.write(JANE, blank=True)
    exam.earn(MAX, 8)
    assert exam.shown(JANE) == "open 1,0 5,0" and "absent" in exam.exam_result(JANE).question
    exam.choose(JANE, None)
    exam.choose(MAX, None)
    assert (exam.shown(JANE), exam.shown(MAX)) == ("absent", "annulled")
    exam.choose(JANE, blank)
    assert exam.shown(JANE) == "5,0"


def test_an_answer_file_does_not_complete_a_scanned_exam_unasked(exam):
    exam.earn(LIESCHEN, 11)
    code = classroom.issue_of(exam.room, EXAM, LIESCHEN).code
    text = f"{R2} = {exam.exam_key(LIESCHEN)[R2]}\ntvex_ticket = {code}\n"
    exam.grade(exam.hand_in("afterwards.txt", text.encode()))
    assert "not from the stack" in exam.exam_result(LIESCHEN).question
    assert exam.shown(LIESCHEN).startswith("open")


def test_a_key_that_asks_for_more_than_all_points_gives_no_grade(exam):
    exam.earn(MAX, 12)
    exam.set_exam('grades = { "1,0" = 95, "4,0" = 50 }')
    run = exam.tvex("report", "--sheet", EXAM)
    assert run.status == 1 and '"1,0" takes 95 points, but the exam has 12' in run.err
    assert exam.shown(MAX).startswith("open")


def test_the_report_as_table_csv_and_xlsx(exam):
    exam.earn(MAX, 8)
    exam.earn(JANE, 2)
    exam.earn(LIESCHEN, 12, {R2: "1"})
    run = exam.tvex("report", "--sheet", EXAM)
    assert (
        "Passed: 1, failed: 1, absent: 1, not admitted: 1, open: 1, pass rate in %: 50" in run.out
    )
    assert "0 of 3 are up to date" in run.err
    text = exam.tvex("report", "--sheet", EXAM, "--format=csv").out
    rows = {row["ID"]: row for row in csv.DictReader(io.StringIO(text))}
    assert list(rows) == [ERIKA, MAX, LIESCHEN, JANE, OTTO]
    assert [rows[MAX][head] for head in ("Points", "Bonus", "Grade")] == ["8", "1", "2,3"]
    assert (rows[LIESCHEN]["Grade"], rows[LIESCHEN]["Range"]) == ("", "1,0 to 1,3")
    assert exam.tvex("report", "--sheet", EXAM, "--format=xlsx").status == 0
    book = openpyxl.load_workbook("build/grades-final.xlsx")
    cells = [book["Grades"][place] for place in ("A3", "I3")]
    assert [(cell.value, cell.number_format) for cell in cells] == [(MAX, "@"), ("2,3", "@")]
    spread = {row[0]: row[1:] for row in book["Distribution"].values}
    assert (spread["2,3"], spread["Mean grade"]) == ((9, 1), (None, 3.65))
    exam.tvex("report", "--sheet", EXAM, "--format=public", "--out=list.csv")
    public = Path("list.csv").read_text("utf-8")
    assert exam.room.pseudonym(MAX) in public and MAX not in public and "admitted" not in public
    assert exam.tvex("report", "--sheet", EXAM, "--format=plots", "--engine=typst").status == 0
    assert "Auswertung der Klausur" in text_of(Path("build/plots.pdf"))


def test_the_inspection_has_the_own_pages_and_a_final_grade_only_when_nothing_is_open(exam):
    exam.earn(ERIKA, 12, {R2: "1"})
    exam.earn(MAX, 8)
    exam.write(JANE, blank=True)
    run = exam.tvex(*FEEDBACK, "--eml", "--student", MAX)
    assert f"add `--sheet {EXAM}`" in run.err and Path("build/feedback/sheet-2/mails").exists()
    exam.tvex(*FEEDBACK, "--sheet", EXAM)
    folder = exam.inspection(MAX).parent
    assert sorted(path.stem for path in folder.iterdir()) == [ERIKA, MAX]
    text = text_of(exam.inspection(MAX))
    assert "Note: 2,3 (bestanden)" in text and "8 + 1 = 9" in text and "11,4 10,8 10,2" in text
    assert "noch nicht fest" in text_of(exam.inspection(ERIKA))
    Path("w.csv").write_text(f"ID number,Name,Grade,Maximum grade,Feedback comments\n{MAX},,,12,")
    assert (
        "before the homework bonus" in exam.tvex("report", "--sheet", EXAM, "--worksheet=w.csv").out
    )
    row = Path("build/w-filled.csv").read_text("utf-8")
    assert ",8.00,12," in row and "8 + 1 = 9" in row and "Note: 2,3" in row
    pages = {
        student: {scan_picture(exam.room, p.key) for p in result.shown.marking.filled.scans}
        for student in (ERIKA, MAX)
        for result in [exam.exam_result(student)]
    }
    shown = set(pictures_in(exam.inspection(MAX)))
    assert pages[MAX] <= shown and not (pages[ERIKA] - pages[MAX]) & shown
    exam.confirm(ERIKA, "R2", points=0.5, comment="Der Ansatz stimmt.")
    assert "1 of 2 are up to date" in exam.tvex("report", "--sheet", EXAM).err
    untouched = exam.inspection(MAX).stat().st_mtime_ns
    exam.tvex(*FEEDBACK, "--sheet", EXAM, "--eml")
    text = text_of(exam.inspection(ERIKA))
    assert "Note: 1,0 (bestanden)" in text and "Der Ansatz stimmt." in text
    assert exam.inspection(MAX).stat().st_mtime_ns == untouched
    assert (folder / "mails" / f"{MAX}.eml").exists()
    exam.set_exam("bonus_worth = 0")
    exam.tvex(*FEEDBACK, "--sheet=2", "--student", MAX)
    assert not exam.inspection(MAX).exists()


def test_the_inspection_shows_a_page_that_was_typed_in_unless_its_file_is_a_stack(exam):
    with pypdfium2.PdfDocument.new() as stack, pypdfium2.PdfDocument(scan()) as page:
        for _ in range(30):
            stack.import_pages(page)
        stack.save(many := io.BytesIO())
    Image.new("RGB", (300, 400), "grey").save(photo := io.BytesIO(), "PNG")
    for student, data in {MAX: scan(), ERIKA: photo.getvalue(), JANE: many.getvalue()}.items():
        exam.store_retyped(student, data)
    exam.tvex(*FEEDBACK, "--sheet", EXAM)
    assert [len(pictures_in(exam.inspection(student))) for student in (MAX, ERIKA, JANE)] == [
        1,
        1,
        0,
    ]
    assert "kann hier aber nicht gezeigt werden" in text_of(exam.inspection(JANE))


def test_homework_feedback_has_a_crop_for_each_mark_and_goes_stale_with_a_confirmation(semester):
    texts = semester.key(ERIKA) | {R2: "17", "why_reason": NOT_READ}
    hand_in_read(semester.room, "2", ERIKA, texts, {"why_reason": Caution.NOT_LEGIBLE})
    semester.tvex(*FEEDBACK)
    path = Path(f"build/feedback/sheet-2/{ERIKA}.pdf")
    text = text_of(path)
    assert len(pictures_in(path)) == len(semester.result(ERIKA).shown.marks)
    assert "Ihre Handschrift in den Aufgaben mit voller Punktzahl" in text and "„?“" not in text
    [right, *_] = classroom.crops_led_by(semester.room, semester.result(ERIKA).shown.id)
    classroom.confirm(semester.room, right.ref, author="kim")
    assert "Removed 1 file" in semester.tvex(*FEEDBACK, "--student", MAX).err
    semester.tvex(*FEEDBACK)
    assert "(geprüft)" in text_of(path) and "(geprüft)" not in text
