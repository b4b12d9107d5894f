"""Test sets that can be chosen without reading a program, and what they leave to do."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from itertools import product
from typing import Any

from tvex.authoring import Rng

from .programs import Inputs

LEAST_BEYOND = 2  # goals that each blind set must miss in a drawn program

_SIZE = 8
_EVERYWHERE = (0, 1, 5, 10, 20, 50, 100, -1)
_POOLS = (range(11), range(21), range(0, 110, 10), range(0, 55, 5), range(101), range(101), (0, 1, 2, 5, 10, 50, 100))


@cache
def blind_suites(width: int) -> list[list[Inputs]]:
    """Returns sets of extreme, equal, small, round and random inputs, the same on every call."""
    rng = Rng("blind tests", width)
    drawn = [[tuple(rng.choice(pool) for _ in range(width)) for _ in range(_SIZE)] for pool in _POOLS]
    return [list(product((0, 100), repeat=width)), [(value,) * width for value in _EVERYWHERE], *drawn]


def blind_misses(
    goals: Collection[Any], covered_by: Callable[[Inputs], Iterable[Any]], width: int
) -> Iterator[set[Any]]:
    """Yields the goals that each blind set misses."""
    return (set(goals).difference(*map(covered_by, suite)) for suite in blind_suites(width))


def takes_thought(misses: Iterable[set[Any]]) -> bool:
    """Returns whether each blind set misses enough goals, and all of them together still miss one."""
    by_all = None
    for missed in misses:
        by_all = missed if by_all is None else by_all & missed
        if len(missed) < LEAST_BEYOND or not by_all:
            return False
    return True
