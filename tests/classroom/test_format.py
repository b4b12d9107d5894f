from pathlib import Path

import pytest

from tests.support.semester import (
    DATA,
    ERIKA,
    LIESCHEN,
    MAX,
    SETTINGS,
    Semester,
    dump_of,
    january,
    run_sql,
)
from tvex import classroom
from tvex.intake.filled_pdf import page_texts

BACKUP = "gradebook.sqlite.format-1.bak"


@pytest.fixture
def frozen(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    semester.thaw("gradebook-format-1")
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


def test_the_report_is_the_same_after_the_migration_and_the_backup_is_whole(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    semester.thaw("gradebook-format-1-untidy")
    Path("course.toml").write_text(SETTINGS.replace(', "why"', ""))
    before, report = dump_of("gradebook.sqlite"), DATA / "gradebook-format-1-untidy.csv"
    assert semester.tvex("report", "--format=csv").out == report.read_text("utf-8")
    assert dump_of(BACKUP) == before
    assert dump_of("gradebook.sqlite")[-1] == (2,)


def test_no_backup_is_overwritten(frozen):
    Path(BACKUP).write_text("an earlier one")
    frozen.tvex("report")
    assert Path(BACKUP).read_text() == "an earlier one"
    assert dump_of("gradebook.sqlite.format-1-2.bak")[-1] == (1,)


def test_a_write_protected_gradebook_of_format_1_is_read_as_it_is(frozen, monkeypatch):
    before = Path("gradebook.sqlite").read_bytes()
    monkeypatch.setattr("os.access", lambda path, mode: False)
    assert frozen.result(ERIKA).points == 10.5
    assert "write-protected" in frozen.tvex("regrade").err
    assert Path("gradebook.sqlite").read_bytes() == before


def test_a_sheet_in_flight_is_marked_and_joined_to_a_file_of_format_1(frozen):
    key = frozen.room.restore(classroom.issue_of(frozen.room, "2", ERIKA)).key()
    more = frozen.text(ERIKA, {name: key[name] for name in list(key)[3:]})
    [entry] = frozen.grade(frozen.hand_in("more.txt", more, january(12)))["submissions"]
    assert (entry["points"], entry["answers"][0]["source"]) == (12, 1)


@pytest.mark.parametrize(
    ("damage", "command", "record"),
    [
        ("files SET marking = substr(marking, 1, 50) WHERE id = 2", "report", "file 2 (inbox/max"),
        ("files SET marking = '{}' WHERE id = 2", "review", "file 2"),
        ("files SET marking = NULL WHERE id = 2", "feedback", "file 2"),
        ("files SET sent = 'soon' WHERE id = 4", "report", "file 4"),
        ("files SET senders = '' WHERE id = 1", "regrade", "file 1"),
        ("issues SET record = '{\"format\": 1}'", "regrade", f"sheet 2 of {ERIKA}"),
        ("issues SET max_points = 'x'", "report", f"sheet 2 of {ERIKA}"),
        ("sheets SET plan = '['", "report", "sheet 2"),
        ("choices SET among = '[2,'", "report", "choice 1"),
        ("decisions SET points = 'x'", "report", "decision 1"),
        ("events SET time = ''", "history", "event 1"),
    ],
)
def test_a_damaged_record_is_named_in_one_line(frozen, damage, command, record):
    frozen.tvex("history")
    run_sql(f"UPDATE {damage}")
    run = frozen.tvex(command)
    assert (run.status, run.err.count("\n")) == (2, 1)
    assert f"gradebook.sqlite: the record of {record}" in run.err


def test_damaged_marks_stop_the_migration_and_nothing_changes(frozen):
    run_sql("UPDATE files SET marking = '{' WHERE id = 3")
    before = dump_of("gradebook.sqlite")
    run = frozen.tvex("report")
    assert (run.status, run.err.count("\n"), "file 3" in run.err) == (2, 1, True)
    assert dump_of("gradebook.sqlite") == before
