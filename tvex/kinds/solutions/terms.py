"""Formulas made ready for calculating in floats, and the places where their signs can change."""

import math
from collections.abc import Iterator

from tvex.kinds.solutions.effort import spend
from tvex.reading.calculation import calculate, calculate_with_error
from tvex.reading.formulas import names_in
from tvex.reading.limits import OverLimitError
from tvex.reading.statements import Comparison, Statement, with_comparisons
from tvex.reading.syntax import Node

_LARGEST = 1e150


def constant(value: float) -> Node:
    return Node("number", (), float(value))


def variable(name: str) -> Node:
    return Node("name", (), name)


ZERO, _ONE = constant(0), constant(1)


def in_floats(statement: Statement) -> Statement:
    """Returns the statement with each comparison against zero, and each constant as one float."""

    def against_zero(comparison: Comparison) -> Comparison:
        left, right = _folded(comparison.left), _folded(comparison.right)
        if right.value == 0 or left.value == 0:
            difference = left if right.value == 0 else Node("negate", (right,))
        else:
            difference = Node("subtract", (left, right))
        return Comparison(difference, comparison.sign, ZERO)

    return with_comparisons(statement, against_zero)


def _folded(node: Node) -> Node:
    spend(30)
    if names_in(node):
        return node._replace(operands=tuple(map(_folded, node.operands)))
    spend(25 * size(node))
    is_rounded = any(part.rounding for part in parts(node))
    value, rounding = calculate_with_error(node, {}) if is_rounded else (calculate(node, {}), 0)
    if value and not 1 / _LARGEST < abs(value) < _LARGEST:
        raise OverLimitError
    return Node("number", (), float(value), float(rounding))


def parts(node: Node) -> Iterator[Node]:
    yield node
    for operand in node.operands:
        yield from parts(operand)


def size(node: Node) -> int:
    return 1 + sum(map(size, node.operands))


def surfaces(term: Node) -> list[Node]:
    """Returns terms whose zeros hold every place where `term` is zero, jumps, bends or ends.

    Each comes after those inside it.
    """
    found = [factor for part in parts(term) for inner in _inner(part) for factor in factors(inner)]
    return list(dict.fromkeys([*reversed(found), *factors(term)]))


def factors(term: Node) -> Iterator[Node]:
    """Yields the terms at whose zeros `term` may be zero, as (x - 1)² is at that of x - 1."""
    if term.operation in ("multiply", "divide", "negate", "abs", "sgn", "sqrt", "cbrt"):
        for operand in term.operands:
            yield from factors(operand)
    elif term.operation in ("raise_to", "pow"):
        yield from factors(term.operands[0])
    elif term.operation != "exp" and any(part.operation == "name" for part in parts(term)):
        yield term


def _inner(node: Node) -> list[Node]:
    """The terms at whose zeros one operation is not smooth."""
    name, operands = node.operation, node.operands
    if name == "divide":
        return [operands[1]]
    if name in ("min", "max"):
        return [Node("subtract", operands)]
    if name in ("tan", "sec", "cot", "csc"):
        return [Node("cos" if name in ("tan", "sec") else "sin", operands)]
    if name in ("floor", "ceil"):
        return [Node("sin", (Node("multiply", (constant(math.pi), operands[0])),))]
    if name in ("asin", "acos", "asec", "acsc", "acosh", "atanh", "acoth", "asech"):
        return [operands[0], *(Node(op, (operands[0], _ONE)) for op in ("add", "subtract"))]
    if name == "log" and len(operands) == 2:
        return [*operands, Node("subtract", (operands[1], _ONE))]
    if name in ("raise_to", "pow"):
        exponent = operands[1].value if operands[1].operation == "number" else -1
        # The zero of a linear base is no corner, but a narrow dip is likeliest there.
        is_smooth = exponent > 0 and exponent % 1 == 0 and linear(operands[0]) is None
        return [] if is_smooth else [operands[0]]
    has_corner = name in ("sqrt", "cbrt", "abs", "sgn", "ln", "log", "lg", "ld", "atan2")
    return list(operands) if has_corner or name in ("coth", "csch", "acot", "acsch") else []


def linear(term: Node) -> dict[str, float] | None:
    """Returns the factor of each variable, and the constant under "", or None for another term."""
    if not term.operands:
        return {term.value: 1.0} if term.operation == "name" else {"": term.value}
    if term.operation not in ("add", "subtract", "negate", "multiply", "divide"):
        return None
    found = [each for operand in term.operands if (each := linear(operand)) is not None]
    if len(found) < len(term.operands):
        return None
    first, last = found[0], found[-1]
    if term.operation in ("add", "subtract"):
        sign = 1 if term.operation == "add" else -1
        return {name: _sum(first.get(name, 0), sign * last.get(name, 0)) for name in first | last}
    if term.operation == "multiply" and first.keys() == {""}:
        first, last = last, first
    if term.operation == "negate":
        factor = -1.0
    elif last.keys() == {""} and (last[""] or term.operation == "multiply"):
        factor = last[""] if term.operation == "multiply" else 1 / last[""]
    else:
        return None
    return {name: factor * value for name, value in first.items()}


def _sum(one: float, other: float) -> float:
    return 0.0 if abs(one + other) <= 1e-14 * abs(one) else one + other
