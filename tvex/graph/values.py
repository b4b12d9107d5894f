"""Values inside the graph (`int`, `Real`, lists) and outside it (`int`, `float`, SymPy's)."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

import sympy

from tvex.graph.matrices import MatrixOfRows
from tvex.graph.stored import is_stored_sympy, restored_sympy
from tvex.numeric.exact import UNEVALUATED, Exact, from_sympy, to_sympy
from tvex.numeric.precision import is_complex, is_number, is_real_or_complex, mp, precise, real
from tvex.numeric.printing import in_full

Values: TypeAlias = Mapping[str, Any]

_EXACT_WHOLE = 2**53
_NOISE = mp.mpf("1e-35")
_FLOAT_NOISE = mp.mpf("1e-13")


class Rows(list[list[Any]]):
    """A SymPy matrix. The engine sees nested lists, and authors' functions get the matrix back."""


def map_items(operation: Callable[[Any], Any], value: Any) -> Any:
    """Applies `operation` to a scalar, or to each item of nested lists."""
    if isinstance(value, list):
        return [map_items(operation, item) for item in value]
    return operation(value)


def flat(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for item in value:
            yield from flat(item)
    else:
        yield value


def is_numeric(value: Any) -> bool:
    """Returns whether `value` is a number, or a list of nothing but numbers."""
    items = list(flat(value))
    return bool(items) and all(map(is_number, items))


def alike(one: Any, other: Any) -> bool:
    """Returns whether two values are equal but for the noise of fractions and functions' floats."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(alike, one, other))
    if (
        not (is_real_or_complex(one) and is_real_or_complex(other))
        or type(one) is type(other) is int
    ):
        return bool(one == other)
    return bool(one == other) or bool(
        abs(one - other) <= max(_FLOAT_NOISE * min(abs(one), abs(1 - one)), _NOISE * abs(one))
    )


def whole_if_exact(number: Any) -> Any:
    if isinstance(number, int | mp.mpc):
        return number
    rough = float(number)
    if not rough.is_integer() or abs(rough) >= _EXACT_WHOLE:
        return number
    return int(rough) if abs(number - rough) <= _NOISE * abs(number) else number


def from_given(value: Any) -> Any:
    """Converts a given for calculating, to exactly the number that the sheet prints."""
    return map_items(_from_stored, value)


def _from_stored(item: Any) -> Any:
    if isinstance(item, float):
        return _as_printed(item)
    if is_stored_sympy(item):
        return from_function(restored_sympy(item))
    return from_function(item) if isinstance(item, sympy.Basic | sympy.MatrixBase) else item


@lru_cache(maxsize=4096)
def _as_printed(number: float) -> Any:
    return whole_if_exact(in_full(number).value)


def from_function(value: Any) -> Any:
    """Converts what an author's function returned to the engine's numbers and lists.

    It may be floats, fractions, NumPy arrays, SymPy's numbers and matrices, or anything else,
    which stays as it is.
    """
    if isinstance(value, sympy.MatrixExpr):
        value = value.doit().as_explicit()
    if isinstance(value, sympy.MatrixBase):
        return Rows(map(from_function, value.tolist()))
    if isinstance(value, Exact | Rows):
        return value
    if isinstance(value, sympy.Basic) and not hasattr(value, "tolist"):
        return from_sympy(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list):
        return [from_function(item) for item in value]
    if isinstance(value, float):
        # The last digits of a float are noise: 0.1 + 0.2 is meant to be 0.3.
        value = mp.mpf(f"{value:.15g}")
    elif type(value).__name__ in ("Fraction", "Decimal", "mpf"):
        value = real(value)
    elif is_complex(value):
        value = precise(value)
    else:
        return value
    if not mp.isfinite(value):
        raise ArithmeticError("no finite value")
    return whole_if_exact(value)


def as_returned(value: Any) -> Any:
    """Converts like `from_function`, but leaves SymPy's values and complex numbers as they are."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list):
        return [as_returned(item) for item in value]
    return value if isinstance(value, sympy.Basic | complex) else from_function(value)


def to_python(value: Any) -> Any:
    """Converts a value for an author's function. What came from SymPy is SymPy's again."""
    if isinstance(value, Rows):
        return MatrixOfRows.of(map_items(to_sympy, value))
    if isinstance(value, list):
        return [to_python(item) for item in value]
    return value.expr if isinstance(value, Exact) else _in_python(value)


def to_lists(value: Any) -> Any:
    """Converts like `to_python`, but a matrix to the lists of its rows."""
    if isinstance(value, Rows):
        return map_items(to_sympy, value)
    return [to_lists(item) for item in value] if isinstance(value, list) else to_python(value)


def to_plain(value: Any) -> Any:
    """Converts the numbers and matrices in a value to Python's own numbers and lists."""
    return map_items(_in_python, value)


def _in_python(item: Any) -> Any:
    if isinstance(item, mp.mpc):
        return complex(item)
    if isinstance(item, mp.mpf):
        return float(item)
    return int(item) if isinstance(item, Exact | sympy.Integer) else item  # type: ignore[arg-type]


def is_from_sympy(value: Any) -> bool:
    """Returns whether `value` is or holds a matrix or a number that came from SymPy."""
    if isinstance(value, Rows | Exact):
        return True
    return isinstance(value, list) and any(map(is_from_sympy, value))


def in_form_of(usual: Any, value: Any) -> Any:
    """Returns a student's or a rounded `value` as a matrix or SymPy number if `usual` is one."""
    if value is usual:
        return value
    if isinstance(usual, Exact | sympy.Basic):
        return to_sympy(value)
    if not isinstance(value, list) or not is_from_sympy(usual):
        return value
    if isinstance(usual, Rows):
        return _own_matrix(usual, value)
    return [in_form_of(usual[min(place, len(usual) - 1)], item) for place, item in enumerate(value)]


def _own_matrix(usual: Rows, value: list[Any]) -> Rows:
    """Roots that the key lacks become floats, since SymPy is very slow with many of them."""
    cells, width = [to_sympy(item) for item in flat(value)], len(usual[0])
    if not _irrationals(cells) <= _irrationals(map(to_sympy, flat(usual))):
        cells = [cell.evalf() if cell.is_number else cell for cell in cells]
    width = len(value[0]) if value and isinstance(value[0], list) else width
    return Rows(cells[start : start + width] for start in range(0, len(cells), width))


def _irrationals(cells: Iterable[Any]) -> set[Any]:
    numbers = (cell for cell in cells if cell.is_number)
    return {atom for cell in numbers for atom in cell.atoms(sympy.Pow, sympy.NumberSymbol)}


def as_symbolic(value: Any, worked_out: bool) -> Any:
    """Returns `value` with SymPy's own numbers again, for a kind that takes no measured ones.

    In a key, integrals and the like are `worked_out`.
    """
    if type(value) in (list, Rows):
        return type(value)(as_symbolic(item, worked_out) for item in value)
    value = value.expr if isinstance(value, Exact) else value
    is_due = worked_out and isinstance(value, sympy.Basic) and value.has(*UNEVALUATED)
    return value.doit() if is_due else value
