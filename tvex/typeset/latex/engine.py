"""Documents through pdflatex: one run for a whole batch, which is then cut apart."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from tvex.document.model import Document
from tvex.typeset.acroform import finish
from tvex.typeset.latex import pictures
from tvex.typeset.latex.dialect import LatexDialect
from tvex.typeset.latex.program import run_pdflatex
from tvex.typeset.latex.reuse import bodies_with_reuse
from tvex.typeset.pdf_objects import split
from tvex.typeset.rendered import Rendered
from tvex.typeset.source import Source
from tvex.typeset.templating import Templates
from tvex.typeset.writer import write

_BEGIN, _END = "\n\\begin{document}\n", "\\end{document}\n"
_NEXT_DOCUMENT = (
    "\\clearpage\\typeout{tvex-pages: \\the\\numexpr\\value{page}-1}\\setcounter{page}{1}\n"
)
_PAGES = re.compile(r"^tvex-pages: (\d+)", re.MULTILINE)
_OVERFULL = re.compile(
    r"^tvex-pages|^(Overfull \\[hv]box \(.*?\))(?:.* lines? (\d+))?", re.MULTILINE
)


class LatexEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        templates = Templates("latex", "tex", template_dirs)
        self._dialect = LatexDialect(templates)
        self.has_own_templates = templates.overridden
        self._preamble = templates.render("preamble") + _BEGIN
        # A course's own templates may print a block differently each time, as with a counter.
        self._reuse = "" if templates.overridden else templates.render("reuse") + "\n"

    def render_each(self, documents: Sequence[Document], margin: float) -> Iterator[Rendered]:
        written = (write(document, self._dialect, self._preamble) for document in documents)
        sources, assets = zip(*map(_with_assets, written), strict=True)
        album = pictures.Album(sources)
        batch = _Batch(sources, self._reuse, album.declarations(sources))
        files = album.files | {name: content for own in assets for name, content in own.items()}
        run = run_pdflatex(batch.text, files, seconds=120 + 5 * len(sources))
        page_counts = [int(count) for count in _PAGES.findall(run.log)]
        if run.pdf is None or len(page_counts) != len(sources):
            line, cause = run.failure
            index = min(len(page_counts), len(sources) - 1)
            raise sources[index].error(batch.own_line(index, line), f"LaTeX: {cause}")
        pdfs, overfull = split(run.pdf, page_counts), batch.overfull(run.log)
        for source, own, pdf, boxes in zip(sources, assets, pdfs, overfull, strict=True):
            text = _text(source, album)
            yield Rendered(
                finish(pdf, source.document, source.widgets, source.text, margin),
                text,
                ".tex",
                album.files | own if source.figures else own,
                boxes,
            )


def compile_alone(source: Source) -> Rendered:
    """Returns the engine's own PDF of a source whose preamble begins the document."""
    source, assets = _with_assets(source)
    album = pictures.Album([source])
    text, files = _text(source, album), album.files | assets
    run = run_pdflatex(text, files, seconds=120 + len(source.pieces))
    if run.pdf is None:
        line, cause = run.failure
        raise source.error(line, f"LaTeX: {cause}")
    return Rendered(run.pdf, text, ".tex", files)


def _with_assets(source: Source) -> tuple[Source, dict[str, bytes]]:
    """With the files of its pictures, and of the words that pdflatex cannot set itself."""
    assets = dict(source.pictures)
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
        """Converts a line number of the batch to that in the document's own source."""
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
