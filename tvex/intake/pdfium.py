"""Opens untrusted PDFs with PDFium, the engine of Chrome's viewer."""

import io
import math
import struct
import threading
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.findings import Box

DAMAGED = "the PDF is damaged and cannot be read"

_PLACE_DPI = 110
_GAP = 6  # pixels between a place and its outline
_AROUND = 110  # pixels above and below it
_OUTLINE = (220, 40, 40)
_FARTHEST = 1e6  # points

# PDFium must never run in two threads at once, not even on different documents.
_LOCK = threading.RLock()


def check_size(data: bytes) -> None:
    if len(data) > limits.FILE_BYTES:
        raise InputError(limits.too_large(limits.FILE_BYTES))


def check_pages(count: int) -> None:
    if count > limits.PAGES:
        raise InputError(f"the PDF has more than the limit of {limits.PAGES} pages")


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
    """Opens a `pypdfium2.PdfDocument` for a `with` block. Its errors become `InputError`."""
    check_size(data)
    with opened_stack(data) as document:
        check_pages(len(document))
        yield document


@contextmanager
def opened_stack(source: bytes | Path) -> Iterator[Any]:
    """Does as `opened`, at any size. What is read of a file stays in memory until the end."""
    import pypdfium2

    with _LOCK:
        try:
            with closing(pypdfium2.PdfDocument(source)) as document:
                yield document
        except FileNotFoundError as error:
            raise InputError("the file is gone") from error
        except pypdfium2.PdfiumError as error:
            locked = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
            if getattr(error, "err_code", None) in locked:
                raise InputError("the PDF is protected by a password") from error
            raise InputError(DAMAGED) from error


def decrypted(data: bytes) -> bytes:
    """Returns a plain copy of a PDF that opens without a password."""
    import pypdfium2

    copy = io.BytesIO()
    with opened(data) as document:
        document.save(copy, flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    return copy.getvalue()


def page_png(data: bytes, page: int, dpi: float = 96) -> bytes:
    """Returns a PNG of the page as a viewer shows it, with its fields and notes.

    `page` counts from 0.
    """
    with opened(data) as document:
        return _png(_shown(document, page, dpi)[0])


def place_png(data: bytes, page: int, box: Box | None) -> bytes:
    """Returns a PNG of a place on a page: the box, outlined, and the lines around it.

    Without a box, or with one that lies off the page, it shows the whole page.
    """
    with opened(data) as document:
        pixels, converter = _shown(document, page, _PLACE_DPI)
        if box is None or not all(abs(edge) < _FARTHEST for edge in box):
            return _png(pixels)
        xs, ys = zip(converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:]), strict=True)
    height, width = pixels.shape[:2]
    left, right = max(min(xs) - _GAP, 0), min(max(xs) + _GAP, width)
    top, bottom = max(min(ys) - _GAP, 0), min(max(ys) + _GAP, height)
    if left >= right or top >= bottom:
        return _png(pixels)
    frame = pixels[top:bottom, left:right]
    frame[:2] = frame[-2:] = frame[:, :2] = frame[:, -2:] = _OUTLINE
    # The full width, since a field's label stands at the start of its line.
    return _png(pixels[max(top - _AROUND, 0) : bottom + _AROUND])


def _shown(document: Any, index: int, dpi: float) -> tuple[Any, Any]:
    """Returns a page's RGB pixels, and what converts the page's points to them."""
    if not 0 <= index < len(document):
        raise InputError(f"the PDF has no page {index + 1}")
    document.init_forms()
    if document.formenv:
        _remove_highlight(document)
    page = document[index]
    bitmap = render(page, dpi, rev_byteorder=True)
    return bitmap.to_numpy()[:, :, :3].copy(), bitmap.get_posconv(page)


def render(page: Any, dpi: float, **options: bool) -> Any:
    """Renders a page as a `pypdfium2.PdfBitmap`, coarser than asked if the page is huge."""
    width, height = page.get_size()
    # The sum bounds the pixels of a long, thin page too.
    largest = 2 * math.sqrt(limits.IMAGE_PIXELS) / max(width + height, 1)
    return page.render(scale=min(max(dpi, 1) / 72, largest), **options)


def _remove_highlight(document: Any) -> None:
    import pypdfium2.raw

    pypdfium2.raw.FPDF_RemoveFormFieldHighlight(document.formenv)


def _png(pixels: Any) -> bytes:
    def chunk(tagged: bytes) -> bytes:
        return struct.pack(">I", len(tagged) - 4) + tagged + struct.pack(">I", zlib.crc32(tagged))

    height, width = pixels.shape[:2]
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)  # 8-bit RGB
    rows = zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels), 3)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + rows) + chunk(b"IEND")
