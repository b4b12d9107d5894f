"""Reads a scan that waits as the sheet that a person has named."""

from dataclasses import replace

from tvex import scanning
from tvex.classroom.page_reading import CRASHED, WHITE, PageReader
from tvex.classroom.records import Issue, Marking, StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_marking import mark_sheet
from tvex.classroom.stack_finding import find_stack
from tvex.errors import AuthorError, InputError
from tvex.intake.findings import Finding
from tvex.sheets.page_findings import ADDED_PAGE
from tvex.sheets.page_scans import PageScan, scanned_part

_MOST_PAGES = 40  # A person waits for them.


def read_assigned(room: Classroom, file: StoredFile, data: bytes, issue: Issue) -> Marking | None:
    """Returns the marks of the pages that align with this issue's, or None if it must be typed in.

    Its other pages become findings, for a person to look at.
    """
    if file.outcome.marking or CRASHED.cause in file.outcome.cause or not scanning.is_installed():
        return None
    try:
        return _read(room, file, data, issue)
    except (InputError, AuthorError):  # The file is assigned all the same.
        return None


def _read(room: Classroom, file: StoredFile, data: bytes, issue: Issue) -> Marking | None:
    stack = find_stack(data, file.arrival.kind)
    pages = file.arrival.pages or range(stack.pages if stack else 0)
    if not stack or len(pages) > _MOST_PAGES:
        return None
    reader, scans, findings = PageReader(room), [], []
    for page in pages:
        found = reader.read(stack, page, issue.code)
        if found is None or found.ticket not in ("", issue.code):
            return None
        if isinstance(found, PageScan):
            scans.append(found)
        elif found != WHITE:
            findings.append(Finding(ADDED_PAGE, found.cause, page if stack.is_pdf else None))
    if not scans:
        return None
    return mark_sheet(room, room.restore(issue), replace(scanned_part(scans), findings=findings))
