"""How a quantity follows from earlier ones: by an expression or by a plain function."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import sympy
from sympy.matrices.exceptions import MatrixError

from tvex.graph.formulas import Applied
from tvex.graph.singular import is_singular
from tvex.graph.values import (
    Values,
    as_returned,
    from_function,
    is_from_sympy,
    map_items,
    to_lists,
    to_plain,
    to_python,
    whole_if_exact,
)
from tvex.numeric.evaluate import evaluate, table_ways
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.long_lists import once_a_list
from tvex.numeric.precision import mp, precise
from tvex.numeric.units import Unit, unit

# What a function may ask for besides quantities.
RESERVED = ("rng", "lang")


class ExprRule:
    """Works in base units, so an expression needs no conversion factors."""

    def __init__(
        self, expr: Expr, units: Mapping[str, str], result_unit: str, applied: Applied | None = None
    ) -> None:
        self.expr, self.applied = expr, applied
        self.inputs = inputs_of(expr)
        self.table_ways = table_ways(expr)
        self._units = [units[name] for name in self.inputs]
        self._result_unit = result_unit
        self.imaginary = False  # whether real numbers may have complex roots and logarithms
        self.doubt = ""  # about how the author meant the units; `tvex check` reports it

    def __call__(self, values: Values, table: int | None = None) -> Any:
        inputs = [values[name] for name in self.inputs]
        if any(isinstance(each, list) for each in inputs):
            return self._result(inputs, table)
        # Tuples hash far more quickly than the numbers that they stand for.
        keys = [getattr(number, "_mpf_", number) for number in inputs]
        result = _remembered(self, table if self.table_ways else None, *keys)
        return list(result) if type(result) is list else result

    def _result(self, inputs: Sequence[Any], table: int | None) -> Any:
        in_base_units = dict(zip(self.inputs, map(to_base, inputs, self._units), strict=True))
        result = evaluate(self.expr, in_base_units, table, imaginary=self.imaginary)
        if isinstance(result, bool):
            return result
        if (own := _other_than_base(self._result_unit)) is None:
            return map_items(whole_if_exact, result)
        return map_items(lambda number: whole_if_exact(own.from_base(number)), result)


@lru_cache(maxsize=16384)
def _remembered(rule: ExprRule, table: int | None, *keys: Any) -> Any:
    """Round numbers recur in a class, and the routes through one graph share most steps."""
    return rule._result([mp.make_mpf(key) if type(key) is tuple else key for key in keys], table)


@dataclass(frozen=True)
class FunctionRule:
    """Passes quantities by position, in their own units: as floats, or as SymPy gave them."""

    function: Callable[..., Any]
    inputs: tuple[str, ...]
    # True for the key of an author's own kind, which knows nothing of the engine's numbers.
    keeps_types: bool = field(default=False, kw_only=True)
    table_ways = 0

    @classmethod
    def by_signature(cls, function: Callable[..., Any]) -> "FunctionRule":
        """Makes a rule of `function`, whose parameters without a default name its inputs."""
        parameters = inspect.signature(function).parameters.values()
        return cls(function, tuple(p.name for p in parameters if p.default is p.empty))

    def __call__(self, values: Values, table: int | None = None) -> Any:
        return (as_returned if self.keeps_types else from_function)(self.raw(values))

    def raw(self, values: Values, **reserved: Any) -> Any:
        def called(convert: Callable[[Any], Any]) -> Any:
            return self.function(
                *(reserved[n] if n in reserved else convert(values[n]) for n in self.inputs)
            )

        inputs = [values[name] for name in self.inputs if name not in reserved]
        if not any(map(is_from_sympy, inputs)):
            return called(to_python)
        try:
            return called(to_python)
        except (TypeError, AttributeError, ValueError, IndexError) as error:
            if isinstance(error, MatrixError) or is_singular(error):
                raise
            # A function may need real lists, as for v[0][0] of a vector, or floats for NumPy.
            for convert in (to_lists, to_plain):
                try:
                    return called(convert)
                except Exception as other:
                    if isinstance(other, ArithmeticError) or is_singular(other):
                        raise other from None
            raise


Rule = ExprRule | FunctionRule


def inputs_of(expr: Expr) -> tuple[str, ...]:
    return tuple(sorted(s.name for s in expr.free_symbols if not isinstance(s, Amount)))


@lru_cache(maxsize=1024)
def _other_than_base(unit_name: str) -> Unit | None:
    """None where there is nothing to convert."""
    return own if unit_name and ((own := unit(unit_name)).ratio != 1 or own.zero) else None


@once_a_list
def to_base(value: Any, unit_name: str) -> Any:
    """Converts a number, or each item of a list, to base units."""
    if (own := _other_than_base(unit_name)) is None:
        return map_items(_precise, value)
    return map_items(lambda number: own.to_base(_precise(number)), value)


def _precise(number: Any) -> Any:
    return precise(from_function(number) if isinstance(number, sympy.Basic) else number)
