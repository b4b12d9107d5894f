"""Draws the QR code that tells a scanner which page of which sheet it sees, for either engine.

It is added after typesetting, so that it needs nothing of a course's templates.
"""

import re

from tvex.typeset.pdf_objects import PdfObjects, pdf_array, pdf_stream

_MODULE = 1.68  # points: seven dots of a printer with 300 dpi, and 12.4 mm for 21 modules
_QUIET_ZONE = 4  # modules
_FROM_EDGE = 20  # points: 7 mm, which printers reach
_MASK = 2  # choosing the best of the eight would take several times as long
_MEDIA_BOX = re.compile(rb"/MediaBox\s*\[([^\]]*)\]")
_DARK_RUN = re.compile(rb"\x01+")


def add_page_codes(pdf: PdfObjects, code: str) -> None:
    """Draws `CODE/PAGE` into the bottom right corner of each page."""
    # An engine may leave its own scale and colours in force at the end of a page.
    save = pdf.add(pdf_stream(b"", b"q"))
    for number, page in enumerate(pdf.pages, 1):
        [edges] = _MEDIA_BOX.findall(pdf.bodies[page])
        _, bottom, right, _ = map(float, edges.split())
        drawing = _drawing(f"{code}/{number}", right - _FROM_EDGE, bottom + _FROM_EDGE)
        own = pdf.references(pdf.bodies[page], b"Contents")
        streams = [save, *own, pdf.add(pdf_stream(b"", b"Q\n" + drawing))]
        pdf.extend(page, f"/Contents{pdf_array(streams)}", without=b"Contents")


def _drawing(text: str, right: float, bottom: float) -> bytes:
    """The dark modules are one path, so that no seams show between them."""
    import segno

    rows = segno.make_qr(text, error="m", mask=_MASK, boost_error=False).matrix
    side, quiet = len(rows) * _MODULE, len(rows) + 2 * _QUIET_ZONE
    runs = (
        b"%d %d %d 1 re" % (run.start(), y, len(run[0]))
        for y, row in enumerate(rows)
        for run in _DARK_RUN.finditer(row)
    )
    return b"q %g 0 0 %g %.2f %.2f cm 1 g %d %d %d %d re f 0 g\n%b f Q" % (
        *(_MODULE, -_MODULE, right - side, bottom + side),
        *(-_QUIET_ZONE, -_QUIET_ZONE, quiet, quiet),
        b" ".join(runs),
    )
