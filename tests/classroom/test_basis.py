"""Which changes make stored marks stale, and who says so."""

import os
import shutil
import subprocess
import sys
import time
from importlib import metadata
from pathlib import Path

import pytest

import tvex
from tests.support.running import course_folder
from tests.support.semester import ERIKA, MAX, WHY, january
from tvex import classroom
from tvex.classroom import basis
from tvex.classroom.basis import Bases
from tvex.classroom.sheet_marking import mark_sheet
from tvex.course.course import Course
from tvex.sheets.filled import Filled

ROOT = Path(__file__).parents[2]
WARNING = "sheet 2 may be out of date"
SHEET = ("2.4", "own")
OWN = """
from tvex.exercises.subject.cmos_schematic import *
from . import (  # (in brackets)
    formulas as book,
    first,
)
ex = Exercise(de="?", en="?")
"""
HELPERS = {
    "formulas.py": "",
    "first.py": "def late():\n    if True: from .deep.second \\\n        import x",
    "deep/__init__.py": "",
    "deep/second.py": "from ..starred import *; import beside, tvex.exercises.subject.bathtub as b",
    "starred/__init__.py": "__all__ = ['third']",
    "starred/third.py": "",
    "../beside.py": "",
    "data/table.csv": "1,2\n",
    "unused.py": "",
}


def append(path, text="\n# changed\n"):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def copy(source, target):
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"))


@pytest.fixture
def place(tmp_path, monkeypatch):
    """Makes a course, and a copy of tvex laid out like the wheel and taken for the real one."""
    copy(ROOT / "tvex", tmp_path / "tvex")
    copy(ROOT / "exercises", tmp_path / "tvex/exercises")
    (tmp_path / "tvex/exercises/ruff.toml").unlink()
    course_folder(tmp_path / "course", own=OWN)
    for name, text in HELPERS.items():
        append(tmp_path / "course/exercises" / name, text)
    monkeypatch.setattr(tvex, "__file__", str(tmp_path / "tvex/__init__.py"))
    monkeypatch.setattr("tvex.course.course.BUNDLED", tmp_path / "tvex")
    return tmp_path


def basis_in(place):
    return Bases(Course(place / "course")).of(SHEET)


def changes_basis(place, name):
    before = basis_in(place)
    append(place / name)
    return basis_in(place) != before


def test_all_that_decides_marks_changes_the_basis(place):
    own = ["own.py", *HELPERS.keys() - {"unused.py"}, "data/new.json"]
    bundled = ["sheet_2/ex_04_yield.py", "sheet_2/__init__.py", "formulas/faults.py"]
    bundled += ["subject/cmos.py", "subject/bathtub.py", "subject/new.csv"]
    engine = ["marking/grader.py", "kinds/number.py", "compose/slots.py", "sheets/submissions.py"]
    engine += ["reading/arithmetic.lark", "logic/ebnf.lark", "numeric/units.txt"]
    names = [f"course/exercises/{name}" for name in own]
    names += [f"tvex/exercises/{name}" for name in bundled] + [f"tvex/{name}" for name in engine]
    assert [name for name in names if not changes_basis(place, name)] == []


def test_nothing_else_does(place):
    own = ["unused.py", "sheet_9/ex_01_next.py", "__pycache__/first.cpython-311.pyc", "first.py~"]
    own += [".first.py.swp", "#first.py#", "first.py.bak", "data/.DS_Store", "data/~$table.xlsx"]
    engine = ["__init__.py", "typeset/acroform.py", "web/app.py", "cli/grade.py", "figures/axes.py"]
    engine += ["classroom/reports.py", "templates/web/base.html.j2", "exercises/subject/codes.py"]
    names = [f"course/exercises/{name}" for name in own] + [f"tvex/{name}" for name in engine]
    assert [name for name in names if changes_basis(place, name)] == []


def test_line_endings_and_the_way_of_installing_do_not_matter(place, monkeypatch):
    wheel = basis_in(place)
    for path in filter(Path.is_file, place.rglob("*")):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert basis_in(place) == wheel
    monkeypatch.undo()
    assert basis_in(place) == wheel


def test_an_import_that_cannot_be_read_makes_all_helpers_count(place):
    append(place / "course/exercises/first.py", "\nimportlib.import_module(name)")
    assert changes_basis(place, "course/exercises/unused.py")


def test_another_version_of_a_library_changes_the_basis(place, monkeypatch):
    before, version = basis_in(place), metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: version(name) + ".1" * (name == "pint"))
    assert basis_in(place) != before


@pytest.mark.skipif(os.name != "posix", reason="it needs symbolic links")
def test_odd_files_neither_stop_it_nor_keep_it_changing(place):
    folder = place / "course/exercises"
    (folder / "data/ring").symlink_to(folder)
    (folder / "data/broken").symlink_to("nowhere")
    os.mkfifo(folder / "data/pipe")
    (folder / "first.py").write_bytes(b"from . import (\xff")
    os.utime(folder / "formulas.py", (2**32, 2**32))
    assert basis_in(place) == basis_in(place)


def test_it_covers_all_of_tvex_that_runs_while_marking(semester):
    room, ran = semester.room, set()
    issue = classroom.issue_of(room, "2", ERIKA)
    fields = dict.fromkeys(semester.key(ERIKA), "1/3 + 2e-4")
    sys.setprofile(lambda frame, *_: ran.add(frame.f_globals.get("__name__") or ""))
    try:
        mark_sheet(room, room.restore(issue), Filled("", fields))
    finally:
        sys.setprofile(None)
    covered = Bases(room.course).files(("2.4", "2.6", "why"))
    uncovered = {name for name in ran if name.startswith("tvex.")} - covered.keys()
    assert "tvex.marking.grader" in ran
    assert uncovered == {f"tvex.classroom.{name}" for name in ("room", "basis", "sources")}


def test_the_listed_libraries_are_installed():
    assert all(metadata.version(library) for library in basis.LIBRARIES)


def test_an_edited_helper_warns_everywhere_until_regrade_applies_it(semester):
    Path("exercises/helper.py").write_text("POINTS = 2")
    Path("exercises/why.py").write_text("from .helper import *" + WHY.replace("=2)", "=POINTS)"))
    Path("w.csv").write_text("Identifier,Full name,Grade,Maximum Grade\n1,Erika Mustermann,,14")
    semester.hand_in("erika.pdf", semester.pdf(ERIKA))
    semester.grade()
    assert not semester.tvex("report").err
    desk = semester.room
    assert not classroom.overview(desk).warnings

    Path("exercises/helper.py").write_text("POINTS = 10")
    commands = [f"report --format={name}" for name in ("table", "csv", "xlsx", "public")]
    commands += ["report --format=plots --engine=typst", "report --worksheet=w.csv"]
    commands += ["feedback --engine=typst", "grade inbox --json --no-feedback"]
    assert [c for c in commands if WARNING not in semester.tvex(*c.split()).err] == []
    assert WARNING in classroom.overview(desk).warnings[0]

    # This process keeps the helper as it has loaded it.
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-m", "tvex", "regrade"], env=environment, check=True)
    assert semester.result(ERIKA).max_points == 22
    assert not semester.tvex("report").err
    assert not classroom.overview(desk).warnings


def test_marks_by_a_desk_that_loaded_an_exercise_before_its_edit_are_stale(semester):
    semester.hand_in("erika.pdf", semester.pdf(ERIKA))
    semester.grade()
    desk = semester.room
    issue = classroom.issue_of(desk, "2", ERIKA)
    desk.restore(issue)
    append(Path("exercises/why.py"))
    os.utime("exercises/why.py", (time.time(),) * 2)  # The file system's clock lags by a tick.
    stored, _ = classroom.original(desk, 1)
    classroom.enter(desk, 1, issue, semester.key(ERIKA), version=stored.version, author="kim")
    assert WARNING in semester.tvex("report").err


def test_a_stale_submission_that_does_not_count_warns_too(semester):
    semester.hand_in("first.pdf", semester.pdf(ERIKA, {"2-6_N3": "1"}), january(9))
    semester.grade()
    append(Path("exercises/why.py"))
    semester.hand_in("second.pdf", semester.pdf(ERIKA))
    assert WARNING in semester.tvex("grade", "inbox", "--no-feedback").err


def test_points_that_changed_between_issuing_and_marking_warn(semester):
    semester.configure("[exercises.why]\npoints = 4\n")
    semester.hand_in("erika.pdf", semester.pdf(ERIKA))
    semester.grade()
    assert semester.result(MAX).max_points == 14
    assert WARNING in semester.tvex("report").err
    semester.tvex("regrade")
    assert (semester.result(MAX).max_points, semester.tvex("report").err) == (16, "")


def test_a_desk_whose_course_no_longer_loads_says_so(semester):
    semester.hand_in("erika.pdf", semester.pdf(ERIKA))
    semester.grade()
    desk = semester.room
    semester.configure("[")
    (warning,) = classroom.overview(desk).warnings
    assert "course.toml" in warning
