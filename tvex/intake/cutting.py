"""Cuts pages out of a PDF or a TIFF of any size, without holding the rest in memory."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits, pdfium
from tvex.intake.pdf_tree import as_node, children, get

_NAME = re.compile(rb"/[^\s/<>\[\]()%]+")
_A4_INCHES = 11.69  # its longer side
_QUALITY = 90


class ScanCutter:
    """Copies scanned pages with their images unchanged. It keeps the last file open until `close`.

    PDFium would be quicker. But some programs list all of a file's images on each page, and it
    would load and copy them all.
    """

    def __init__(self) -> None:
        self._path: Path | None = None
        self._reader: Any = None

    def cut(self, path: Path, pages: Sequence[int]) -> bytes:
        """Returns a PDF of these pages, in this order."""
        import pypdfium2

        with pdfium.opened_stack(path) as document:
            with suppress(Exception):  # pypdf raises errors of all kinds on what PDFium repairs.
                return self._copied(path, pages, len(document))
            with pypdfium2.PdfDocument.new() as cut:
                cut.import_pages(document, list(pages))
                cut.save(stream := io.BytesIO())
        return stream.getvalue()

    def close(self) -> None:
        if self._reader:
            self._reader.stream.close()
        self._path = self._reader = None

    def _copied(self, path: Path, pages: Sequence[int], count: int) -> bytes:
        import pypdf

        if path != self._path:
            self.close()
            self._path = path
            self._reader = pypdf.PdfReader(_Piecemeal(io.FileIO(path)))
        if self._reader is None or len(self._reader.pages) != count:
            raise InputError(pdfium.DAMAGED)
        writer = pypdf.PdfWriter()
        try:
            for index in pages:
                writer.add_page(by_itself(self._reader.pages[index]))
            writer.write(stream := io.BytesIO())
        finally:
            self._reader.resolved_objects.clear()
        return stream.getvalue()


class _Piecemeal(io.BufferedReader):
    """pypdf reads all of a damaged file at once, to repair it."""

    def read(self, size: int | None = -1) -> bytes:
        if size is None or not 0 <= size <= limits.PIECE_BYTES:
            raise InputError(pdfium.DAMAGED)
        return super().read(size)


def by_itself(page: Any) -> Any:
    """Returns the page without what leads to other pages: links, and unused images."""
    from pypdf.generic import ArrayObject, DictionaryObject, NameObject

    notes = [note for note in children(page, "/Annots") if get(note, "/Subtype") != "/Link"]
    page[NameObject("/Annots")] = ArrayObject(
        getattr(n, "indirect_reference", 0) or n for n in notes
    )
    resources, content = DictionaryObject(as_node(get(page, "/Resources"))), page.get_contents()
    named = as_node(get(resources, "/XObject"))
    words = set(_NAME.findall(content.get_data())) if content is not None else set()
    names = {NameObject.read_from_stream(io.BytesIO(word + b" "), None) for word in words}
    used = DictionaryObject({name: each for name, each in named.items() if name in names})
    drawings = (get(used, name) for name in used)
    # A drawing without resources of its own uses those of the page.
    if all(get(each, "/Subtype") == "/Image" or "/Resources" in each for each in drawings):
        resources[NameObject("/XObject")] = used
        page[NameObject("/Resources")] = resources
    return page


def typed_pdf_pages(source: bytes | Path, pages: Sequence[int]) -> bytes:
    """Returns the PDF without its other pages. Unlike a copy of the pages, this keeps the form."""
    pdfium.check_pages(len(pages))
    stream = io.BytesIO()
    with pdfium.opened_stack(source) as document:
        for index in sorted(set(range(len(document))) - set(pages), reverse=True):
            document.del_page(index)
        document.save(stream)
    return stream.getvalue()


def tiff_pages(path: Path, pages: Sequence[int]) -> bytes:
    """Returns a PDF of these pages. Black and white stays exact; grey and colour become JPEG."""
    from PIL import Image

    stream = io.BytesIO()
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(path) as tiff,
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
