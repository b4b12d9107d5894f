"""Marking clean forms, against another checkout of tvex.

    python benchmarks/hand_ins.py CHECKOUT [--students 300] [--rounds 3] [--engine latex]

Each checkout issues its own class. This one also marks the other's, as after an upgrade. It exits
with 1 if a goal is missed, or if a clean form needs a look.
"""

import argparse
import compileall
import os
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from semester import Measured, hand_in, issue, tvex

from tvex import classroom
from tvex.course.course import Course
from tvex.parallel import in_parallel

HERE = Path(__file__).parents[1]
MOST_RATIO, MOST_MEGABYTES = 1.5, 1000


def prepare(checkout: Path, folder: Path, students: int, engine: str) -> None:
    for package in ("tvex", "exercises"):
        compileall.compile_dir(checkout / package, quiet=1)
    os.environ["PYTHONPATH"] = str(checkout)
    issue(folder, students, engine)
    (folder / "inbox").mkdir()
    list(in_parallel(hand_in, folder.glob("build/sheet-2/sheets/*.pdf")))
    print(f"Its gradebook: {(folder / 'gradebook.sqlite').stat().st_size / 1e6:.0f} MB")


def mark(checkout: Path, issued: Path) -> Measured:
    """Marks the class in a fresh copy of its gradebook."""
    os.environ["PYTHONPATH"] = str(checkout)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copy(issued / "gradebook.sqlite", folder)
        call = ["grade", str(issued / "inbox"), "--json", "--no-feedback"]
        measured = tvex(folder, *call, watched=True)
        if checkout == HERE and classroom.queue(classroom.Classroom.open(Course(folder))).looks:
            sys.exit("a clean form needs a look")
    return measured


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--engine", default="latex")
    options = parser.parse_args()
    other = options.checkout.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        theirs, ours = Path(scratch, "theirs"), Path(scratch, "ours")
        prepare(other, theirs, options.students, options.engine)
        prepare(HERE, ours, options.students, options.engine)
        runs = [(other, theirs), (HERE, ours), (HERE, theirs)]
        rounds = [[mark(*run) for run in runs] for _ in range(options.rounds)]
    print(f"The other checkout: {median(each[0].seconds for each in rounds):.1f} s")
    missed = False
    for place, name in enumerate(["This one", "This one, on the other's sheets"], 1):
        ratios = [each[place].seconds / each[0].seconds for each in rounds]
        megabytes = max(each[place].megabytes for each in rounds)
        missed |= median(ratios) > MOST_RATIO or megabytes > MOST_MEGABYTES
        print(
            f"{name}: {median(each[place].seconds for each in rounds):.1f} s, {median(ratios):.2f} "
            f"times ({min(ratios):.2f} to {max(ratios):.2f}), {megabytes:.0f} MB"
        )
    sys.exit(missed)


if __name__ == "__main__":
    main()
