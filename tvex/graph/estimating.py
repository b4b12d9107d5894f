"""Recomputes steps in floats, some twenty times as fast as with 50 digits.

An estimate only picks out what is worth an exact calculation. Where there is none, it is NaN.
"""

import cmath
import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import sympy

from tvex.graph.quantities import Derived, Graph
from tvex.graph.rules import ExprRule, Rule
from tvex.graph.solving import within_reach
from tvex.graph.symbolic import is_slow
from tvex.graph.values import Values, flat, from_function, in_form_of, is_numeric, map_items
from tvex.numeric import functions
from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.precision import is_complex, is_real_or_complex, precise
from tvex.numeric.statistics import Statistic
from tvex.numeric.units import unit

Compiled = Callable[[Values], Any]

_SNAP = 1e-9
_OPERATIONS: dict[Any, Callable[..., Any]] = {
    sympy.Add: operator.add,
    sympy.Mul: operator.mul,
    sympy.Pow: operator.pow,
    sympy.Min: np.minimum,
    sympy.Max: np.maximum,
    sympy.Abs: abs,
    sympy.re: np.real,
    sympy.im: np.imag,
    sympy.arg: np.angle,
    sympy.conjugate: np.conj,
    sympy.exp: np.exp,
    sympy.log: np.log,
    sympy.ceiling: lambda x: np.ceil(x - _SNAP),
    sympy.floor: lambda x: np.floor(x + _SNAP),
    functions.total: np.add.reduce,
    functions.product: np.multiply.reduce,
    functions.item: lambda items, index: items[int(index)],
    functions.lower: operator.itemgetter(0),
    functions.upper: operator.itemgetter(1),
    functions.between: lambda low, high: np.array([low, high]),
    functions.plus_minus: lambda centre, radius: np.array([centre - radius, centre + radius]),
}


def rough(value: Any) -> Any:
    """Returns a number as a float and a list of numbers as an array; anything else as it is."""
    if not isinstance(value, list):
        if is_complex(value):
            return np.complex128(value)
        return np.float64(value) if is_numeric(value) and _fits_float(value) else value
    try:
        if any(map(is_complex, flat(value))) and all(map(is_real_or_complex, flat(value))):
            return np.array(map_items(complex, value))
        return np.array(map_items(float, value)) if is_numeric(value) else value
    except (ValueError, OverflowError):  # rows of different lengths
        return value


def is_rough(value: Any) -> bool:
    return isinstance(value, np.float64 | np.complex128 | np.ndarray)


def plain(value: Any) -> Any:
    """Returns an estimate as Python's numbers and lists, whole where it is whole but for noise."""
    return map_items(_plain_number, value.tolist()) if is_rough(value) else value


class Estimator:
    """Estimates the step `name` for a student who goes on from `own` values."""

    def __init__(self, graph: Graph, key: Values, usual: Values, own: Values, name: str) -> None:
        """`usual` and `own` are `rough`; `usual` is the `key`."""
        self._graph, self._key, self._usual, self._name = graph, key, usual, name
        self.steps: list[Derived] = []  # those that the student had to work out
        self.inputs = {name}  # all that they use
        for step in reversed(graph.derived):
            if step.name in self.inputs and step.name not in own:
                self.steps.insert(0, step)
                self.inputs.update(step.rule.inputs)
        self.values = self._solved(usual, own, {})

    def __call__(self, values: Values, rules: Mapping[str, Rule]) -> Any:
        """The result with other `values` for givens or steps, and other `rules`."""
        return self._solved(self.values, values, rules)[self._name]

    def _solved(self, base: Values, fixed: Values, rules: Mapping[str, Rule]) -> Values:
        values, changed = {**base, **fixed}, set(fixed)
        for step in self.steps:
            name = step.name
            if name in fixed:
                continue
            if not changed.isdisjoint(step.rule.inputs):
                values[name] = self._estimate(step.rule, name, values)
                changed.add(name)
            if name in rules:
                values[name] = self._estimate(rules[name], name, values)
                changed.add(name)
        return values

    def _estimate(self, rule: Rule, name: str, values: Values) -> Any:
        try:
            if isinstance(rule, ExprRule):
                return _compiled_rule(rule, self._graph, name)(values)
            if is_slow(rule, self._key):
                return np.float64("nan")
            other = {n: plain(values[n]) for n in rule.inputs if values[n] is not self._usual[n]}
            if all(within_reach(value, plain(self._usual[n])) for n, value in other.items()):
                other = {n: in_form_of(self._key[n], value) for n, value in other.items()}
                return rough(from_function(rule.raw({**self._key, **other})))
            if name not in self._graph.answers:  # as `recompute` does
                return self._usual[name]
        except Exception:  # An author's function owes no result for other values than theirs.
            pass
        return np.float64("nan")


def _fits_float(number: Any) -> bool:
    return not isinstance(number, int) or number.bit_length() < 1000


def _plain_number(number: complex) -> complex:
    if number.imag:
        return number
    number = number.real
    short = float(f"{number:.15g}")
    return int(short) if short.is_integer() and abs(short) < 2**53 else number


@lru_cache(maxsize=16384)
def _compiled_rule(rule: ExprRule, graph: Graph, name: str) -> Compiled:
    compiled = _compiled(rule.expr, graph)
    factor, zero = _scale(graph.quantities[name].unit)
    return compiled if (factor, zero) == (1, 0) else lambda v: (compiled(v) - zero) / factor


@lru_cache(maxsize=16384)
def _compiled(expr: Expr, graph: Graph) -> Compiled:
    if expr.is_Symbol and not isinstance(expr, Amount):
        value = operator.itemgetter(expr.name)
        factor, zero = _scale(graph.quantities[expr.name].unit)
        return value if (factor, zero) == (1, 0) else lambda v: value(v) * factor + zero
    if not expr.args:
        constant = rough(evaluate(expr, {}))
        return lambda values: constant
    if isinstance(expr, Statistic) and expr.formulas:
        return _compiled(expr.formulas[0](*expr.args), graph)
    operands = [_compiled(argument, graph) for argument in expr.args]
    operation = _OPERATIONS.get(expr.func) or getattr(expr, "estimate", None)
    operation = operation or _by_mpmath(expr.func, len(operands))
    if len(operands) == 1:
        return lambda values: operation(operands[0](values))
    if len(operands) == 2 or expr.func in _OPERATIONS:
        return reduce(lambda left, right: lambda v: operation(left(v), right(v)), operands)
    return lambda values: operation(*[operand(values) for operand in operands])


def _scale(unit_name: str) -> tuple[float, float]:
    own = unit(unit_name)
    return float(own.factor), float(own.zero)


@lru_cache(maxsize=256)
def _by_mpmath(function: Any, count: int) -> Callable[..., Any]:
    names = [f"x{place}" for place in range(count)]
    call = function(*map(sympy.Symbol, names))

    @lru_cache(maxsize=4096)
    def of_floats(*numbers: complex) -> complex:
        if not all(map(cmath.isfinite, numbers)):
            return math.nan
        return complex(evaluate(call, dict(zip(names, map(precise, numbers), strict=True))))

    itemwise = np.frompyfunc(of_floats, count, 1)

    def apply(*operands: Any) -> Any:
        result = np.asarray(itemwise(*operands), dtype=complex)
        return (result if result.imag.any() else result.real)[()]

    return apply
