"""Reads a PDF page by page, and compares it with what was issued."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace

from tvex.intake.findings import Finding
from tvex.intake.pdf_pages import Page, PdfFile, read_pages
from tvex.intake.pdf_view import PdfView
from tvex.sheets import page_findings
from tvex.sheets.blanks import Blanks
from tvex.sheets.filled import NO_TICKET, PRINTED, Filled, NoSheetError, Unread
from tvex.sheets.issued import Register
from tvex.sheets.page_matching import match_page
from tvex.sheets.page_owners import Owner, Owners, is_ticket
from tvex.sheets.page_values import join_copies, page_values
from tvex.sheets.pen_work import Matched, PageScanner, read_pen_work

_FEW_SHEETS = 4
_FLATTENED = "this sheet has lost its form fields: it was printed or flattened"


def read_pdf_parts(
    data: bytes, register: Register, scan: PageScanner | None = None
) -> list[Filled | Unread]:
    """Returns a part for each sheet that the PDF has pages of, in their order.

    With `scan`, it reads what a pen has written. Raises `NoSheetError` if it names no sheet.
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
        reader = _Reader(file, view, owners, search.named, scan)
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
        self,
        file: PdfFile,
        view: PdfView,
        owners: Sequence[Owner | None],
        named: Blanks | None,
        scan: PageScanner | None,
    ) -> None:
        self._scan = scan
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
        is_flat = not unplaced and _have_lost_their_fields(own, blanks)
        if is_flat and not self._scan:
            return unread
        matched = {page.index: found for page in own if (found := self._matched(page))}
        copies = [page_values(each.match, unplaced, self._shared) for each in matched.values()]
        fields, conflicts = join_copies(copies, blanks.issued.sheet)
        filled = Filled(ticket, fields, conflicts)
        typed = {*filter(fields.get, fields), *conflicts}
        if self._scan and (
            pen := read_pen_work([*matched.values()], typed, self._view, blanks.issued, self._scan)
        ):
            filled = replace(pen.filled, fields=fields | pen.filled.fields, conflicts=conflicts)
            matched |= pen.rest
        elif is_flat:
            return unread
        lost = {place.name for each in matched.values() for place in each.match.lost}
        if not filled.fields and (lost or not copies):
            return unread
        findings = [
            finding
            for page in pages
            for finding in self._findings(page, matched.get(page.index), unplaced)
        ]
        findings += page_findings.attached(self._file.attachments)
        return replace(filled, findings=findings, missing=_missing(blanks, {*filled.fields, *lost}))

    def _matched(self, page: Page) -> Matched | None:
        owner = self._owners[page.index]
        match = match_page(page, self._view, owner) if owner else None
        return Matched(page, match, owner.is_guessed) if owner and match else None

    def _findings(self, page: Page, found: Matched | None, kept: Collection[str]) -> list[Finding]:
        """`kept` are the fields whose value is stored apart from the pages."""
        if not found:
            return page_findings.on_added_page(page, self._view)
        match = replace(found.match, lost=[p for p in found.match.lost if p.name not in kept])
        return page_findings.on_issued_page(
            found.page, match, is_guessed=found.is_guessed, redrawn=self._file.redraws_fields
        )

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
