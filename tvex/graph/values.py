"""Values inside the graph (`int` and `Real`) and outside it (`int` and `float`)."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from tvex.numeric.precision import is_complex, is_number, is_real_or_complex, mp, precise, real
from tvex.numeric.printing import in_full

Values: TypeAlias = Mapping[str, Any]

_EXACT_WHOLE = 2**53
_NOISE = mp.mpf("1e-35")
_FLOAT_NOISE = mp.mpf("1e-13")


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
    return map_items(lambda item: _as_printed(item) if isinstance(item, float) else item, value)


@lru_cache(maxsize=4096)
def _as_printed(number: float) -> Any:
    return whole_if_exact(in_full(number).value)


def from_function(value: Any) -> Any:
    """Converts what an author's function returned to the engine's numbers and lists.

    It may be floats, fractions, NumPy arrays, or anything else, which stays as it is.
    """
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


def to_python(value: Any) -> Any:
    return map_items(_in_python, value)


def _in_python(item: Any) -> Any:
    if isinstance(item, mp.mpc):
        return complex(item)
    return float(item) if isinstance(item, mp.mpf) else item
