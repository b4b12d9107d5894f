"""A PDF as PDFium sees it. It is opened only when somebody asks for a page."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import cached_property
from typing import Any

from tvex.errors import InputError
from tvex.intake import pdfium
from tvex.intake.decoding import unify_line_ends

_MOST_CHARACTERS = 50_000  # of a page


class PdfView:
    def __init__(self, load: Callable[[], bytes], pages: int, stack: ExitStack) -> None:
        self._load, self._pages, self._stack = load, pages, stack
        self._texts: dict[int, str] = {}

    @cached_property
    def document(self) -> Any:
        document = self._stack.enter_context(pdfium.opened(self._load()))
        if len(document) != self._pages:
            raise InputError(pdfium.DAMAGED)
        return document

    def text(self, index: int) -> str:
        """Returns the page's own text, without the values of form fields."""
        if index not in self._texts:
            with closing(self.document[index]) as page:
                text = page.get_textpage()
                count = min(text.count_chars(), _MOST_CHARACTERS)
                self._texts[index] = unify_line_ends(text.get_text_range(0, count))
        return self._texts[index]
