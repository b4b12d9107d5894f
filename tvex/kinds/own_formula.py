"""A student's formula as an expression that later steps can go on from.

SymPy sees only an opaque function of the variables. What was typed stays in the grader's own
calculator, with its limits.
"""

from collections.abc import Collection, Mapping
from itertools import count
from typing import Any

import sympy

from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Expr, Special, as_expr, function
from tvex.numeric.precision import Real, real
from tvex.reading.calculation import calculate
from tvex.reading.errors import UndefinedError
from tvex.reading.formulas import names_in
from tvex.reading.limits import OverLimitError
from tvex.reading.syntax import Node

_NUMBERS = count()  # SymPy hashes a function by its name


def own_formula(tree: Node, variables: Collection[str], constants: Mapping[str, Any]) -> Expr:
    """Returns a student's formula as an expression from which later answers can go on.

    Returns None where going on from it would take no work.
    """
    names = sorted(names_in(tree))
    if not tree.operands or not any(name in variables for name in names):
        return None

    def compute(*values: Real) -> Real:
        try:
            return calculate(tree, dict(zip(names, values, strict=True)))
        except (UndefinedError, OverLimitError) as error:
            raise ArithmeticError("the formula has no value there") from error

    own = function(f"own{next(_NUMBERS)}", "f", compute)
    own.constants = constants
    return own(*map(sympy.Symbol, names))


def value_at(formula: Expr, /, **point: float) -> float:
    """Evaluates a `Formula` answer, the key's or a student's, at values of its variables."""
    expr = as_expr(formula)
    for call in expr.atoms(Special):
        point = {**getattr(call, "constants", {}), **point}
    return float(evaluate(expr, {name: real(value) for name, value in point.items()}))
