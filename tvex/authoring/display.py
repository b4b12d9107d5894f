"""Numbers for an author's own tables and figures, in the sheet's language."""

from decimal import Decimal
from functools import partial
from typing import Any

import sympy

from tvex.document.model import Markup, Tex
from tvex.graph.symbolic import expressions_in
from tvex.graph.values import from_function
from tvex.numeric.complex_printing import real_or_by_parts
from tvex.numeric.latex import Term, number_term, with_unit
from tvex.numeric.mathematics import MathPrinter
from tvex.numeric.printing import DEFAULT_DIGITS, Printed, rounded
from tvex.numeric.structures import is_grid, matrix_tex
from tvex.text import Lang


def math(
    value: Any,
    lang: Lang,
    digits: int = DEFAULT_DIGITS,
    *,
    unit: str = "",
    percent: bool = False,
    probability: bool = False,
) -> Tex:
    """Returns a number as LaTeX for use inside math, rounded to `digits`.

    A value that ends within five digits is printed whole. `unit` follows it, `percent` prints 0.4
    as 40 %, and a `probability` near one keeps the digits of its distance from one. SymPy's
    expressions, fractions and sets print as they are, and nested lists as a matrix.
    """
    if is_grid(rows := value.tolist() if hasattr(value, "tolist") else value):
        cells = [[math(cell, lang, digits, percent=percent) for cell in row] for row in rows]
        return with_unit(Term(matrix_tex(cells)), unit, lang).tex
    is_decimal = (
        isinstance(value, sympy.Expr)
        and value.is_number
        and (percent or probability or value.has(sympy.Float))
    )
    if list(expressions_in(value)) and not is_decimal:
        return with_unit(MathPrinter({}, lang, (), decimals=False).term(value), unit, lang).tex
    printed = partial(rounded, digits=digits, probability=probability, percent=percent)
    return number_term(real_or_by_parts(from_function(value), printed), unit, lang).tex


def number(value: Any, lang: Lang, digits: int = DEFAULT_DIGITS, **style: Any) -> Markup:
    """Returns what `math` does between dollar signs, for text and table cells."""
    return f"${math(value, lang, digits, **style)}$"


def numeral(written: str, lang: Lang) -> Tex:
    """Returns a number such as "0.500" as LaTeX, with just these digits, for a printed table."""
    return Printed(Decimal(written), exact=False).tex(lang)
