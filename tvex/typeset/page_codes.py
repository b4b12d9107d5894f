"""Draws the QR code that tells a scanner which page of which sheet it sees, for either engine.

It is added after typesetting, so that it needs nothing of a course's templates.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tvex.typeset.pdf_objects import PdfObjects, packed_stream

_MODULE = 1.68  # points: seven dots of a printer with 300 dpi, and 12.4 mm for 21 modules
_MODULES = 21  # of version 1, which holds a sheet's code and two digits
_QUIET_ZONE = 4  # modules
_FROM_EDGE = 20  # points: 7 mm, which printers reach
_MASK = 2  # choosing the best of the eight would take several times as long
_MEDIA_BOX = re.compile(rb"/MediaBox\s*\[([^\]]*)\]")
_RECT = re.compile(rb"/Rect\s*\[([^\]]*)\]")
_DARK_RUN = re.compile(rb"\x01+")

NEEDED_MARGIN = _FROM_EDGE + _MODULE * (_MODULES + _QUIET_ZONE)


class _Symbol(NamedTuple):
    side: int
    modules: int  # a byte for each, and a zero after each row


def add_page_codes(pdf: PdfObjects, code: str, margin: float) -> None:
    """Draws `CODE/PAGE` into the bottom right corner of each page.

    If the right `margin` is too narrow for it, the page shrinks towards its top left corner.
    """
    pages = pdf.pages
    for page, symbol in zip(pages, _symbols(code.upper(), len(pages)), strict=True):
        _, _, width, height = _edges(_MEDIA_BOX, pdf.bodies[page])
        own = b"\n".join(map(pdf.take_stream, pdf.references(pdf.bodies[page], b"Contents")))
        if margin < NEEDED_MARGIN:
            own = _shrink(pdf, page, (width - NEEDED_MARGIN) / (width - margin), height) + own
        # An engine may leave its own scale and colours in force at the end of a page.
        content = b"q\n%b\nQ\n%b" % (own.strip(), _drawing(symbol, width - _FROM_EDGE))
        pdf.extend(page, f"/Contents {pdf.add(packed_stream(content))} 0 R", without=b"Contents")


def right_margin(pdf: bytes) -> float:
    """Returns the room right of the first field in one of tvex's own PDFs."""
    return _edges(_MEDIA_BOX, pdf)[2] - _edges(_RECT, pdf)[2]


def _edges(box: re.Pattern[bytes], body: bytes) -> list[float]:
    return list(map(float, box.findall(body)[0].split()))


def _shrink(pdf: PdfObjects, page: int, scale: float, height: float) -> bytes:
    """Moves the page's annotations, and returns the instruction that moves its content alike."""
    rise = height * (1 - scale)
    for number in pdf.references(pdf.bodies[page], b"Annots"):
        left, bottom, right, top = (scale * edge for edge in _edges(_RECT, pdf.bodies[number]))
        moved = b"/Rect[%.3f %.3f %.3f %.3f]" % (left, bottom + rise, right, top + rise)
        pdf.bodies[number] = _RECT.sub(moved, pdf.bodies[number])
    return b"%.5f 0 0 %.5f 0 %.3f cm\n" % (scale, scale, rise)


def _symbols(code: str, pages: int) -> Iterator[_Symbol]:
    """Under a fixed mask, QR codes are linear: two pages differ in the same modules on any sheet.

    So a sheet needs only one to be encoded, which saves a class seconds.
    """
    first, other = _encoded(code, 1), "A" * len(code)
    for page in range(1, pages + 1):
        before, after = _encoded(other, 1), _encoded(other, page)
        if after.side == first.side:
            yield _Symbol(first.side, first.modules ^ before.modules ^ after.modules)
        else:
            yield _encoded(code, page)


@lru_cache(maxsize=256)
def _encoded(code: str, page: int) -> _Symbol:
    import segno

    text = f"{code}/{page}"
    rows = segno.make_qr(text, error="m", mode="alphanumeric", mask=_MASK, boost_error=False).matrix
    return _Symbol(len(rows), int.from_bytes(b"".join(row + b"\0" for row in rows)))


def _drawing(symbol: _Symbol, right: float) -> bytes:
    """The runs of dark modules are one path, so that no seams show between them."""
    side, quiet, row = symbol.side * _MODULE, symbol.side + 2 * _QUIET_ZONE, symbol.side + 1
    runs = map(re.Match.span, _DARK_RUN.finditer(symbol.modules.to_bytes(symbol.side * row)))
    return b"q %g 0 0 %g %.2f %.2f cm 1 g %d %d %d %d re f 0 g\n%bf Q" % (
        *(_MODULE, -_MODULE, right - side, _FROM_EDGE + side),
        *(-_QUIET_ZONE, -_QUIET_ZONE, quiet, quiet),
        b"".join(b"%d %d %d 1 re " % (at % row, at // row, end - at) for at, end in runs),
    )
