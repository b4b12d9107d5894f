"""`killing.py METHOD CALLS COMMAND…` runs tvex until a process has made these calls on a ledger.

Then all its processes get SIGKILL, inside that transaction. Start it in a process group of its own.
"""

import os
import signal
import sys

from tvex import parallel
from tvex.classroom import printing, receiving
from tvex.classroom.ledger import Ledger
from tvex.cli import main

if __name__ == "__main__":
    method, calls = sys.argv.pop(1), int(sys.argv.pop(1))
    real, made = getattr(Ledger, method), []

    def deadly(ledger, *arguments):
        ledger._db.execute("PRAGMA cache_size = 1")  # Half-done work reaches the file.
        made.append(real(ledger, *arguments))
        if len(made) == calls:
            os.killpg(0, signal.SIGKILL)
        return made[-1]

    setattr(Ledger, method, deadly)
    receiving._FILES_A_COMMIT = printing._BATCH = parallel._MOST_WORKERS = 2
    main()
