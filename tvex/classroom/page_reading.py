"""Reads a scanned page once, and keeps the result in the gradebook."""

import json
from collections.abc import Callable, Collection, Iterable
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from tvex import __version__, scanning
from tvex.classroom import codes
from tvex.classroom.encoding import decoding, dump, dump_scanned, load_scanned
from tvex.classroom.gradebook import GradebookError
from tvex.classroom.register import SheetRegister
from tvex.classroom.room import Classroom
from tvex.errors import InputError, TvexError
from tvex.intake import pdfium, stacks
from tvex.sheets.blanks import Blanks
from tvex.sheets.page_scans import PageScan, UnreadPage

if TYPE_CHECKING:
    from tvex.scanning.model import Grey

WHITE = UnreadPage("")
CRASHED = UnreadPage("reading it crashed a library")
TOO_HEAVY = UnreadPage("it has more pixels or drawings than the limit")
NEEDS_EXTRA = UnreadPage("reading it needs the extra tvex[scan]")
_PAGES_A_REGISTER = 64  # which bounds the memory

PageResult = PageScan | UnreadPage | None  # None for a PDF's page that is no scan


@dataclass(frozen=True)
class Stack:
    """A photo, or a file with scanned pages."""

    source: stacks.Source
    digest: str
    is_pdf: bool
    pages: int
    heavy: Collection[int] = ()  # the pages that are too much to hand to PDFium

    def key(self, page: int, ticket: str = "") -> str:
        return codes.digest(self.digest, page, ticket)


class PageReader:
    """It keeps the sheets that it has looked up lately, so make one for each run."""

    def __init__(self, room: Classroom) -> None:
        self._room, self._register, self._count = room, SheetRegister(room), 0

    def read(self, stack: Stack, page: int, ticket: str = "") -> PageResult:
        """Returns what a page holds. `ticket` is a person's word on whose it is."""
        key = stack.key(page, ticket)
        if page in stack.heavy:
            return TOO_HEAVY
        if not stack.is_pdf:
            return self.read_once(key, partial(_photo, stack.source, page), ticket)
        try:
            with pdfium.opened_stack(stack.source) as document, closing(document[page]) as opened:
                if not stacks.is_scanned(opened) and not _has_nothing_typed(self._room, opened):
                    return WHITE if stacks.is_empty(opened) else None
                ticket = ticket or _named_in(self._room, stacks.page_text(opened))
                return self.read_once(key, partial(_pdf_page, opened), ticket)
        except InputError as error:
            return UnreadPage(str(error))

    def read_once(
        self, key: str, render: Callable[[], "Grey"], ticket: str
    ) -> PageScan | UnreadPage:
        """Returns the stored result for this key, or else reads the page and stores it at once."""
        room = self._room
        if stored := stored_pages(room, [key]):
            return stored[key]
        if not scanning.is_installed():
            return NEEDS_EXTRA
        self._count += 1
        if self._count % _PAGES_A_REGISTER == 0:
            self._register = SheetRegister(room)
        try:
            from tvex.sheets.scan_reading import read_page

            found = read_page(render(), key, self._register, ticket)
        except GradebookError:
            raise
        except TvexError as error:
            return UnreadPage(str(error))
        except Exception as error:  # One page stops nothing, whatever it does to a library.
            return UnreadPage(f"it could not be read ({type(error).__name__}: {error})")
        record = dump(_record(room, found))
        with room.book.writing() as ledger:
            ledger.add_scan(key, record, found.picture if isinstance(found, PageScan) else b"")
        return replace(found, picture=b"") if isinstance(found, PageScan) else found


def stored_pages(room: Classroom, keys: Iterable[str]) -> dict[str, PageScan | UnreadPage]:
    """Returns the results by key, without pictures, and without failures worth another try."""
    with room.book.reading() as ledger, decoding("a scanned page"):
        loaded = {key: _load(text) for key, text in ledger.scan_readings(keys).items()}
    return {key: found for key, (found, known) in loaded.items() if known == _known(room, found)}


def _record(room: Classroom, found: PageScan | UnreadPage) -> dict[str, Any]:
    if isinstance(found, UnreadPage):
        return {"ticket": found.ticket, "cause": found.cause, "known": _known(room, found)}
    scanned = dump_scanned(found.readings, [found.page])
    return {"ticket": found.ticket, "elsewhere": found.elsewhere, **scanned}


def _load(text: str) -> tuple[PageScan | UnreadPage, str]:
    record = json.loads(text)
    if "cause" in record:
        return UnreadPage(record["cause"], record["ticket"]), record["known"]
    readings, [page] = load_scanned(record)
    return PageScan(record["ticket"], page, readings, tuple(record["elsewhere"])), ""


def _known(room: Classroom, found: PageScan | UnreadPage) -> str:
    """Returns a digest of all that may let a second try succeed: a new tvex, or a new sheet."""
    if isinstance(found, PageScan) or not found.cause:
        return ""
    if found.ticket:
        with suppress(InputError):
            printings = SheetRegister(room).issued(found.ticket).printings
            return codes.digest(__version__, "printings", len(printings))
    with room.book.reading() as ledger:
        return codes.digest(__version__, "issues", len(ledger.max_points(None, None)))


def _has_nothing_typed(room: Classroom, page: Any) -> bool:
    """Tells a sheet's page without fields or added text, such as a note app leaves untouched."""
    text = "" if stacks.has_fields(page) else stacks.page_text(page)
    if not (code := _named_in(room, text)):
        return False
    with ExitStack() as stack:
        return Blanks(SheetRegister(room).issued(code), stack).has_page_with_text(text)


def _named_in(room: Classroom, text: str) -> str:
    """Returns the code of the one issued sheet that a text names, or ""."""
    with suppress(InputError):
        if len(found := codes.find_codes(text)) == 1:
            return room.issue_with_code(found[0]).code
    return ""


def _photo(source: stacks.Source, page: int) -> "Grey":
    from tvex.scanning.pictures import load_photo

    return load_photo(source, page)


def _pdf_page(page: Any) -> "Grey":
    from tvex.scanning.pictures import load_pdf_page

    with closing(page):  # It keeps its image, unpacked.
        return load_pdf_page(page)
