"""A student's formula as an expression that later steps can go on from.

SymPy sees only an opaque function of the variables, which it can differentiate and put numbers
into. What was typed stays in the grader's own calculator, with its limits. Only a small
polynomial is rebuilt from its coefficients, so that later steps can also integrate or solve it.
"""

from collections.abc import Collection, Mapping
from itertools import count
from typing import Any

import sympy

from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Expr, Special, as_expr
from tvex.numeric.precision import Real, mp, real
from tvex.reading.calculation import calculate
from tvex.reading.derivatives import derivative, size
from tvex.reading.errors import UnreadableError
from tvex.reading.formulas import names_in, replaced
from tvex.reading.limits import OverLimitError
from tvex.reading.polynomials import Algebra
from tvex.reading.syntax import Node

_NUMBERS = count()  # SymPy hashes a function by its name
# Operations that SymPy may ask of one formula, lest it integrate or solve numerically for long.
_MOST_WORK = 5000
_HIGHEST_DEGREE, _MOST_TERMS, _LARGEST_COEFFICIENT = 4, 10, 10_000
_LEAST_CHARGE = 25  # for SymPy's own work around each value


class OwnFormula(Special):
    """The base of students' formulas. Each has a class of its own."""

    tex = "f"
    tree: Node
    names: list[str]
    constants: Mapping[str, Any]
    work = 0

    @classmethod
    def compute(cls, *values: Real) -> Real:
        """Returns the formula's value. Raises ArithmeticError where it has none."""
        try:
            return calculate(cls.tree, dict(zip(cls.names, values, strict=True)))
        except (UnreadableError, OverLimitError) as error:
            raise ArithmeticError("the formula has no value there") from error

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr | None:
        """Returns the value once `subs` has put in a number for each variable."""
        if not all(argument.is_number for argument in arguments):
            return None
        cls.work += max(size(cls.tree), _LEAST_CHARGE)
        if cls.work > _MOST_WORK:
            raise ArithmeticError("too much work on a student's formula")
        value = cls.compute(*(evaluate(argument, {}) for argument in arguments))
        is_whole = mp.isint(value) and abs(value) < 2**53
        return sympy.Integer(int(value)) if is_whole else sympy.Float(str(value), mp.dps)

    def fdiff(self, argindex: int = 1) -> Expr:
        """Returns the derivative by one argument, which SymPy counts from 1."""
        try:
            slope = derivative(self.tree, self.names[argindex - 1])
        except (UnreadableError, OverLimitError) as error:
            raise ArithmeticError("the formula has no derivative within the limits") from error
        return _opaque(slope, dict(zip(self.names, self.args, strict=True)), self.constants)


def own_formula(
    tree: Node, key: Expr, variables: Collection[str], constants: Mapping[str, Any]
) -> Expr:
    """Returns a student's formula as an expression from which later answers can go on.

    Returns None where going on from it would take no work.
    """
    if not tree.operands or names_in(tree).isdisjoint(variables):
        return None
    # Later steps use the key's own symbols: Symbol("x", real=True) is not Symbol("x").
    symbols = {symbol.name: symbol for symbol in sorted(key.free_symbols, key=str)}
    assumed: dict[str, bool] = next((symbol.assumptions0 for symbol in symbols.values()), {})
    symbols = {name: sympy.Symbol(name, **assumed) for name in variables} | symbols
    numbers = {
        Node("name", (), name): Node("number", (), real(value))
        for name, value in constants.items()
        if name not in symbols
    }
    tree = replaced(tree, numbers)
    polynomial = _small_polynomial(tree, key, {name: symbols[name] for name in variables})
    return _opaque(tree, symbols, constants) if polynomial is None else polynomial


def _small_polynomial(tree: Node, key: Expr, symbols: Mapping[str, Expr]) -> Expr | None:
    """None unless it is about as simple as the key, which the later steps were written for."""
    if key.has(OwnFormula) or not key.is_polynomial():
        return None
    try:
        algebra = Algebra(tree, symbols)
        above, below = algebra.of(tree)
    except (OverLimitError, UnreadableError):
        return None
    if not below or not below.is_ground or above.is_ground or len(above) > _MOST_TERMS:
        return None
    polynomial = above.quo_ground(below.LC)
    sizes = (abs(part) for c in polynomial.values() for part in (c.numerator, c.denominator))
    highest = min(max(sympy.total_degree(key), 2), _HIGHEST_DEGREE)
    if max(sizes) > _LARGEST_COEFFICIENT or max(map(sum, polynomial)) > highest:
        return None
    return algebra.as_expr(polynomial, symbols)


def _opaque(tree: Node, arguments: Mapping[str, Expr], constants: Mapping[str, Any]) -> Expr:
    names = sorted(names_in(tree))
    members = {"tree": tree, "names": names, "constants": constants}
    metaclass: Any = type(OwnFormula)
    return metaclass(f"own{next(_NUMBERS)}", (OwnFormula,), members)(*map(arguments.get, names))


def value_at(formula: Expr, /, **point: float) -> float:
    """Evaluates a `Formula` answer, the key's or a student's, at values of its variables."""
    expr = as_expr(formula)
    for call in expr.atoms(OwnFormula):
        point = {**call.constants, **point}
    return float(evaluate(expr, {name: real(value) for name, value in point.items()}))
