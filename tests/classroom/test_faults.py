"""Kills, a full disk and two commands at once, with real processes and their workers."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from tests.support.killing import ENVIRONMENT, in_child, is_whole, killed_after, needs_fork
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, ROSTER, Semester, dump_of
from tvex import classroom
from tvex.parallel import in_parallel

pytestmark = needs_fork
CLASS = (ERIKA, MAX, LIESCHEN, JANE, OTTO)


def hand_in_all(semester):
    for student in CLASS:
        semester.hand_in(f"{student}.pdf", semester.pdf(student))


def stored_points(semester):
    return [[s.points for s in result.submissions] for result in classroom.results(semester.room)]


def issued_codes(semester):
    with semester.room.book.reading() as ledger:
        return {issue.student: issue.code for issue in ledger.issues()}


def test_generate_killed_at_several_moments(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    command = ("generate", "--sheet=2", "--only=2.4", "--engine=typst", "--roster", ROSTER)
    for method, calls in [("save_students", 1), ("add_issue", 1), ("add_issue", 2)]:
        killed_after(method, calls, *command)
    stored = issued_codes(semester)
    assert set() < {path.stem for path in Path("build").rglob("*.pdf")} <= stored.keys()
    assert 0 < len(stored) < len(CLASS)
    assert f"5 sheets ({5 - len(stored)} new)" in semester.tvex(*command).out
    assert stored.items() < issued_codes(semester).items()


def test_grade_and_regrade_killed_at_several_moments(semester):
    hand_in_all(semester)
    for calls, stored in [(1, 0), (4, 2), (3, 4)]:
        killed_after("add_file", calls, "grade", "inbox", "--no-feedback")
        assert sum(map(len, stored_points(semester))) == stored
    semester.grade()
    semester.configure('[exercises."2.4"]\npoints = 5\n')
    killed_after("update_file", 3, "regrade")
    assert stored_points(semester) == [[12]] * 5
    assert "5 gain" in semester.tvex("regrade").out


def test_the_migration_killed_at_several_moments_and_run_twice_at_once(tmp_path, monkeypatch):
    Semester(tmp_path, monkeypatch).thaw("gradebook-format-1")
    before = dump_of("gradebook.sqlite")
    for step, calls in [("back_up", 1), ("_with_findings", 2), ("upgrade", 1)]:
        killed_after(step, calls, "report")
        assert dump_of("gradebook.sqlite") == before
    one, other = twice_at_once("report")
    assert b"10.5" in one == other
    [backup] = (path for path in Path().iterdir() if path.name != "gradebook.sqlite")
    assert dump_of(backup) == before


def test_a_full_disk(semester):
    import resource

    hand_in_all(semester)

    def run():
        room_left = Path("gradebook.sqlite").stat().st_size + 20_000
        resource.setrlimit(resource.RLIMIT_FSIZE, (room_left, room_left))
        status, _, error = semester.tvex("grade", "inbox", "--no-feedback")
        Path("said").write_text(error)
        os._exit(status)

    assert in_child(run) == 2
    assert "gradebook.sqlite: the disk is full" in Path("said").read_text()
    assert is_whole()
    semester.grade()
    assert stored_points(semester) == [[12]] * 5


def twice_at_once(*command):
    call = [sys.executable, "-m", "tvex", *map(str, command)]
    runs = [subprocess.Popen(call, stdout=subprocess.PIPE, env=ENVIRONMENT) for _ in range(2)]
    outputs = [run.communicate(timeout=120)[0] for run in runs]
    assert [run.returncode for run in runs] == [0, 0]
    return outputs


def test_two_commands_at_once(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    twice_at_once("generate", "--sheet=2", "--only=2.4", "--engine=typst", "--roster", ROSTER)
    hand_in_all(semester)
    one, other = twice_at_once("grade", "inbox", "--json", "--no-feedback")
    assert one == other
    assert is_whole()
    assert stored_points(semester) == [[4]] * 5


def test_a_job_that_ends_its_worker_stops_no_other(monkeypatch):
    monkeypatch.setattr("tvex.parallel.cores", lambda: 2)
    jobs = [signal.SIGCHLD, signal.SIGKILL, signal.SIGCHLD]
    assert list(in_parallel(signal.raise_signal, jobs, crashed=int)) == [None, 9, None]
