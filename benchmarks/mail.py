"""`tvex mail send` for a class, against a bare smtplib loop with the same messages.

    python benchmarks/mail.py [--students 300] [--rounds 5]

Both send to aiosmtpd on loopback, without TLS, and are timed by the wall clock in turns.

- tvex is the whole command in a new process: start-up, plan and preview, reading each PDF from the
  gradebook, building each mail, and two commits for each.
- The loop runs in a process that has started already. It has the bytes of the mails that tvex sent
  in memory, opens one connection, and calls `sendmail` for each.

The median of the rounds' ratios counts. It exits with 1 if that is above the goal.
"""

import argparse
import compileall
import multiprocessing
import shutil
import smtplib
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean, median

from semester import issue, tvex

from tvex import BUNDLED

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.smtp_server import running_smtp

GOAL = 2.0
Message = tuple[str, list[str], bytes]


def bare_loop(port: int, messages: Sequence[Message]) -> float:
    start = time.perf_counter()
    with smtplib.SMTP("127.0.0.1", port, "localhost") as smtp:
        for message in messages:
            smtp.sendmail(*message)
    return time.perf_counter() - start


def one_round(folder: Path, students: int) -> float:
    with running_smtp() as server:
        (folder / "course.toml").write_text(f'[mail]\nsender = "tv@example.org"\n{server.settings}')
        command = tvex(folder, "mail", "send", "--sheet=2", "--yes", watched=False)
        messages = [(mail.sender, mail.recipients, mail.data) for mail in server.mails]
        if len(set(server.recipients)) != students or len(messages) != students:
            sys.exit(f"{len(messages)} mails arrived for {students} students")
        # In the server's process the loop would wait for Python's lock, and seem slower.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as worker:
            loop = worker.submit(bare_loop, server.port, messages).result()
    size = mean(len(data) for *_, data in messages) / 1000
    print(f"tvex {command}, loop {loop:.1f} s, {size:.0f} kB a mail: {command.seconds / loop:.2f}")
    return command.seconds / loop


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    compileall.compile_dir(BUNDLED / "tvex", quiet=2)  # as an installation does
    with tempfile.TemporaryDirectory() as scratch:
        folder, unsent = Path(scratch, "course"), Path(scratch, "unsent.sqlite")
        issue(folder, options.students, "auto")
        shutil.copy(folder / "gradebook.sqlite", unsent)
        ratios = []
        for _ in range(options.rounds):
            shutil.copy(unsent, folder / "gradebook.sqlite")
            ratios.append(one_round(folder, options.students))
    print(f"tvex takes {median(ratios):.2f} times as long as the loop; the goal is {GOAL:g}.")
    sys.exit(median(ratios) > GOAL)


if __name__ == "__main__":
    main()
