"""From a received file to its parts: one for each sheet that it holds something of."""

from tvex.intake.collect import Received
from tvex.sheets.filled import Filled, NoSheetError, Unread
from tvex.sheets.issued import Register
from tvex.sheets.pdf_parts import read_pdf_parts
from tvex.sheets.pen_work import PageScanner
from tvex.sheets.text_parts import read_text_parts


def read_parts(
    received: Received, register: Register, scan: PageScanner | None = None
) -> list[Filled | Unread]:
    """Returns at least one part. Raises `NoSheetError` if the file names no sheet."""
    if received.kind == "pdf":
        return read_pdf_parts(received.data, register, scan)
    try:
        if received.kind == "text":
            return read_text_parts(received, register)
        raise NoSheetError("this is neither a PDF nor an answer file")
    except NoSheetError as error:
        if received.name.lower().endswith(".pdf") and not error.ticket:
            raise NoSheetError("despite its name, this is no PDF, or it is damaged") from error
        raise
