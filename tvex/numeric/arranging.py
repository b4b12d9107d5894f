"""The order of terms and factors on the page. It follows `order`, a sequence of symbol names.

A class's solutions print the same formulas with other numbers, so the results are cached.
"""

from collections.abc import Sequence
from functools import lru_cache

import sympy

from tvex.numeric import functions
from tvex.numeric.functions import Amount, Expr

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
    return signed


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
    if isinstance(factor, sympy.binomial):
        return 0
    if factor.func in (functions.total, functions.product):
        return 5
    base = factor.base if factor.is_Pow else factor
    if isinstance(base, Amount):
        return 4
    if not base.is_Atom:
        return 3
    return 2 if factor.is_Pow and not is_reciprocal(factor) else 1
