"""Documents through Typst."""

from collections.abc import Sequence
from pathlib import Path

from tvex.document.formula import Row
from tvex.document.model import Document
from tvex.typeset.dialect import Dialect
from tvex.typeset.forms import finish
from tvex.typeset.grids import Column
from tvex.typeset.pdf_objects import split
from tvex.typeset.rendered import Rendered
from tvex.typeset.templating import Templates
from tvex.typeset.typst.compiler import CompileError, compile_pdf, printable, string
from tvex.typeset.typst.math import typst_math
from tvex.typeset.widths import unbroken_runs
from tvex.typeset.writer import write


class TypstDialect(Dialect):
    def text(self, text: str) -> str:
        # Strings, unlike Typst's markup, have no special characters but the quote and backslash.
        runs = unbroken_runs(printable(text))
        return "#h(0pt)".join(f"#{string(run)};" for run in runs) if text else ""

    def math(self, row: Row) -> str:
        return typst_math(row)

    def figure(self, svg: str) -> str:
        return f"bytes({string(svg)})"

    def tabular(self, columns: Sequence[Column], rows: list[list[str]], header_rows: int) -> str:
        return self.templates.macro("cells", rows[:header_rows], rows[header_rows:])


class TypstEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        self._dialect = TypstDialect(Templates("typst", "typ", template_dirs))
        self._preamble = self._dialect.templates.render("preamble") + "\n"

    def render_many(self, documents: Sequence[Document]) -> list[Rendered]:
        return list(map(self._render, documents))

    def _render(self, document: Document) -> Rendered:
        source = write(document, self._dialect, self._preamble)
        text = source.preamble + source.body
        try:
            [pdf] = split(compile_pdf(text))
        except CompileError as error:
            line = next(filter(source.place, error.lines), next(iter(error.lines), None))
            raise source.error(line, f"Typst: {error}") from None
        return Rendered(finish(pdf, source), text, ".typ")
