"""A PDF as PDFium sees it. It is opened only when somebody asks for a page."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property
from typing import Any

from tvex.errors import InputError
from tvex.intake import pdfium
from tvex.intake.decoding import unify_line_ends
from tvex.intake.findings import Box

_MOST_CHARACTERS = 50_000  # of a page


class PdfView:
    def __init__(self, load: Callable[[], bytes], pages: int, closing: ExitStack) -> None:
        self._load, self._pages, self._closing = load, pages, closing
        self._texts: dict[int, str] = {}
        self._current: tuple[int, Any] | None = None

    @cached_property
    def document(self) -> Any:
        document = self._closing.enter_context(pdfium.opened(self._load()))
        if len(document) != self._pages:
            raise InputError(pdfium.DAMAGED)
        return document

    def text(self, index: int) -> str:
        """Returns the page's own text, without the values of form fields."""
        if index not in self._texts:
            text = self._text_page(index)
            count = min(text.count_chars(), _MOST_CHARACTERS)
            self._texts[index] = unify_line_ends(text.get_text_range(0, count))
        return self._texts[index]

    def has_text_in(self, index: int, box: Box) -> bool:
        return bool(self._text_page(index).get_text_bounded(*box).strip())

    def _text_page(self, index: int) -> Any:
        """Keeps one page in memory at a time."""
        if self._current is None or self._current[0] != index:
            if self._current:
                self._current[1].page.close()
            self._current = index, self.document[index].get_textpage()
        return self._current[1]
