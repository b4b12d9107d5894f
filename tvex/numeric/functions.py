"""What an author's expressions may use beyond SymPy's own functions."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import sympy

from tvex.numeric.precision import Real, mp

Expr: TypeAlias = Any  # a SymPy expression

# Over lists: a sum, a product, and one item by its Python index.
total = sympy.Function("total")
product = sympy.Function("product")
item = sympy.Function("item")
# Ranges, as [low, high], and their two ends.
between = sympy.Function("between")
plus_minus = sympy.Function("plus_minus")
lower = sympy.Function("lower")
upper = sympy.Function("upper")


class Special(sympy.Function):  # type: ignore[misc]
    """The base of what `function` makes."""

    tex: str
    compute: Callable[..., Real]
    tables: Sequence[Callable[..., Real]]


def function(
    name: str, tex: str, compute: Callable[..., Real], tables: Sequence[Callable[..., Real]] = ()
) -> Any:
    """A named function for expressions.

    Each of `tables` is one way to read the function off a printed table; results found that way
    earn full points.
    """
    members = {"tex": tex, "compute": staticmethod(compute), "tables": tuple(tables)}
    metaclass: Any = type(Special)
    return metaclass(name, (Special,), members)


Phi = function("Phi", r"\Phi", mp.ncdf)


class Amount(sympy.Dummy):  # type: ignore[misc]
    """A fixed figure with a unit inside an expression."""

    figure: float
    unit: str


def amount(figure: float, unit: str) -> Expr:
    """A constant with a unit, such as `amount(30, "d")` for a month."""
    constant = Amount(f"{figure} {unit}")
    constant.figure, constant.unit = figure, unit
    return constant


def as_expr(value: Any) -> Expr:
    """Takes a number as an expression. Unlike `sympify`, it refuses text."""
    return sympy.sympify(value, strict=True)
