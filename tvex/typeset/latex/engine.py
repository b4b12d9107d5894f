"""Documents through pdflatex: one run for a whole batch, which is then cut apart."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from pylatex import NoEscape, Tabular

from tvex.document.formula import Row
from tvex.document.model import Document
from tvex.typeset.dialect import Dialect
from tvex.typeset.forms import finish
from tvex.typeset.grids import Column
from tvex.typeset.latex import pictures
from tvex.typeset.latex.program import run_pdflatex
from tvex.typeset.latex.text import latex_text
from tvex.typeset.pdf_objects import split
from tvex.typeset.rendered import Rendered
from tvex.typeset.source import Source
from tvex.typeset.templating import Templates
from tvex.typeset.tex_math import TexMath
from tvex.typeset.writer import write

_BEGIN, _END = "\n\\begin{document}\n", "\\end{document}\n"
_NEXT_DOCUMENT = (
    "\\clearpage\\typeout{tvex-pages: \\the\\numexpr\\value{page}-1}\\setcounter{page}{1}\n"
)
_PAGES = re.compile(r"^tvex-pages: (\d+)", re.MULTILINE)
_OVERFULL = re.compile(
    r"^tvex-pages|^(Overfull \\[hv]box \(.*?\))(?:.* lines? (\d+))?", re.MULTILINE
)
_RAGGED = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


class _LatexMath(TexMath):
    def words(self, command: str, text: str) -> str:
        return rf"\{command}{{{latex_text(text)}}}"

    def fenced(self, pair: str) -> str:
        # As an opening and a closing atom, the pair gets no space after a function's name.
        return rf"\mathopen{{}}\mathclose{{{pair}}}"


class LatexDialect(Dialect):
    def text(self, text: str) -> str:
        return latex_text(text)

    def math(self, row: Row) -> str:
        return _LatexMath().row(row)

    def figure(self, svg: str) -> str:
        return pictures.figure(svg)

    def tabular(self, columns: Sequence[Column], rows: list[list[str]], header_rows: int) -> str:
        spec = "".join(
            column.align
            if column.width is None
            else rf">{{{_RAGGED[column.align]}\arraybackslash\tvexcell}}p{{{column.width}em}}"
            for column in columns
        )
        table = Tabular(NoEscape(spec), pos="t", width=len(columns))
        table.append(NoEscape(r"\toprule"))
        for number, row in enumerate(rows, 1):
            table.add_row([NoEscape(cell) for cell in row])
            if number == header_rows:
                table.append(NoEscape(r"\tvexheadrule"))
        table.append(NoEscape(r"\tvexfootrule"))
        return str(table.dumps())


class LatexEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        self._dialect = LatexDialect(Templates("latex", "tex", template_dirs))
        self._preamble = self._dialect.templates.render("preamble") + _BEGIN

    def render_many(self, documents: Sequence[Document]) -> list[Rendered]:
        sources, assets = zip(*map(self._write, documents), strict=True)
        batch = _Batch(sources)
        files = {name: content for own in assets for name, content in own.items()}
        run = run_pdflatex(batch.text, files, seconds=120 + 5 * len(sources))
        page_counts = [int(count) for count in _PAGES.findall(run.log)]
        if run.pdf is None or len(page_counts) != len(sources):
            line, cause = run.failure
            index = min(len(page_counts), len(sources) - 1)
            raise sources[index].error(batch.own_line(index, line), f"LaTeX: {cause}")
        pdfs = split(run.pdf, page_counts)
        return [
            Rendered(finish(pdf, source), source.preamble + source.body + _END, ".tex", own, boxes)
            for source, own, pdf, boxes in zip(
                sources, assets, pdfs, batch.overfull(run.log), strict=True
            )
        ]

    def _write(self, document: Document) -> tuple[Source, dict[str, bytes]]:
        source = write(document, self._dialect, self._preamble)
        assets: dict[str, bytes] = {}
        pieces = [pictures.resolve(piece, assets) for piece in source.pieces]
        return replace(source, pieces=pieces), assets


class _Batch:
    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = sources
        bodies = [f"\\begingroup {s.body}{_NEXT_DOCUMENT}\\endgroup " for s in sources]
        self.text = sources[0].preamble + "".join(bodies) + _END
        self._lines_before = [0, *accumulate(body.count("\n") for body in bodies)]

    def own_line(self, index: int, line: int | None) -> int | None:
        """A line of the batch, as counted in the document's own source."""
        return line and line - self._lines_before[index]

    def overfull(self, log: str) -> list[list[str]]:
        found: list[list[str]] = [[]]
        for match in _OVERFULL.finditer(log):
            index = len(found) - 1
            if match[1] is None:
                found.append([])
            elif index < len(self._sources):
                line = self.own_line(index, int(match[2]) if match[2] else None)
                found[index].append(self._sources[index].describe(line, match[1]))
        return found[:-1]
