"""Steps that repeat another step's calculation with other quantities, where a slip can recur."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice, permutations

import sympy

from tvex.graph.quantities import Derived, Graph
from tvex.graph.rules import ExprRule, Rule
from tvex.numeric.functions import Expr

Renaming = Mapping[Expr, Expr]

_MOST_RENAMINGS = 24


@lru_cache(maxsize=1024)
def twins(graph: Graph, step: Derived) -> list[tuple[Derived, Renaming]]:
    """Returns the other steps with the formula of `step`, and how its symbols are named there."""
    found: list[tuple[Derived, Renaming]] = []
    for other in graph.derived:
        if other is not step and (renaming := next(_renamings(step, other), None)) is not None:
            found.append((other, {**renaming, sympy.Symbol(step.name): sympy.Symbol(other.name)}))
    return found


def rule_for(graph: Graph, step: Derived, expr: Expr) -> Rule:
    """Returns `expr` as another rule of `step`."""
    units = {name: quantity.unit for name, quantity in graph.quantities.items()}
    return ExprRule(expr, units, step.unit)


def _renamings(step: Derived, other: Derived) -> Iterator[Renaming]:
    if not (isinstance(step.rule, ExprRule) and isinstance(other.rule, ExprRule)):
        return
    own, theirs = step.rule.expr, other.rule.expr
    if _shape(own) != _shape(theirs):
        return
    laws = [rule.applied and rule.applied.formula for rule in (step.rule, other.rule)]
    alike = (laws[0] and laws[0] is laws[1]) or (step.unit, step.kind) == (other.unit, other.kind)
    symbols, others = (sorted(expr.free_symbols, key=str) for expr in (own, theirs))
    # Many formulas are some a/b. Without a likeness, it takes a shared quantity to be related.
    shared = [symbol for symbol in symbols if symbol in others]
    for kept in [shared, []] if alike else [shared] if shared else []:
        renamed, new_names = ([s for s in each if s not in kept] for each in (symbols, others))
        if len(renamed) == len(new_names):
            for names in islice(permutations(new_names), _MOST_RENAMINGS):
                if own.xreplace(renaming := dict(zip(renamed, names, strict=True))) == theirs:
                    yield renaming


@lru_cache(maxsize=4096)
def _shape(expr: Expr) -> str:
    if not expr.args:
        return "x" if expr.is_Symbol else str(expr)
    return f"{expr.func}({','.join(sorted(map(_shape, expr.args)))})"
