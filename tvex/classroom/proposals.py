"""What a file that waits seems to hold, so that a person need only confirm it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from tvex.classroom.records import Issue
from tvex.classroom.register import SheetRegister
from tvex.classroom.room import Classroom
from tvex.classroom.waiting import original
from tvex.errors import InputError, TypesetError
from tvex.intake.answer_file import read_answer_file
from tvex.intake.cutting import typed_pdf_pages
from tvex.intake.filled_pdf import page_texts, read_at_places, read_pdf
from tvex.sheets.issued import Issued


def proposed_fields(room: Classroom, file: int, issue: Issue) -> dict[str, str]:
    """Returns what the file seems to hold for this sheet's fields, for a person to confirm.

    A scan gives nothing. A printed sheet is compared with the blank one.
    """
    stored, data = original(room, file)
    issued = SheetRegister(room).issued(issue.code)
    sheet, outcome = issued.sheet, stored.outcome
    fields: Mapping[str, str] = {}
    with suppress(InputError):
        if outcome.marking and outcome.sheet == issue.sheet:
            fields = outcome.marking.filled.fields
        elif stored.arrival.kind == "text":
            fields = read_answer_file(data, sheet.field_names, sheet.multiline_names).fields
        elif stored.arrival.pages:  # The file's other fields are other students'.
            fields = _printed(typed_pdf_pages(data, stored.arrival.pages), issued)
        elif stored.arrival.kind == "pdf":
            fields = read_pdf(data).fields
            if not any(fields.get(name) for name in sheet.field_names):
                fields = _printed(data, issued)
    known = sheet.field_names
    return {name: text for name, text in fields.items() if name in known and text.strip()}


def _printed(pdf: bytes, issued: Issued) -> dict[str, str]:
    if not any(text.strip() for text in page_texts(pdf)):
        return {}
    return next(filter(None, (read_at_places(pdf, blank) for blank in _blanks(issued))), {})


def _blanks(issued: Issued) -> Iterator[bytes]:
    yield from (printing.pdf() for printing in issued.printings)
    for typeset in issued.unrecorded_forms:
        with suppress(TypesetError):
            yield typeset()
