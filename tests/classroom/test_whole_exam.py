"""From the homework to the inspection, on simulated paper."""

import csv
import random
from pathlib import Path

import pypdfium2
from PIL import Image

from tests.support import paper, pens
from tests.support.documents import page_texts
from tests.support.exams import EXAM, EXAM_SETTINGS, SPARE_1, SPARE_2, Exam
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO
from tvex import classroom
from tvex.classroom.codes import find_codes
from tvex.classroom.printing import sheet_path

FOLDER, DPI = Path("build/sheet-final"), 200
DC, Y_MIN = "2-4_DC", "2-4_Y_min"


def written(exam, printed_for, fields, seed):
    """Yields the copy's pages out of the print file, with `fields` written on them."""
    code = classroom.issue_of(exam.room, EXAM, printed_for).code
    ink = pens.ink_layers(sheet_path(FOLDER, printed_for).read_bytes(), fields, seed, DPI)
    with pypdfium2.PdfDocument((FOLDER / "merged.pdf").read_bytes()) as whole:
        own = [page for page in whole if code in find_codes(page.get_textpage().get_text_range())]
        for page, layer in zip(own, ink.values(), strict=True):
            printed = page.render(DPI / 72).to_pil().convert("RGBA")
            yield Image.alpha_composite(printed, layer).convert("RGB")


def report(exam):
    assert exam.tvex("report", "--sheet", EXAM, "--out", "grades.csv").status == 0
    text = Path("grades.csv").read_text("utf-8-sig")
    rows = csv.DictReader(text.splitlines(), dialect=csv.Sniffer().sniff(text, ",;"))
    return {row["ID"]: (row["Result"], row["Grade"]) for row in rows}


def test_a_whole_exam(semester, monkeypatch):
    exam = Exam(semester.folder, monkeypatch)
    exam.configure(EXAM_SETTINGS)
    for student in (ERIKA, MAX, LIESCHEN):
        exam.hand_in(f"{student}.pdf", exam.pdf(student))
    exam.grade()
    issued = exam.issue()
    assert "3 personal exams and 2 spares" in issued.out
    assert issued.err.count("is left out") == 2

    # Erika gets one of two answers wrong, Max writes on a spare, and Lieschen stays away.
    answers = {
        ERIKA: exam.exam_key(ERIKA) | {Y_MIN: "12"},
        SPARE_1: exam.exam_key(SPARE_1),
        SPARE_2: {},
    }
    pages = [
        page
        for seed, copy in enumerate(answers)
        for page in written(exam, copy, answers[copy], seed)
    ]
    random.Random(1).shuffle(pages)
    Path("stack.pdf").write_bytes(paper.as_pdf(map(paper.scanned, pages, range(len(pages)))))
    graded = exam.tvex("grade", "stack.pdf", "--no-feedback")
    assert graded.status == 0, graded.err
    assert graded.out.count("is not assigned") == graded.out.count("needs nobody") == 1
    assert [report(exam)[student][0] for student in (ERIKA, MAX, LIESCHEN)] == ["open"] * 3

    room = exam.room
    queue = classroom.queue(room, EXAM)
    assert (ERIKA, "Y_min") in [(c.case.student.id, c.ref.name) for q in queue.crops for c in q]
    while crops := classroom.queue(room, EXAM).crops:
        crop = crops[0][0]
        seen = {name: answers[crop.case.student.id][name] for name in crop.fields}
        classroom.confirm(room, crop.ref, seen, author="kim")
    [spare] = classroom.written_spares(room)
    classroom.assign_spare(room, spare, MAX, author="kim")
    assert classroom.queue(room, EXAM).is_empty

    # Erika has half of the four points, and two from the homework.
    assert report(exam) == {
        ERIKA: ("passed", "1,0"),
        MAX: ("passed", "1,0"),
        LIESCHEN: ("absent", ""),
        JANE: ("not admitted", ""),
        OTTO: ("not admitted", ""),
    }
    assert [exam.exam_result(student).points for student in (ERIKA, MAX)] == [2, 4]
    assert exam.tvex("feedback", "--sheet", EXAM, "--engine=typst").status == 0
    inspections = {path.stem: path for path in Path("build/feedback/sheet-final").glob("*.pdf")}
    assert inspections.keys() == {ERIKA, MAX}
    text = " ".join(page_texts(inspections[MAX].read_bytes()))
    assert all(part in text for part in ("Max Mustermann", spare.issue.code, "Note: 1,0"))
