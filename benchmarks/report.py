"""`tvex report` at the end of a semester: all bundled exercises on 12 sheets, for 300 students.

    python benchmarks/report.py [--students 300] [--sheets 12] [--rounds 7] [--folder KEPT]

Times are wall-clock and include the command's start. Making the gradebook takes some minutes, so
`--folder` keeps it for the next run. It exits with 1 if the goal is missed.
"""

import argparse
import compileall
import json
import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

from semester import mistaken, tvex

from tvex import BUNDLED
from tvex.classroom import Classroom
from tvex.classroom.issuing import Order, issue_missing, order_sheet
from tvex.course.course import Course
from tvex.intake.roster import Student
from tvex.parallel import in_parallel

GOAL_SECONDS = 2
_BATCH = 25
_FORMATS = {"table": [], "csv": ["--format=csv"], "xlsx": ["--out=points.xlsx"]}


def hand_in(room: Classroom, order: Order, students: list[str]) -> None:
    name = order.plan.name
    for student, sheet in issue_missing(room, order, students).items():
        with room.book.reading() as ledger:
            code = ledger.issue(name, student).code
        fields = mistaken(sheet.key(), random.Random(f"{name} {student}"))
        lines = (f"{field} = {text}\n" for field, text in fields.items() if "\n" not in text)
        path = room.course.folder / "inbox" / f"{name}-{student}.txt"
        path.write_text(f"tvex_ticket = {code}\n{''.join(lines)}", "utf-8")


def run_semester(folder: Path, students: int, sheets: int) -> None:
    """Issues and marks every sheet. It prints no PDFs, which a report does not read."""
    (folder / "inbox").mkdir(parents=True)
    exercises = Course(folder).exercise_ids
    lists = {f"w{n + 1}": json.dumps(exercises[n::sheets]) for n in range(sheets)}
    entries = (f"[sheets.{name}]\nexercises = {listed}\n" for name, listed in lists.items())
    (folder / "course.toml").write_text("".join(entries))
    room = Classroom(Course(folder))
    roster = [Student(f"{100000 + n}", "Test", f"Person {n}") for n in range(students)]
    for name in lists:
        order = order_sheet(room, room.course.sheet(name), roster, None, "typst")
        batches = [list(order.students[at : at + _BATCH]) for at in range(0, students, _BATCH)]
        list(in_parallel(partial(hand_in, room, order), batches))
    tvex(folder, "grade", "inbox", "--no-feedback", watched=False)


def importing_sympy() -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", "import sympy"], check=True)
    return time.perf_counter() - start


def measure(folder: Path, rounds: int) -> bool:
    """Prints each format's time, and tells whether all meet the goal."""
    met = True
    for name, options in _FORMATS.items():
        pairs = [
            (tvex(folder, "report", *options, watched=False).seconds, importing_sympy())
            for _ in range(rounds)
        ]
        times, ratio = [own for own, _ in pairs], median(own / other for own, other in pairs)
        print(
            f"{name:<6}{median(times):5.2f} s ({min(times):.2f} to {max(times):.2f}), "
            f"{ratio:.1f} times importing SymPy; goal: under {GOAL_SECONDS} s"
        )
        met &= median(times) < GOAL_SECONDS
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--sheets", type=int, default=12)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--folder", type=Path, help="keeps the gradebook")
    options = parser.parse_args()
    compileall.compile_dir(BUNDLED / "tvex", quiet=1)  # as pip does when it installs
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.folder or Path(scratch)).absolute()
        if not (folder / "gradebook.sqlite").exists():
            run_semester(folder, options.students, options.sheets)
        sys.exit(0 if measure(folder, options.rounds) else 1)


if __name__ == "__main__":
    main()
