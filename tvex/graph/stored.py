"""Givens as JSON. It comes back from students, so only listed classes are built from it."""

import cmath
import json
import math
import re
from typing import Any

import sympy

from tvex.numeric.functions import Expr

TAG = "sympy"
_HEADS = {
    name: getattr(sympy, name)
    for name in (
        *("Add", "Mul", "Pow", "exp", "log", "Abs", "sign", "Min", "Max", "Tuple"),
        *("sin", "cos", "tan", "cot", "asin", "acos", "atan", "acot"),
        *("sinh", "cosh", "tanh", "coth", "asinh", "acosh", "atanh", "acoth"),
        *("Equality", "Unequality", "LessThan", "StrictLessThan"),
        *("GreaterThan", "StrictGreaterThan", "And", "Or", "FiniteSet", "Interval", "Union"),
    )
}
_CONSTANTS = {
    type(constant).__name__: constant
    for constant in (
        *(sympy.pi, sympy.E, sympy.I, sympy.oo, -sympy.oo, sympy.true, sympy.false),
        *(sympy.EmptySet, sympy.Reals),
    )
}
_NAME = re.compile(r"[^\W\d]\w{0,30}")
_MOST_CHARACTERS = 20_000
_LARGEST_POWER_BITS = 2000
_LARGEST_RADICAND_BITS = 64


def as_stored(value: Any, **options: Any) -> Any:
    """Returns `value` as it comes back from JSON, in which issued givens are kept."""
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return value
    return json.loads(json.dumps(value, default=_storable, **options))


def _storable(value: Any) -> Any:
    if isinstance(value, sympy.Integer | sympy.Float):
        return _tree(value)
    if isinstance(value, complex) and cmath.isfinite(value):
        value = sympy.Float(value.real) + sympy.Float(value.imag) * sympy.I
    if isinstance(value, sympy.Basic | sympy.MatrixBase):
        return {TAG: _tree(value)}
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"Object of type {type(value).__name__} is not JSON serializable")


def _tree(expr: Expr) -> Any:
    name = type(expr).__name__
    if isinstance(expr, sympy.MatrixBase):
        return ["Matrix", *([_tree(item) for item in row] for row in expr.tolist())]
    if expr.is_Integer or expr.is_Float:
        return int(expr) if expr.is_Integer else float(expr)
    if expr.is_Rational:
        return ["Rational", expr.p, expr.q]
    if type(expr) is sympy.Symbol:
        return ["Symbol", expr.name, dict(sorted(expr._assumptions_orig.items()))]
    if name in _CONSTANTS:
        return [name]
    if name not in _HEADS:
        raise ValueError(f"{name} cannot be stored; draw its numbers, and build it in a step")
    return [name, *map(_tree, expr.args)]


def is_stored_sympy(value: Any) -> bool:
    return isinstance(value, dict) and value.keys() == {TAG} and isinstance(value[TAG], list)


def restored_sympy(value: dict[str, Any]) -> Expr:
    """Returns the SymPy object that `as_stored` wrote. Raises ValueError for anything else."""
    try:
        if len(json.dumps(value)) <= _MOST_CHARACTERS:
            return _built(value[TAG])
    except (TypeError, LookupError, AttributeError, RecursionError, ArithmeticError):
        pass
    raise ValueError("it is no stored expression")


def _built(tree: Any) -> Expr:
    match tree:
        case int():
            return sympy.Integer(tree)
        case float():
            return sympy.Float(tree)
        case ["Rational", int(above), int(below)]:
            return sympy.Rational(above, below)
        case ["Symbol", str(name), dict(assumptions)] if _NAME.fullmatch(name):
            return sympy.Symbol(name, **assumptions)
        case ["Matrix", *rows]:
            return sympy.ImmutableMatrix([[_built(item) for item in row] for row in rows])
        case [str(name)] if name in _CONSTANTS:
            return _CONSTANTS[name]
        case [str(name), *parts]:
            return _applied(name, [_built(part) for part in parts])
    raise TypeError(tree)


def _applied(name: str, parts: list[Expr]) -> Expr:
    """SymPy works 9^9^9 out, however long that takes."""
    if name in ("Pow", "exp"):
        bits = max(
            (max(abs(n.p), n.q).bit_length() for n in parts[0].atoms(sympy.Rational)), default=1
        )
        exponents = parts[-1].atoms(sympy.Rational, sympy.Float)
        is_root = not parts[-1].is_Integer
        if any(abs(exponent) * bits > _LARGEST_POWER_BITS for exponent in exponents) or (
            is_root and bits > _LARGEST_RADICAND_BITS
        ):
            raise OverflowError
    if name == "Mul" and len(parts) == 2 and parts[0].is_Number and parts[1].is_Add:
        return sympy.Mul(*parts, evaluate=False)  # It would be multiplied out.
    return _HEADS[name](*parts)
