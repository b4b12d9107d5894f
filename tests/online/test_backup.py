"""`tvex backup`, and a restore from it."""

import os
import sqlite3
import stat
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.online import OnlineClass
from tests.support.semester import ERIKA, MAX, dump_of, january
from tvex.classroom import backups, book_copy


def test_a_backup_is_a_private_course_that_works_as_it_is(online, monkeypatch):
    online.save(ERIKA, {"2-4_DC": online.key(ERIKA)["2-4_DC"]}, january(10))
    for name in ("lti/key.pem", "lti/pending.sqlite", "templates/web/static/own.css", "help.py"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text("")
    runs = [online.tvex("backup") for _ in range(2)]
    first, second = (Path(run.out.strip()) for run in runs)
    assert sorted((online.folder / "backups").iterdir()) == [first, second]
    assert {p.relative_to(first).as_posix() for p in first.rglob("*") if p.is_file()} == {
        *("gradebook.sqlite", "homework.sqlite", "course.toml", "exercises/why.py", "help.py"),
        *("templates/web/static/own.css", "lti/key.pem", ".gitignore"),
    }
    if os.name == "posix":
        assert not any(stat.S_IMODE(p.stat().st_mode) & 0o77 for p in [first, *first.rglob("*")])
    assert dump_of(first / "gradebook.sqlite") == dump_of("gradebook.sqlite")

    link = online.path(ERIKA)
    restored = OnlineClass(first.rename(online.folder.parent / "restored"), monkeypatch)
    assert restored.path(ERIKA) == link
    restored.set_deadline(january(15))
    assert restored.tvex("release", "--sheet=2").status == 0
    assert restored.result(ERIKA).points > 0


def test_work_goes_on_during_a_backup_which_is_of_one_moment(online, monkeypatch):
    online.hand_in("erika.txt", online.text(ERIKA, {"2-4_DC": "0,1"}))
    online.grade()
    catch_up, copy_saves = book_copy._catch_up, backups.copy_saves

    def after_changes(*arguments):
        online.hand_in("max.txt", online.text(MAX, {"2-4_DC": "0,2"}))
        online.grade()
        with closing(sqlite3.connect("gradebook.sqlite", 0, isolation_level=None)) as db:
            db.execute("DELETE FROM printings WHERE id = 2")
            db.execute("UPDATE printings SET pdf = x'00' WHERE id = 3")
        catch_up(*arguments)

    def after_a_save(*arguments):
        online.save(MAX, {"2-4_DC": "0,3"})
        assert not Path("copy").exists()
        copy_saves(*arguments)

    monkeypatch.setattr(book_copy, "_catch_up", after_changes)
    monkeypatch.setattr(backups, "copy_saves", after_a_save)
    backups.back_up(online.room, Path("copy"))
    for name in ("gradebook.sqlite", "homework.sqlite"):
        assert dump_of(Path("copy", name)) == dump_of(name)


@pytest.mark.parametrize(
    ("out", "cause"),
    [("course.toml", "a file has that name"), ("exercises", "part of it"), ("new", "damaged")],
)
def test_a_backup_that_fails_says_why_and_leaves_nothing(online, out, cause):
    Path("homework.sqlite").write_text("damaged" * 100)
    before = set(Path().rglob("*"))
    run = online.tvex("backup", "--out", out)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1) and cause in run.err
    assert {p for p in Path().rglob("*") if "__pycache__" not in p.parts} <= before
