"""What becomes of one received file. This runs in workers, which store nothing."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial

from tvex.classroom import codes
from tvex.classroom.gradebook import GradebookError
from tvex.classroom.records import Outcome
from tvex.classroom.register import SheetRegister
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_marking import mark_sheet
from tvex.errors import InputError, TvexError
from tvex.intake.answer_file import holds_answers
from tvex.intake.collect import Received
from tvex.intake.decoding import decode_text
from tvex.intake.filled_pdf import page_texts
from tvex.sheets.grading import Graded
from tvex.sheets.page_findings import ADDED_PAGE
from tvex.sheets.reading import read_parts
from tvex.sheets.submissions import NO_TICKET, PRINTED, Filled, NoSheetError, Unread

_BESIDE_ANOTHER = "these pages came with another student's sheet, and may be the sender's"


@dataclass(frozen=True)
class SeedSubmission:
    filled: Filled
    graded: Graded


@dataclass(frozen=True)
class Examined:
    """What a file holds of one sheet."""

    found: Outcome | SeedSubmission
    pages: Sequence[int] = ()


def examine(room: Classroom, received: Received) -> list[Examined]:
    register = SheetRegister(room)
    unmarked = partial(_unmarked, room, received, cache(partial(_texts, received)))
    try:
        return [
            Examined(_outcome(room, register, received.name, part, unmarked), part.pages)
            for part in read_parts(received, register)
        ]
    except GradebookError:
        raise
    except NoSheetError as error:
        return [Examined(unmarked(Unread("", str(error))))]
    except TvexError as error:
        return [Examined(Outcome("refused", str(error)))]
    except Exception as error:  # One file stops nothing, whatever it does to a parser.
        cause = f"it could not be marked ({type(error).__name__}: {error})"
        return [Examined(Outcome("waiting", cause))]


def senders_share(parts: Sequence[Examined], senders: Sequence[str]) -> list[Examined]:
    """Returns the added pages of a file with other students' sheets: they may be the sender's."""
    outcomes = [part.found for part in parts if isinstance(part.found, Outcome)]
    if len(senders) != 1 or any(outcome.student in (None, *senders) for outcome in outcomes):
        return []
    added = [
        (finding.page, outcome.sheet)
        for outcome in outcomes
        for finding in (outcome.marking.filled.findings if outcome.marking else ())
        if finding.what == ADDED_PAGE and finding.page is not None
    ]
    if not added:
        return []
    waiting = Outcome("waiting", _BESIDE_ANOTHER, added[0][1], senders[0])
    return [Examined(waiting, sorted({page for page, _ in added}))]


def crashed(received: Received) -> list[Examined]:
    return [Examined(Outcome("refused", "reading this file crashed the PDF library"))]


def _outcome(
    room: Classroom,
    register: SheetRegister,
    name: str,
    part: Filled | Unread,
    unmarked: Callable[[Unread], Outcome],
) -> Outcome | SeedSubmission:
    if isinstance(part, Unread):
        return unmarked(part)
    if not codes.is_code(part.ticket):
        return SeedSubmission(part, room.seed_grader.grade(name, part))
    try:
        issue, issued = register.personal(part.ticket)
    except NoSheetError as error:
        return unmarked(Unread("", str(error), part.pages))
    try:
        marking = mark_sheet(room, issued.sheet, part)
    except TvexError as error:  # Once the exercise is mended, grading again marks it.
        return Outcome("waiting", str(error), issue.sheet, issue.student)
    return Outcome("marked", "", issue.sheet, issue.student, marking)


def _texts(received: Received) -> list[str]:
    """Returns the text of each page of a PDF, or all of a text."""
    with suppress(InputError):
        if received.kind == "pdf":
            return page_texts(received.data)
    return [decode_text(received.data)] if received.kind == "text" else []


def _unmarked(
    room: Classroom, received: Received, all_texts: Callable[[], list[str]], part: Unread
) -> Outcome:
    texts = [text for page, text in enumerate(all_texts()) if not part.pages or page in part.pages]
    found, cause = codes.find_codes(part.ticket or "\n".join(texts)), part.cause
    with suppress(InputError):
        if len(found) == 1:
            issue = room.issue_with_code(found[0])
            returned = re.compile(rf"{re.escape(issue.record['title'])}: [\w ]+·\s*Code")
            if received.kind == "pdf" and texts and all(map(returned.search, texts)):
                return Outcome("dismissed", "this is a solution or a feedback, not a filled sheet")
            if cause == NO_TICKET:
                cause = PRINTED
            return Outcome("waiting", cause, issue.sheet, issue.student)
    is_stray = received.kind == "text" and not (received.is_body or holds_answers(received.data))
    return Outcome("refused" if is_stray and not part.ticket else "waiting", cause)
