"""A relation or a set as a student would type it."""

from collections.abc import Callable

import sympy

from tvex.kinds.formula import Formula
from tvex.numeric.functions import Expr
from tvex.reading.statements import JOINT_WORDS
from tvex.text import Lang

_SIGNS = {"==": "="}
_LARGEST_DENOMINATOR = 500


def with_decimals(key: Expr) -> Expr:
    """Turns fractions that nobody would write, as a regression gives them, into decimals."""
    long = (ratio for ratio in key.atoms(sympy.Rational) if ratio.q > _LARGEST_DENOMINATOR)
    return key.xreplace({ratio: sympy.Float(ratio, 15) for ratio in long})


def spelled(key: Expr, lang: Lang, otherwise: Callable[[Expr], str]) -> str:
    """`otherwise` writes the parts that have no common spelling."""

    def part(inner: Expr) -> str:
        text = spelled(inner, lang, otherwise)
        is_joined = isinstance(inner, sympy.And | sympy.Or | sympy.Union | sympy.Complement)
        return f"({text})" if is_joined else text

    def term(expr: Expr) -> str:
        if isinstance(expr, sympy.Tuple):
            return f"({'; '.join(map(term, expr.args))})"
        return str(expr).replace("oo", "inf") if expr.is_infinite else Formula().spell(expr, lang)

    if key is sympy.S.EmptySet:
        return "{}"
    if key is sympy.S.Reals:
        return "ℝ"
    if isinstance(key, sympy.Interval):
        opening, closing = ("]", "[") if lang == "de" else ("(", ")")
        ends = f"{term(key.start)}; {term(key.end)}"
        return f"{opening if key.left_open else '['}{ends}{closing if key.right_open else ']'}"
    if isinstance(key, sympy.FiniteSet) and not key.has(sympy.I):
        return f"{{{'; '.join(map(term, key.args))}}}"
    if isinstance(key, sympy.Union | sympy.Complement):
        return (" U " if isinstance(key, sympy.Union) else " \\ ").join(map(part, key.args))
    if isinstance(key, sympy.And | sympy.Or):
        word = JOINT_WORDS["and" if isinstance(key, sympy.And) else "or"][lang]
        return f" {word} ".join(map(part, key.args))
    if key.is_Relational:
        return f"{term(key.lhs)} {_SIGNS.get(key.rel_op, key.rel_op)} {term(key.rhs)}"
    return otherwise(key)
