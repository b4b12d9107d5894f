"""What an author's expressions may use beyond SymPy's own functions."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import sympy

from tvex.numeric.precision import Real, mp

Expr: TypeAlias = Any  # a SymPy expression


def _operation(name: str, description: str) -> Any:
    """Returns a SymPy function that stays unevaluated until `evaluate` meets it."""
    operation = sympy.Function(name)
    operation.__doc__ = description
    return operation


total = _operation("total", "Adds up the items of a list.")
product = _operation("product", "Multiplies the items of a list.")
item = _operation("item", "Picks one item of a list by its Python index: `item(x, 0)`.")
between = _operation("between", "Makes the range [low, high] from its two ends.")
plus_minus = _operation("plus_minus", "Makes the range [low, high] from its centre and radius.")
lower = _operation("lower", "Gives the lower end of a range.")
upper = _operation("upper", "Gives the upper end of a range.")


class Special(sympy.Function):  # type: ignore[misc]
    """The base of what `function` makes, and of the statistics and distribution functions."""

    tex: str
    compute: Callable[..., Real]
    tables: Sequence[Callable[..., Real]] = ()
    takes_lists = False  # whole, and not item by item
    estimate: Callable[..., Any] | None = None  # `compute` on NumPy's floats and arrays
    # Its dimension is the product of its arguments' with these exponents; None if it is unknown.
    powers: Sequence[int] | None = None
    takes_plain_numbers = False  # and returns one

    def written(self, printer: Any) -> Any:
        """Returns the call as a `Term` in a notation of its own, or None for `tex(arguments)`."""
        return None


def function(
    name: str, tex: str, compute: Callable[..., Real], tables: Sequence[Callable[..., Real]] = ()
) -> Any:
    """Defines a named function for expressions, which prints as `tex` and calls `compute`.

    Each of `tables` is one way to read the function off a printed table; results found that way
    earn full points.
    """
    members = {"tex": tex, "compute": staticmethod(compute), "tables": tuple(tables)}
    metaclass: Any = type(Special)
    return metaclass(name, (Special,), members)


Phi = function("Phi", r"\Phi", mp.ncdf)
Phi.takes_plain_numbers = True


class Amount(sympy.Dummy):  # type: ignore[misc]
    """A fixed number with a unit inside an expression."""

    number: float
    unit: str

    @property
    def figure(self) -> float:
        """Returns `number`, under its older name."""
        return self.number


def amount(figure: float, unit: str) -> Expr:
    """Returns a constant with a unit, such as `amount(30, "d")` for a month."""
    constant = Amount(f"{figure} {unit}")
    constant.number, constant.unit = figure, unit
    return constant


def as_expr(value: Any) -> Expr:
    """Returns a number as an expression. Unlike `sympify`, it refuses text."""
    return sympy.sympify(value, strict=True)
