import shutil
from pathlib import Path

import pytest

from tests.support.running import course_folder, tvex
from tests.support.semester import ERIKA, ROSTER, Semester

ISSUE = ("generate", "--sheet=2", "--only=2.4", "--engine=typst", "--roster")


@pytest.fixture
def below(tmp_path):
    folder = tmp_path / "inbox" / "week 2"
    folder.mkdir(parents=True)
    return folder


def test_a_week_from_a_subfolder_uses_the_gradebook_above(tmp_path, below, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    (below / "one.csv").write_text("".join(ROSTER.read_text("utf-8").splitlines(True)[:2]), "utf-8")
    assert tvex(tmp_path, *ISSUE, below / "one.csv").status == 0
    (below / "erika.pdf").write_bytes(semester.pdf(ERIKA))
    shutil.rmtree("build")
    for command, made in [
        ((*ISSUE, "one.csv"), f"sheet-2/sheets/{ERIKA}.pdf"),
        (("grade", "erika.pdf", "--engine=typst"), f"feedback/sheet-2/{ERIKA}.pdf"),
        (("feedback", "--eml", "--engine=typst"), f"feedback/sheet-2/mails/{ERIKA}.eml"),
        (("report", "--format=xlsx"), "points.xlsx"),
        (("export", "moodle", "--sheet=2", "--only=2.4", "--variants=1"), "sheet-2-moodle.xml"),
        (("slides", "--sheet=2", "--only=2.4", "--class", "--engine=typst"), "slides-2"),
        (("review",), ""),
    ]:
        run = tvex(below, *command)
        assert (run.status, run.err.count(f"Using the course in {tmp_path}.")) == (0, 1)
        assert Path("build", made).exists()
    assert sorted(path.name for path in below.iterdir()) == ["erika.pdf", "one.csv"]
    assert tvex(below, "feedback", "--engine=typst", "--out=build/feedback").status == 0
    assert (below / f"build/feedback/sheet-2/{ERIKA}.pdf").exists()
    assert "Using" not in tvex(tmp_path, "report").err


def test_the_first_gradebook_goes_beside_the_settings(tmp_path, below):
    course_folder(tmp_path)
    run = tvex(below, *ISSUE, ROSTER)
    assert f"Started a new gradebook: {tmp_path / 'gradebook.sqlite'}" in run.err
    assert not list(below.iterdir())


def test_init_starts_a_course_where_it_is_told_and_the_nearest_counts(tmp_path, below):
    course_folder(tmp_path)
    assert tvex(below, "init").status == 0
    run = tvex(below / "exercises", "new", "spares")
    assert run.err == f"Using the course in {below}.\n"
    assert (below / "exercises/spares.py").exists()


def test_a_linked_subfolder_belongs_to_the_course(tmp_path, below, monkeypatch):
    link = course_folder(tmp_path / "course") / "downloads"
    link.symlink_to(below)
    monkeypatch.setenv("PWD", str(link))
    assert tvex(link, "new", "spares").status == 0
    assert (tmp_path / "course/exercises/spares.py").exists()


def test_a_course_in_a_folder_for_everyone_is_not_taken(tmp_path, below):
    course_folder(tmp_path / "inbox").chmod(0o1777)
    assert "has no course.toml" in tvex(below, "new", "spares").error_line()
