"""One antiderivative and its integrand, at the points where a typed one is compared with them."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice, pairwise
from typing import Any, NamedTuple

import sympy

from tvex.errors import AuthorError
from tvex.kinds.formula_points import (
    EQUAL,
    Point,
    SampledKey,
    Variables,
    has_rounded_number,
    ordinary_points,
    unrounded,
)
from tvex.numeric.evaluate import check_supported, evaluate
from tvex.numeric.functions import Expr, Phi
from tvex.numeric.precision import Real, mp, real
from tvex.reading.calculation import calculate, calculate_with_error
from tvex.reading.derivatives import derivative, size
from tvex.reading.errors import UndefinedError
from tvex.reading.limits import OverLimitError
from tvex.reading.syntax import Node

_STEP = mp.mpf("1e-15")
_NOISE = mp.mpf("1e-35")
_HALVINGS = 20
_MOST_JUMPS = 2
_LARGEST_WITH_JUMPS = 60  # numbers, names and operations
_POLE = 50  # times the integrand's size further off


class _Offset(NamedTuple):
    at: Real
    key: Real
    offset: Real  # of the typed formula from the key


class Integral:
    def __init__(
        self, key: Expr, variable: str, variables: Variables, constants: Mapping[str, Any]
    ) -> None:
        self._key, self._variable = key, variable
        self._integrand = _differentiated(key, variable)
        # SymPy leaves the integral of a student's own formula as it is.
        self._has_values = not key.has(sympy.Integral)
        within = key if self._has_values else None
        self.integrand = SampledKey(self._integrand, variables, constants, within)
        numbers = key.atoms(sympy.Number) | self._integrand.atoms(sympy.Number)
        sizes = {abs(evaluate(number, {})) for number in numbers if number}
        self._numbers = {float(each) for one in sizes for each in (one, 1 / one)}

    def slope(self, tree: Node) -> Node:
        """Returns the derivative of a typed formula."""
        return derivative(self._with_exact_numbers(tree), self._variable)

    def hides_terms(self, slope: Node) -> bool:
        """Returns whether huge terms that cancel leave too few digits to compare the rest."""
        point = self.integrand.points[0]
        with suppress(UndefinedError):
            value, error = calculate_with_error(unrounded(slope), point, _NOISE)
            return bool(error > EQUAL * (1 + abs(value)))
        return False

    def without_value(self, tree: Node) -> list[Point]:
        """Returns the points at which the key has a value, and a typed formula has none."""
        return [point for point in self.integrand.points if not self._has_value(tree, point)]

    def is_derivative(self, tree: Node) -> bool:
        """Returns whether a typed formula is the integrand's derivative."""
        with suppress(ArithmeticError, UndefinedError, OverLimitError):
            for point in self.integrand.points[:4]:
                low, high = (evaluate(self._integrand, self._moved(point, n)) for n in (-1, 1))
                if not mp.almosteq((high - low) / (2 * _STEP), calculate(tree, point), 1e-9):
                    return False
            return True
        return False

    def needless_jump(self, tree: Node) -> Point | None:
        """Returns where a formula with the right derivative jumps, as -arctan(1/x) does at 0.

        It may jump at a pole, since each side of one has a constant of its own.
        """
        places = sorted({point[self._variable] for point in self.integrand.points})
        offsets = filter(None, (self._offset(tree, at) for at in places))
        jumps = (pair for pair in pairwise(offsets) if self._differ(tree, *pair))
        for low, high in islice(jumps, _MOST_JUMPS):
            if size(tree) > _LARGEST_WITH_JUMPS:
                raise OverLimitError
            if (at := self._narrowed(tree, low, high)) is not None:
                return self._point(real(round(float(at), 3)))
        return None

    def has_other_constant(self, tree: Node) -> bool:
        """Returns whether an antiderivative lies above or below the key."""
        found = self._offset(tree, self.integrand.points[0][self._variable])
        return found is None or bool(abs(found.offset) > EQUAL * abs(found.key))

    def _narrowed(self, tree: Node, low: _Offset, high: _Offset) -> Real | None:
        """Where the offset jumps between the two; None if that is at a gap or jump of the key."""
        jump = abs(high.offset - low.offset)
        with suppress(ArithmeticError):
            usual = min(abs(evaluate(self._integrand, self._point(e.at))) for e in (low, high))
            for _ in range(_HALVINGS):
                # Off centre, lest it hit a round number at which the formula has a gap.
                middle = self._offset(tree, low.at + (high.at - low.at) * mp.sqrt(0.26))
                if middle is None:
                    return None
                is_left = abs(middle.offset - low.offset) > abs(high.offset - middle.offset)
                low, high = (low, middle) if is_left else (middle, high)
            is_pole = abs(evaluate(self._integrand, self._point(low.at))) > _POLE * (1 + usual)
            # Rounded numbers make the offset drift.
            is_jump = abs(high.offset - low.offset) > jump / 100 or not has_rounded_number(tree)
            if is_jump and not is_pole and abs(high.key - low.key) < jump / 2:
                return low.at
        return None

    def _differ(self, tree: Node, one: _Offset, other: _Offset) -> bool:
        excess = abs(one.offset - other.offset) - EQUAL * (abs(one.key) + abs(other.key))
        if excess <= 0:
            return False
        with suppress(UndefinedError, OverLimitError):
            errors = (
                calculate_with_error(tree, self._point(e.at), _NOISE)[1] for e in (one, other)
            )
            return bool(excess > 2 * sum(errors))
        return False

    def _offset(self, tree: Node, at: Real) -> _Offset | None:
        if not self._has_values:
            return None
        with suppress(ArithmeticError, UndefinedError, OverLimitError):
            key = evaluate(self._key, self._point(at))
            return _Offset(at, key, calculate(tree, self._point(at)) - key)
        return None

    def _has_value(self, tree: Node, point: Point) -> bool:
        for near in (point, self._moved(point, 1)):  # It may have a removable gap.
            with suppress(UndefinedError):
                with suppress(OverLimitError):
                    calculate(tree, near)
                return True
        return False

    def _point(self, at: Real) -> Point:
        return self.integrand.points[0] | {self._variable: at}

    def _moved(self, point: Point, steps: int) -> Point:
        return point | {self._variable: point[self._variable] + steps * _STEP}

    def _with_exact_numbers(self, node: Node) -> Node:
        """A decimal that the key has too is not rounded. The chain rule would double its leeway."""
        if node.rounding and float(node.value) in self._numbers:
            return node._replace(rounding=0)
        return node._replace(operands=tuple(map(self._with_exact_numbers, node.operands)))


@lru_cache(maxsize=1024)
def with_real_logarithms(
    key: Expr, variable: str, variables: Variables, constants: tuple[tuple[str, Any], ...]
) -> Expr:
    """Returns the key with ln|u| for each ln(u) that lacks a value where the integrand has one.

    SymPy integrates 1/(1 - x) to -log(x - 1). Where u is never positive, ln(-u) takes its place.
    """
    if not key.has(sympy.log):
        return key
    fixed = {name: real(value) for name, value in constants}
    integrand = _differentiated(key, variable)
    points = [fixed | point for point in ordinary_points(variables)]
    points = [point for point in points if _sign(integrand, point) is not None]

    def logarithm(argument: Expr) -> Expr:
        signs = {_sign(argument, point) for point in points}
        if -1 not in signs:
            return sympy.log(argument)
        return sympy.log(sympy.Abs(argument, evaluate=False) if 1 in signs else -argument)

    return key.replace(sympy.log, logarithm)


def _sign(expr: Expr, point: Point) -> int | None:
    with suppress(ArithmeticError, LookupError, NotImplementedError):
        return int(mp.sign(evaluate(expr, point)))
    return None


def _differentiated(key: Expr, variable: str) -> Expr:
    """Applies the chain rule by hand, since SymPy takes the x of |x| for a complex number."""
    if not any(symbol.name == variable for symbol in key.free_symbols):
        return sympy.S.Zero
    if key.is_Symbol:
        return sympy.S.One
    if isinstance(key, sympy.Integral) and [str(limit) for limit in key.limits[-1]] == [variable]:
        return key.diff(key.variables[-1])
    inner = [_differentiated(argument, variable) for argument in key.args]
    return sympy.Add(*(_partial(key, n) * slope for n, slope in enumerate(inner) if slope != 0))


def _partial(call: Expr, place: int) -> Expr:
    """The derivative of the outermost operation by one of its operands."""
    operand, others = call.args[place], call.args[:place] + call.args[place + 1 :]
    if call.is_Add:
        return sympy.S.One
    if call.is_Mul:
        return sympy.Mul(*others)
    if call.is_Pow:
        return call * sympy.log(call.base) if place else call.exp * call.base ** (call.exp - 1)
    if isinstance(call, sympy.Abs):
        return call / operand
    if isinstance(call, sympy.sign | sympy.floor | sympy.ceiling):
        return sympy.S.Zero
    if isinstance(call, sympy.Max | sympy.Min):
        lead = sympy.sign(operand - call.func(*others))
        return (1 + (lead if isinstance(call, sympy.Max) else -lead)) / 2
    if isinstance(call, Phi):
        return sympy.exp(-(operand**2) / 2) / sympy.sqrt(2 * sympy.pi)
    with suppress(NotImplementedError, AttributeError):
        check_supported(outer := call.fdiff(place + 1))
        return outer
    raise AuthorError(
        f"tvex cannot differentiate {call}. Write the antiderivative in elementary functions."
    )
