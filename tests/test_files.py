"""Real processes are stopped or killed in the middle of `write_file`."""

import os
import signal
import stat
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tvex import files
from tvex.errors import InputError
from tvex.files import make_folder, write_file

# Writes a file, but waits for a line of input before its first call of `os.link` or `os.replace`.
WRITER = """
import os, signal, sys
from pathlib import Path
from tvex.files import write_file

path, call, system = sys.argv[1:]
signal.signal(signal.SIGINT, signal.SIG_DFL)  # as in a worker
if system == "portable":
    vars(os).pop("O_TMPFILE", None)
real = getattr(os, call)

def waiting(*arguments, **options):
    setattr(os, call, real)
    print("waiting", flush=True)
    input()
    real(*arguments, **options)

setattr(os, call, waiting)
write_file(Path(path), "new")
"""
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and flock")


@contextmanager
def writer(path, call, system):
    command = [sys.executable, "-c", WRITER, str(path), call, system]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[1], text=True, **pipes) as process:
        assert process.stdout.readline() == "waiting\n"
        yield process


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture(params=["native", "portable"])
def system(request, monkeypatch):
    if request.param == "portable":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    return request.param


def test_a_file_is_written_and_replaced_with_the_usual_permissions(tmp_path, system):
    (usual := tmp_path / "usual").touch()
    path = tmp_path / "a" / ("ü" * 120)
    for content in ("first", "second"):
        write_file(path, content)
        assert contents(path.parent) == {path.name: content}
        assert stat.S_IMODE(path.stat().st_mode) == stat.S_IMODE(usual.stat().st_mode)


def test_a_failure_gets_one_line_and_leaves_nothing(tmp_path, system):
    (tmp_path / "taken").mkdir()
    with pytest.raises(InputError, match="taken: cannot write this file"):
        write_file(tmp_path / "taken", "new")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


@posix
@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM", "SIGINT"])
def test_with_nameless_files_a_kill_leaves_nothing(tmp_path, name):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except (AttributeError, OSError):
        pytest.skip("the file system has no nameless files")
    with writer(tmp_path / "a.pdf", "link", "native") as process:
        process.send_signal(signal.Signals[name])
        assert process.wait() == -signal.Signals[name]
    assert contents(tmp_path) == {}


def test_the_next_run_removes_the_draft_of_a_killed_one(tmp_path, system):
    (tmp_path / "a.pdf").write_text("old")
    with writer(tmp_path / "a.pdf", "replace", system) as process:
        process.kill()
        process.wait()
    assert len(contents(tmp_path)) == 2
    write_file(tmp_path / "b.pdf", "other")
    assert contents(tmp_path) == {"a.pdf": "old", "b.pdf": "other"}


@posix
def test_the_draft_of_a_run_that_still_writes_stays(tmp_path, system):
    (tmp_path / "a.pdf").write_text("old")
    with writer(tmp_path / "a.pdf", "replace", system) as process:
        make_folder(tmp_path)
        assert sorted(contents(tmp_path).values()) == ["new", "old"]
        process.communicate("\n")
    assert (process.returncode, contents(tmp_path)) == (0, {"a.pdf": "new"})


def test_a_writer_that_loses_its_draft_starts_again(tmp_path):
    with writer(tmp_path / "a.pdf", "replace", "portable") as process:
        next(tmp_path.iterdir()).unlink()
        process.communicate("\n")
    assert (process.returncode, contents(tmp_path)) == (0, {"a.pdf": "new"})


def test_drafts_of_the_first_release_go_and_the_users_files_stay(tmp_path):
    own = ["a.pdf.part", ".a.pdf.part", ".2027-notes.txt.part", ".tvex-notes.part"]
    for name in [*own, ".4711-a.pdf.part"]:
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 0))
    (tmp_path / ".4712-a.pdf.part").write_text("being written")
    write_file(tmp_path / "a.pdf", "new")
    assert contents(tmp_path).keys() == {*own, ".4712-a.pdf.part", "a.pdf"}


def test_a_folder_is_listed_once_however_many_files_it_gets(tmp_path, monkeypatch):
    listed, scandir = [], os.scandir
    monkeypatch.setattr(files.os, "scandir", lambda path: listed.append(path) or scandir(path))
    for number in range(5):
        write_file(tmp_path / f"{number}.pdf", "new")
    assert listed == [tmp_path]
