"""A class on sheet 2, through the command line: issuing, marking, and how both scale.

    python benchmarks/semester.py [--students 300] [--rounds 9] [--factor 10] [--sample 20]

Times are wall-clock and include each command's start. A shared machine's speed drifts, so ratios
are taken within a round, and their median counts. It exits with 1 if a goal is missed.
"""

import argparse
import compileall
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
from statistics import mean, median

import pypdf

from tvex import BUNDLED
from tvex.classroom import Classroom
from tvex.course.course import Course
from tvex.parallel import cores, in_parallel
from tvex.sheets.generating import write_rendered
from tvex.typeset.latex.program import obstacle

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.filling import fill

WRONG, BLANK = 0.2, 0.05  # shares of the fields that a simulated student gets wrong or skips
Ratios = dict[tuple[str, str, float], float]  # by name, bound and goal


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of all its processes together; 0 if not watched, or without /proc

    def __str__(self) -> str:
        memory = f", {self.megabytes:.0f} MB" if self.megabytes else ""
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s CPU{memory})"


def resident_megabytes(pid: str, parents_size: str = "") -> float:
    """Pages that processes share count for each of them."""
    total = 0.0
    with suppress(OSError):
        size, resident, *_ = Path(f"/proc/{pid}/statm").read_text().split()
        # Until pdflatex has started, its process is only a view of its parent's memory.
        if size != parents_size:
            total += int(resident) * os.sysconf("SC_PAGE_SIZE") / 1e6
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(resident_megabytes(child, size) for child in children.read_text().split())
    return total


def tvex(
    folder: Path, *arguments: str, watched: bool, statuses: tuple[int, ...] = (0,)
) -> Measured:
    """Watching the memory takes time from the command, so only the large class is watched."""
    before, start, peak = os.times(), time.perf_counter(), 0.0
    with (folder / "stdout").open("wb") as out, (folder / "stderr").open("wb") as err:
        call = [sys.executable, "-m", "tvex", *arguments]
        process = subprocess.Popen(call, cwd=folder, stdout=out, stderr=err)
        while watched and process.poll() is None:
            peak = max(peak, resident_megabytes(str(process.pid)))
            time.sleep(0.1)
        process.wait()
    seconds, after = time.perf_counter() - start, os.times()
    if process.returncode not in statuses:
        sys.exit((folder / "stderr").read_text())
    return Measured(seconds, sum(after[2:4]) - sum(before[2:4]), peak)


def issue(folder: Path, students: int, engine: str, watched: bool = False) -> Measured:
    folder.mkdir()
    lines = (f"{100000 + n};Test;Person {n};person{n}@example.org\n" for n in range(students))
    (folder / "students.csv").write_text("id;Vorname;Nachname;E-Mail\n" + "".join(lines))
    call = ["generate", "--sheet=2", "--roster=students.csv", f"--engine={engine}"]
    measured = tvex(folder, *call, watched=watched)
    print(f"Issuing to {students} with {engine}: {measured}", flush=True)
    return measured


def write_sources(folder: Path, sample: int) -> list[Path]:
    """The LaTeX sources of the first students' sheets and solutions, each in its own folder."""
    room = Classroom.open(Course(folder))
    with room.book.reading() as ledger:
        issues = ledger.issues()[:sample]
    for number, own in enumerate(map(room.documents, issues)):
        for name, document in (("sheet", own.form()), ("solution", own.solution())):
            rendered = room.typesetter("latex").render(document)
            write_rendered(rendered, folder / "alone" / f"{number}-{name}", "one")
    return sorted(folder.glob("alone/*/one.tex"))


def pdflatex_for_each(sources: list[Path]) -> float:
    """The seconds for one PDF. Only pdflatex is timed, one run after the other."""
    start = time.perf_counter()
    for source in sources:
        call = ["pdflatex", "-interaction=batchmode", "-halt-on-error", source.name]
        subprocess.run(call, cwd=source.parent, capture_output=True, check=True)
    return (time.perf_counter() - start) / len(sources)


def mistaken(key: dict[str, str], rng: random.Random) -> dict[str, str]:
    """Returns the key with some numbers wrong or left out."""
    fields = dict(key)
    for name, right in key.items():
        luck = rng.random()
        with suppress(ValueError):
            if luck < WRONG:
                number = float(right.replace(",", ".")) * rng.lognormvariate(0, 0.5)
                fields[name] = f"{number:.3g}".replace(".", ",")
            elif luck < WRONG + BLANK:
                fields[name] = ""
    return fields


def hand_in(sheet: Path) -> None:
    key = json.loads((sheet.parents[1] / "keys" / f"{sheet.stem}.json").read_text("utf-8"))
    fields = mistaken(key, random.Random(sheet.stem))
    (sheet.parents[3] / "inbox" / sheet.name).write_bytes(fill(sheet.read_bytes(), fields))


def mark(folder: Path, watched: bool = False) -> Measured:
    (folder / "inbox").mkdir()
    students = len(list(in_parallel(hand_in, folder.glob("build/sheet-2/sheets/*.pdf"))))
    measured = tvex(folder, "grade", "inbox", "--json", "--no-feedback", watched=watched)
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


def one_round(root: Path, students: int, sample: int) -> Ratios:
    """LaTeX runs between two runs of each thing that it is compared with."""
    ratios: Ratios = {}
    folder = root / "typst"
    typst = [issue(folder, students, "typst").seconds]
    if not obstacle():
        sources, folder = write_sources(folder, sample), root / "latex"
        before = pdflatex_for_each(sources)
        latex = issue(folder, students, "latex").seconds
        baseline = mean([before, pdflatex_for_each(sources)]) * 2 * students
        print(f"One pdflatex run for each PDF: {baseline:.1f} s (scaled up from {len(sources)})")
        typst.append(issue(root / "typst-again", students, "typst").seconds)
        ratios["pdflatex for each / LaTeX", "at least", 7] = baseline / latex
        ratios["Typst / LaTeX", "at most", 2] = mean(typst) / latex
    ratios["marking / pypdf", "at most", 1.5] = mark(folder).seconds / read_fields(folder)
    return ratios


def scaling(root: Path, students: int, factor: int) -> Ratios:
    """Each step of the large class runs between those of two small classes on either side."""
    sizes = [students, students, students * factor, students, students]
    steps: dict[str, list[Measured]] = {}
    for engine in ["Typst"] if obstacle() else ["Typst", "LaTeX"]:
        classes = {root / f"{engine}-{number}": size for number, size in enumerate(sizes)}
        steps[engine] = [
            issue(folder, size, engine.lower(), watched=size > students)
            for folder, size in classes.items()
        ]
    steps["marking"] = [mark(folder, watched=size > students) for folder, size in classes.items()]
    ratios: Ratios = {}
    for step, runs in steps.items():
        large = runs.pop(len(sizes) // 2)
        times = large.seconds / mean(small.seconds for small in runs)
        ratios[f"{step} {students * factor} / {students}", "at most", 1.1 * factor] = times
        if large.megabytes:
            ratios[f"{step} {students * factor} in GB", "at most", 1] = large.megabytes / 1000
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--factor", type=int, default=10, help="of the large class; 1 skips it")
    parser.add_argument("--sample", type=int, default=20, help="students in pdflatex's baseline")
    options = parser.parse_args()
    students, factor = options.students, options.factor
    print(f"{cores()} cores" + (f"; LaTeX is not measured: {obstacle()}" if obstacle() else ""))
    for package in ("tvex", "exercises"):  # as pip does when it installs them
        compileall.compile_dir(BUNDLED / package, quiet=1)
    rounds = []
    for _ in range(options.rounds):
        with tempfile.TemporaryDirectory() as scratch:
            rounds.append(one_round(Path(scratch), students, options.sample))
    results = {goal: [ratios[goal] for ratios in rounds] for goal in rounds[0]}
    if factor > 1:
        with tempfile.TemporaryDirectory() as scratch:
            scaled = scaling(Path(scratch), students, factor)
        results |= {goal: [value] for goal, value in scaled.items()}
    missed = 0
    for (name, bound, goal), values in results.items():
        value = median(values)
        spread = f" ({min(values):.2f} to {max(values):.2f})" if len(values) > 1 else ""
        met = value >= goal if bound == "at least" else value <= goal
        missed += not met
        print(f"{name:<28}{value:6.2f}{spread:<18}goal: {bound} {goal:g}{'   MISSED' * (not met)}")
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
