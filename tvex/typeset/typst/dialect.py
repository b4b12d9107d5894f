"""Text, math and figures in Typst's markup."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass

from tvex.document.formula import Row, parse_formula
from tvex.document.model import Tex
from tvex.document.plain import visible
from tvex.document.symbols import SYMBOLS
from tvex.typeset.breaks import UNBROKEN, split_relation
from tvex.typeset.dialect import Chunk, Dialect
from tvex.typeset.grids import Column, Grid
from tvex.typeset.typst.arithmetic import MEDIUM_SPACE, arithmetic
from tvex.typeset.typst.compiler import printable, string
from tvex.typeset.typst.math import typst_math
from tvex.typeset.widths import row_width, unbroken_runs

_EQUALS = SYMBOLS["="]
_BREAKABLE = re.compile(f"[/){MEDIUM_SPACE}]")
_SVG_OF_JPEG = (
    b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><image width="100" height="100"'
    b' preserveAspectRatio="none" href="data:image/jpeg;base64,%b"/></svg>'
)


@dataclass(frozen=True)
class _TextChunk(Chunk):
    """A chunk that may also be set as its relation, if any, and plain text."""

    sign: str = ""
    text: str = ""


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

    def bookmark(self, text: str) -> str:
        return string(visible(text))

    metadata = bookmark

    def picture_file(self, jpeg: bytes) -> tuple[str, bytes]:
        # From memory, the wheel takes only files of text. The JPEG still reaches the PDF as it is.
        return ".svg", _SVG_OF_JPEG % base64.b64encode(jpeg)

    def stacks(self, grid: Grid, rows: list[list[str]]) -> bool:
        """Tells whether to set the table as a stack: if it wraps, and has only text.

        A grid lays its cells out twice, a stack once. But math may be wider than planned.
        """
        if grid.long or grid.tight or self.templates.overridden:
            return False
        wraps = any(column.width for column in grid.columns)
        return wraps and not any("$" in cell for row in rows for cell in row)

    def _formula(self, tex: Tex) -> str:
        """Of "R = 2 · 10⁷ h", only the R is math, and its box is the same for all students."""
        row = parse_formula(tex)
        start = row.index(_EQUALS, 1) + 1 if _EQUALS in row[1:] else 0
        value = arithmetic(row[start:])
        if not value or row_width(row) > UNBROKEN:
            return super()._formula(tex)
        if _BREAKABLE.search(value):
            value = f"#box[{value}];"
        if not start:
            return value
        name = self.templates.macro("unbroken_math", self.math(row[: start - 1]))
        return f'{name}#"\xa0=\xa0";{value}'

    def _chunk(self, row: Row, result: bool) -> Chunk:
        chunk = super()._chunk(row, result)
        relation, rest = split_relation(row)
        if text := arithmetic(rest):
            return _TextChunk(
                chunk.math, chunk.relation, result, sign=self.math(relation), text=text
            )
        return chunk
