"""Evaluates SymPy expressions with mpmath, over lists item by item, and without `eval`."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial, reduce
from typing import Any

import sympy

from tvex.numeric import functions
from tvex.numeric.functions import Amount, Expr, Special
from tvex.numeric.precision import Precise, Real, mp, precise, real
from tvex.numeric.units import unit

Values = Mapping[str, Any]
Compiled = Callable[[Values, int | None], Any]

# Students' own values get here through follow-through; these bounds keep every step quick.
_LARGEST_BITS = 4000
_SMALLEST_BITS = -100_000
_NOISE_BITS = 133
_NOISE = mp.ldexp(1, -_NOISE_BITS)
_NOT_REAL = "no finite real value"


def evaluate(
    expr: Expr, values: Values, table: int | None = None, *, imaginary: bool = False
) -> Any:
    """Returns the value of `expr`. Raises ArithmeticError where it has no finite one.

    It is complex only through complex `values` or the imaginary unit, unless `imaginary` lets
    real numbers have complex roots and logarithms. With `table`, functions that have printed
    tables are read off them in that way.
    """
    return _compile(expr, imaginary)(values, table)


def table_ways(expr: Expr) -> int:
    return max((len(call.tables) for call in expr.atoms(Special)), default=0)


def check_supported(expr: Expr) -> None:
    """Checks that `expr` can be evaluated. Raises NotImplementedError if a function cannot."""
    _compile(expr, False)


def itemwise(operation: Callable[..., Any], *operands: Any) -> Any:
    """Applies `operation` to scalars, or to the items of lists of one length."""
    lengths = {len(operand) for operand in operands if isinstance(operand, list)}
    if not lengths:
        return operation(*operands)
    if len(lengths) > 1:
        raise ArithmeticError(f"lists of different lengths: {sorted(lengths)}")
    return [
        itemwise(operation, *(o[index] if isinstance(o, list) else o for o in operands))
        for index in range(lengths.pop())
    ]


def _checked(
    operation: Callable[..., Any], *, takes_complex: bool = False, imaginary: bool = False
) -> Callable[..., Any]:
    def apply(*operands: Any) -> Any:
        types = set(map(type, operands))
        if list in types:
            return itemwise(apply, *operands)
        if mp.mpc in types and not takes_complex:
            raise ArithmeticError("a function of real numbers gets a complex one")
        try:
            result = operation(*operands)
        except ValueError as error:
            raise ArithmeticError(str(error)) from error
        if type(result) is mp.mpf:
            return _bounded(result)
        if type(result) is mp.mpc and (imaginary or mp.mpc in types):
            return precise(mp.mpc(_bounded(result.real), _bounded(result.imag)))
        if not isinstance(result, int | float):
            raise ArithmeticError(_NOT_REAL)
        return _bounded(real(result))

    return apply


def _bounded(number: Real) -> Real:
    _, mantissa, exponent, length = number._mpf_
    if not mantissa and exponent:
        raise ArithmeticError(_NOT_REAL)
    if exponent + length > _LARGEST_BITS:
        raise OverflowError("too large")
    return number if exponent + length > _SMALLEST_BITS else mp.zero


def _add(*terms: Precise) -> Precise:
    result = reduce(operator.add, terms)
    if type(result) is mp.mpc:
        parts = _add(*(term.real for term in terms)), _add(*(t.imag for t in terms if t.imag), 0)
        return precise(mp.mpc(*parts))
    # 0.1 + 0.2 - 0.3 is zero, not what binary fractions leave of it.
    return mp.zero if _bits(result) < _bits(terms[0]) - _NOISE_BITS else result


def _total(items: Sequence[Any]) -> Precise:
    terms = [_total(item) if isinstance(item, list) else item for item in items]
    return _add(*terms) if terms else mp.zero


def _multiply(*factors: Real) -> Real:
    return reduce(operator.mul, factors)


def _power(base: Precise, exponent: Precise) -> Precise:
    return precise(base) ** exponent


def _argument(number: Precise) -> Real:
    if not number:
        raise ArithmeticError("zero has no angle")
    return mp.arg(number)


def _bits(number: Real) -> int:
    _, _, exponent, length = real(number)._mpf_
    return int(exponent + length) if length > 0 else _SMALLEST_BITS


def _snapped(number: Real) -> Real:
    nearest = mp.nint(number)
    return nearest if abs(number - nearest) < _NOISE * (1 + abs(number)) else number


def _wave(function: Callable[[Real], Real], angle: Real) -> Real:
    result = function(angle)
    # The cosine of 90° is zero, not what 50 digits of π leave of it.
    return mp.zero if abs(result) < _NOISE * min(abs(angle), 1) else result


_ITEMWISE: dict[Any, Callable[..., Any]] = {
    sympy.Add: _add,
    sympy.Mul: _multiply,
    sympy.Pow: _power,
    sympy.ceiling: lambda x: mp.ceil(_snapped(x)),
    sympy.floor: lambda x: mp.floor(_snapped(x)),
    sympy.sin: lambda x: _wave(mp.sin, x),
    sympy.cos: lambda x: _wave(mp.cos, x),
    sympy.tan: lambda x: _wave(mp.sin, x) / _wave(mp.cos, x),
    sympy.cot: lambda x: _wave(mp.cos, x) / _wave(mp.sin, x),
    sympy.sec: lambda x: 1 / _wave(mp.cos, x),
    sympy.csc: lambda x: 1 / _wave(mp.sin, x),
    sympy.Abs: abs,
    sympy.re: mp.re,
    sympy.im: mp.im,
    sympy.arg: _argument,
    sympy.conjugate: mp.conj,
    sympy.Min: min,
    sympy.Max: max,
}
_ITEMWISE |= {
    getattr(sympy, name): getattr(mp, name)
    for name in (
        *("exp", "log", "factorial", "binomial", "gamma", "erf"),
        *("asin", "acos", "atan", "atan2", "acot", "asec", "acsc", "sign"),
        *("sinh", "cosh", "tanh", "coth", "sech", "csch"),
        *("asinh", "acosh", "atanh", "acoth", "asech", "acsch"),
    )
}
_REAL_ONLY = {
    *(sympy.ceiling, sympy.floor, sympy.Min, sympy.Max, sympy.atan2),
    *(sympy.factorial, sympy.binomial, sympy.gamma, sympy.erf),
}

_ON_LISTS: dict[Any, Callable[..., Any]] = {
    functions.total: _total,
    functions.product: lambda items: precise(mp.fprod(items)),
    functions.item: lambda items, index: items[int(index)],
    functions.lower: lambda ends: ends[0],
    functions.upper: lambda ends: ends[1],
    functions.between: lambda low, high: [low, high],
    functions.plus_minus: lambda centre, radius: [centre - radius, centre + radius],
    sympy.And: lambda *conditions: all(conditions),
    sympy.Or: lambda *conditions: any(conditions),
}

_COMPARISONS: dict[str, Callable[[Real], bool]] = {
    "<": lambda difference: difference < 0,
    "<=": lambda difference: difference <= 0,
    ">": lambda difference: difference > 0,
    ">=": lambda difference: difference >= 0,
    "==": lambda difference: difference == 0,
    "!=": lambda difference: difference != 0,
}


def _holds(relation: str, left: Precise, right: Precise) -> bool:
    difference = _add(left, -right)
    if type(difference) is mp.mpc and relation not in ("==", "!="):
        raise ArithmeticError("complex numbers have no order")
    return _COMPARISONS[relation](difference)


def _holds_everywhere(outcome: Any) -> bool:
    return all(map(_holds_everywhere, outcome)) if isinstance(outcome, list) else bool(outcome)


def _constant(expr: Expr) -> Precise:
    if expr is sympy.I:
        return mp.mpc(0, 1)
    if isinstance(expr, Amount):
        return unit(expr.unit).to_base(real(expr.number))
    if expr.is_Float:
        return mp.mpf(f"{float(expr):.15g}")
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_NumberSymbol:
        return mp.mpf(str(expr.evalf(mp.dps)))
    raise NotImplementedError(f"{expr} has no finite real value")


@lru_cache(maxsize=8192)
def _compile(expr: Expr, imaginary: bool) -> Compiled:
    if expr.is_Symbol and not isinstance(expr, Amount):
        name = expr.name
        return lambda values, table: values[name]
    if not expr.args:
        constant = _constant(expr)
        return lambda values, table: constant

    operands = [_compile(argument, imaginary) for argument in expr.args]
    exact, *tables = _operations(expr, imaginary)

    if len(operands) == 2 and not tables:
        left, right = operands
        return lambda values, table: exact(left(values, table), right(values, table))

    def call(values: Values, table: int | None) -> Any:
        operation = tables[table % len(tables)] if tables and table is not None else exact
        return operation(*[operand(values, table) for operand in operands])

    return call


def _operations(expr: Expr, imaginary: bool) -> Sequence[Callable[..., Any]]:
    """The exact operation of the expression's head, then those by table."""
    if expr.func in _ON_LISTS:
        return [_ON_LISTS[expr.func]]
    if expr.is_Relational:
        holds = partial(_holds, expr.rel_op)
        return [lambda *sides: _holds_everywhere(itemwise(holds, *sides))]
    if isinstance(expr, Special) and expr.takes_lists:
        return [expr.compute]
    if isinstance(expr, Special):
        return [_checked(way) for way in (expr.compute, *expr.tables)]
    if expr.func in _ITEMWISE:
        takes_complex = expr.func not in _REAL_ONLY
        return [_checked(_ITEMWISE[expr.func], takes_complex=takes_complex, imaginary=imaginary)]
    raise NotImplementedError(f"the function {expr.func.__name__} is not supported")
