"""The feedback PDFs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from tvex.classroom.counting import Submission
from tvex.classroom.decisions import DECIDED
from tvex.classroom.printing import Outputs, each_that_works, print_all
from tvex.classroom.receiving import SeedSubmission
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.sheet_results import Result
from tvex.classroom.waiting import issue_of
from tvex.document.model import Paragraph, Plain
from tvex.errors import InputError
from tvex.intake.collect import Problem
from tvex.intake.roster import safe_file_name
from tvex.text import Lang, Text

BY_A_PERSON = Text("Von einem Menschen bewertet.", "Marked by a person.")
PSEUDONYM = Text("Ihr Pseudonym in der Punkteliste: {}", "Your pseudonym on the list of points: {}")
NOT_YET_ACCEPTED = Text(
    "Die Abgabe kam nach Ablauf der Frist. Ob die Punkte zählen, ist noch offen.",
    "This came after the deadline. Whether the points count is still open.",
)
_ONE_OF_SEVERAL = Text(
    "Von Ihren {} Abgaben wurde diese bewertet: {} ({}).",
    "Of your {} submissions, this one was marked: {} ({}).",
)


def feedback_path(folder: Path, result: Result) -> Path:
    return folder / f"sheet-{result.sheet}" / f"{safe_file_name(result.student.id)}.pdf"


def write_feedback(
    room: Classroom,
    items: Sequence[Result | SeedSubmission],
    folder: Path,
    engine: str,
    progress: Progress = no_progress,
    *,
    full: bool = False,
) -> tuple[list[Path], list[Problem]]:
    """Writes a PDF for each result that shows a submission, and returns those that were written.

    With `full`, each works all exercises, and not only those that lack points.
    """
    jobs: dict[str, tuple[Path, Result | SeedSubmission]] = {}
    for item in items:
        if isinstance(item, SeedSubmission):
            stem = safe_file_name(Path(item.graded.file).stem)
            path, number = folder / f"{stem}-feedback.pdf", 1
            while str(path).casefold() in jobs:
                path = folder / f"{stem}-{(number := number + 1)}-feedback.pdf"
        elif item.shown:
            path = feedback_path(folder, item)
        else:
            continue
        jobs[str(path).casefold()] = path, item
    problems = print_all(room, engine, partial(_all_outputs, full), list(jobs.values()), progress)
    failed = {problem.file for problem in problems}
    return [path for path, _ in jobs.values() if str(path) not in failed], problems


def _all_outputs(
    full: bool,
    room: Classroom,
    jobs: Sequence[tuple[Path, Result | SeedSubmission]],
    problems: list[Problem],
) -> Iterable[Outputs]:
    return each_that_works(partial(_outputs, full, room), jobs, problems).values()


def _outputs(full: bool, room: Classroom, path: Path, item: Result | SeedSubmission) -> Outputs:
    if isinstance(item, SeedSubmission):
        return {path: room.seed_grader.feedback(item.filled, item.graded, full=full)}
    assert item.shown
    documents = room.documents(issue_of(room, item.sheet, item.student.id))
    lang = documents.lang
    asked = {(slot.variant.script.id, slot.answer.name) for slot in documents.sheet.slots}
    if asked != {(mark.exercise, mark.name) for mark in item.shown.marks}:
        raise InputError("the sheet's exercises have changed since marking; run `tvex regrade`")
    marks = [
        replace(m, message=f"{BY_A_PERSON[lang]} {m.message}".strip()) if m.reason == DECIDED else m
        for m in item.shown.marks
    ]
    notes = [Paragraph(Plain(note), "small") for note in _notes(room, item, item.shown, lang)]
    return {path: documents.feedback(marks, notes, full=full)}


def _notes(room: Classroom, result: Result, shown: Submission, lang: Lang) -> Iterator[str]:
    if not shown.counts:
        yield NOT_YET_ACCEPTED[lang]
    if (count := len(result.submissions)) > 1:
        name, time = shown.file.rpartition("/")[2], room.local_time(shown.stored.arrival.sent)
        yield _ONE_OF_SEVERAL[lang].format(count, name, time)
    yield PSEUDONYM[lang].format(room.pseudonym(result.student.id))
