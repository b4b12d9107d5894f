"""Text, math, tables and figures in LaTeX. PyLaTeX builds the tables and the matrices."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pylatex
from pylatex import NoEscape

from tvex.document.formula import Matrix, Row
from tvex.document.model import Markup
from tvex.document.plain import visible
from tvex.typeset.dialect import Dialect
from tvex.typeset.digits import refilling
from tvex.typeset.grids import Column
from tvex.typeset.latex import pictures
from tvex.typeset.latex.text import latex_text
from tvex.typeset.templating import Templates
from tvex.typeset.tex_math import TexMath

_RAGGED = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


class _LatexMath(TexMath):
    def words(self, command: str, text: str) -> str:
        return rf"\{command}{{{latex_text(text)}}}"

    def fenced(self, pair: str) -> str:
        # As an opening and a closing atom, the pair gets no space after a function's name.
        return rf"\mathopen{{}}\mathclose{{{pair}}}"

    def matrix(self, matrix: Matrix, cells: list[list[str]]) -> str:
        built = pylatex.Matrix(np.array(cells, dtype=object))
        # `cases`, `aligned` and `array` have the rows of a matrix, and only `array` has columns.
        built.latex_name, built.arguments = matrix.environment, matrix.columns or None
        return str(built.dumps())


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
        return _tabular("".join(map(_column, columns)), tuple(map(tuple, rows)), header_rows)

    def bookmark(self, text: str) -> str:
        return f"<FEFF{visible(text).encode('utf-16-be').hex()}>"

    def metadata(self, text: str) -> str:
        # hyperref reads the title as LaTeX, but not all that `text` writes.
        return re.sub(r"[^0-9A-Za-zÀ-ž.,:()–-]+", " ", text)


def _column(column: Column) -> str:
    if column.width is None:
        return column.align
    return rf">{{{_RAGGED[column.align]}\arraybackslash\tvexcell}}p{{{column.width}em}}"


@lru_cache(maxsize=1024)
def _tabular(spec: str, rows: tuple[tuple[str, ...], ...], header_rows: int) -> str:
    table = pylatex.Tabular(NoEscape(spec), pos="t", width=len(rows[0]))
    table.append(NoEscape(r"\toprule"))
    for number, row in enumerate(rows, 1):
        table.add_row(row, escape=False)
        if number == header_rows:
            table.append(NoEscape(r"\tvexheadrule"))
    table.append(NoEscape(r"\tvexfootrule"))
    return str(table.dumps())
