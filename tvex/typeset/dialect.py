"""Text, Markdown and math in an engine's language."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import starmap

from tvex.document.formula import Row, parse_formula
from tvex.document.formula_text import is_infix
from tvex.document.markup import Span, parse_markup
from tvex.document.model import Inline, Markup, Plain, Tex
from tvex.document.plain import visible
from tvex.typeset import breaks
from tvex.typeset.grids import Column, Grid
from tvex.typeset.templating import Templates
from tvex.typeset.widths import SURELY_FITS, row_width, statements

_APOSTROPHE = re.compile(r"(?<=[^\W\d])'(?=[^\W\d]|\s)")
_SOFT_HYPHEN = "\xad"


@dataclass(frozen=True)
class Chunk:
    """A piece of an equation. If it is a result, `math` stands out and `relation` does not."""

    math: str
    relation: str = ""
    result: bool = False
    covered: bool = False  # It takes its room on a slide, but does not show yet.


class Dialect(ABC):
    def __init__(self, templates: Templates) -> None:
        self.templates = templates
        # Most of a student's sheet is the same as the last student's.
        self.markup = lru_cache(maxsize=8192)(self._markup)
        self.formula = lru_cache(maxsize=8192)(self._formula)
        self.cached_macro = lru_cache(maxsize=8192, typed=True)(templates.macro)
        self.plain = lru_cache(maxsize=1024)(self._plain)
        self.link = lru_cache(maxsize=8192)(self._link)

    @abstractmethod
    def text(self, text: str) -> str:
        """Escapes visible text, so that it prints as itself."""

    @abstractmethod
    def math(self, row: Row) -> str:
        """Returns the math in the engine's notation, without its dollar signs."""

    @abstractmethod
    def figure(self, svg: str) -> str:
        """Returns the picture as the `figure` macro takes it."""

    @abstractmethod
    def tabular(self, columns: Sequence[Column], rows: list[list[str]], header_rows: int) -> str:
        """Returns the rows as the `table` macro takes them."""

    @abstractmethod
    def bookmark(self, text: str) -> str:
        """Returns plain text as a PDF's bookmark takes it."""

    @abstractmethod
    def metadata(self, text: str) -> str:
        """Returns plain text as a PDF's title takes it."""

    def picture_file(self, jpeg: bytes) -> tuple[str, bytes]:
        """Returns the suffix and the content of the file in which the engine gets a JPEG."""
        return ".jpg", jpeg

    def stacks(self, grid: Grid, rows: list[list[str]]) -> bool:
        """Tells whether the `text_table` macro takes this table without boxes and pictures."""
        return False

    def _plain(self, text: str) -> str:
        return self.text(visible(text))

    def inline(self, text: Inline) -> str:
        return self.plain(text.text) if isinstance(text, Plain) else self.markup(text)

    def _markup(self, markup: Markup) -> str:
        return self._spans(parse_markup(markup))

    def _link(self, tex: Tex, result: bool, room: int | None, covered: bool = False) -> str:
        """`room` is None for a link that surely fits."""
        row = parse_formula(tex)
        link = breaks.Link(row) if room is None else breaks.link(row, room)
        chunks = [self._chunk(row, result) for row in (link.whole, *link.terms)]
        whole, *terms = (replace(chunk, covered=True) for chunk in chunks) if covered else chunks
        return self.templates.macro("link", whole, terms)

    def _chunk(self, row: Row, result: bool) -> Chunk:
        relation, rest = breaks.split_relation(row) if result else ((), row)
        return Chunk(self.math(rest), self.math(relation), result)

    def _spans(self, spans: Sequence[Span]) -> str:
        return "".join(map(self._span, spans))

    def _span(self, span: Span) -> str:
        macro = self.templates.macro
        match span.kind:
            case "text":
                return self.text(visible(_APOSTROPHE.sub("’", span.text).replace(_SOFT_HYPHEN, "")))
            case "math":
                return self.formula(span.text)
            case "display":
                lines = breaks.lines(parse_formula(span.text))
                return "".join(macro("display", self.math(line)) for line in lines)
            case "code":
                return self.text(" ").join(starmap(self._code, statements(span.text)))
            case "fence":
                return macro("fence_span", self.plain(span.text))
            case "hardbreak":
                return self.text("\n")
            case "list_item":
                return macro("list_item", self.text(span.text), self._spans(span.children))
            case "bullet_list" | "ordered_list":
                return macro("list_span", self._spans(span.children))
            case _:
                return macro(span.kind + "_span", self._spans(span.children))

    def _code(self, text: str, unbroken: bool) -> str:
        code = self.templates.macro("code_span", self.plain(text))
        return self.templates.macro("unbroken_code", code) if unbroken else code

    def _formula(self, tex: Tex) -> str:
        """Engines break math in a sentence at operators; it is cut only if that is not enough."""
        row = parse_formula(tex)
        width = row_width(row)
        if width <= breaks.UNBROKEN and any(is_infix(row, index) for index in range(len(row))):
            return self.templates.macro("unbroken_math", self.math(row))
        pieces = breaks.summands(row) if width > SURELY_FITS else []
        if all(row_width(piece) <= SURELY_FITS for piece in pieces):
            return f"${self.math(row)}$" if row else ""
        return self.templates.macro("long_math", list(map(self.math, breaks.link(row).terms)))
