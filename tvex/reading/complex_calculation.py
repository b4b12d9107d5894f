"""The value of a parsed calculation with complex numbers, angles and units, within the limits."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tvex.numeric.precision import Precise, Real, is_complex, mp, precise
from tvex.numeric.units import Unit, product
from tvex.reading.calculation import OPERATIONS, calculate
from tvex.reading.complex_tokens import DEGREE, RADIAN, is_euler
from tvex.reading.errors import UndefinedError, UnreadableError
from tvex.reading.limits import MAX_MAGNITUDE, OverLimitError
from tvex.reading.syntax import Node
from tvex.reading.tokens import CONSTANTS

_MAX_EXPONENT = int(MAX_MAGNITUDE * 2.31)  # of e
_MAX_BITS = int(MAX_MAGNITUDE * 3.33)
_ARCS = ("asin", "acos", "atan")


def _exponential(exponent: Precise) -> Precise:
    if abs(exponent) > _MAX_EXPONENT:
        raise OverLimitError
    return mp.exp(exponent)


def _power(base: Precise, exponent: Precise) -> Precise:
    if not base:
        raise UndefinedError
    return _exponential(exponent * mp.log(base))


_ON_COMPLEX: dict[tuple[str, int], Callable[..., Precise]] = {
    ("multiply", 2): operator.mul,
    ("divide", 2): operator.truediv,
    ("negate", 1): operator.neg,
    ("raise_to", 2): _power,
    ("pow", 2): _power,
    ("sqrt", 1): mp.sqrt,
    ("exp", 1): _exponential,
    ("ln", 1): mp.log,
    ("log", 1): mp.log,
    ("abs", 1): abs,
    ("conj", 1): mp.conj,
}


class Value(NamedTuple):
    number: Precise
    unit: Unit | None = None
    mark: Node | None = None  # DEGREE or RADIAN, on an angle that no function has taken yet


class Angle(NamedTuple):
    radians: Real
    in_degrees: bool
    is_bare: bool  # nothing says whether it is in degrees or in radians


@dataclass
class Calculator:
    """Calculates one tree, and notes the angles in it."""

    bare_in_degrees: bool = False
    # Of a term without a unit beside one that has one. By default, it has the same.
    missing_unit: Unit | None = None
    angles: list[Angle] = field(default_factory=list)

    def result(self, tree: Node) -> Value:
        value = self._of(tree)
        if value.mark:
            raise UnreadableError
        return value

    def _of(self, node: Node) -> Value:
        if not node.operands:
            return Value(node.value, mark=node if node is DEGREE or node is RADIAN else None)
        operation, last = node.operation, node.operands[-1]
        values = [self._of(operand) for operand in node.operands]
        if operation == "unit":
            return _product("multiply", values[0], Value(mp.one, node.value))
        if operation in ("add", "subtract"):
            return self._sum(node, *values)
        if operation in ("multiply", "divide"):
            return _product(operation, *values)
        if operation in ("negate", "abs", "conj") and len(values) == 1:
            return values[0]._replace(number=_applied(operation, [values[0].number]))
        if any(value.unit for value in values):
            raise UnreadableError
        is_single = len(values) == 1
        if (operation == "exp" and is_single) or (
            operation == "raise_to" and is_euler(node.operands[0])
        ):
            return self._exponential(last, values[-1])
        if operation in ("cis", "sin", "cos", "tan") and is_single:
            angle = self._angle(last, values[0])
            is_cis = operation == "cis"
            return Value(_applied("exp", [1j * angle]) if is_cis else _applied(operation, [angle]))
        if any(value.mark for value in values):
            raise UnreadableError
        return Value(_applied(operation, [value.number for value in values]))

    def _exponential(self, node: Node, exponent: Value) -> Value:
        number = exponent.number
        if number and not number.real:
            number = 1j * self._angle(node, exponent._replace(number=number.imag))
        elif number and exponent.mark:  # e^(53°) has lost its j
            raise UnreadableError
        return Value(_applied("exp", [number]))

    def _angle(self, node: Node, value: Value) -> Real:
        if is_complex(value.number):
            raise UnreadableError
        is_bare = not value.mark and _is_bare(node)
        guessed = is_bare and self.bare_in_degrees
        radians = value.number * DEGREE.value if guessed else value.number
        self.angles.append(Angle(radians, guessed or value.mark is DEGREE, is_bare))
        return radians

    def _sum(self, node: Node, left: Value, right: Value) -> Value:
        if DEGREE in (left.mark, right.mark) and any(
            not value.mark and _is_bare(operand)
            for value, operand in zip((left, right), node.operands, strict=True)
        ):
            raise UnreadableError
        units = [value.unit or self.missing_unit for value in (left, right)]
        second, common = right.number, (left.unit or right.unit) and (units[0] or units[1])
        if common and units[1]:
            if units[1].dimension != common.dimension:
                raise UnreadableError
            second *= units[1].factor / common.factor
        first, add = left.number, OPERATIONS[node.operation, 2]
        total = mp.mpc(add(first.real, second.real), add(first.imag, second.imag))
        return Value(precise(total), common, left.mark or right.mark)


def _product(operation: str, left: Value, right: Value) -> Value:
    is_division = operation == "divide"
    if (left.mark and right.mark) or (is_division and right.mark is DEGREE):
        raise UnreadableError
    factors = [(left.unit, 1), (right.unit, -1 if is_division else 1)]
    units = [(unit, exponent) for unit, exponent in factors if unit]
    number = _applied(operation, [left.number, right.number])
    return Value(number, product(units) if units else None, left.mark or right.mark)


def _is_bare(node: Node) -> bool:
    """False for π/4 and arctan(4/3), which are in radians whatever a calculator is set to."""
    if not node.operands:
        return bool(node.value != CONSTANTS["pi"])
    return node.operation not in _ARCS and all(map(_is_bare, node.operands))


def _applied(operation: str, operands: Sequence[Precise]) -> Precise:
    on_complex = _ON_COMPLEX.get((operation, len(operands)))
    if operation != "conj" and not any(map(is_complex, operands)):
        try:
            return calculate(Node(operation, tuple(Node("number", (), n) for n in operands)), {})
        except UndefinedError:
            if on_complex is None:
                raise
    if on_complex is None:
        raise UnreadableError
    try:
        result = precise(on_complex(*operands))
    except (ArithmeticError, ValueError) as error:
        raise UndefinedError from error
    if not mp.isfinite(result):
        raise UndefinedError
    if result and abs(mp.mag(result)) > _MAX_BITS:
        raise OverLimitError
    return result
