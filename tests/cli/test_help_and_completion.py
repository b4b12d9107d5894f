import re
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.support.running import course_folder, tvex


@pytest.fixture
def course(tmp_path):
    course_folder(tmp_path, '[sheets.mock]\nexercises = ["own"]', own="ex = Exercise(1 / 0)")
    with closing(sqlite3.connect(tmp_path / "gradebook.sqlite")) as db:
        db.executescript(
            "CREATE TABLE students (id); CREATE TABLE sheets (name); PRAGMA user_version = 1;"
            "INSERT INTO students VALUES ('0100001'), ('0200002'), ('01 $(x)');"
            "INSERT INTO sheets VALUES ('march');"
        )
    return tmp_path


@pytest.fixture
def offered(course, monkeypatch):
    def complete(line):
        monkeypatch.setenv("_TVEX_COMPLETE", "complete_bash")
        monkeypatch.setenv("COMP_WORDS", f"tvex {line}")
        monkeypatch.setenv("COMP_CWORD", str(line.count(" ") + 1))
        before = {path: path.is_file() and path.read_bytes() for path in course.rglob("*")}
        outcome = tvex(course)
        assert (outcome.status, outcome.err) == (0, "")
        assert before == {path: path.is_file() and path.read_bytes() for path in course.rglob("*")}
        return outcome.out.split()

    return complete


def test_help_groups_every_command_by_who_uses_it(tmp_path):
    groups = dict(re.findall(r"^(\w.*):\n((?:  .*\n)+)", tvex(tmp_path, "--help").out, re.M))
    users = ["For lecturers", "For tutors", "For students", "For authors"]
    assert list(groups) == ["Options", *users]
    for user, command in zip(users, ("term", "review", "try", "check"), strict=True):
        assert f"\n  {command} " in f"\n{groups[user]}"
    assert "--install-completion" in groups["Options"]


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("te", ["term"]),
        ("--version te", ["term"]),
        ("generate --sheet m", ["mock", "march"]),
        ("feedback --sheet 2", ["2"]),
        ("solve ow", ["own"]),
        ("try 2.4", ["2.4"]),
        ("history --student 01", ["0100001"]),
        ("student excuse 0", ["0100001", "0200002"]),
    ],
)
def test_completion_offers_values_and_changes_nothing(offered, line, values):
    assert offered(line) == values


def test_completion_is_silent_on_damaged_files(course, offered):
    (course / "course.toml").write_text("[[")
    (course / "gradebook.sqlite").write_text("no gradebook")
    assert offered("report --sheet 3") == ["3"]
    assert offered("student show ") == []


def test_completion_loads_no_engine(course, monkeypatch):
    monkeypatch.setenv("_TVEX_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "tvex check mo")
    monkeypatch.setenv("COMP_CWORD", "2")
    script = (
        "import atexit, os, sys; from tvex.cli import main; os.chdir(sys.argv.pop());"
        "engine = {'sympy', 'numpy', 'tvex.course.course'};"
        "atexit.register(lambda: print(engine & set(sys.modules))); main()"
    )
    run = subprocess.run([sys.executable, "-c", script, course], capture_output=True, text=True)
    assert run.stdout.split() == ["mock", "set()"]
