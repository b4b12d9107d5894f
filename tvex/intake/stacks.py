"""Tells a PDF's scanned pages from its typed ones."""

from contextlib import closing
from pathlib import Path
from typing import Any

from tvex.intake import limits

Source = bytes | Path

_LEAST_COVER = 0.2  # of a page, for a photo that was pasted into a document
_DEPTH = 8  # of drawings inside drawings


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
