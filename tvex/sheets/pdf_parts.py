"""Reads a PDF page by page, and compares it with what was issued."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from tvex.intake.findings import Finding
from tvex.intake.pdf_pages import Page, PdfFile, read_pages
from tvex.intake.pdf_view import PdfView
from tvex.sheets import page_findings
from tvex.sheets.blanks import Blanks
from tvex.sheets.issued import Register
from tvex.sheets.page_matching import match_page
from tvex.sheets.page_owners import Owner, Owners, is_ticket
from tvex.sheets.page_scans import PageScan, UnreadPage
from tvex.sheets.page_values import Values, join_copies, page_values
from tvex.sheets.submissions import NO_TICKET, PRINTED, Filled, NoSheetError, Unread

if TYPE_CHECKING:
    from tvex.scanning.model import Grey

# Reads a page, given its index in the file, what draws it, and its sheet's code.
PageScanner = Callable[[int, Callable[[], "Grey"], str], PageScan | UnreadPage]

_FEW_SHEETS = 4
_FLATTENED = "this sheet has lost its form fields: it was printed or flattened"


def read_pdf_parts(
    data: bytes, register: Register, scan: PageScanner | None = None
) -> list[Filled | Unread]:
    """Returns a part for each sheet that the PDF has pages of, in their order.

    Raises `NoSheetError` if it names no sheet.
    """
    file = read_pages(data)
    with ExitStack() as closing:
        view = PdfView(lambda: data, len(file.pages), closing)
        search = Owners(file, view, register, closing)
        owners = search.of_pages()
        shares = _shares(owners)
        if not shares and search.named:
            return [Unread(search.named.issued.ticket, _FLATTENED)]
        if not shares:
            raise search.refusal or NoSheetError(NO_TICKET)
        reader = _Reader(file, view, owners, search.named)
        return [
            replace(reader.part(blanks, pages), pages=pages if len(shares) > 1 else ())
            for blanks, pages in shares.items()
        ]


def _shares(owners: Sequence[Owner | None]) -> dict[Blanks, tuple[int, ...]]:
    """Returns each sheet's pages. One that names no sheet may be anybody's.

    So all get it, or in a whole pile of sheets the two around it.
    """
    pages: dict[Blanks, set[int]] = defaultdict(set)
    numbered = list(enumerate(owners))
    for direction in (numbered, numbered[::-1]):
        current = None
        for index, owner in direction:
            if current := owner or current:
                pages[current.blanks].add(index)
    common = {index for index, owner in numbered if not owner and len(pages) <= _FEW_SHEETS}
    return {blanks: tuple(sorted(indices | common)) for blanks, indices in pages.items()}


class _Reader:
    def __init__(
        self, file: PdfFile, view: PdfView, owners: Sequence[Owner | None], named: Blanks | None
    ) -> None:
        self._file, self._view, self._owners, self._named = file, view, owners, named
        users: dict[int | None, set[Blanks | None]] = defaultdict(set)
        for page, owner in zip(file.pages, owners, strict=True):
            for widget in page.widgets:
                users[widget.parent].add(owner.blanks if owner else None)
        # Merging may join two students' fields of one name. The value is then only one's.
        self._shared = {parent for parent, sheets in users.items() if parent and len(sheets) > 1}
        self._is_one_sheet = len({owner.blanks for owner in owners if owner}) == 1

    def part(self, blanks: Blanks, indices: Sequence[int]) -> Filled | Unread:
        ticket, pages = blanks.issued.ticket, [self._file.pages[index] for index in indices]
        unplaced = self._unplaced(blanks)
        unread = Unread(ticket, _FLATTENED if blanks is self._named else PRINTED)
        own = [page for page in pages if self._owners[page.index]]
        if not unplaced and _have_lost_their_fields(own, blanks):
            return unread
        copies: list[Values] = []
        findings: list[Finding] = []
        lost: set[str] = set()
        for page in pages:
            owner = self._owners[page.index]
            if owner and (match := match_page(page, self._view, owner)):
                copies.append(page_values(match, unplaced, self._shared))
                match = replace(match, lost=[p for p in match.lost if p.name not in unplaced])
                lost.update(place.name for place in match.lost)
                findings += page_findings.on_issued_page(
                    page, match, is_guessed=owner.is_guessed, redrawn=self._file.redraws_fields
                )
            else:
                findings += page_findings.on_added_page(page, self._view)
        findings += page_findings.attached(self._file.attachments)
        fields, conflicts = join_copies(copies, blanks.issued.sheet)
        if not fields and (lost or not copies):
            return unread
        return Filled(ticket, fields, conflicts, findings, _missing(blanks, {*fields, *lost}))

    def _unplaced(self, blanks: Blanks) -> Mapping[str, Sequence[str]]:
        """Returns the values stored apart from the pages, if it is clear whose they are."""
        values: dict[str, list[str]] = defaultdict(list)
        if self._is_one_sheet and self._named in (None, blanks):
            for widget in self._file.unplaced:
                if widget.values and not is_ticket(widget):
                    values[widget.name] += widget.values
        return dict(values)


def _have_lost_their_fields(pages: Sequence[Page], blanks: Blanks) -> bool:
    layouts = (blanks.page_with(page.content.digest) for page in pages)
    had_none = all(layout and not layout.places for layout in layouts)
    return not had_none and all(is_ticket(widget) for page in pages for widget in page.widgets)


def _missing(blanks: Blanks, present: Collection[str]) -> list[str]:
    issued = blanks.issued
    asked = [name for slot in issued.sheet.slots for name in slot.field_names]
    if not issued.unrecorded:  # An exercise may have gained a field since it was printed.
        asked = [name for name in asked if name in blanks.printed_names]
    return [name for name in asked if name not in present]
