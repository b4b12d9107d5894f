"""Paints over a student's printed name and code, on a PDF's page or on its scan."""

import io
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from typing import Any

from PIL import Image, ImageDraw

from tvex.classroom import codes
from tvex.classroom.personal.traces import Sign, Traces
from tvex.intake import pdfium
from tvex.intake.findings import Box
from tvex.typeset.page_codes import NEEDED_MARGIN

_DPI = 150
_QUALITY = 85
_AROUND, _AROUND_ON_PAPER = 1, 5  # points; a scan is aligned only so well


def painted_page(pdf: bytes, index: int, traces: Traces, signs: Sign) -> Image.Image | None:
    """Returns a picture of the page without its notes and fields, or None if it names nobody."""
    with pdfium.opened_stack(pdf) as document, closing(document[index]) as page:
        page.set_rotation(0)
        if not (boxes := _boxes(page, traces, signs)):
            return None
        bitmap = pdfium.render(page, _DPI, draw_annots=False, may_draw_forms=False)
        picture: Image.Image = bitmap.to_pil().convert("RGB")
        _paint(picture, boxes, _AROUND, bitmap.get_posconv(page).to_bitmap)
    return picture


def painted_scan(jpeg: bytes, blanks: Iterable[bytes], index: int, traces: Traces) -> bytes:
    """Returns an aligned scan without what names the student on this page of their blank forms."""
    picture = Image.open(io.BytesIO(jpeg)).copy()
    for blank in blanks:
        with pdfium.opened(blank) as document:
            if index < len(document):
                page = document[index]
                boxes = _boxes(page, traces, Sign.SURE | Sign.ID | Sign.NAME)
                _paint(picture, boxes, _AROUND_ON_PAPER, _scaled(page.get_size(), picture.size))
    picture.save(stream := io.BytesIO(), "JPEG", quality=_QUALITY)
    return stream.getvalue()


def as_pdf(pictures: Sequence[Image.Image]) -> bytes:
    first, *others = pictures
    options = {"resolution": _DPI, "quality": _QUALITY}
    first.save(stream := io.BytesIO(), "PDF", save_all=True, append_images=others, **options)
    return stream.getvalue()


def _boxes(page: Any, traces: Traces, signs: Sign) -> list[Box]:
    import pypdfium2.raw as raw

    with closing(page.get_textpage()) as letters:
        count = letters.count_chars()
        text = "".join(chr(raw.FPDFText_GetUnicode(letters, each)) for each in range(count))
        spans = list(traces.spans(text, signs))
        # A line may end inside a name, so each letter has a box of its own.
        places = (each for span in spans for each in range(*span) if not text[each].isspace())
        boxes = [letters.get_charbox(each, loose=True) for each in places]
    if any(codes.find_codes(text[start:end]) for start, end in spans):  # The QR code has it too.
        right = page.get_size()[0]
        boxes.append((right - NEEDED_MARGIN, 0, right, NEEDED_MARGIN))
    return boxes


_Place = Callable[[float, float], tuple[float, float]]  # from a page's points to pixels


def _scaled(page: tuple[float, float], pixels: tuple[int, int]) -> _Place:
    return lambda x, y: (x / page[0] * pixels[0], (1 - y / page[1]) * pixels[1])


def _paint(picture: Image.Image, boxes: Iterable[Box], around: float, place: _Place) -> None:
    for left, bottom, right, top in boxes:
        corners = [place(left - around, top + around), place(right + around, bottom - around)]
        ImageDraw.Draw(picture).rectangle(corners, "white")
