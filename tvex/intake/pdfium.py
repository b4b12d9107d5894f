"""Opens untrusted PDFs with PDFium, the engine of Chrome's viewer."""

import io
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits

DAMAGED = "the PDF is damaged and cannot be read"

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
    """A `pypdfium2.PdfDocument`, whose errors become `InputError`."""
    import pypdfium2

    check_size(data)
    with _LOCK:
        try:
            with closing(pypdfium2.PdfDocument(data)) as document:
                check_pages(len(document))
                yield document
        except pypdfium2.PdfiumError as error:
            locked = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
            if getattr(error, "err_code", None) in locked:
                raise InputError("the PDF is protected by a password") from error
            raise InputError(DAMAGED) from error


def decrypted(data: bytes) -> bytes:
    """A plain copy of a PDF that opens without a password."""
    import pypdfium2

    copy = io.BytesIO()
    with opened(data) as document:
        document.save(copy, flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    return copy.getvalue()
