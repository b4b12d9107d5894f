"""Documents through Typst."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from tvex.document.model import Document
from tvex.typeset.acroform import finish
from tvex.typeset.pdf_objects import PdfObjects, unsplit
from tvex.typeset.rendered import Rendered
from tvex.typeset.source import Source
from tvex.typeset.templating import Templates
from tvex.typeset.typst.compiler import CompileError, compile_pdf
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


class TypstEngine:
    def __init__(self, template_dirs: Sequence[Path]) -> None:
        self._dialect = TypstDialect(Templates("typst", "typ", template_dirs))
        self.has_own_templates = self._dialect.templates.overridden
        self._preamble = self._dialect.templates.render("preamble") + "\n"
        names = dict.fromkeys(re.findall(r"^#let ([\w-]+)", self._preamble, re.MULTILINE))
        scope = ", ".join(f"{name}: {name}" for name in names)
        self._loader = self._preamble + _LOADER.format(names=scope or ":")

    def render_each(self, documents: Sequence[Document], margin: float) -> Iterator[Rendered]:
        for document in documents:
            source = write(document, self._dialect, self._preamble)
            pdf = finish(self._compile(source), document, source.widgets, source.text, margin)
            yield Rendered(pdf, source.text, ".typ", source.pictures)

    def _compile(self, source: Source) -> PdfObjects:
        data = json.dumps(source.pieces, ensure_ascii=False)
        try:
            return unsplit(compile_pdf(self._loader, data, source.pictures))
        except CompileError:
            return unsplit(compile_alone(source))


def compile_alone(source: Source) -> bytes:
    """Compiles the source as it is handed out, which has the lines that an error should name."""
    try:
        return compile_pdf(source.text, assets=source.pictures)
    except CompileError as error:
        line = next(filter(source.place, error.lines), next(iter(error.lines), None))
        raise source.error(line, f"Typst: {error}") from None
