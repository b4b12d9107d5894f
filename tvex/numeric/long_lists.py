"""Remembers what was computed from a long list. Marking meets one sample on hundreds of routes."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar

T = TypeVar("T")

_SHORTEST = 8
_REMEMBERED = 32


class _Same:
    """Compares a list by identity, and keeps it alive so that no other gets its address."""

    def __init__(self, items: list[Any]) -> None:
        self.items = items

    def __hash__(self) -> int:
        return id(self.items)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.items is self.items


def once_a_list(function: Callable[..., T]) -> Callable[..., T]:
    """Caches a function whose first argument may be a long list. Nobody may change such a list."""

    @lru_cache(maxsize=_REMEMBERED)
    def remembered(*keys: Any) -> T:
        return function(*(key.items if type(key) is _Same else key for key in keys))

    @wraps(function)
    def call(first: Any, *others: Any) -> T:
        if type(first) is not list or len(first) < _SHORTEST:
            return function(first, *others)
        return remembered(*(_Same(a) if isinstance(a, list) else a for a in (first, *others)))

    return call
