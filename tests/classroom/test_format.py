import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.semester import ERIKA, LIESCHEN, MAX, Semester
from tvex import classroom
from tvex.intake.filled_pdf import page_texts

FROZEN = Path(__file__).parents[1] / "data" / "gradebook-format-1.sql"


def run_sql(script):
    with closing(sqlite3.connect("gradebook.sqlite")) as db:
        db.executescript(script)


@pytest.fixture
def frozen(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    run_sql(FROZEN.read_text("utf-8"))
    return semester


def test_a_gradebook_of_format_1_opens_regrades_and_prints(frozen):
    assert "sheet 2 may be out of date" in frozen.tvex("report").err
    run = frozen.tvex("regrade")
    assert (run.status, run.out) == (0, "3 submissions marked again: 0 gain, 0 lose.\n")
    assert "out of date" not in frozen.tvex("report").err
    assert [frozen.result(student).points for student in (ERIKA, MAX)] == [10.5, 10]
    assert frozen.standing(LIESCHEN).admitted == "open"
    assert frozen.room.pseudonym(ERIKA) == "W7FH-TSWY"
    assert frozen.room.issue_with_code("T1-4FHE-72GS-6SQV").student == ERIKA
    assert len(classroom.history(frozen.room)) == 2
    assert frozen.tvex("feedback", "--engine=typst", "--student", ERIKA).status == 0
    pdf = Path(f"build/feedback/sheet-2/{ERIKA}.pdf").read_bytes()
    assert "Bitte festlegen." in " ".join(page_texts(pdf))


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda: run_sql("PRAGMA user_version = 3"), "format 3, which needs a newer tvex"),
        (lambda: run_sql("PRAGMA application_id = 0"), "no tvex gradebook"),
        (lambda: Path("gradebook.sqlite").write_text("notes " * 99), "no tvex gradebook"),
    ],
)
def test_a_newer_or_foreign_file_is_refused_and_left_alone(frozen, spoil, said):
    spoil()
    before = Path("gradebook.sqlite").read_bytes()
    for run in (frozen.tvex("report"), frozen.tvex("grade", "."), frozen.generate()):
        assert (run.status, run.err.count("\n")) == (2, 1)
        assert said in run.err
    assert Path("gradebook.sqlite").read_bytes() == before
