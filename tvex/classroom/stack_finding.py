"""Tells whether a file has pages that must be read as pictures."""

import hashlib
from collections.abc import Collection
from contextlib import closing, suppress
from pathlib import Path

from tvex import scanning
from tvex.classroom.page_reading import Stack
from tvex.errors import InputError
from tvex.intake import limits, pdfium, stacks
from tvex.intake.pdf_pages import read_pages
from tvex.intake.sniffing import HEAD_BYTES, is_picture


def find_stack(source: stacks.Source, kind: str) -> Stack | None:
    """Returns the file as a stack, if it has a scanned page. Raises `InputError` past a limit.

    A path stands for a file that is too large for the memory.
    """
    heavy: Collection[int] = ()
    if kind == "pdf":
        pages, heavy = _scanned_pdf(source)
    else:
        pages = _photo_pages(source) if isinstance(source, Path) or _is_photo(source) else 0
    if pages > limits.STACK_PAGES:
        raise InputError(
            f"page {limits.STACK_PAGES + 1} is past the limit of {limits.STACK_PAGES} scanned "
            "pages in a file; split the file"
        )
    return Stack(source, digest_of(source), kind == "pdf", pages, heavy) if pages else None


def digest_of(source: stacks.Source) -> str:
    if isinstance(source, bytes):
        return hashlib.sha256(source).hexdigest()
    with source.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _is_photo(data: bytes) -> bool:
    return is_picture(data[:HEAD_BYTES])


def _photo_pages(source: stacks.Source) -> int:
    if scanning.is_installed():
        from tvex.scanning.pictures import photo_pages

        with suppress(InputError):  # Reading its page will give the cause.
            return photo_pages(source)
    return 1


def _scanned_pdf(source: stacks.Source) -> tuple[int, Collection[int]]:
    """Returns the number of pages and the heavy ones, or no pages if none is a scan."""
    with suppress(InputError), pdfium.opened_stack(source) as document:
        count, heavy = len(document), []
        if isinstance(source, bytes) and count <= limits.PAGES:
            heavy = [
                page.index
                for page in read_pages(source).pages
                if page.content.is_heavy or any(note.is_heavy for note in page.annotations)
            ]
        if heavy:
            return count, heavy
        # With more typed pages than these, the file is past the limit anyway.
        for index in range(min(count, limits.PAGES + 1)):
            with closing(document[index]) as page:
                if stacks.is_scanned(page):
                    return count, ()
    return 0, ()
