"""Solves a formula for one of its symbols.

`sympy.solve` takes tenths of a second and returns forms that nobody would write, so the two
common cases are done directly, in the steps that a student would take.
"""

import sympy

from tvex.numeric.functions import Expr

# As on a calculator, the inverse gives the principal value.
_INVERSE = {sympy.exp: sympy.log} | {
    getattr(sympy, name): getattr(sympy, f"a{name}")
    for wave in ("sin", "cos", "tan", "cot", "sec", "csc")
    for name in (wave, f"{wave}h")
}
_INVERSE |= {inverse: function for function, inverse in _INVERSE.items()}


def rearranged(left: Expr, right: Expr, unknown: Expr) -> Expr:
    """Solves `left` = `right` for `unknown`.

    Raises ValueError unless it has exactly one solution.
    """
    side, other = undone(left, right, unknown)
    if side == unknown:
        return other
    return _solve_linear(side, other, unknown) or _solve_any(side, other, unknown)


def undone(left: Expr, right: Expr, unknown: Expr) -> tuple[Expr, Expr]:
    """Undoes the operations around `unknown` as far as that goes, and returns its side first."""
    side, other = (left, right) if left.has(unknown) else (right, left)
    while side != unknown and not other.has(unknown):
        if not (sides := _undo_outermost(side, other, unknown)):
            break
        side, other = sides
    return side, other


def _undo_outermost(side: Expr, other: Expr, unknown: Expr) -> tuple[Expr, Expr] | None:
    holding = [argument for argument in side.args if argument.has(unknown)]
    if len(holding) != 1:
        return None
    inner = holding[0]
    rest = [argument for argument in side.args if argument != inner]
    if side.is_Add:
        if inner.could_extract_minus_sign():
            return -inner, sympy.Add(*rest) - other
        return inner, other - sympy.Add(*rest)
    if side.is_Mul:
        return inner, other / sympy.Mul(*rest)
    if side.is_Pow and inner == side.base:
        return inner, other ** (1 / side.exp)
    if side.is_Pow:
        return inner, sympy.log(other) / sympy.log(side.base)
    if side.func in _INVERSE:
        return inner, _INVERSE[side.func](other)
    return None


def _solve_linear(side: Expr, other: Expr, unknown: Expr) -> Expr | None:
    """For an equation that is linear in `unknown` once its denominators are cleared."""
    cleared = sympy.expand_mul(sympy.numer(sympy.together(side - other)))
    slope = cleared.diff(unknown)
    if slope.has(unknown) or slope == 0:
        return None
    above, below = -cleared.xreplace({unknown: 0}), slope
    if _is_mostly_negative(below):
        above, below = -above, -below
    return _tidy(above) / _tidy(below)


def _is_mostly_negative(expr: Expr) -> bool:
    """Rates and shares are small, so the sign at small values is the sign that a reader expects."""
    return bool(expr.xreplace(dict.fromkeys(expr.free_symbols, sympy.Rational(1, 7))).is_negative)


def _tidy(polynomial: Expr) -> Expr:
    """The factored form where it is shorter, with factors such as 1 - x rather than x - 1."""
    sign, factors = 1, []
    for factor in sympy.Mul.make_args(sympy.factor(polynomial)):
        flip = _is_mostly_negative(factor)
        sign *= -1 if flip else 1
        factors.append(-factor if flip else factor)
    return min(polynomial, sign * sympy.Mul(*factors), key=sympy.count_ops)


def _solve_any(side: Expr, other: Expr, unknown: Expr) -> Expr:
    try:
        solutions = sympy.solve(side - other, unknown)
    except NotImplementedError:
        solutions = []
    if len(solutions) != 1:
        raise ValueError(
            f"the formula has {len(solutions)} closed solutions for {unknown}, not one"
        )
    return solutions[0]
