"""A limit on the work for one answer. It counts steps, so that no mark depends on a clock."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from tvex.reading.limits import OverLimitError

# A unit is about a microsecond on the machine of the benchmarks.
FOR_ANSWER = 48_000
FOR_KEY = 1_000_000

_LEFT: ContextVar[float] = ContextVar("effort", default=float("inf"))


class UnsettledError(Exception):
    """The numbers do not show clearly enough what the solutions are."""


@contextmanager
def allowance(units: float) -> Iterator[None]:
    """Allows this much work inside, whatever is left outside."""
    token = _LEFT.set(units)
    try:
        yield
    finally:
        _LEFT.reset(token)


def spend(units: float) -> None:
    """Counts work that is about to be done. Raises `OverLimitError` if it is too much."""
    _LEFT.set(left := _LEFT.get() - units)
    if left < 0:
        raise OverLimitError
