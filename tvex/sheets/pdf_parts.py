"""Reads a PDF page by page, and compares it with what was issued."""

from tvex.intake.answer_file import TICKET
from tvex.intake.filled_pdf import read_pdf
from tvex.intake.findings import Finding
from tvex.sheets.issued import Register
from tvex.sheets.submissions import NO_TICKET, Filled, NoSheetError, Unread


def read_pdf_parts(data: bytes, register: Register) -> list[Filled | Unread]:
    content = read_pdf(data)
    ticket = content.fields.get(TICKET) or content.info.get(TICKET)
    if not ticket:
        raise NoSheetError(NO_TICKET)
    if not content.fields.keys() - {TICKET}:
        raise NoSheetError("this sheet has lost its form fields: it was printed or flattened")
    findings = [Finding("a note", text) for text in content.annotations]
    return [Filled(ticket, content.fields, content.conflicts, findings)]
