"""`killing.py METHOD CALLS COMMAND…` runs tvex until a process has made these calls.

The method is a ledger's, or a step of the migration. Then all its processes get SIGKILL, inside
that transaction. Start it in a process group of its own.
"""

import os
import signal
import sqlite3
import sys

from tvex import parallel
from tvex.classroom import migration, printing, receiving
from tvex.classroom.ledger import Ledger
from tvex.cli import main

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
