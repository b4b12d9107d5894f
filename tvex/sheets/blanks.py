"""The blank forms that a student may have been given, to compare their pages with."""

from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property

from tvex.errors import AuthorError, InputError, TypesetError
from tvex.intake.answer_file import TICKET
from tvex.intake.pdf_pages import read_pages
from tvex.intake.pdf_view import PdfView
from tvex.intake.places import PageLayout, layout_from_json, read_layout
from tvex.sheets.issued import Issued

_Form = tuple[bytes, Sequence[PageLayout]]
# Each scanned page is read on its own, and a sheet's next one should not be typeset again.
_FORMS: OrderedDict[object, _Form | None] = OrderedDict()
_MOST_FORMS = 128


@dataclass(frozen=True)
class Blank:
    pages: Sequence[PageLayout]
    view: PdfView
    is_recorded: bool  # else it is today's, and the student's may break its pages elsewhere


class Blanks:
    """Those of one sheet."""

    def __init__(self, issued: Issued, closing: ExitStack) -> None:
        self.issued, self._closing = issued, closing
        self._typeset: dict[int, Blank | None] = {}

    @cached_property
    def recorded(self) -> list[Blank]:
        blanks = []
        for printing in self.issued.printings:
            pages = layout_from_json(printing.layout)
            blanks.append(Blank(pages, PdfView(printing.pdf, len(pages), self._closing), True))
        return blanks

    @cached_property
    def kept(self) -> list[Blank]:
        """Returns the unrecorded form, if it still lies untouched where it was written."""
        with suppress(OSError, InputError):
            if self.issued.kept_file:
                file = read_pages(pdf := self.issued.kept_file.read_bytes())
                is_untouched = all(p.content.footer and not p.annotations for p in file.pages)
                if is_untouched and file.info.get(TICKET) == self.issued.ticket:
                    view = PdfView(lambda: pdf, len(file.pages), self._closing)
                    return [Blank(read_layout(pdf), view, True)]
        return []

    @cached_property
    def printed_names(self) -> set[str]:
        return {p.name for blank in self.recorded for page in blank.pages for p in page.places}

    @cached_property
    def field_names(self) -> set[str]:
        """Returns the names that the sheet's fields have today, or had when it was printed."""
        return {*self.issued.sheet.field_names, *self.printed_names}

    def page_with(self, digest: str) -> PageLayout | None:
        pages = (page for blank in self.recorded for page in blank.pages)
        return next((page for page in pages if digest and page.digest == digest), None)

    def has_page_with_text(self, text: str) -> bool:
        """Tells whether a recorded page has just these characters, in any order."""
        texts = (blank.view.text(n) for blank in self.recorded for n in range(len(blank.pages)))
        return sorted("".join(text.split())) in (sorted("".join(own.split())) for own in texts)

    def __iter__(self) -> Iterator[Blank]:
        """Yields the recorded ones first. Each further one takes a run of a typesetter."""
        yield from self.recorded
        for index in range(len(self.issued.unrecorded_forms)):
            if index not in self._typeset:
                self._typeset[index] = self._todays(index)
            if blank := self._typeset[index]:
                yield blank

    def _todays(self, index: int) -> Blank | None:
        # The typesetter belongs to one look-up in a register, so no form outlives its exercises.
        key = self.issued.typeset, index
        form = _FORMS.pop(key) if key in _FORMS else _typeset(self.issued.unrecorded_forms[index])
        _FORMS[key] = form
        if len(_FORMS) > _MOST_FORMS:
            _FORMS.popitem(last=False)
        if form is None:
            return None
        pdf, pages = form
        return Blank(pages, PdfView(lambda: pdf, len(pages), self._closing), False)


def _typeset(typeset: Callable[[], bytes]) -> _Form | None:
    try:
        pdf = typeset()
    except (TypesetError, AuthorError):
        return None
    return pdf, read_layout(pdf)
