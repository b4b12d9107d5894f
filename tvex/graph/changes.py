"""The expressions that are one slip of the pen away from a formula."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import sympy

from tvex.numeric.functions import Expr, item
from tvex.text import Text

_FACTOR = Text("den Faktor {old} weggelassen", "left out the factor {old}")
_DIVISOR = Text("die Division durch {old} weggelassen", "left out the division by {old}")
_TERM = Text("den Summanden {old} weggelassen", "left out the term {old}")
_SIGN = Text("{old} mit dem falschen Vorzeichen eingesetzt", "taken {old} with the wrong sign")
_INSTEAD = Text("mit {new} statt mit {old} gerechnet", "used {new} in place of {old}")
_TIMES = Text("mit {old} multipliziert, statt zu teilen", "multiplied by {old} instead of dividing")
_OVER = Text(
    "durch {old} geteilt, statt zu multiplizieren", "divided by {old} instead of multiplying"
)
_EXPONENT = Text("den Exponenten {new} statt {old} verwendet", "used the exponent {new} for {old}")
_ROOT = Text("die Wurzel in {old} weggelassen", "left out the root in {old}")
_LOGARITHMS = {
    10: Text(
        "für {old} den Zehnerlogarithmus genommen", "taken the logarithm to base 10 for {old}"
    ),
    2: Text("für {old} den Zweierlogarithmus genommen", "taken the logarithm to base 2 for {old}"),
}
_NATURAL = Text(
    "den natürlichen Logarithmus statt des Logarithmus zur Basis {old} genommen",
    "taken the natural logarithm, not the one to base {old}",
)


class Change(NamedTuple):
    expr: Expr  # the whole formula after the change
    deed: Text  # what was done to `{old}`, or which `{new}` took its place
    old: Expr
    new: Expr = None
    within: Expr = None  # the sum that a term was left out of

    @property
    def essence(self) -> tuple[Text, Expr, Expr]:
        """Returns what is equal for the same change in another formula."""
        return self.deed, self.old, self.new

    def as_told(self) -> "Change":
        """Returns the change as a student sees it: n in place of n - 1, and not a term left out."""
        if self.within is None or self.old != 1 or len(self.within.args) != 2:
            return self
        return Change(self.expr, _INSTEAD, self.within, self.within.as_coeff_Add()[1])


@lru_cache(maxsize=4096)
def changes(expr: Expr) -> tuple[Change, ...]:
    """Returns `expr` with each single change, the outermost first."""
    found = list(_at_top(expr))
    for place, argument in enumerate(expr.args[:1] if expr.func is item else expr.args):
        for change in changes(argument):
            arguments = (*expr.args[:place], change.expr, *expr.args[place + 1 :])
            # Nobody reads the whole formula, so it needs none of SymPy's slow tidying.
            found.append(change._replace(expr=expr.func(*arguments, evaluate=False)))
    return tuple(found)


def _at_top(expr: Expr) -> Iterator[Change]:
    if expr.is_Add:
        yield from _of_sum(expr)
    elif expr.is_Mul:
        yield from _of_product(expr)
    elif expr.is_Pow:
        yield from _of_power(expr)
    elif isinstance(expr, sympy.log) and not expr.is_number:
        for base, deed in _LOGARITHMS.items():
            yield Change(_times(expr, _inverse(sympy.log(base))), deed, expr)


def _of_sum(expr: Expr) -> Iterator[Change]:
    for term in expr.args:
        rest = sympy.Add(*(other for other in expr.args if other is not term))
        size = -term if term.could_extract_minus_sign() else term
        if len(expr.args) == 2 and rest.could_extract_minus_sign():  # p for 1 - p
            yield Change(-rest, _INSTEAD, expr, -rest)
        else:
            yield Change(rest, _TERM, size, within=expr)
        yield Change(rest - term, _SIGN, size)
    if len(expr.args) == 2 and any(term.could_extract_minus_sign() for term in expr.args):
        yield Change(-expr, _INSTEAD, expr, -expr)


def _of_product(expr: Expr) -> Iterator[Change]:
    coefficient, factors = expr.as_coeff_mul(rational=False)
    top, bottom = sympy.fraction(abs(coefficient))
    sign = sympy.sign(coefficient)
    above = [factor for factor in (top, *factors) if factor != 1 and not _is_divisor(factor)]
    below = [_inverse(factor) for factor in factors if _is_divisor(factor)]
    below += [bottom] if bottom != 1 else []

    def fraction(upper: list[Expr], lower: list[Expr]) -> Expr:
        return _times(sign, *upper, *map(_inverse, lower))

    def without(factors: list[Expr], left_out: Expr) -> list[Expr]:
        return [factor for factor in factors if factor is not left_out]

    if sign < 0:
        yield Change(-expr, _SIGN, -expr)
    if above and below:
        ratio = sympy.Mul(*above) / sympy.Mul(*below)
        yield Change(fraction(below, above), _INSTEAD, ratio, 1 / ratio)
    for factor in above if len(above) + len(below) > 1 else ():
        yield Change(fraction(without(above, factor), below), _FACTOR, factor)
        if len(above) > 1:
            yield Change(fraction(without(above, factor), [*below, factor]), _OVER, factor)
    for divisor in below:
        if isinstance(divisor, sympy.log) and divisor.is_number:
            yield Change(fraction(above, without(below, divisor)), _NATURAL, divisor.args[0])
            continue
        yield Change(fraction(above, without(below, divisor)), _DIVISOR, divisor)
        yield Change(fraction([*above, divisor], without(below, divisor)), _TIMES, divisor)
        for factor in above if len(above) + len(below) > 2 else ():
            turned = fraction(
                [*without(above, factor), divisor], [*without(below, divisor), factor]
            )
            yield Change(turned, _INSTEAD, factor / divisor, divisor / factor)


def _of_power(expr: Expr) -> Iterator[Change]:
    base, exponent = expr.args
    if exponent == -1:
        return
    sign = -1 if exponent.could_extract_minus_sign() else 1
    size = sign * exponent
    others = [size + 1, size - 1]
    if _is_divisor(size) or (size.is_Rational and size.p == 1):
        yield Change(_power(base, sign), _ROOT, _power(base, size))
        others = [] if size.is_number else [1 / size, *others]
    for other in others:
        yield Change(_power(base, sign * other), _EXPONENT, size, other)


def _is_divisor(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.could_extract_minus_sign())


def _inverse(expr: Expr) -> Expr:
    return _power(expr.base, -expr.exp) if expr.is_Pow else _power(expr, -1)


def _power(base: Expr, exponent: Expr) -> Expr:
    return base if exponent == 1 else sympy.Pow(base, exponent, evaluate=False)


def _times(*factors: Expr) -> Expr:
    return sympy.Mul(*(factor for factor in factors if factor != 1), evaluate=False)
