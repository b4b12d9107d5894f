"""`killing.py METHOD CALLS COMMAND…` runs tvex until a process has made these calls.

The method is a ledger's, or a step of the migration. Then all its processes get SIGKILL, inside
that transaction. Start it in a process group of its own.
"""

import multiprocessing
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tvex import parallel
from tvex.classroom import migration, printing, receiving
from tvex.classroom.ledger import Ledger
from tvex.cli import main

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="it needs fork and rlimits")
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}


def is_whole():
    with closing(sqlite3.connect("gradebook.sqlite")) as db:
        checks = ("PRAGMA integrity_check", "PRAGMA foreign_key_check")
        return [db.execute(check).fetchall() for check in checks] == [[("ok",)], []]


def in_child(action):
    child = multiprocessing.get_context("fork").Process(target=action)
    child.start()
    child.join(60)
    child.kill()
    return child.exitcode


def killed_after(method, calls, *command):
    call = [sys.executable, "-m", "tests.support.killing", method, *map(str, (calls, *command))]
    run = subprocess.run(call, env=ENVIRONMENT, process_group=0, capture_output=True, timeout=120)
    assert run.returncode == -signal.SIGKILL, run.stderr
    assert is_whole()


if __name__ == "__main__":
    method, calls = sys.argv.pop(1), int(sys.argv.pop(1))
    owner = Ledger if hasattr(Ledger, method) else migration
    real, made = getattr(owner, method), []

    def deadly(first, *arguments):
        if isinstance(db := getattr(first, "_db", first), sqlite3.Connection):
            db.execute("PRAGMA cache_size = 1")  # Half-done work reaches the file.
        made.append(real(first, *arguments))
        if len(made) == calls:
            os.killpg(0, signal.SIGKILL)
        return made[-1]

    setattr(owner, method, deadly)
    receiving._FILES_A_COMMIT = printing._BATCH = parallel._MOST_WORKERS = 2
    main()
