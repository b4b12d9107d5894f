"""Grading a shuffled stack of simulated scans, or as many loose photos.

    python benchmarks/scans.py [--pages 100 1000] [--photos] [--engine typst]

The baseline only decodes each picture and looks for its QR code, on all cores. Times are
wall-clock and include the command's start. It exits with 1 if a goal is missed, or if a page does
not reach its student.
"""

import argparse
import json
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pypdfium2
import zxingcpp
from PIL import Image
from semester import issue, tvex

from tvex import classroom
from tvex.course.course import Course
from tvex.parallel import cores, in_parallel

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support import paper, pens

MOST_SECONDS, MOST_MEGABYTES = 1.0, 1500
BASELINE_PAGES = 100
A4 = 595, 842


def write_pages(folder: Path, photos: bool, job: tuple[str, range]) -> list[Path]:
    """Fills in a student's sheet by hand, and saves a JPEG of each of these pages."""
    student, numbers = job
    issued = folder / "build" / "sheet-2"
    key = json.loads((issued / "keys" / f"{student}.json").read_text("utf-8"))
    blank = (issued / "sheets" / f"{student}.pdf").read_bytes()
    paths = [folder / "pictures" / f"{student}-{number}.jpg" for number in numbers]
    written = pens.write(blank, key, int(student), pages=numbers)
    for number, (path, page) in enumerate(zip(paths, written, strict=True)):
        seed = int(student) * 100 + number
        path.write_bytes(
            paper.as_jpeg((paper.photographed if photos else paper.scanned)(page, seed))
        )
    return paths


def write_stack(pictures: Sequence[Path], path: Path) -> None:
    with pypdfium2.PdfDocument.new() as document:
        for picture in pictures:
            image = pypdfium2.PdfImage.new(document)
            image.load_jpeg(picture, inline=True)
            width, height = image.get_px_size()
            size = A4 if width < height else A4[::-1]
            image.set_matrix(pypdfium2.PdfMatrix().scale(*size))
            page = document.new_page(*size)
            page.insert_obj(image)
            page.gen_content()
            page.close()
        document.save(path)


def find_code(picture: Path) -> int:
    with Image.open(picture) as image:
        return len(zxingcpp.read_barcodes(image.convert("L")))


def bare_seconds(pictures: Sequence[Path]) -> float:
    start = time.perf_counter()
    list(in_parallel(find_code, pictures))
    return (time.perf_counter() - start) / len(pictures)


def page_counts(folder: Path) -> dict[str, int]:
    counts = {}
    for path in sorted(folder.glob("build/sheet-2/sheets/*.pdf")):
        with pypdfium2.PdfDocument(path) as document:
            counts[path.stem] = len(document)
    return counts


def prepare(folder: Path, pages: int, students: int, photos: bool, engine: str) -> list[Path]:
    issue(folder, students, engine)
    jobs, left = [], pages
    for student, count in page_counts(folder).items():
        if left > 0:
            jobs.append((student, range(min(count, left))))
        left -= count
    (folder / "pictures").mkdir()
    written = in_parallel(partial(write_pages, folder, photos), jobs)
    pictures = [path for paths in written for path in paths]
    random.Random(0).shuffle(pictures)
    if not photos:
        write_stack(pictures, folder / "stack.pdf")
    return pictures


def measure(folder: Path, pictures: Sequence[Path], photos: bool) -> bool:
    """Prints the figures, and returns whether the goals are met."""
    bare = bare_seconds(pictures[:BASELINE_PAGES])
    call = ["grade", "pictures" if photos else "stack.pdf", "--json", "--no-feedback"]
    measured = tvex(folder, *call, watched=True, statuses=(0, 1))
    again = tvex(folder, *call, watched=False, statuses=(0, 1))
    reached = Counter(
        f"{result.student.id}-{page.number}"
        for result in classroom.results(classroom.Classroom.open(Course(folder)))
        for submission in result.submissions
        for page in submission.stored.filled.scans
    )
    arrived = sum(reached[picture.stem] == 1 for picture in pictures)
    seconds = measured.seconds / len(pictures)
    size = sum(picture.stat().st_size for picture in pictures) / 1e6
    print(
        f"{len(pictures)} {'photos' if photos else 'pages'} ({size:.0f} MB) on {cores()} cores: "
        f"{measured}\n  {seconds:.2f} s a page, {seconds / bare:.1f} times the baseline's "
        f"{bare:.3f} s; {arrived} reached their student\n  graded again: {again}; the gradebook: "
        f"{(folder / 'gradebook.sqlite').stat().st_size / 1e6:.0f} MB",
        flush=True,
    )
    is_fast = seconds <= MOST_SECONDS and measured.megabytes < MOST_MEGABYTES
    return is_fast and arrived == len(pictures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--photos", action="store_true")
    parser.add_argument("--engine", default="typst")
    options = parser.parse_args()
    met = []
    with tempfile.TemporaryDirectory() as scratch:
        issue(Path(scratch, "one"), 1, options.engine)
        [length] = page_counts(Path(scratch, "one")).values()
        for number, pages in enumerate(options.pages):
            folder = Path(scratch, str(number))
            students = pages // (length - 1) + 1  # Other givens may save a page.
            pictures = prepare(folder, pages, students, options.photos, options.engine)
            met.append(measure(folder, pictures, options.photos))
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
