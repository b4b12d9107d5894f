"""Finds the scanned pages in a PDF, and cuts pages out of a PDF or a TIFF of any size."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits, pdfium

Source = bytes | Path

_LEAST_COVER = 0.2  # of a page, for a photo that was pasted into a document
_DEPTH = 8  # of drawings inside drawings
_A4_INCHES = 11.69  # its longer side
_QUALITY = 90


def is_scanned(page: Any) -> bool:
    """Tells whether only its picture can say what a `pypdfium2.PdfPage` holds.

    That is a page without form fields that has a large image, or drawings and no text.
    """
    if is_empty(page) or has_fields(page):
        return False
    width, height = page.get_size()
    return _image_area(page) >= _LEAST_COVER * width * height or not page_text(page).strip()


def is_empty(page: Any) -> bool:
    import pypdfium2.raw as raw

    return bool(raw.FPDFPage_CountObjects(page) <= 0 and raw.FPDFPage_GetAnnotCount(page) <= 0)


def page_text(page: Any) -> str:
    """Returns the text of a page, which for a scan is what the scanner has recognised."""
    with closing(page.get_textpage()) as text:
        return str(text.get_text_range(0, min(text.count_chars(), limits.PRINTED_CHARACTERS)))


def scanned_pdf_pages(source: Source, pages: Sequence[int], *, are_safe: bool = True) -> bytes:
    """Returns a PDF of these pages, with their images unchanged and without form fields.

    Unless `are_safe`, what they draw is not looked at.
    """
    import pypdfium2

    stream = io.BytesIO()
    with pdfium.opened_stack(source) as document, pypdfium2.PdfDocument.new() as cut:
        for index in pages if are_safe else ():
            with closing(document[index]) as page:
                _drop_unused_images(page)
        cut.import_pages(document, list(pages))
        cut.save(stream)
    return stream.getvalue()


def typed_pdf_pages(source: Source, pages: Sequence[int]) -> bytes:
    """Returns the PDF without its other pages. Unlike a copy of the pages, this keeps the form."""
    pdfium.check_pages(len(pages))
    stream = io.BytesIO()
    with pdfium.opened_stack(source) as document:
        for index in sorted(set(range(len(document))) - set(pages), reverse=True):
            document.del_page(index)
        document.save(stream)
    return stream.getvalue()


def tiff_pages(source: Source, pages: Sequence[int]) -> bytes:
    """Returns a PDF of these pages. Black and white stays exact; grey and colour become JPEG."""
    from PIL import Image

    stream = io.BytesIO()
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(source) if isinstance(source, bytes) else source) as tiff,
        ):
            for place, frame in enumerate(_frames(tiff, pages)):
                dpi = max(frame.size) / _A4_INCHES
                frame.save(stream, "PDF", append=place > 0, resolution=dpi, **_options(frame))
    except Exception as error:  # Each decoder has errors of its own.
        raise InputError("the picture is damaged and cannot be read") from error
    return stream.getvalue()


def _frames(tiff: Any, pages: Sequence[int]) -> Iterator[Any]:
    for index in pages:
        tiff.seek(index)
        if tiff.mode.startswith("I"):  # 16 bits, which `convert` would clip
            yield tiff.convert("I").point(lambda value: value / 256).convert("L")
        else:
            yield tiff.copy() if tiff.mode in ("1", "L") else tiff.convert("RGB")


def _options(frame: Any) -> dict[str, int]:
    return {} if frame.mode == "1" else {"quality": _QUALITY}


def has_fields(page: Any) -> bool:
    """A field without area does not count: that is how a scanner signs its file."""
    import pypdfium2.raw as raw

    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        note, box = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        is_field = raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_WIDGET
        raw.FPDFAnnot_GetRect(note, box)
        raw.FPDFPage_CloseAnnot(note)
        if is_field and box.left != box.right:
            return True
    return False


def _image_area(page: Any) -> float:
    import pypdfium2.raw as raw

    total, scales = 0.0, [1.0]  # by how much the drawings around an object enlarge areas
    for drawn in page.get_objects(max_depth=_DEPTH):
        if drawn.type in (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM):
            matrix = drawn.get_matrix()
            scale = scales[drawn.level] * abs(matrix.a * matrix.d - matrix.b * matrix.c)
            scales[drawn.level + 1 :] = [scale]
            total += scale if drawn.type == raw.FPDF_PAGEOBJ_IMAGE else 0
    return total


def _drop_unused_images(page: Any) -> None:
    """Some programs list all of a file's images on each page, and a copy would take them along.

    PDFium drops them from a page that has changed, so it gets a path that draws nothing.
    """
    import pypdfium2.raw as raw

    raw.FPDFPage_InsertObject(page, raw.FPDFPageObj_CreateNewRect(0, 0, 0, 0))
    page.gen_content()
