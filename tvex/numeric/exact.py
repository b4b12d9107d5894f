"""Numbers between SymPy, which keeps 1/3 and √2 exact, and the engine, which has 50 digits."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from mpmath import fp
from sympy.core.sympify import converter

from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Expr, Special
from tvex.numeric.precision import is_real_or_complex, mp, precise, real, to_decimal

UNEVALUATED = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit, sympy.Derivative, sympy.Subs)
# SymPy factors what stands under a root, and students' own values get here too.
_LARGEST = 10**15
_DECIMAL_DIGITS = 12
_FLOAT_DIGITS = 15
_QUADRATURE_DEGREE = 4  # about a hundred points
_QUADRATURE_ERROR = 1e-6
# The largest denominator to look for, and how near it must come: in a float, and in 50 digits.
_IN_FLOAT = 1000, 1e-14
_IN_FULL = 10**9, 1e-30


class Exact:
    """A number that came from SymPy. It calculates as any other, and remembers its `expr`."""

    expr: Expr


class _Whole(Exact, int):
    pass


class _Real(Exact, mp.mpf):  # type: ignore[misc]
    pass


class _Complex(Exact, mp.mpc):  # type: ignore[misc]
    pass


converter[Exact] = lambda number: number.expr


def from_sympy(expr: Expr) -> Any:
    """Returns a SymPy number as one of the engine, and any other expression as it is.

    Raises ArithmeticError for what a division by zero has left.
    """
    if expr is sympy.true or expr is sympy.false:
        return bool(expr)
    if expr.has(sympy.nan, sympy.zoo) or _is_infinite(expr):
        raise ArithmeticError("no finite value")
    if not isinstance(expr, sympy.Expr) or expr.free_symbols:
        return expr
    return _as_number(expr)


def _is_infinite(expr: Expr) -> bool:
    """The end of an interval or of an integral may well be ∞."""
    if expr.is_Add or expr.is_Mul:
        return any(map(_is_infinite, expr.args))
    return expr is sympy.oo or expr is -sympy.oo


@lru_cache(maxsize=4096, typed=True)
def _as_number(expr: Expr) -> Any:
    worked = expr.replace(is_opaque_integral, _by_quadrature)
    worked = worked.doit() if worked.has(*UNEVALUATED) else worked
    number = int(worked) if worked.is_Integer else _value(worked)
    if number is None:
        return expr
    if expr.has(sympy.Float) and worked is expr:
        return number
    carrier = {int: _Whole, mp.mpf: _Real, mp.mpc: _Complex}[type(number)](number)
    carrier.expr = expr
    return carrier


def is_opaque_integral(expr: Expr) -> bool:
    """Returns whether it integrates what SymPy cannot look into, such as a student's formula."""
    return isinstance(expr, sympy.Integral) and bool(expr.has(Special))


def _by_quadrature(integral: Expr) -> Expr:
    if len(integral.limits) != 1 or integral.free_symbols:
        raise ArithmeticError("the integral has no single value")
    variable, *ends = integral.limits[0]
    value, error = fp.quad(
        lambda at: float(evaluate(integral.function, {variable.name: real(at)})),
        [float(end) for end in ends],
        error=True,
        maxdegree=_QUADRATURE_DEGREE,
    )
    if not error <= _QUADRATURE_ERROR * max(abs(value), 1):
        raise ArithmeticError("the integral does not converge")
    return sympy.Float(round(value, _DECIMAL_DIGITS))


def _value(expr: Expr) -> Any:
    try:
        return precise(evaluate(expr, {}, imaginary=True))
    except NotImplementedError:
        parts = expr.evalf(mp.dps).as_real_imag()
    if not all(part.is_Number and part.is_finite for part in parts):
        return None
    return precise(mp.mpc(*map(str, parts)))


def to_sympy(value: Any) -> Any:
    """Returns a number as the fraction, root or multiple of π that it is, or else as a Float.

    Anything but a number stays as it is.
    """
    if isinstance(value, Exact):
        return value.expr
    is_plain = not isinstance(value, sympy.Basic) and is_real_or_complex(value)
    return _recognised(value) if is_plain else value


@lru_cache(maxsize=4096, typed=True)
def _recognised(number: Any) -> Expr:
    if isinstance(number, complex | mp.mpc):
        return _recognised(number.real) + sympy.I * _recognised(number.imag)
    if isinstance(number, int):
        return sympy.Integer(number)
    number = real(number)
    if number and not 1 / _LARGEST < abs(number) < _LARGEST:
        return sympy.Float(mp.nstr(number, _FLOAT_DIGITS), _FLOAT_DIGITS)
    decimal = to_decimal(number)
    digits = len(decimal.as_tuple().digits)
    if digits <= _DECIMAL_DIGITS:
        return sympy.Rational(*decimal.as_integer_ratio())
    reach = _IN_FLOAT if digits <= _FLOAT_DIGITS + 2 else _IN_FULL
    if fraction := _fraction(number, *reach):
        return fraction
    if fraction := _fraction(number / mp.pi, *reach):
        return fraction * sympy.pi
    if fraction := _fraction(number**2, *reach):
        return int(mp.sign(number)) * sympy.sqrt(fraction)
    if reach is _IN_FULL and (root := _quadratic_root(number)):
        return root
    return sympy.Float(mp.nstr(number, _FLOAT_DIGITS), _FLOAT_DIGITS)


def _fraction(number: Any, largest: int, noise: float) -> Expr | None:
    """A large numerator would let any number pass for a fraction."""
    given = Fraction(to_decimal(number))
    near = given.limit_denominator(largest)
    is_near = abs(near.numerator) <= 100 * largest and abs(near - given) <= noise * abs(given)
    return sympy.Rational(near.numerator, near.denominator) if is_near else None


def _quadratic_root(number: Any) -> Expr | None:
    if not 1e-4 < abs(number) < 1e4:
        return None
    found = mp.pslq([number**2, number, 1], tol=mp.mpf("1e-38"), maxcoeff=10**5, maxsteps=100)
    if not found or not found[0]:
        return None
    a, b, c = found
    side = int(mp.sign(2 * a * number + b))
    return (-b + side * sympy.sqrt(b * b - 4 * a * c)) / sympy.Integer(2 * a)
