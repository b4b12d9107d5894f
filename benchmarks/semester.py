"""A class on sheet 2, through the command line: issuing, marking, and how both scale.

    python benchmarks/semester.py [--students 300] [--factor 10] [--sample 10]

Times are wall-clock and include each command's start. It exits with 1 if a goal is missed.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pypdf

from tvex.classroom import Classroom
from tvex.course.course import Course
from tvex.parallel import cores, in_parallel
from tvex.sheets.generating import write_rendered
from tvex.typeset.latex.program import obstacle

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.filling import fill

WRONG, BLANK = 0.2, 0.05  # shares of the fields that a simulated student gets wrong or skips


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of all its processes together; 0 where /proc is missing

    def __str__(self) -> str:
        memory = f"{self.megabytes:.0f} MB" if self.megabytes else "memory not measured"
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s CPU, {memory})"


def resident_megabytes(pid: int) -> float:
    """Pages that processes share count for each of them."""
    total = 0.0
    with suppress(OSError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        total += pages * os.sysconf("SC_PAGE_SIZE") / 1e6
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(resident_megabytes(int(child)) for child in children.read_text().split())
    return total


def tvex(folder: Path, *arguments: str) -> Measured:
    before, start, peak = os.times(), time.perf_counter(), 0.0
    with (folder / "stdout").open("wb") as out, (folder / "stderr").open("wb") as err:
        call = [sys.executable, "-m", "tvex", *arguments]
        process = subprocess.Popen(call, cwd=folder, stdout=out, stderr=err)
        while process.poll() is None:
            peak = max(peak, resident_megabytes(process.pid))
            time.sleep(0.1)
    seconds, after = time.perf_counter() - start, os.times()
    if process.returncode:
        sys.exit((folder / "stderr").read_text())
    return Measured(seconds, sum(after[2:4]) - sum(before[2:4]), peak)


def issue(folder: Path, students: int, engine: str) -> Measured:
    folder.mkdir()
    lines = (f"{100000 + n};Test;Person {n};person{n}@example.org\n" for n in range(students))
    (folder / "students.csv").write_text("id;Vorname;Nachname;E-Mail\n" + "".join(lines))
    measured = tvex(folder, "generate", "--sheet=2", "--roster=students.csv", f"--engine={engine}")
    print(f"Issuing to {students} with {engine}: {measured}", flush=True)
    return measured


def pdflatex_for_each(folder: Path, students: int, sample: int) -> float:
    """Only pdflatex is timed, one run after the other, on sources that are already written."""
    room = Classroom.open(Course(folder))
    with room.book.reading() as ledger:
        documents = [room.documents(issue) for issue in ledger.issues()[:sample]]
    both = [document for own in documents for document in (own.form(), own.solution())]
    seconds = 0.0
    for rendered in room.typesetter("latex").render_many(both):
        write_rendered(rendered, folder / "alone", "one")
        call = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "one.tex"]
        start = time.perf_counter()
        subprocess.run(call, cwd=folder / "alone", capture_output=True, check=True)
        seconds += time.perf_counter() - start
    seconds *= students / len(documents)
    basis = f"measured on {len(both)} of {2 * students} PDFs and scaled up"
    print(f"One pdflatex run for each PDF: {seconds:.1f} s", end="")
    print(f" ({basis})" if len(documents) < students else "", flush=True)
    return seconds


def hand_in(sheet: Path) -> None:
    rng = random.Random(sheet.stem)
    fields = json.loads((sheet.parents[1] / "keys" / f"{sheet.stem}.json").read_text("utf-8"))
    for name, right in fields.items():
        luck = rng.random()
        with suppress(ValueError):
            if luck < WRONG:
                number = float(right.replace(",", ".")) * rng.lognormvariate(0, 0.5)
                fields[name] = f"{number:.3g}".replace(".", ",")
            elif luck < WRONG + BLANK:
                fields[name] = ""
    (sheet.parents[3] / "inbox" / sheet.name).write_bytes(fill(sheet.read_bytes(), fields))


def mark(folder: Path) -> Measured:
    (folder / "inbox").mkdir()
    students = len(list(in_parallel(hand_in, folder.glob("build/sheet-2/sheets/*.pdf"))))
    measured = tvex(folder, "grade", "inbox", "--json", "--no-feedback")
    marked = json.loads((folder / "stdout").read_text())["submissions"]
    if len(marked) != students:
        sys.exit(f"only {len(marked)} of {students} sheets were marked")
    share = sum(s["points"] for s in marked) / sum(s["max_points"] for s in marked)
    flags = sum("copied" in note for s in marked for note in s["notes"])
    print(f"Marking {students}: {measured}; {share:.0%} of the points, {flags} copy flags")
    return measured


def read_fields(folder: Path) -> float:
    start = time.perf_counter()
    for path in (folder / "inbox").iterdir():
        pypdf.PdfReader(path).get_fields()
    seconds = time.perf_counter() - start
    print(f"Reading their fields with pypdf in one process: {seconds:.1f} s", flush=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--factor", type=int, default=10, help="of the large class; 1 skips it")
    parser.add_argument("--sample", type=int, default=10, help="students in pdflatex's baseline")
    options = parser.parse_args()
    students, factor = options.students, options.factor
    print(f"{cores()} cores")
    goals: list[tuple[str, float, str, float]] = []
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        engine, issued = "typst", issue(root / "typst", students, "typst")
        if reason := obstacle():
            print(f"LaTeX is not measured: {reason}")
        else:
            engine, typst, issued = "latex", issued, issue(root / "latex", students, "latex")
            baseline = pdflatex_for_each(root / "latex", students, options.sample)
            goals.append(("pdflatex for each / LaTeX", baseline / issued.seconds, "at least", 8))
            goals.append(("Typst / LaTeX", typst.seconds / issued.seconds, "at most", 1))
        marked = mark(root / engine)
        goals.append(
            ("marking / pypdf", marked.seconds / read_fields(root / engine), "at most", 1.5)
        )
        if factor > 1:
            large = issue(root / "large", students * factor, engine), mark(root / "large")
            for step, big, small in zip(
                ("issuing", "marking"), large, (issued, marked), strict=True
            ):
                name = f"{step} {students * factor} / {students}"
                goals.append((name, big.seconds / small.seconds, "at most", 1.1 * factor))
            if peak := max(measured.megabytes for measured in large):
                goals.append(("peak memory in GB", peak / 1000, "at most", 1))
    missed = 0
    for name, value, bound, goal in goals:
        met = value >= goal if bound == "at least" else value <= goal
        missed += not met
        print(f"{name:<28}{value:6.2f}   goal: {bound} {goal:g}{'' if met else '   MISSED'}")
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
