"""A key from SymPy as a statement."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import sympy

from tvex.errors import AuthorError, UndefinedKeyError
from tvex.kinds.own_formula import OwnFormula
from tvex.kinds.solutions.ranges import Range
from tvex.kinds.solutions.terms import variable
from tvex.numeric.evaluate import evaluate
from tvex.numeric.exact import to_sympy
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.precision import is_number
from tvex.reading.calculation import OPERATIONS
from tvex.reading.formulas import replaced
from tvex.reading.statements import ALWAYS, NEVER, Comparison, Joint, Statement, joined, negated
from tvex.reading.syntax import Node

SIGNS = {"<": "<", "<=": "≤", "==": "=", "!=": "≠", ">=": "≥", ">": ">"}
_OPERATIONS = {"Add": "add", "Mul": "multiply", "Pow": "raise_to", "Abs": "abs", "Min": "min"}
_OPERATIONS |= {"Max": "max", "ceiling": "ceil", "sign": "sgn", "log": "ln"}
_CHAINED = ("add", "multiply", "min", "max")
_WHOLE_NUMBERS = (sympy.S.Naturals, sympy.S.Naturals0, sympy.S.Integers)


def as_sympy(key: Any) -> Expr:
    """Returns a key as a relation or a set. It may be a bool, or a list of relations or values."""
    if isinstance(key, bool):
        return sympy.S.Reals if key else sympy.S.EmptySet
    if isinstance(key, sympy.logic.boolalg.BooleanAtom):
        return as_sympy(bool(key))
    if is_number(key):
        return sympy.FiniteSet(to_sympy(key))
    if isinstance(key, dict):
        return sympy.And(*(sympy.Eq(name, to_sympy(value)) for name, value in key.items()))
    if isinstance(key, list | tuple | set | frozenset):
        if key and all(isinstance(item, dict) for item in key):
            return sympy.Or(*map(as_sympy, key))
        if key and all(map(is_relation, key)):
            return sympy.And(*key)
        items = (
            tuple(map(to_sympy, i)) if isinstance(i, tuple | list) else to_sympy(i) for i in key
        )
        if not any(isinstance(item, str) for item in key):
            return sympy.FiniteSet(*items)
    if not (isinstance(key, sympy.Set) or is_relation(key)):
        raise AuthorError(
            f"The key of a Relation is {key!r}. Give an equation such as Eq(y, 2*x), an "
            "inequality, or a set such as sympy.Interval(0, 1)."
        )
    return key


def is_relation(value: Any) -> bool:
    return isinstance(value, sympy.logic.boolalg.Boolean) and not isinstance(value, sympy.Symbol)


def statement_of(key: Expr, ranges: Sequence[Range]) -> Statement:
    """Raises `AuthorError` for a key that students could not type."""
    names = [within.name for within in ranges]
    free = {symbol.name for symbol in key.free_symbols if not isinstance(symbol, Amount)}
    reader = _KeyReader({within.name for within in ranges if within.is_whole})
    found = reader.among(key, names) if isinstance(key, sympy.Set) else reader.relation(key)
    if missing := sorted(free - {*names}):
        raise AuthorError(
            f"The key {key} has no domain for {', '.join(missing)}. "
            f"Add one, as in Relation({missing[0]}=Real())."
        )
    return found


class _KeyReader:
    def __init__(self, whole: set[str]) -> None:
        self._whole = whole

    def relation(self, key: Expr) -> Statement:
        if key is sympy.true or key is sympy.false:
            return ALWAYS if key else NEVER
        if isinstance(key, sympy.And | sympy.Or):
            joint: Joint = "and" if isinstance(key, sympy.And) else "or"
            return joined(joint, map(self.relation, key.args))
        if isinstance(key, sympy.Contains) and key.args[0].is_Symbol:
            return self.among(key.args[1], [key.args[0].name])
        if isinstance(key, sympy.Not) and isinstance(key.args[0], sympy.Contains):
            return negated(self.relation(key.args[0]))
        if isinstance(key, sympy.Not | sympy.Xor | sympy.Implies | sympy.Equivalent):
            return self.relation(key.to_nnf(False))
        if not key.is_Relational:
            raise _unsupported(key)
        if key.lhs.is_infinite or key.rhs.is_infinite:
            ends = (side if side.is_infinite else 0 for side in key.args)
            return self.relation(key.func(*ends))
        return Comparison(self._term(key.lhs), SIGNS[key.rel_op], self._term(key.rhs))

    def among(self, key: Expr, names: Sequence[str]) -> Statement:
        if key is sympy.S.EmptySet:
            return NEVER
        if key in (sympy.S.Reals, sympy.S.UniversalSet) or (
            key in _WHOLE_NUMBERS and self._whole >= {*names}
        ):
            return ALWAYS
        if isinstance(key, sympy.Union):
            return joined("or", (self.among(part, names) for part in key.args))
        if isinstance(key, sympy.Intersection | sympy.Complement):
            first, *others = (self.among(part, names) for part in key.args)
            is_taken_away = isinstance(key, sympy.Complement)
            return joined("and", [first, *(map(negated, others) if is_taken_away else others)])
        if isinstance(key, sympy.FiniteSet):
            return joined("or", (self._point(item, names) for item in key.args))
        if isinstance(key, sympy.ProductSet) and len(key.args) == len(names):
            pairs = zip(key.args, names, strict=True)
            return joined("and", (self.among(part, [name]) for part, name in pairs))
        if len(names) == 1:
            return self._on_line(key, names[0])
        raise _unsupported(key)

    def _on_line(self, key: Expr, name: str) -> Statement:
        if isinstance(key, sympy.ConditionSet):
            condition = key.condition.xreplace({key.sym: sympy.Symbol(name)})
            return joined("and", [self.among(key.base_set, [name]), self.relation(condition)])
        if isinstance(key, sympy.Interval):
            low, high, *is_open = key.args
        elif isinstance(key, sympy.Range) and abs(key.step) == 1 and name in self._whole:
            low, high, is_open = key.inf, key.sup, [False, False]
        else:
            raise _unsupported(key)
        sides = [
            Comparison(variable(name), signs[bool(excluded)], self._term(end))
            for end, excluded, signs in zip((low, high), is_open, ("≥>", "≤<"), strict=True)
            if not end.is_infinite
        ]
        return joined("and", sides)

    def _point(self, item: Expr, names: Sequence[str]) -> Statement:
        coordinates = item.args if isinstance(item, sympy.Tuple) else [item]
        if len(coordinates) != len(names):
            raise _unsupported(item)
        if item.has(sympy.I):
            return NEVER
        pairs = zip(names, coordinates, strict=True)
        return joined("and", (Comparison(variable(n), "=", self._term(at)) for n, at in pairs))

    def _term(self, expr: Expr) -> Node:
        if all(isinstance(symbol, Amount) for symbol in expr.free_symbols):
            try:
                return Node("number", (), evaluate(expr, {}))
            except (ArithmeticError, NotImplementedError) as error:
                raise UndefinedKeyError(f"{expr} in the key has no real value.") from error
        if expr.is_Symbol:
            return variable(expr.name)
        operands = [self._term(argument) for argument in expr.args]
        if isinstance(expr, OwnFormula):  # from one of the student's earlier answers
            return replaced(expr.tree, dict(zip(map(variable, expr.names), operands, strict=True)))
        name = _OPERATIONS.get(head := type(expr).__name__, head)
        if name in _CHAINED:
            return reduce(lambda left, right: Node(name, (left, right)), operands)
        if (name, len(operands)) not in OPERATIONS or name == "atan2":
            raise _unsupported(expr)
        return Node(name, tuple(operands))


def _unsupported(part: Expr) -> AuthorError:
    return AuthorError(
        f"A Relation cannot judge by {part}. Write the key with equations, inequalities, "
        "intervals and finite sets, in functions that students can type."
    )
