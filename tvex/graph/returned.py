"""The symbol of a step whose function returned a matrix.

Like a list, it calculates item by item. An expression that only a matrix can be in, as with `.T`,
`.inv()` or a column vector, means matrix algebra throughout.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from tvex.numeric.functions import Expr

_OF_MATRICES = (sympy.Determinant, sympy.Trace, MatrixElement)


def _both_ways(operation: Callable[[Expr, Expr], Expr], *, mirrored: bool = False) -> Any:
    def method(self: "Returned", other: Any) -> Expr:
        other = sympy.sympify(other, strict=True)
        pair = (other, self) if mirrored else (self, other)
        if needs_matrices(other) or getattr(other, "shape", self.shape) != self.shape:
            return operation(*map(as_matrices, pair))
        items = operation(*map(as_items, pair))
        try:
            matrix = operation(*map(as_matrices, pair))
        except (TypeError, ValueError, NotImplementedError):
            return items
        is_alike = isinstance(matrix, sympy.MatrixExpr) and matrix.shape == self.shape
        return Returned(items, matrix) if is_alike else items

    return method


class Returned(sympy.MatrixExpr):  # type: ignore[misc]
    """Holds an expression in both readings: item by item, and as matrix algebra."""

    _op_priority = sympy.MatrixExpr._op_priority + 1
    is_commutative = True  # Min and Max take nothing else. Both readings keep their own order.

    __add__, __radd__ = _both_ways(operator.add), _both_ways(operator.add, mirrored=True)
    __sub__, __rsub__ = _both_ways(operator.sub), _both_ways(operator.sub, mirrored=True)
    __mul__, __rmul__ = _both_ways(operator.mul), _both_ways(operator.mul, mirrored=True)
    __pow__, __rpow__ = _both_ways(operator.pow), _both_ways(operator.pow, mirrored=True)
    __truediv__ = _both_ways(operator.truediv)
    __rtruediv__ = _both_ways(operator.truediv, mirrored=True)

    @property
    def name(self) -> str:
        return str(self.args[0].name)

    @property
    def shape(self) -> Any:
        return self.args[1].shape

    def __neg__(self) -> Expr:
        return -1 * self

    def __abs__(self) -> Expr:
        return abs(self.args[0])

    def __matmul__(self, other: Any) -> Expr:
        return self.args[1] * as_matrices(other)

    def __rmatmul__(self, other: Any) -> Expr:
        return as_matrices(other) * self.args[1]

    def _eval_Abs(self) -> Expr:
        return abs(self)

    def _eval_power(self, exponent: Expr) -> Expr:
        return self.args[0] ** as_items(exponent)

    def _eval_inverse(self) -> Expr:
        return self.args[1].inv()

    def _eval_transpose(self) -> Expr:
        return self.args[1].T

    def _entry(self, row: Any, column: Any, **_: Any) -> Expr:
        return self.args[1][row, column]

    def _sympystr(self, printer: Any) -> str:
        return str(printer.doprint(self.args[0]))


def as_items(expr: Any) -> Any:
    """Returns `expr` as it reads item by item."""
    return _reading(expr, 0)


def as_matrices(expr: Any) -> Any:
    """Returns `expr`, or a container of expressions, as it reads in matrix algebra."""
    if isinstance(expr, dict):
        return {key: as_matrices(item) for key, item in expr.items()}
    if type(expr) in (list, tuple, set, frozenset):
        return type(expr)(map(as_matrices, expr))
    return _reading(expr, 1)


def _reading(expr: Any, place: int) -> Any:
    if not isinstance(expr, sympy.Basic | sympy.MatrixBase):
        return expr
    readings = {each: each.args[place] for each in expr.atoms(Returned)}
    return expr.xreplace(readings) if readings else expr


def needs_matrices(expr: Expr) -> bool:
    """Returns whether `expr` has something that lists cannot do."""
    return any(
        node.is_Matrix
        or isinstance(node, _OF_MATRICES)
        or (isinstance(node, AppliedUndef) and hasattr(node, "variables"))
        for node in _outside(expr)
    )


def _outside(expr: Expr) -> Iterator[Expr]:
    if not isinstance(expr, Returned):
        yield expr
        for part in expr.args:
            yield from _outside(part)


def is_linear(expr: Any) -> bool:
    """Returns whether `expr` is a sum of multiples of matrices, which reads alike both ways."""
    if isinstance(expr, sympy.MatAdd):
        return all(map(is_linear, expr.args))
    if isinstance(expr, sympy.MatMul):
        matrices = [factor for factor in expr.args if factor.has(sympy.MatrixExpr)]
        return len(matrices) == 1 and is_linear(matrices[0])
    return isinstance(expr, sympy.MatrixSymbol)
