"""A student's relation as a value from which later answers can go on.

It is built from numbers that tvex has found, so SymPy never sees what was typed.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

import sympy

from tvex.kinds.own_formula import own_formula
from tvex.kinds.solutions.keys import SIGNS
from tvex.kinds.solutions.ranges import Range
from tvex.kinds.solutions.terms import in_floats, linear
from tvex.kinds.solutions.zeros import Solutions
from tvex.numeric.functions import Expr
from tvex.reading.calculation import calculate
from tvex.reading.formulas import names_in
from tvex.reading.statements import Comparison, Statement, comparisons
from tvex.reading.syntax import Node

_OPERATORS = {sign: operator for operator, sign in SIGNS.items()}
_TURNED = {"<": ">", "≤": "≥", "≥": "≤", ">": "<"}

Piece = tuple[Expr, Expr, bool, bool]  # two ends, and whether each is left out


@lru_cache(maxsize=1024)
def _number(value: float) -> Expr:
    near = Fraction(value).limit_denominator(10_000)
    is_fraction = abs(near - value) <= 1e-12 * abs(value)
    return sympy.Rational(*near.as_integer_ratio()) if is_fraction else sympy.Float(value, 15)


def _pieces(found: Solutions, within: Range) -> Iterator[Piece]:
    start = -sympy.oo, True
    for index, (edge, on) in enumerate(zip(found.edges, found.on, strict=True)):
        before, after = found.between[index : index + 2]
        at = _number(edge.at + (0.5 if after else -0.5) * within.is_whole)
        is_open = not (on or within.is_whole)
        if before or (on and not after):
            low, low_is_open = start if before else (at, False)
            yield low, at, low_is_open, is_open
        start = at, is_open
    if found.between[-1]:
        yield start[0], sympy.oo, start[1], True


def as_set(found: Solutions, within: Range) -> Expr:
    pieces = list(_pieces(found, within))
    sets = [sympy.Interval(*piece) for piece in pieces if piece[0] != piece[1]]
    if points := [low for low, high, *_ in pieces if low == high]:
        sets.append(sympy.FiniteSet(*points))
    # The pieces lie apart, which SymPy would take long to find out.
    return sympy.Union(*sets, evaluate=len(sets) < 2)


def as_relation(found: Solutions, within: Range, x: Expr) -> Expr:
    def conditions(low: Expr, high: Expr, low_is_open: bool, high_is_open: bool) -> Expr:
        if low == high:
            return sympy.Eq(x, low, evaluate=False)
        ends = (low, ">" if low_is_open else ">="), (high, "<" if high_is_open else "<=")
        finite = (sympy.Rel(x, *end, evaluate=False) for end in ends if end[0].is_finite)
        return sympy.And(*finite)

    return sympy.Or(*(conditions(*piece) for piece in _pieces(found, within)))


def in_several(typed: Statement, key: Expr, symbols: dict[str, Expr]) -> Expr:
    """Returns the statement with each linear part solved for what the key is solved for."""
    if isinstance(typed, Comparison):
        return _comparison(typed, key, symbols)
    parts = [in_several(part, key, symbols) for part in typed.parts]
    if typed.joint == "not":
        return sympy.Not(parts[0], evaluate=False)
    return (sympy.And if typed.joint == "and" else sympy.Or)(*parts)


def _comparison(typed: Comparison, key: Expr, symbols: dict[str, Expr]) -> Expr:
    sign = typed.sign
    factors = linear(next(comparisons(in_floats(typed))).left)
    if factors is None:
        sides: Sequence[Expr] = [_side(side, symbols) for side in (typed.left, typed.right)]
    elif key.is_Relational and key.lhs.is_Symbol and (own := factors.pop(key.lhs.name, 0)):
        sides = key.lhs, _sum({name: -factor / own for name, factor in factors.items()}, symbols)
        sign = _TURNED.get(sign, sign) if own < 0 else sign
    else:
        offset = factors.pop("", 0)
        sides = _sum(factors, symbols), _number(-offset)
    return sympy.Rel(*sides, _OPERATORS[sign], evaluate=False)


def _side(side: Node, symbols: dict[str, Expr]) -> Expr:
    if side.operation == "name":
        return symbols[side.value]
    if names_in(side):
        return own_formula(side, sympy.Mul(*symbols.values()), symbols, {})
    return _number(float(calculate(side, {})))


def _sum(factors: dict[str, float], symbols: dict[str, Expr]) -> Expr:
    return sympy.Add(*(_number(factor) * symbols.get(name, 1) for name, factor in factors.items()))
