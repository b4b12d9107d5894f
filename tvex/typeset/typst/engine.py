"""Documents through Typst."""

import json
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from tvex.document.formula import Row
from tvex.document.model import Document
from tvex.typeset.dialect import Dialect
from tvex.typeset.forms import finish
from tvex.typeset.grids import Column
from tvex.typeset.pdf_objects import unsplit
from tvex.typeset.rendered import Rendered
from tvex.typeset.source import Source
from tvex.typeset.templating import Templates
from tvex.typeset.typst.compiler import CompileError, compile_pdf, printable, string
from tvex.typeset.typst.math import typst_math
from tvex.typeset.widths import unbroken_runs
from tvex.typeset.writer import write

# Typst caches laid-out blocks, but their place in the file is part of the key. Evaluated from one
# unchanging file, what two students' sheets have in common is laid out only once.
_LOADER = """
#{{
  let (title, ..blocks) = json("data.json")
  let names = ({names})
  let body = blocks.map(source => eval(source, mode: "markup", scope: names)).join()
  eval(title + "\\n#tvex-body", mode: "markup", scope: names + (tvex-body: body))
}}"""


class TypstDialect(Dialect):
    def text(self, text: str) -> str:
        # Strings, unlike Typst's markup, have no special characters but the quote and backslash.
        runs = unbroken_runs(printable(text))
        return "#box()".join(f"#{string(run)};" for run in runs) if text else ""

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
        names = dict.fromkeys(re.findall(r"^#let ([\w-]+)", self._preamble, re.MULTILINE))
        scope = ", ".join(f"{name}: {name}" for name in names)
        self._loader = self._preamble + _LOADER.format(names=scope or ":")

    def render_many(self, documents: Sequence[Document]) -> list[Rendered]:
        sources = [write(document, self._dialect, self._preamble) for document in documents]
        if len(sources) == 2:
            # A lone sheet and its solution get a core each. A class keeps all cores busy anyway.
            with ThreadPoolExecutor(2) as pool:
                pdfs = list(pool.map(self._compile, sources))
        else:
            pdfs = list(map(self._compile, sources))
        return [
            Rendered(finish(unsplit(pdf), source), source.preamble + source.body, ".typ")
            for pdf, source in zip(pdfs, sources, strict=True)
        ]

    def _compile(self, source: Source) -> bytes:
        with suppress(CompileError):
            return compile_pdf(self._loader, json.dumps(source.pieces, ensure_ascii=False))
        # Only the source as one file has the lines that an error should name.
        try:
            return compile_pdf(source.preamble + source.body)
        except CompileError as error:
            line = next(filter(source.place, error.lines), next(iter(error.lines), None))
            raise source.error(line, f"Typst: {error}") from None
