"""Calculates a term at many points at once, in floats, with a bound on each value's error.

A value within its error of zero is zero. So a root, a pole or the end of a square root is
recognised at a float that only lies next to it.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tvex.kinds.solutions.effort import spend
from tvex.reading.errors import UnreadableError
from tvex.reading.statements import HOLDS_WITH, Comparison, Statement
from tvex.reading.syntax import Node

Array: TypeAlias = Any  # of NumPy; a constant is one of its scalars

NOISE = 5e-15  # of a number that was rounded to 15 digits, as a key's decimals are
_STEP_NOISE = 4e-16
_SWALLOWED = 1e-7


class Estimate(NamedTuple):
    value: Array  # NaN where there is none
    error: Array
    slopes: Array = None  # a row for each variable


def _each(function: Callable[[float], float]) -> Callable[[Array], Array]:
    def guarded(number: float) -> float:
        try:
            return function(number)
        except (ValueError, OverflowError) as error:
            return math.inf if isinstance(error, OverflowError) else math.nan

    def call(numbers: Array) -> Array:
        spend(np.size(numbers) / 2)
        return np.asarray(np.frompyfunc(guarded, 1, 1)(numbers), float)

    return call


def _finite(numbers: Array, otherwise: float = math.nan) -> Array:
    return np.where(np.isfinite(numbers), numbers, otherwise)


_erfc, _gamma = _each(math.erfc), _each(math.gamma)

# Each function, and its slope from its argument and its value.
_FUNCTIONS: dict[str, tuple[Callable[[Array], Array], Callable[[Array, Array], Array]]] = {
    "abs": (np.abs, lambda a, v: np.where(a < 0, -1.0, 1.0)),
    "sqrt": (np.sqrt, lambda a, v: 0.5 / v),
    "cbrt": (np.cbrt, lambda a, v: v / a / 3),
    "exp": (np.exp, lambda a, v: v),
    "ln": (lambda a: _finite(np.log(a)), lambda a, v: 1 / a),
    "sin": (np.sin, lambda a, v: np.cos(a)),
    "cos": (np.cos, lambda a, v: -np.sin(a)),
    "asin": (np.arcsin, lambda a, v: 1 / np.sqrt(1 - a * a)),
    "acos": (np.arccos, lambda a, v: -1 / np.sqrt(1 - a * a)),
    "atan": (np.arctan, lambda a, v: 1 / (1 + a * a)),
    "sinh": (np.sinh, lambda a, v: np.cosh(a)),
    "cosh": (np.cosh, lambda a, v: np.sinh(a)),
    "tanh": (np.tanh, lambda a, v: 1 - v * v),
    "asinh": (np.arcsinh, lambda a, v: 1 / np.cosh(v)),
    "acosh": (np.arccosh, lambda a, v: 1 / np.sinh(v)),
    "atanh": (lambda a: _finite(np.arctanh(a)), lambda a, v: 1 / (1 - a * a)),
    "erf": (_each(math.erf), lambda a, v: 2 * np.exp(-a * a) / math.sqrt(math.pi)),
    "Phi": (
        lambda a: _erfc(-a / math.sqrt(2)) / 2,
        lambda a, v: np.exp(-a * a / 2) / math.sqrt(math.tau),
    ),
    "gamma": (_gamma, lambda a, v: (_gamma(a + 1e-7) - v) / 1e-7),
    "sgn": (np.sign, lambda a, v: 0 * a),
    "floor": (np.floor, lambda a, v: 0 * a),
    "ceil": (np.ceil, lambda a, v: 0 * a),
}
_TURN_AT_WHOLE = ("floor", "ceil", "asin", "acos", "acosh", "atanh", "gamma")
_MAY_CANCEL = ("add", "subtract", "sin", "cos", "ln", "acos")
_MAY_OVERFLOW = ("exp", "raise_to", "sinh", "cosh", "gamma")
_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin")}
_RECIPROCALS = {"sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
_BASES = {"log": math.e, "lg": 10, "ld": 2}
_MOST_FACTORS = 12


def _operation(name: str, a: Array, b: Array) -> tuple[Array, Array, Array]:
    """Returns the value, and its slope in each of the two operands."""
    if name in ("add", "subtract"):
        return (a + b, 1, 1) if name == "add" else (a - b, 1, -1)
    if name == "multiply":
        return a * b, b, a
    if name == "divide":
        b = np.where(b == 0, math.nan, b)
        return a / b, 1 / b, -a / b / b
    if name in ("min", "max"):
        is_first = (a < b) == (name == "min")
        return np.minimum(a, b) if name == "min" else np.maximum(a, b), 1 * is_first, 1 - is_first
    if name != "raise_to":
        raise UnreadableError
    if np.ndim(b) == 0 and b == 2:
        return a * a, 2 * a, 0
    spend(25 + max(np.size(a), np.size(b)) / 6)
    value = np.where(((a == 0) & (b < 0)) | np.isnan(a + b), math.nan, a**b)
    return value, _finite(b * value / a, 0), _finite(value * np.log(abs(a)), 0)


class Calculator:
    """Holds the points. `blur` is how far, at most, each coordinate is from the one meant."""

    def __init__(
        self, points: Mapping[str, Array], blur: Mapping[str, Array] | None = None, *,
        slopes: bool = False, watchful: bool = False,
    ) -> None:  # fmt: skip
        self._count = len(next(iter(points.values())))
        units = np.eye(len(points))[:, :, None]
        self._variables = {
            name: Estimate(
                at, blur[name] if blur else _STEP_NOISE * abs(at), unit if slopes else None
            )
            for (name, at), unit in zip(points.items(), units, strict=True)
        }
        self._cost = 11 + self._count / 100
        self._cost += slopes * (5 + self._count * len(points) / 250) + watchful * self._cost / 2
        self._watchful = watchful
        self._known: dict[int, tuple[Node, Estimate]] = {}
        # With `watchful`: where floats were too small for a value, or a sum swallowed a term.
        self.overflowed = np.zeros(self._count, bool)
        self.swallowed = np.zeros(self._count, bool)

    def estimate(self, term: Node) -> Estimate:
        if term.operation == "name":
            return self._variables[term.value]
        if not term.operands:
            return _constant(term.value)
        if id(term) not in self._known:
            operands = [self.estimate(operand) for operand in term.operands]
            self._known[id(term)] = term, self._composed(term.operation, *operands)
        return self._known[id(term)][1]

    def values(self, term: Node) -> Array:
        return self.estimate(term).value + np.zeros(self._count)

    def holds(self, statement: Statement) -> Array:
        """Returns where a statement holds whose comparisons are all against zero."""
        if isinstance(statement, Comparison):
            signs = np.sign(self.values(statement.left))
            return np.logical_or.reduce([signs == sign for sign in HOLDS_WITH[statement.sign]])
        start = np.full(self._count, statement.joint == "and")
        found = [start, *map(self.holds, statement.parts)]
        if statement.joint == "not":
            return ~found[1]
        return np.all(found, axis=0) if statement.joint == "and" else np.any(found, axis=0)

    def _composed(self, name: str, *operands: Estimate) -> Estimate:
        """Applies any operation of the grammar, by way of the basic ones."""
        do, first, one = self._composed, operands[0], _constant(1)
        if name == "negate":
            return do("multiply", _constant(-1), first)
        if name in _QUOTIENTS:
            return do("divide", *(do(part, first) for part in _QUOTIENTS[name]))
        if name in _RECIPROCALS:
            return do("divide", one, do(_RECIPROCALS[name], first))
        if name[1:] in _RECIPROCALS or name == "acot":
            return do("a" + _RECIPROCALS.get(name[1:], "tan"), do("divide", one, first))
        if name in _BASES:
            base = operands[1] if len(operands) > 1 else _constant(_BASES[name])
            return do("divide", do("ln", first), do("ln", base))
        if name == "factorial":
            return do("gamma", do("add", first, one))
        if name == "binomial" and len(operands) == 2:
            return self._binomial(*operands)
        return self._basic("raise_to" if name == "pow" else name, operands)

    def _binomial(self, n: Estimate, k: Estimate) -> Estimate:
        if np.ndim(k.value) or k.value not in range(1, _MOST_FACTORS):
            raise UnreadableError
        product = _constant(1 / math.factorial(int(k.value)))
        for step in range(int(k.value)):
            product = self._composed(
                "multiply", product, self._composed("add", n, _constant(-step))
            )
        return product

    def _basic(self, name: str, operands: tuple[Estimate, ...]) -> Estimate:
        spend(self._cost)
        a, b = operands[0].value, operands[-1].value
        if len(operands) == 2:
            value, *partials = _operation(name, a, b)
        elif name in _FUNCTIONS:
            spend(8 + self._count / (20 if name in ("sin", "cos") else 60))
            if name in _TURN_AT_WHOLE:
                a = np.where(abs(a - np.rint(a)) <= operands[0].error, np.rint(a), a)
            value = _FUNCTIONS[name][0](a)
            partials = [_finite(_FUNCTIONS[name][1](a, value), 0)]
        else:
            raise UnreadableError
        error, slopes = _STEP_NOISE * abs(value), None
        for partial, operand in zip(partials, operands, strict=True):
            error = error + abs(partial) * operand.error
            if operand.slopes is not None:
                slope = partial * operand.slopes
                slopes = slope if slopes is None else slopes + slope
        if name == "multiply" or (name == "raise_to" and np.ndim(b) == 0 and b == 2):
            error = error + operands[0].error * operands[name == "multiply"].error
        if self._watchful:
            self._watch(name, value, a, b)
        if name in _MAY_CANCEL:
            kept = value * (abs(value) > error)
            value, error = kept, error + abs(value - kept)
        return Estimate(value, error, slopes)

    def _watch(self, name: str, value: Array, a: Array, b: Array) -> None:
        if name in _MAY_OVERFLOW:
            self.overflowed |= (abs(value) > 1e150) | ((abs(value) < 1e-150) & (a != 0))
        elif name in ("add", "subtract"):
            self.swallowed |= (abs(np.log(abs(a / b))) > -math.log(_SWALLOWED)) & (a * b != 0)
        elif name in ("tanh", "erf", "Phi", "atan"):
            self.swallowed |= abs(a) > (1 / _SWALLOWED if name == "atan" else 3.5)


def _constant(value: float) -> Estimate:
    is_long = len(repr(value)) > 14
    return Estimate(np.float64(value), (NOISE if is_long else _STEP_NOISE) * abs(value))
