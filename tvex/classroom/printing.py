"""Typesets a class's documents in batches, on all cores."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from tvex.classroom.gradebook import GradebookError
from tvex.classroom.issuing import Order, issue_missing
from tvex.classroom.looks import note_form
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.document.data_file import data_files
from tvex.document.model import Document
from tvex.errors import AuthorError, TvexError, TypesetError
from tvex.files import make_folder, write_file
from tvex.intake.answer_file import TICKET
from tvex.intake.collect import Problem
from tvex.intake.places import layout_json, read_layout
from tvex.intake.roster import safe_file_name
from tvex.parallel import batches, cores, fewer_collections, in_parallel
from tvex.sheets.answer_sheet import blank_answer_file
from tvex.sheets.documents import SheetDocuments, compose_together
from tvex.sheets.generating import key_json
from tvex.typeset.pdf_objects import is_from_same_source
from tvex.typeset.print_file import join_for_printing

Job = TypeVar("Job")
Made = TypeVar("Made")
Outputs = dict[Path, Document | str]
# The files of a batch of jobs. Those that fail go to the list of problems.
Compose = Callable[[Classroom, Sequence[tuple[Path, Job]], list[Problem]], Iterable[Outputs]]

_BATCH = 75  # students; pdflatex runs once for them, and their documents are held in memory
# Then new workers take over, since a typesetter's heap only grows.
_JOBS_A_WORKER = 150


def sheet_path(folder: Path, student: str) -> Path:
    return folder / "sheets" / f"{safe_file_name(student)}.pdf"


def answers_path(folder: Path, student: str) -> Path:
    return _answers_beside(sheet_path(folder, student))


def data_folder(folder: Path, student: str) -> Path:
    return folder / "data" / safe_file_name(student)


def print_order(
    room: Classroom, order: Order, folder: Path, engine: str, progress: Progress = no_progress
) -> list[Problem]:
    """Writes each student's sheet into `folder`, and returns the problems.

    A sheet's givens are stored before it is printed, and its look afterwards.
    """
    make_folder(folder)
    jobs = [(sheet_path(folder, student), student) for student in order.students]
    return print_all(room, engine, partial(_issue_outputs, order), jobs, progress)


def print_all(
    room: Classroom,
    engine: str,
    compose: Compose[Job],
    jobs: Sequence[tuple[Path, Job]],
    progress: Progress = no_progress,
    *,
    weight: int = 1,
) -> list[Problem]:
    """Typesets and writes the jobs on all cores, and returns the problems.

    A job that cannot be typeset is a problem under its path; a full disk ends them all.
    `weight` says for how many sheets a job takes the memory.
    """
    engine = room.typesetter(engine).engine
    work = partial(_print_batch, room, engine, compose)
    problems, done = [], 0
    progress(done, len(jobs))
    for shift in batches(jobs, max(_JOBS_A_WORKER // weight, 1) * cores(), workers=1):
        runs = batches(shift, max(_BATCH // weight, 1))
        for run, found in zip(runs, in_parallel(work, runs), strict=True):
            problems += found
            progress(done := done + len(run), len(jobs))
    return problems


def merge(sheets: Iterable[Path], target: Path) -> int:
    """Joins sheets that were just printed into one PDF for a printer, and returns its leaves."""
    pdf, leaves = join_for_printing(path.read_bytes() for path in sheets)
    write_file(target, pdf)
    return leaves


def each_that_works(
    make: Callable[[Path, Job], Made], jobs: Iterable[tuple[Path, Job]], problems: list[Problem]
) -> dict[Path, Made]:
    made = {}
    for path, job in jobs:
        try:
            made[path] = make(path, job)
        except GradebookError:
            raise
        except TvexError as error:
            problems.append(Problem(str(path), str(error)))
    return made


def _issue_outputs(
    order: Order, room: Classroom, jobs: Sequence[tuple[Path, str]], problems: list[Problem]
) -> Iterable[Outputs]:
    def files(path: Path, documents: SheetDocuments) -> Outputs:
        folder, form = path.parent.parent, documents.form()
        outputs: Outputs = {
            path: form,
            folder / "solutions" / path.name: documents.solution(),
            folder / "keys" / f"{path.stem}.json": key_json(documents.sheet),
        }
        if not room.course.settings.exam(order.plan.name):
            outputs[_answers_beside(path)] = blank_answer_file(documents)
        for name, content in data_files(form.blocks).items():
            outputs[folder / "data" / path.stem / name] = content
        return outputs

    def restored(_: Path, issue: Issue) -> SheetDocuments:
        return room.documents(issue, drawn.get(issue.student))

    drawn = issue_missing(room, order, [student for _, student in jobs])
    with room.book.reading() as ledger:
        holders = {first: holder for _, holder, first in ledger.holders(order.plan.name)}
        # A copy that has changed hands is printed as it was.
        issues = {
            path: replace(ledger.issue(order.plan.name, holders.get(each, each)), student=each)
            for path, each in jobs
        }
    sheets = each_that_works(restored, issues.items(), problems)
    compose_together(sheets.values())
    return each_that_works(files, sheets.items(), problems).values()


def _record_forms(room: Classroom, outputs: Outputs, forms: dict[Path, bytes]) -> None:
    """Stores each form as it is handed out, for submissions to be compared with."""
    printings = [
        (form.hidden[TICKET], layout_json(read_layout(pdf)), path, pdf)
        for path, pdf in forms.items()
        if isinstance(form := outputs[path], Document)
    ]
    with room.book.writing() as ledger:
        for code, layout, path, pdf in printings:
            answer_file = outputs.get(_answers_beside(path), "")
            ledger.add_printing(code, layout, str(answer_file), pdf)
            note_form(room, ledger, code, layout, str(answer_file))


def _answers_beside(sheet: Path) -> Path:
    return sheet.parent.parent / "answers" / f"{sheet.stem}.txt"


def _print_batch(
    room: Classroom,
    engine: str,
    compose: Compose[Job],
    jobs: Sequence[tuple[Path, Job]],
) -> list[Problem]:
    problems: list[Problem] = []
    with fewer_collections():
        made = compose(room, jobs, problems)
        outputs = {path: item for own in made for path, item in own.items()}
        documents = {path: item for path, item in outputs.items() if isinstance(item, Document)}
        for path, text in outputs.items():
            if isinstance(text, str):
                write_file(path, text)
        # Typst's cache lasts ten runs, so documents that are alike follow each other.
        alike = sorted(documents.items(), key=lambda item: item[0].parent)
        forms: dict[Path, bytes] = {}
        problems += _typeset(room, engine, alike, forms)
    if forms:
        _record_forms(room, outputs, forms)
    return problems


def _typeset(
    room: Classroom, engine: str, items: list[tuple[Path, Document]], forms: dict[Path, bytes]
) -> list[Problem]:
    """Writes the documents, and adds the PDFs of those that are forms to `forms`."""
    rendered = room.typesetter(engine).render_each([document for _, document in items])
    try:
        for (path, document), result in zip(items, rendered, strict=True):
            pdf = _written(path, result.pdf)
            if TICKET in document.hidden:
                forms[path] = pdf
    except (TypesetError, AuthorError) as error:
        if len(items) == 1:
            return [Problem(str(items[0][0]), str(error))]
        halves = items[: len(items) // 2], items[len(items) // 2 :]
        return [problem for half in halves for problem in _typeset(room, engine, half, forms)]
    return []


def _written(path: Path, pdf: bytes) -> bytes:
    """Returns what the file then holds. One that is up to date stays as it is."""
    make_folder(path.parent)  # It removes a killed run's drafts.
    with suppress(OSError):
        if is_from_same_source(pdf, present := path.read_bytes()):
            return present
    write_file(path, pdf)
    return pdf
