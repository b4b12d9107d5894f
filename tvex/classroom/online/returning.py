"""A released sheet as its student gets it back in the browser."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from tvex.classroom.discretion import Names
from tvex.classroom.exception_notices import exception_notices
from tvex.classroom.feedback import feedback_document
from tvex.classroom.file_notices import FileNotices
from tvex.classroom.letters import Letter, letters
from tvex.classroom.online.queries import Place
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.compose.overview import lacks_points
from tvex.compose.slots import slots
from tvex.document.model import Block, Document, Markup, Paragraph, Plain
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.sheets.documents import SheetDocuments
from tvex.text import Text

_NOTHING = Text(
    "Von Ihnen liegt zu diesem Blatt keine Abgabe vor.",
    "No submission of yours is on record for this sheet.",
)
_UNCLAIMED = Text(
    "Einige Dateien sind noch niemandem zugeordnet. Falls Ihre dabei ist, folgen die Punkte.",
    "Some files are not assigned to anybody yet. If yours is among them, its points will follow.",
)


@dataclass(frozen=True)
class Question:
    number: str  # of its exercise
    part: str  # "a)", or "" in an exercise with one part
    label: Markup
    mark: Mark | None  # None if no submission is shown


@dataclass(frozen=True)
class Returned:
    document: Document  # the feedback, with all exercises worked
    questions: Mapping[Place, Question]
    lost: Sequence[str]  # the exercises that have lost points
    is_behind: bool  # the solutions may be older than the marks, or than the exercises' files

    def number_of(self, exercise: str) -> str:
        found = (each.number for place, each in self.questions.items() if place[0] == exercise)
        return next(found, exercise)

    def marked_in(self, exercise: str) -> list[Place]:
        return [p for p, each in self.questions.items() if p[0] == exercise and each.mark]


def returned(room: Classroom, result: Result) -> Returned:
    """Returns what the feedback PDF says now. Where that has no marks, the solutions are added."""
    with room.book.reading() as ledger:
        issue = ledger.issue(result.sheet, result.student.id)
    documents, letter = room.documents(issue), next(iter(letters(room, [result])), None)
    document = _document(room, documents, issue, result, letter)
    shown = letter.graded.marks if letter and letter.graded else ()
    marks = {(mark.exercise, mark.name): mark for mark in shown}
    questions = {
        (place := (composer.script.id, slot.answer.name)): Question(
            composer.number,
            f"{slot.part})" if len(composer.script.questions) > 1 else "",
            composer.notation.label(slot.answer.name),
            marks.get(place),
        )
        for composer in documents.composers
        for slot in slots(composer.variant)
    }
    lost = (
        exercise
        for (exercise, _), question in questions.items()
        if exercise not in result.overruling.void and _has_lost(question.mark)
    )
    basis = room.basis(tuple(documents.sheet.plan.exercises))
    fits_marks = result.shown and result.shown.marking.basis == basis
    is_behind = not fits_marks and room.is_behind(result.sheet)
    return Returned(document, questions, list(dict.fromkeys(lost)), is_behind)


def _document(
    room: Classroom, documents: SheetDocuments, issue: Issue, result: Result, letter: Letter | None
) -> Document:
    if letter:
        document = feedback_document(room, documents, letter, full=True)
    else:
        document = documents.notice(_on_nothing(room, issue, result))
    if letter and letter.graded:
        return document
    return replace(document, blocks=[*document.blocks, *documents.solution().blocks])


def _on_nothing(room: Classroom, issue: Issue, result: Result) -> list[Block]:
    files = FileNotices(room, result, issue.record["lang"], Names(()))
    notices = [
        *exception_notices(issue, result, files),
        *[_UNCLAIMED[files.lang]] * bool(result.waiting),
    ]
    return [Paragraph(f"**{_NOTHING[files.lang]}**"), *(Paragraph(Plain(n)) for n in notices)]


def _has_lost(mark: Mark | None) -> bool:
    return mark is None or (lacks_points(mark) and mark.verdict is not Verdict.REVIEW)
