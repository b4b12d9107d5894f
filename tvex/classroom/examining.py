"""What becomes of one received file. This runs in workers, which store no file."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

from tvex.classroom import codes
from tvex.classroom.gradebook import GradebookError
from tvex.classroom.ledger import Teams
from tvex.classroom.page_reading import Stack
from tvex.classroom.records import Outcome
from tvex.classroom.register import SheetRegister
from tvex.classroom.room import Classroom, OutdatedSheetError
from tvex.classroom.sheet_marking import mark_sheet
from tvex.classroom.stack_finding import digest_of, find_stack
from tvex.errors import InputError, TvexError
from tvex.intake import limits
from tvex.intake.answer_file import holds_answers
from tvex.intake.collect import Received
from tvex.intake.decoding import decode_text
from tvex.intake.filled_pdf import page_texts
from tvex.sheets.filled import NO_TICKET, PRINTED, Filled, NoSheetError, Unread
from tvex.sheets.graded import Graded
from tvex.sheets.page_findings import ADDED_PAGE
from tvex.sheets.page_scans import PageScan, UnreadPage, scanned_part
from tvex.sheets.pen_work import PageScanner
from tvex.sheets.reading import read_parts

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
    asides: Sequence[str] = ()  # as in `Filled`


def survey(room: Classroom, received: Received) -> list[Examined] | Stack:
    """Returns what a file holds, or the file as a stack if pages must be read as pictures."""
    source = received.source
    if isinstance(source, bytes):
        parts = examine(room, received)
    else:
        parts = [Examined(Outcome("refused", limits.too_large(limits.FILE_BYTES)))]
    if received.kind == "text" or all(map(_is_plain, parts)) or not room.book.exists():
        return parts
    try:
        stack = find_stack(source, received.kind)
    except (InputError, OSError) as error:
        return [Examined(Outcome("refused", str(error)))]
    if stack:
        return replace(stack, source=b"")  # The caller has the bytes.
    return Stack(b"", digest_of(source), True, 0) if _has_ink(room, received) else parts


def examine(room: Classroom, received: Received, scan: PageScanner | None = None) -> list[Examined]:
    register = SheetRegister(room)
    unmarked = partial(_unmarked, room, received, cache(partial(_texts, received)))
    try:
        return [
            Examined(
                _outcome(room, register, received.name, part, unmarked),
                part.pages,
                part.asides if isinstance(part, Filled) else (),
            )
            for part in read_parts(received, register, scan)
        ]
    except GradebookError:
        raise
    except NoSheetError as error:
        return [Examined(unmarked(Unread("", str(error))))]
    except TvexError as error:
        return [Examined(Outcome("refused", str(error)))]
    except Exception as error:  # One file stops nothing, whatever it does to a parser.
        return [Examined(_failed(error))]


def examine_scans(room: Classroom, scans: Sequence[PageScan]) -> Examined:
    """Marks the scanned pages of one sheet."""
    try:
        part = scanned_part(scans)
        found = _outcome(room, SheetRegister(room), "", part, lambda u: Outcome("waiting", u.cause))
    except GradebookError:
        raise
    except Exception as error:
        found = _failed(error)
    return Examined(found)


def senders_share(
    parts: Sequence[Examined], senders: Sequence[str], teams: Teams
) -> list[Examined]:
    """Returns the added pages of a file with other students' sheets: they may be the sender's."""
    outcomes = [part.found for part in parts if isinstance(part.found, Outcome)]
    if len(senders) != 1 or any(
        outcome.student in (None, *teams[outcome.sheet or "", senders[0]].members)
        for outcome in outcomes
    ):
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


def _is_plain(part: Examined) -> bool:
    """Tells a filled form with nothing else on its pages, or a feedback, which may show scans."""
    found = part.found
    if isinstance(found, SeedSubmission):
        return not found.filled.findings
    is_clean = found.marking is not None and not found.marking.filled.findings
    return is_clean or found.state == "dismissed"


def _has_ink(room: Classroom, received: Received) -> bool:
    """Tells whether a tablet's pen has written answers on a form."""
    inked: list[int] = []

    def note(page: int, _render: object, ticket: str) -> UnreadPage:
        inked.append(page)
        return UnreadPage("it was not read", ticket)

    if received.kind == "pdf" and received.data:
        examine(room, received, note)
    return bool(inked)


def _failed(error: Exception) -> Outcome:
    return Outcome("waiting", f"it could not be marked ({type(error).__name__}: {error})")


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
        return Outcome("waiting", str(error), issue.sheet, issue.student, code=issue.code)
    return Outcome("marked", "", issue.sheet, issue.student, marking, issue.code)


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
            try:
                issue = room.issue_with_code(found[0])
            except OutdatedSheetError as error:
                return Outcome("waiting", str(error))
            returned = re.compile(rf"{re.escape(issue.record['title'])}: [\w ]+·\s*Code")
            if received.kind == "pdf" and texts and all(map(returned.search, texts)):
                return Outcome("dismissed", "this is a solution or a feedback, not a filled sheet")
            if cause == NO_TICKET:
                cause = PRINTED
            return Outcome("waiting", cause, issue.sheet, issue.student, code=issue.code)
    is_stray = received.kind == "text" and not (received.is_body or holds_answers(received.data))
    return Outcome("refused" if is_stray and not part.ticket else "waiting", cause)
