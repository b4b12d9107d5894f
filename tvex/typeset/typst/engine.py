"""Documents through Typst."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from tvex.document.model import Document
from tvex.errors import TypesetError
from tvex.typeset.forms import finish
from tvex.typeset.pdf_objects import PdfObjects, unsplit
from tvex.typeset.rendered import Rendered
from tvex.typeset.source import Source
from tvex.typeset.templating import Templates
from tvex.typeset.typst.assembly import Assembler
from tvex.typeset.typst.compiler import CompileError, compile_pdf, forget
from tvex.typeset.typst.dialect import TypstDialect
from tvex.typeset.writer import write

# Typst caches laid-out blocks, but their place in the file is part of the key. Evaluated from one
# unchanging file, what two students' sheets have in common is laid out only once.
_LOADER = """#{{
  let (title, ..blocks) = json("data.json")
  let names = ({names})
  let body = blocks.map(source => eval(source, mode: "markup", scope: names)).join()
  eval(title + "\\n#tvex-body;", mode: "markup", scope: names + (tvex-body: body))
}}"""
_DOCUMENTS_A_RUN = 50  # Typst's memory grows with a run,
_RUNS_AN_ASSEMBLER = 8  # and a file with the font subsets of each run that it draws on.


class TypstEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        self._dialect = TypstDialect(Templates("typst", "typ", template_dirs))
        self._preamble = self._dialect.templates.render("preamble") + "\n"
        names = dict.fromkeys(re.findall(r"^#let ([\w-]+)", self._preamble, re.MULTILINE))
        scope = ", ".join(f"{name}: {name}" for name in names)
        self._loader = self._preamble + _LOADER.format(names=scope or ":")
        self._assembler, self._runs = Assembler(self._dialect, self._preamble), 0

    def render_each(self, documents: Sequence[Document]) -> Iterator[Rendered]:
        for start in range(0, len(documents), _DOCUMENTS_A_RUN):
            run = documents[start : start + _DOCUMENTS_A_RUN]
            for document, pdf in zip(run, self._pdfs(run), strict=True):
                yield Rendered(pdf, partial(self._text, document), ".typ")

    def _pdfs(self, documents: Sequence[Document]) -> Iterator[bytes]:
        # A course's own templates may print a block differently each time, as with a counter.
        if not self._dialect.templates.overridden:
            if self._runs:
                forget()  # Only now, since it is wasted after a process's last run.
            if self._runs >= _RUNS_AN_ASSEMBLER:
                self._assembler, self._runs = Assembler(self._dialect, self._preamble), 0
            runs, self._runs = self._runs, _RUNS_AN_ASSEMBLER  # in case it fails half-way
            with suppress(TypesetError):  # Laying the documents out whole finds the faulty line.
                pdfs = self._assembler.pdfs(documents)
                self._runs = runs + 1
                return pdfs
        return map(self._laid_out_whole, documents)

    def _text(self, document: Document) -> str:
        return write(document, self._dialect, self._preamble).text

    def _laid_out_whole(self, document: Document) -> bytes:
        source = write(document, self._dialect, self._preamble)
        try:
            pdf = unsplit(compile_pdf(self._loader, json.dumps(source.pieces, ensure_ascii=False)))
        except CompileError:
            pdf = _compile_alone(source)
        return finish(pdf, document, source.widgets, source.text)


def _compile_alone(source: Source) -> PdfObjects:
    """The source as it is handed out. Only this has the lines that an error should name."""
    try:
        return unsplit(compile_pdf(source.text))
    except CompileError as error:
        line = next(filter(source.place, error.lines), next(iter(error.lines), None))
        raise source.error(line, f"Typst: {error}") from None
