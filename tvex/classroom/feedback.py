"""The feedback PDFs."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from tvex.classroom.examining import SeedSubmission
from tvex.classroom.feedback_folders import feedback_path, record_written
from tvex.classroom.letters import PSEUDONYM, Letter, letters
from tvex.classroom.own_files import content_of, is_foreign
from tvex.classroom.printing import Outputs, each_that_works, print_all
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.sheet_results import Result
from tvex.document.model import Paragraph, Plain
from tvex.errors import InputError
from tvex.intake.collect import Problem
from tvex.intake.roster import safe_file_name
from tvex.text import Text

_NOT_YET = Text("Ihre Abgabe ist noch nicht bewertet.", "Your submission is not marked yet.")
_NOTHING_COUNTS = Text(
    "Für dieses Blatt zählt keine Abgabe, daher gibt es keine Punkte.",
    "No submission counts for this sheet, so there are no points.",
)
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

    With `full`, each works all exercises, and not only those that lack points.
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
    problems = print_all(room, engine, partial(_all_outputs, full), list(jobs.values()), progress)
    failed = {problem.file for problem in problems}
    record_written(personal, failed)
    return [path for path, _ in jobs.values() if str(path) not in failed], problems


def without_marks(letter: Letter) -> str:
    """Returns the sentence that stands in place of the points, where no submission is shown."""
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
    documents = room.documents(item.issue)
    notes = [Paragraph(Plain(notice)) for notice in item.notices]
    pseudonym = PSEUDONYM[item.lang].format(room.pseudonym(item.student.id))
    notes.append(Paragraph(Plain(pseudonym), "small"))
    if not item.graded:
        return {path: documents.notice([Paragraph(f"**{without_marks(item)}**"), *notes])}
    asked = {(slot.variant.script.id, slot.answer.name) for slot in documents.sheet.slots}
    if asked != {(mark.exercise, mark.name) for mark in item.graded.marks}:
        raise InputError("the sheet's exercises have changed since marking; run `tvex regrade`")
    return {path: documents.feedback(item.graded.marks, notes, full=full)}
