"""Shows a temperature in kelvin where the number in °C or °F would not give the printed result."""

from functools import lru_cache, partial
from typing import Any

import sympy

from tvex.compose.notation import Notation
from tvex.graph.quantities import Derived
from tvex.graph.rules import ExprRule
from tvex.graph.values import flat, map_items
from tvex.numeric.functions import Amount, Expr, amount
from tvex.numeric.latex import Binding, Term
from tvex.numeric.precision import mp, real
from tvex.numeric.printing import Printed, in_full
from tvex.numeric.units import Unit, as_difference, unit
from tvex.text import Lang

_SAME = 1e-30


def needs_kelvin(notation: Notation, quantity: Derived, rule: ExprRule) -> bool:
    """Returns whether a step gives its result only with its temperatures put into kelvin.

    A difference or a mean does not need that: it comes out the same on any scale.
    """
    if not _on_scales(notation, rule):
        return False
    units = {name: as_difference(notation.quantities[name].unit) for name in rule.inputs}
    amounts = {a: amount(a.number, as_difference(a.unit)) for a in rule.expr.atoms(Amount)}
    as_differences = ExprRule(rule.expr.xreplace(amounts), units, as_difference(quantity.unit))
    values = notation.key.values
    try:
        pairs = zip(flat(as_differences(values)), flat(values[quantity.name]), strict=True)
    except ArithmeticError:
        return True
    return not all(mp.almosteq(one, other, _SAME) for one, other in pairs)


def with_kelvin(notation: Notation, rule: ExprRule) -> tuple[Expr, dict[str, Any]]:
    """Returns the expression, with symbols for its fixed temperatures, and the terms for all."""
    symbols, terms = {}, {}
    for symbol, scale in _on_scales(notation, rule).items():
        if isinstance(symbol, Amount):
            symbols[symbol], printed = sympy.Symbol(symbol.name), in_full(symbol.number)
        else:
            printed = notation.rounding.printed[symbol.name]
        terms[symbol.name] = map_items(partial(_in_kelvin, scale, notation.lang), printed)
    return rule.expr.xreplace(symbols), terms


def _on_scales(notation: Notation, rule: ExprRule) -> dict[Expr, Unit]:
    units = {
        symbol: unit(
            (symbol if isinstance(symbol, Amount) else notation.quantities[symbol.name]).unit
        )
        for symbol in _symbols(rule.expr)
    }
    return {symbol: own for symbol, own in units.items() if own.zero}


def _in_kelvin(scale: Unit, lang: Lang, printed: Printed) -> Term:
    zero = in_full(float(real(scale.zero / scale.ratio))).tex(lang)
    ratio = scale.ratio
    factor = rf" \cdot \frac{{{ratio.numerator}}}{{{ratio.denominator}}}" if ratio != 1 else ""
    return Term(rf"({printed.tex(lang)} + {zero}){factor}\,\mathrm{{K}}", Binding.PRODUCT)


@lru_cache(maxsize=4096)
def _symbols(expr: Expr) -> tuple[Expr, ...]:
    """SymPy would collect them anew for each sheet of a class."""
    return tuple(expr.free_symbols)
