"""Documents through pdflatex: one run for a whole batch, which is then cut apart."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import accumulate
from pathlib import Path

from pylatex import NoEscape, Tabular

from tvex.document.formula import Row
from tvex.document.model import Document, Markup
from tvex.typeset.dialect import Dialect
from tvex.typeset.digits import refilling
from tvex.typeset.forms import finish
from tvex.typeset.grids import Column
from tvex.typeset.latex import pictures
from tvex.typeset.latex.program import run_pdflatex
from tvex.typeset.latex.reuse import bodies_with_reuse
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
_ROWS = "\0"
_RAGGED = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


class _LatexMath(TexMath):
    def words(self, command: str, text: str) -> str:
        return rf"\{command}{{{latex_text(text)}}}"

    def fenced(self, pair: str) -> str:
        # As an opening and a closing atom, the pair gets no space after a function's name.
        return rf"\mathopen{{}}\mathclose{{{pair}}}"


class LatexDialect(Dialect):
    def __init__(self, templates: Templates) -> None:
        super().__init__(templates)
        self.link = lru_cache(maxsize=8192)(refilling(self._link))
        self.formula = lru_cache(maxsize=8192)(refilling(self._formula))
        self._line = refilling(super()._markup)

    def _markup(self, markup: Markup) -> str:
        # A list counts on from its first number, and an entity's digits name a character.
        is_line = "\n" not in markup and "&#" not in markup
        return self._line(markup) if is_line else super()._markup(markup)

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
        lines = ["&".join(row) + r"\\" for row in rows]
        if header_rows:
            lines.insert(header_rows, r"\tvexheadrule")
        start, _, end = _tabular(spec, len(columns)).partition(_ROWS)
        return start + "%\n".join(lines) + end


@lru_cache(maxsize=1024)
def _tabular(spec: str, columns: int) -> str:
    """Around `_ROWS`: a class has thousands of tables, but few shapes."""
    table = Tabular(NoEscape(spec), pos="t", width=columns)
    table.extend(map(NoEscape, (r"\toprule", _ROWS, r"\tvexfootrule")))
    return str(table.dumps())


class LatexEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        templates = Templates("latex", "tex", template_dirs)
        self._dialect = LatexDialect(templates)
        self._preamble = templates.render("preamble") + _BEGIN
        # A course's own templates may print a block differently each time, as with a counter.
        self._reuse = "" if templates.overridden else templates.render("reuse") + "\n"

    def render_each(self, documents: Sequence[Document]) -> Iterator[Rendered]:
        sources, words = zip(*map(self._write, documents), strict=True)
        album = pictures.Album(sources)
        batch = _Batch(sources, self._reuse, album.declarations(sources))
        files = album.files | {name: content for own in words for name, content in own.items()}
        run = run_pdflatex(batch.text, files, seconds=120 + 5 * len(sources))
        page_counts = [int(count) for count in _PAGES.findall(run.log)]
        if run.pdf is None or len(page_counts) != len(sources):
            line, cause = run.failure
            index = min(len(page_counts), len(sources) - 1)
            raise sources[index].error(batch.own_line(index, line), f"LaTeX: {cause}")
        pdfs, overfull = split(run.pdf, page_counts), batch.overfull(run.log)
        for source, own, pdf, boxes in zip(sources, words, pdfs, overfull, strict=True):
            text = partial(_text, source, album)
            assets = album.files | own if source.figures else own
            yield Rendered(
                finish(pdf, source.document, source.widgets, source.text),
                text,
                ".tex",
                assets,
                boxes,
            )

    def _write(self, document: Document) -> tuple[Source, dict[str, bytes]]:
        source = write(document, self._dialect, self._preamble)
        assets: dict[str, bytes] = {}
        pieces = [pictures.resolve(piece, assets) for piece in source.pieces]
        return replace(source, pieces=pieces), assets


def _text(source: Source, album: pictures.Album) -> str:
    return source.preamble + album.declarations([source]) + source.body + _END


class _Batch:
    def __init__(self, sources: Sequence[Source], reuse: str, declarations: str) -> None:
        self._sources = sources
        texts = bodies_with_reuse(sources) if reuse else (source.body for source in sources)
        bodies = [f"\\begingroup {text}{_NEXT_DOCUMENT}\\endgroup " for text in texts]
        self.text = sources[0].preamble + reuse + declarations + "".join(bodies) + _END
        lengths = (body.count("\n") for body in bodies)
        self._lines_before = list(accumulate(lengths, initial=reuse.count("\n")))

    def own_line(self, index: int, line: int | None) -> int | None:
        """A line of the batch, as counted in the document's own source."""
        if line is None or line <= self._sources[0].preamble.count("\n"):
            return line
        return line - self._lines_before[index]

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
