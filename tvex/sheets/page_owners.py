"""Tells which sheet each page of a PDF belongs to."""

import re
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass

from tvex.errors import InputError
from tvex.intake.answer_file import TICKET
from tvex.intake.pdf_pages import Page, PdfFile, Widget
from tvex.intake.pdf_view import PdfView
from tvex.sheets.blanks import Blanks
from tvex.sheets.issued import Register
from tvex.sheets.tickets import PREFIX

_FOOTER_CODE = re.compile(r"·\s*Code\s*(?=(.{0,40}))", re.DOTALL)
_MOST_CODES = 8  # on a page


@dataclass(frozen=True)
class Owner:
    blanks: Blanks
    is_guessed: bool = False  # from the pages around it


class Owners:
    def __init__(self, file: PdfFile, view: PdfView, register: Register, closing: ExitStack):
        self._file, self._view, self._register, self._closing = file, view, register, closing
        self._sheets: dict[str, Blanks | None] = {}
        self._footers: dict[bytes, list[str]] = {}
        self.refusal: InputError | None = None  # of the first ticket that names no sheet
        # The sheet that the file as a whole names. Merging keeps that of its first part, or none.
        self.named = self._sheet(_ticket_in(file.unplaced) or file.info.get(TICKET, ""))
        self._ticketed = [self._sheet(_ticket_in(page.widgets)) for page in file.pages]

    def of_pages(self) -> list[Owner | None]:
        """Returns each page's owner, or None for a page that is of no known sheet."""
        owners = [self._printed_on(page) for page in self._file.pages]
        for page in self._file.pages:
            if owners[page.index] is None and page.widgets and not self._codes(page):
                known = [owner.blanks if owner else None for owner in owners]
                owners[page.index] = self._by_neighbours(page, known)
        return owners

    def _printed_on(self, page: Page) -> Owner | None:
        """What a page shows counts before its hidden ticket, which merging may have overwritten."""
        for blanks in filter(None, self._sheets.values()):
            if blanks.page_with(page.content.digest):
                return Owner(blanks)
        codes = self._codes(page)
        if codes:
            found = self._sheet(codes[0]) if len(codes) == 1 else None
            return Owner(found) if found and not self._is_solution(page, found) else None
        ticketed = self._ticketed[page.index]
        return Owner(ticketed) if ticketed else self._by_label(page)

    def _by_label(self, page: Page) -> Owner | None:
        """A sheet from a seed prints no code, only its variant."""
        for blanks in filter(None, [*self._nearest(page, self._ticketed), self.named]):
            label = r"\s*".join(map(re.escape, blanks.issued.documents().stamp.label.split()))
            if re.search(rf"·\s*{label}(?!\d)", self._text(page)):
                return None if self._is_solution(page, blanks) else Owner(blanks)
        return None

    def _by_neighbours(self, page: Page, known: list[Blanks | None]) -> Owner | None:
        blanks = next(filter(None, [*self._nearest(page, known), self.named]), None)
        return Owner(blanks, is_guessed=True) if blanks else None

    def _nearest(self, page: Page, sheets: list[Blanks | None]) -> Iterable[Blanks | None]:
        return dict.fromkeys([*sheets[page.index :: -1], *sheets[page.index :]])

    def _codes(self, page: Page) -> list[str]:
        """Reading a page's text is slow, so an engine's footer is read once."""
        footer = page.content.footer
        if not footer or footer not in self._footers:
            printed = _FOOTER_CODE.findall(self._text(page))[-_MOST_CODES:]
            self._footers[footer] = self._register.codes_in(" | ".join(printed))
        return self._footers[footer]

    def _is_solution(self, page: Page, blanks: Blanks) -> bool:
        sheet = blanks.issued.sheet
        footer = rf"{re.escape(sheet.plan.title[sheet.lang])}: [\w ]+·"
        return not page.widgets and bool(re.search(footer, self._text(page)))

    def _text(self, page: Page) -> str:
        content = page.content
        return "" if content.is_empty or content.is_heavy else self._view.text(page.index)

    def _sheet(self, ticket: str) -> Blanks | None:
        if ticket and ticket not in self._sheets:
            try:
                issued = self._register.issued(ticket)
            except InputError as error:
                self.refusal = self.refusal or error
                self._sheets[ticket] = None
            else:
                blanks = self._sheets.setdefault(issued.ticket, Blanks(issued, self._closing))
                self._sheets[ticket] = blanks
        return self._sheets.get(ticket)


def is_ticket(widget: Widget) -> bool:
    """Tells the field that names the sheet, also after it was renamed."""
    hidden = widget.box is None and widget.values
    return TICKET in widget.name or bool(hidden and widget.values[0].startswith(PREFIX))


def _ticket_in(widgets: Iterable[Widget]) -> str:
    return next((w.values[0] for w in widgets if w.values and is_ticket(w)), "")
