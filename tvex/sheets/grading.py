"""Marks sheets that were made from a seed. They need no gradebook."""

from tvex.course.course import Course
from tvex.document.model import Document
from tvex.intake.collect import Received
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.filled import Filled, NoSheetError, Unread
from tvex.sheets.generating import variant_label
from tvex.sheets.graded import Graded
from tvex.sheets.issued import Issued
from tvex.sheets.reading import read_parts
from tvex.sheets.sheet import STUDENT_ID, STUDENT_NAME
from tvex.sheets.submissions import mark_filled, with_strangers
from tvex.sheets.tickets import Redeemed, redeem
from tvex.sheets.unseen import PAGE_IS_MISSING, kept_open, missing_pages, other_writing
from tvex.typeset import Typesetter


class SeedGrader:
    def __init__(self, course: Course) -> None:
        self._course = course
        self._redeemed: dict[str, Redeemed] = {}

    def redeem(self, ticket: str) -> Redeemed:
        if ticket not in self._redeemed:
            self._redeemed[ticket] = redeem(self._course, ticket)
        return self._redeemed[ticket]

    def issued(self, ticket: str) -> Issued:
        found = self.redeem(ticket)

        def documents() -> SheetDocuments:
            stamp = Stamp(variant_label(found.seed, found.sheet), ticket)
            return SheetDocuments(self._course, found.sheet, stamp)

        def typeset(engine: str) -> bytes:
            return Typesetter(engine, self._course.template_dirs).render(documents().form()).pdf

        return Issued(ticket, found.sheet, (), True, documents, typeset, "")

    def codes_in(self, text: str) -> list[str]:
        return []

    def read(self, received: Received) -> Filled:
        """Returns the answers of the file's first sheet."""
        part = read_parts(received, self)[0]
        if isinstance(part, Unread):
            raise NoSheetError(part.cause)
        return part

    def grade(self, file: str, filled: Filled) -> Graded:
        found = self.redeem(filled.ticket)
        student = _typed(filled, STUDENT_ID) or _typed(filled, STUDENT_NAME) or None
        filled = with_strangers(found.sheet, filled)
        marks = mark_filled(found.sheet, filled)
        notes = [*found.notes, *filled.notes, *[PAGE_IS_MISSING] * bool(filled.missing)]
        unseen = [*missing_pages(filled.missing, marks), *other_writing(filled.findings, marks)]
        marks = [kept_open(mark, unseen, found.sheet.lang) for mark in marks]
        return Graded(file, student, found.sheet.plan.name, marks, notes)

    def feedback(self, filled: Filled, graded: Graded, *, full: bool = False) -> Document:
        found = self.redeem(filled.ticket)
        who = ", ".join(filter(None, [_typed(filled, STUDENT_NAME), _typed(filled, STUDENT_ID)]))
        stamp = Stamp(variant_label(found.seed, found.sheet), "", who)
        return SheetDocuments(self._course, found.sheet, stamp).feedback(graded.marks, full=full)


def _typed(filled: Filled, name: str) -> str:
    return " ".join(filled.fields.get(name, "").split())[:100]
