"""The order of terms and factors on the page. It follows `order`, a sequence of symbol names.

A class's solutions print the same formulas with other numbers, so the results are cached.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

import sympy
from sympy.core.function import AppliedUndef

from tvex.numeric import functions
from tvex.numeric.functions import Amount, Expr

_INTEGRATION = re.compile(r"C\d?")
_cached = lru_cache(maxsize=8192, typed=True)


@_cached
def with_common_factor(terms: Expr) -> Expr | None:
    """Takes the common factor out of a sum, or returns None if it has none.

    SymPy multiplies 2·(1 - x) out by itself.
    """
    split = [term.as_coeff_Mul() for term in terms.args]
    size, *others = {abs(coefficient) for coefficient, _ in split}
    if others or size == 1:
        return None
    inner = sympy.Add(*(sympy.sign(coefficient) * rest for coefficient, rest in split))
    return sympy.Mul(size, inner, evaluate=False)


@_cached
def signed_terms(terms: Expr, order: tuple[str, ...]) -> Sequence[tuple[str, Expr]]:
    split = [term.as_coeff_Mul() for term in terms.args]
    added = sorted((c * rest for c, rest in split if c > 0), key=lambda t: _rank(t, order))
    taken = sorted((-c * rest for c, rest in split if c < 0), key=lambda t: _rank(t, order))
    signed = [("+", term) for term in added] + [("-", term) for term in taken]
    # "1 - x + x y" and "1 + x y" lead with the constant; "K + 1" ends with it.
    if added and added[-1].is_number and (taken or not added[0].is_Symbol):
        signed.sort(key=lambda pair: (pair[1] is not added[-1], not pair[1].is_Symbol))
    return sorted(signed, key=lambda pair: sympy.I in sympy.Mul.make_args(pair[1]))


@_cached
def fraction_parts(
    product: Expr, order: tuple[str, ...]
) -> tuple[bool, Sequence[Expr], Sequence[Expr]]:
    """Returns whether a product is negative, its factors above the line, and those below."""
    coefficient, factors = product.as_coeff_mul(rational=False)
    top, bottom = sympy.fraction(abs(coefficient))
    above, below = ([] if top == 1 else [top]), ([] if bottom == 1 else [bottom])
    for factor in sorted(factors, key=lambda f: (_weight(f), _rank(f, order))):
        if is_reciprocal(factor):
            below.append(factor.base if factor.exp == -1 else factor.base**-factor.exp)
        else:
            above.append(factor)
    return bool(coefficient < 0), above, below


def _rank(expr: Expr, order: tuple[str, ...]) -> tuple[int, str]:
    names = (symbol.name for symbol in expr.free_symbols)
    ranks = [order.index(name) if name in order else len(order) for name in names]
    return min(ranks, default=len(order) + 1), str(expr.func)


def is_reciprocal(expr: Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Number and expr.exp < 0)


def _weight(factor: Expr) -> int:
    """The order of factors: symbols, their powers, brackets and functions, sums over lists."""
    if isinstance(factor, sympy.binomial) or factor is sympy.I:
        return 0
    if factor.func in (functions.total, functions.product):
        return 5
    base = factor.base if factor.is_Pow else factor
    if isinstance(base, Amount):
        return 4
    if not base.is_Atom:
        return 3
    return 2 if factor.is_Pow and not is_reciprocal(factor) else 1


@_cached
def falling_terms(terms: Expr, constants: frozenset[str], is_nested: bool) -> Sequence[Expr]:
    """Returns the terms of a sum in falling powers of its variables."""
    variables = sorted((s for s in terms.free_symbols if s.name not in constants), key=str)

    def place(term: Expr) -> tuple[object, ...]:
        is_last = bool(term.is_Order or (term.is_Symbol and _INTEGRATION.fullmatch(term.name)))
        powers = [-_degree(term, [variable]) for variable in variables]
        is_fixed = term.free_symbols.isdisjoint(variables)
        numeric = (term.has(sympy.I), not term.is_Number) if term.is_number else ()
        return is_last, -_degree(term, variables), powers, is_fixed, numeric

    ordered = sorted(terms.as_ordered_terms(), key=place)
    # -2x + 3 is a line, but 1 - x² under a root and 1 - e^(-t) lead with their constant.
    if len(ordered) == 2 and not terms.is_number and not place(ordered[1])[0]:
        first, second = (term.as_coeff_Mul()[0] < 0 for term in ordered)
        if first and not second and (is_nested or _degree(ordered[0], variables) <= 0):
            ordered.reverse()
    return ordered


def _degree(term: Expr, variables: Sequence[Expr]) -> float:
    if term.is_Add:
        return max(_degree(part, variables) for part in term.args)
    if term.is_Mul:
        return sum(_degree(part, variables) for part in term.args)
    if term.is_Pow and term.exp.is_Number:
        return _degree(term.base, variables) * float(term.exp)
    if term.is_Derivative and term.derivative_count.is_Number:
        return int(term.derivative_count) + 1
    is_varying = isinstance(term, AppliedUndef) and not term.free_symbols.isdisjoint(variables)
    return 1 if term in variables or is_varying else 0


@_cached
def textbook_factors(product: Expr, constants: frozenset[str]) -> tuple[Expr, Sequence[Expr]]:
    """Returns a product's number, and its other factors in the order of 2π a x (x + 1) eˣ sin x."""
    factors = list(sympy.Mul.make_args(product))
    coefficient = factors.pop(0) if factors[0].is_Number else sympy.S.One

    def place(factor: Expr) -> tuple[object, ...]:
        if not factor.is_commutative:
            return (9,)
        base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
        if factor.is_number:
            return 0, factor is sympy.I, not base.is_Number, not factor.is_Pow
        if base.is_Symbol:
            return 1, base.name not in constants, base.name
        rank = 2 if base.is_Add else 3 if base.is_Pow or isinstance(base, sympy.exp) else 4
        return rank, sympy.default_sort_key(base)

    return coefficient, sorted(factors, key=place)
