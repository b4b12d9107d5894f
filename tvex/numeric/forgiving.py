"""Floats whose comparisons overlook binary noise, for authors' checks: 2.2 - 1.2 == 1."""

import math
import operator
from collections.abc import Callable
from typing import Any

_NOISE = 1e-12
_DIGITS = 11


class Forgiving(float):
    """A float that equals any number within 10⁻¹² of its size. Arithmetic keeps that."""

    def __hash__(self) -> int:
        return hash(float(f"{self:.{_DIGITS}g}"))


def forgiving(value: Any) -> Any:
    """Returns a copy of `value` in which each float, also in lists and tuples, is `Forgiving`."""
    if type(value) in (list, tuple):
        return type(value)(map(forgiving, value))
    return Forgiving(value) if type(value) is float else value


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Forgiving, Any], bool]:
    def compared(own: Forgiving, other: Any) -> bool:
        is_close = isinstance(other, int | float) and math.isclose(own, other, rel_tol=_NOISE)
        return compare(0, 0) if is_close else compare(float(own), _bare(other))

    return compared


def _operation(name: str) -> Callable[..., Any]:
    is_sum = name.endswith(("add__", "sub__"))

    def calculated(own: Forgiving, *others: Any) -> Any:
        result = getattr(float, name)(own, *others)
        if is_sum and type(result) is float and abs(result) < _NOISE * abs(float(own)):
            result = 0.0
        return forgiving(result)

    return calculated


def _bare(number: Any) -> Any:
    return float(number) if isinstance(number, Forgiving) else number


for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    setattr(Forgiving, f"__{_name}__", _comparison(getattr(operator, _name)))
for _name in ("add", "sub", "mul", "truediv", "pow"):
    for _method in (f"__{_name}__", f"__r{_name}__"):
        setattr(Forgiving, _method, _operation(_method))
for _method in ("__neg__", "__pos__", "__abs__"):
    setattr(Forgiving, _method, _operation(_method))
