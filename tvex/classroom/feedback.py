"""The feedback PDFs."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

from tvex.classroom.codes import PSEUDONYM
from tvex.classroom.crop_pictures import CropPictures
from tvex.classroom.examining import SeedSubmission
from tvex.classroom.feedback_folders import feedback_path, record_written
from tvex.classroom.inspection import grade_blocks, page_blocks
from tvex.classroom.letters import Letter, letters
from tvex.classroom.own_files import content_of, is_foreign
from tvex.classroom.printing import Outputs, each_that_works, print_all
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.sheet_results import Result
from tvex.compose.notation import points_text
from tvex.compose.remarks import Handwritten
from tvex.document.model import Block, Document, Paragraph, Picture, Plain
from tvex.errors import InputError
from tvex.intake.collect import Problem
from tvex.intake.roster import safe_file_name
from tvex.text import Text

if TYPE_CHECKING:
    from tvex.sheets.documents import SheetDocuments

_NOT_YET = Text("Ihre Abgabe ist noch nicht bewertet.", "Your submission is not marked yet.")
_NOTHING_COUNTS = Text(
    "Für dieses Blatt zählt keine Abgabe, daher gibt es keine Punkte.",
    "No submission counts for this sheet, so there are no points.",
)
_SET = Text("Ergebnis: {} von {} Punkten.", "Result: {} of {} points.")
_CROP = Text("Ihre Handschrift", "Your handwriting")
_PAGES_A_SHEET = 2  # scanned ones, which take about as much memory
_Job = Letter | SeedSubmission


def write_feedback(
    room: Classroom,
    items: Sequence[Result | SeedSubmission],
    folder: Path,
    engine: str,
    progress: Progress = no_progress,
    *,
    full: bool = False,
) -> tuple[list[Path], list[Problem]]:
    """Writes a PDF for each student who has sent anything, and returns those that were written.

    With `full`, each works all exercises, and not only those that lack points. An exam's always
    does, and has the grade and the student's pages.
    """
    own = letters(room, [item for item in items if isinstance(item, Result)])
    personal = {feedback_path(folder, each.issue.sheet, each.student.id): each for each in own}
    jobs: dict[str, tuple[Path, _Job]] = {str(job[0]).casefold(): job for job in personal.items()}
    for item in items:
        if isinstance(item, SeedSubmission):
            stem = safe_file_name(Path(item.graded.file).stem)
            path, number = folder / f"{stem}-feedback.pdf", 1
            while str(path).casefold() in jobs:
                path = folder / f"{stem}-{(number := number + 1)}-feedback.pdf"
            jobs[str(path).casefold()] = path, item
    pages = max((len(each.inspection.pages) for each in own if each.inspection), default=0)
    compose, weight = partial(_all_outputs, full), 1 + pages // _PAGES_A_SHEET
    problems = print_all(room, engine, compose, list(jobs.values()), progress, weight=weight)
    failed = {problem.file for problem in problems}
    record_written(room, personal, failed)
    return [path for path, _ in jobs.values() if str(path) not in failed], problems


def without_marks(letter: Letter) -> str:
    """Returns the sentence that stands in place of the points, where no submission is shown."""
    if letter.points:
        return _SET[letter.lang].format(*(points_text(p, letter.lang) for p in letter.points))
    return (_NOT_YET if letter.is_open else _NOTHING_COUNTS)[letter.lang]


def _all_outputs(
    full: bool, room: Classroom, jobs: Sequence[tuple[Path, _Job]], problems: list[Problem]
) -> Iterable[Outputs]:
    return each_that_works(partial(_outputs, full, room), jobs, problems).values()


def _outputs(full: bool, room: Classroom, path: Path, item: _Job) -> Outputs:
    if is_foreign(content_of(path)):
        raise InputError("tvex did not write this PDF, so it stays; move it to get the feedback")
    if isinstance(item, SeedSubmission):
        return {path: room.seed_grader.feedback(item.filled, item.graded, full=full)}
    return {path: feedback_document(room, room.documents(item.issue), item, full=full)}


def feedback_document(
    room: Classroom, documents: "SheetDocuments", item: Letter, *, full: bool
) -> Document:
    """Returns the letter with its marks and solutions, as the PDF and the browser show it."""
    notes: list[Block] = [Paragraph(Plain(notice)) for notice in item.notices]
    pseudonym = PSEUDONYM[item.lang].format(room.pseudonym(item.student.id))
    notes.append(Paragraph(Plain(pseudonym), "small"))
    if not item.graded:
        return documents.notice([Paragraph(f"**{without_marks(item)}**"), *notes])
    asked = {(slot.variant.script.id, slot.answer.name) for slot in documents.sheet.slots}
    if asked != {(mark.exercise, mark.name) for mark in item.graded.marks}:
        raise InputError("the sheet's exercises have changed since marking; run `tvex regrade`")
    compose = partial(documents.feedback, item.graded.marks, handwriting=dict(_crops(room, item)))
    if not item.inspection:
        return compose(notes, full=full)
    document = compose([*grade_blocks(item.inspection, item.lang), *notes], full=True)
    pages = page_blocks(room, item.issue, item.inspection, item.lang)
    return replace(document, blocks=[*document.blocks, *pages])


def _crops(room: Classroom, letter: Letter) -> Iterator[tuple[tuple[str, str], Handwritten]]:
    pictures = CropPictures(room)
    for each in letter.scanned:
        jpeg = pictures.jpeg(each.readings, each.pages)
        with Image.open(io.BytesIO(jpeg)) as image:
            width, height = (72 * pixels / image.info["dpi"][0] for pixels in image.size)
        crop = Picture(jpeg, width, height, _CROP[letter.lang])
        yield (each.exercise, each.name), Handwritten(crop, each.text, each.is_confirmed)
