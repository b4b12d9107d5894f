import os
import shutil
from pathlib import Path

import pytest

from tests.support.semester import ERIKA, SETTINGS, dump_of
from tvex.classroom.records import Topic
from tvex.course.course import Course

WINTER = f'term = "WS 2019/20"  # now{SETTINGS}void = ["2.6"]\n'
ARCHIVE = Path("archive/WS-2019-20")
PROGRESS = Topic("imap progress", None, None, "INBOX")


@pytest.fixture
def winter(semester):
    Path("course.toml").write_text(WINTER)
    semester.room.catch_up()
    return semester


def state():
    """Returns all that is in the course folder, without the history."""
    files = (p for p in Path().rglob("*") if p.is_file() and "__pycache__" not in p.parts)
    return {
        p: [row for row in dump_of(p) if '"events"' not in row]
        if p.suffix == ".sqlite"
        else p.read_bytes()
        for p in files
    }


def test_a_new_term_archives_the_old_one_and_can_be_taken_back(winter, monkeypatch):
    winter.hand_in("erika.txt", winter.text(ERIKA, winter.key(ERIKA)))
    winter.grade()
    Path("gradebook.sqlite.format-1.bak").write_bytes(b"old")
    with winter.room.book.writing() as ledger:
        ledger.set_memo(PROGRESS, "17")
    report, before = winter.tvex("report", "--format=csv"), state()

    asked = winter.tvex("term", "new", "SS 2020", typing=["n"])
    assert "sheets.2.deadline, sheets.2.void" in asked.out
    assert (asked.status, winter.tvex("term", "new", "SS 2020").status) == (1, 1)
    assert state() == before
    assert winter.tvex("term", "new", "SS 2020", typing=["y"]).status == 0

    assert Path("course.toml").read_text().startswith('term = "SS 2020"  # now')
    assert Course().settings.deadline("2") is None
    assert not Course().settings.sheets["2"].void
    assert sorted(os.listdir(ARCHIVE)) == [  # noqa: PTH208
        *("build", "course.toml", "exercises", "gradebook.sqlite", "gradebook.sqlite.format-1.bak")
    ]
    assert not winter.room.students()
    assert winter.tvex("report").status == 0
    with winter.room.book.reading() as ledger:
        assert ledger.memos(PROGRESS.name, None, None, str) == {PROGRESS: "17"}
    with monkeypatch.context() as patch:
        patch.chdir(ARCHIVE)
        assert winter.tvex("report", "--format=csv") == report
    assert "already" in winter.tvex("term", "new", "ss 2020", "--yes").err

    assert winter.tvex("term", "restore", "--yes").status == 0
    assert state() == before
    assert not Path("archive").exists()
    assert "brought back" in winter.tvex("history").out


def test_an_old_sheet_is_named_and_a_term_in_use_is_kept_when_the_last_comes_back(winter):
    late = winter.hand_in("erika.txt", winter.text(ERIKA, winter.key(ERIKA)))
    ARCHIVE.mkdir(parents=True)
    winter.tvex("term", "new", "../SS 2020", "--yes")
    assert not any(ARCHIVE.iterdir())
    [problem] = winter.grade(late)["problems"]
    assert f"sheet 2 of an earlier term; grade it in {ARCHIVE.as_posix()}-2" in problem["message"]

    why = Path("exercises/why.py")
    old = why.read_text()
    why.write_text(f"{old}# new")
    assert winter.tvex("term", "restore", "WS 1999", "--yes").status == 2
    assert winter.tvex("term", "restore", "--yes").status == 0
    assert (why.read_text(), Path("course.toml").read_text()) == (old, WINTER)
    assert Path("archive/SS-2020", why).read_text() == f"{old}# new"
    assert "archive/SS-2020" in winter.tvex("term", "list").out.replace(os.sep, "/")


@pytest.mark.parametrize("term", ['term = "SS 2020"', ""])
def test_a_changed_term_adds_nothing_to_the_gradebook(winter, term):
    winter.hand_in("erika.txt", winter.text(ERIKA, winter.key(ERIKA)))
    Path("course.toml").write_text(term + SETTINGS)
    before = dump_of("gradebook.sqlite")
    for run in (winter.generate(), winter.tvex("grade", "inbox"), winter.tvex("report")):
        [line] = run.err.splitlines()
        assert all(part in line for part in ("WS 2019/20", "tvex term new", "tvex term rename"))
        assert run.status == (0 if run.out else 2)
    assert dump_of("gradebook.sqlite") == before


def test_a_renamed_or_translated_term_stays_the_same(winter):
    Path("course.toml").write_text(WINTER.replace("WS ", "WiSe "))
    assert winter.tvex("term", "rename").status == 0
    both = '{ de = "WiSe 2019/20", en = "Winter" }'
    Path("course.toml").write_text(WINTER.replace('"WS 2019/20"', both))
    assert winter.room.catch_up() == []
    assert '"WS 2019/20" was renamed "WiSe 2019/20"' in winter.tvex("history").out


def test_a_gradebook_says_once_that_it_has_got_a_term(semester):
    Path("course.toml").write_text(f'term = "SS 2020"{SETTINGS}')
    assert 'now belongs to "SS 2020"' in semester.tvex("history").err
    assert not semester.tvex("history").err


def test_settings_that_came_with_the_new_term_stay_out_of_the_archive(winter):
    old = Course().settings
    Path("course.toml").write_text('term = "SS 2020"' + SETTINGS.replace("01-15", "05-15"))
    desk = winter.room
    pseudonym = desk.pseudonym(ERIKA)
    assert winter.tvex("term", "new", "--yes").status == 0
    assert desk.catch_up() == []
    assert pseudonym != desk.pseudonym(ERIKA) == winter.room.pseudonym(ERIKA)
    assert Course(ARCHIVE).settings == old
    assert Course().settings.deadline("2").month == 5


@pytest.mark.parametrize("command", [("new", "SS 2020"), ("restore",)])
def test_a_kill_at_any_move_is_finished_by_the_same_command(winter, monkeypatch, command):
    class Killed(BaseException):
        pass

    def rename(source, target):
        if not next(allowed, False):
            raise Killed
        return real(source, target)

    shutil.rmtree("build/sheet-2")
    before, real = state(), Path.rename
    if command == ("restore",):
        winter.tvex("term", "new", "SS 2020", "--yes")
        Path("exercises/why.py").write_text("ex = Exercise()")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", rename)
        for kills in range(20):
            allowed = iter([True] * bool(kills))
            try:
                assert winter.tvex("term", *command, "--yes").status == 0
                break
            except Killed:
                assert "interrupted" in winter.tvex("history").err
    assert kills >= 4
    if command != ("restore",):
        assert winter.tvex("term", "restore", "--yes").status == 0
    assert {p: data for p, data in state().items() if "SS-2020" not in p.parts} == before
