"""Which steps are angles that mean the same after a full turn."""

import sympy

from tvex.graph.quantities import Derived, Graph
from tvex.graph.rules import ExprRule
from tvex.numeric.functions import Expr
from tvex.numeric.precision import Real, mp, real
from tvex.numeric.units import unit


def full_turn(graph: Graph, name: str) -> Real | None:
    """Returns a full turn in the unit of `name`, if that comes from `arg` or `atan2`."""
    turns = _turns(graph, sympy.Symbol(name))
    return 2 * mp.pi * real(turns) / unit(graph.quantities[name].unit).factor if turns else None


def _turns(graph: Graph, expr: Expr) -> float:
    """How far `expr` moves with the angle in it: 1 for arg(U) - arg(I), 180/π in bare degrees."""
    if isinstance(expr, sympy.arg | sympy.atan2):
        return 1
    if isinstance(expr, sympy.Symbol):
        step = graph.quantities.get(expr.name)
        rule = step.rule if isinstance(step, Derived) else None
        return _turns(graph, rule.expr) if isinstance(rule, ExprRule) else 0
    if isinstance(expr, sympy.Add):
        return min(filter(None, (_turns(graph, term) for term in expr.args)), default=0)
    if isinstance(expr, sympy.Mul):
        varying = [factor for factor in expr.args if not factor.is_number]
        if len(varying) == 1 and (turns := _turns(graph, varying[0])):
            return turns * abs(complex(expr / varying[0]))
    return 0
