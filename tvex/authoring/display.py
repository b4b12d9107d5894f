"""Numbers for an author's own tables and figures, in the sheet's language."""

from typing import Any

from tvex.document.model import Markup, Tex
from tvex.graph.values import from_function
from tvex.numeric.latex import figure_term
from tvex.numeric.printing import DEFAULT_DIGITS, rounded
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
    """For use inside math. A value that ends within five digits is printed whole."""
    printed = rounded(from_function(value), digits, probability=probability, percent=percent)
    return figure_term(printed, unit, lang).tex


def number(value: Any, lang: Lang, digits: int = DEFAULT_DIGITS, **style: Any) -> Markup:
    """The same between dollar signs, for text and table cells."""
    return f"${math(value, lang, digits, **style)}$"
