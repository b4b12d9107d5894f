"""Looks up the sheet that a submitted file names, by its code or its ticket."""

from collections.abc import Callable
from functools import partial

from tvex.classroom import codes
from tvex.classroom.gradebook import GradebookError
from tvex.classroom.printing import sheet_path
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom
from tvex.document.model import Document
from tvex.errors import TvexError
from tvex.sheets.documents import SheetDocuments
from tvex.sheets.filled import NoSheetError
from tvex.sheets.issued import Issued, Printing


class SheetRegister:
    """It keeps what it has solved, so make one for each file."""

    def __init__(self, room: Classroom) -> None:
        self._room = room
        self._known: dict[str, tuple[Issue, Issued]] = {}

    def issued(self, ticket: str) -> Issued:
        if codes.is_code(ticket):
            return self.personal(ticket)[1]
        return self._room.seed_grader.issued(ticket)

    def codes_in(self, text: str) -> list[str]:
        return codes.find_codes(text)

    def personal(self, code: str) -> tuple[Issue, Issued]:
        if code not in self._known:
            try:
                issue = self._room.issue_with_code(code)
                self._known[code] = self._known[issue.code] = issue, self._issued(issue)
            except GradebookError:
                raise
            except TvexError as error:
                raise NoSheetError(str(error), code) from error
        return self._known[code]

    def _issued(self, issue: Issue) -> Issued:
        room = self._room
        sheet = room.restore(issue)
        documents = partial(room.documents, issue, sheet)
        with room.book.reading() as ledger:
            engine = ledger.sheets()[issue.sheet].engine
            stored = ledger.printings(issue.code)
        printings = [
            Printing(layout, answer_file, partial(self._printed_pdf, printing))
            for printing, layout, answer_file in stored
            if layout is not None
        ]
        is_of_format_1 = len(printings) < len(stored)
        unrecorded = is_of_format_1 or not printings

        def typeset(form: Callable[[SheetDocuments], Document], engine: str) -> bytes:
            return room.typesetter(engine).render(form(documents())).pdf

        todays = partial(typeset, SheetDocuments.form)
        older = partial(typeset, SheetDocuments.form_for_typing) if is_of_format_1 else None
        kept = sheet_path(room.course.folder / "build" / f"sheet-{issue.sheet}", issue.student)
        return Issued(
            *(issue.code, sheet, printings, unrecorded, documents, todays, engine),
            *(older, kept if is_of_format_1 else None),
        )

    def _printed_pdf(self, printing: int) -> bytes:
        with self._room.book.reading() as ledger:
            return ledger.printed_pdf(printing)
