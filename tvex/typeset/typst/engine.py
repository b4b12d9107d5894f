"""Documents through Typst."""

import json
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tvex.document.model import Document
from tvex.typeset.forms import finish
from tvex.typeset.pdf_objects import PdfObjects, unsplit
from tvex.typeset.rendered import Rendered
from tvex.typeset.source import Source
from tvex.typeset.templating import Templates
from tvex.typeset.typst.compiler import CompileError, compile_pdf
from tvex.typeset.typst.dialect import TypstDialect
from tvex.typeset.typst.footers import FOOTER_PAGE, WITHOUT_FOOTERS, stamped_documents
from tvex.typeset.writer import write

# Typst caches laid-out blocks, but their place in the file is part of the key. Evaluated from one
# unchanging file, what two students' sheets have in common is laid out only once.
_LOADER = """{setup}
#for (title, ..blocks) in json("data.json") {{
  let names = ({names})
  let body = blocks.map(source => eval(source, mode: "markup", scope: names)).join()
  eval(title + "\\n#tvex-body;{ending}", mode: "markup", scope: names + (tvex-body: body))
}}"""


class TypstEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        self._dialect = TypstDialect(Templates("typst", "typ", template_dirs))
        self._preamble = self._dialect.templates.render("preamble") + "\n"
        names = dict.fromkeys(re.findall(r"^#let ([\w-]+)", self._preamble, re.MULTILINE))
        scope = ", ".join(f"{name}: {name}" for name in names)
        # A course's own templates may have other footers, and counters that run through a run.
        self._bundled = not self._dialect.templates.overridden
        setup, ending = (WITHOUT_FOOTERS, FOOTER_PAGE) if self._bundled else ("", "")
        loader = _LOADER.format(names=scope or ":", setup=setup, ending=ending)
        self._loader = self._preamble + loader

    def render_each(self, documents: Sequence[Document]) -> Iterator[Rendered]:
        sources = [write(document, self._dialect, self._preamble) for document in documents]
        if len(sources) == 2:
            # A lone sheet and its solution get a core each. A class keeps all cores busy anyway.
            with ThreadPoolExecutor(2) as pool:
                runs = list(pool.map(self._compile, [sources[:1], sources[1:]]))
        else:
            # Typst forgets what ten runs have not used, so it remembers twice as much of pairs.
            size = 2 if self._bundled else 1
            runs = [self._compile(sources[i : i + size]) for i in range(0, len(sources), size)]
        pdfs = (pdf for run in runs for pdf in run)
        for pdf, source in zip(pdfs, sources, strict=True):
            yield Rendered(
                finish(pdf, source.document, source.widgets), source.preamble + source.body, ".typ"
            )

    def _compile(self, sources: Sequence[Source]) -> list[PdfObjects]:
        data = json.dumps([source.pieces for source in sources], ensure_ascii=False)
        try:
            run = compile_pdf(self._loader, data)
        except CompileError:
            return list(map(_compile_alone, sources))
        pdfs = stamped_documents(PdfObjects.read(run)) if self._bundled else [unsplit(run)]
        return [pdf or _compile_alone(source) for pdf, source in zip(pdfs, sources, strict=True)]


def _compile_alone(source: Source) -> PdfObjects:
    """The source as it is handed out. Only this has the lines that an error should name."""
    try:
        return unsplit(compile_pdf(source.preamble + source.body))
    except CompileError as error:
        line = next(filter(source.place, error.lines), next(iter(error.lines), None))
        raise source.error(line, f"Typst: {error}") from None
