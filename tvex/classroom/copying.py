"""Notices answers that fit another student's givens.

For each wrong number, the variants whose key it fits are looked up in a sorted array. A variant
that many of them fit is reported only if chance would hardly do that anywhere in the class.
"""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

LEAST_ANSWERS = 3
FALSE_ALARMS = 0.002  # expected in a whole class at most, by the estimate below
_TOLERANCE = 0.01
_CANDIDATES = 5
# A small class says little about how often keys coincide, so no chance is taken to be below
# these: that a wrong number fits a given key, that a round one does, that a whole exercise does.
_CHANCE, _CHANCE_IF_ROUND, _CHANCE_OF_EXERCISE = 0.02, 0.15, 1e-6


class KeyIndex:
    """The numeric keys of all variants of a sheet, by student and "exercise answer cell"."""

    def __init__(self, keys: Mapping[str, Mapping[str, float]]) -> None:
        self._students = list(keys)
        self._places = {student: place for place, student in enumerate(keys)}
        self._keys = list(keys.values())
        self._sorted: dict[str, tuple[list[float], list[int]]] = {}

    def sources(self, student: str, wrong: Mapping[str, float]) -> Iterator[tuple[str, list[str]]]:
        """Yields the likeliest source of copying, if any, and the names of the fitting numbers."""
        import numpy as np

        size = len(self._students)
        fitting = {name: self._fitting(name, number) for name, number in wrong.items()}
        hits = Counter(chain.from_iterable(fitting.values()))
        if max(hits.values(), default=0) < LEAST_ANSWERS:
            return
        fits: dict[str, NDArray[Any]] = {}
        surprise = np.zeros(size)
        for name, places in fitting.items():
            fits[name] = np.zeros(size, dtype=np.int8)
            fits[name][places] = 1
            surprise[places] -= math.log(max(len(places) / size, _least_chance(wrong[name])) / 2)
        surprise[self._places[student]] = 0
        surprise[sum(fits.values()) < LEAST_ANSWERS] = 0
        likeliest = np.argpartition(-surprise, min(_CANDIDATES, size - 1))[:_CANDIDATES]
        chances = [(_chance(int(p), wrong, fits), int(p)) for p in likeliest if surprise[p]]
        if chances and min(chances)[0] * size * (size - 1) <= FALSE_ALARMS:
            place = min(chances)[1]
            yield self._students[place], [name for name in wrong if fits[name][place]]

    def _fitting(self, name: str, number: float) -> list[int]:
        if name not in self._sorted:
            column = {place: own[name] for place, own in enumerate(self._keys) if name in own}
            self._sorted[name] = sorted(column.values()), sorted(column, key=column.__getitem__)
        keys, order = self._sorted[name]
        reach = abs(number) * _TOLERANCE
        return order[bisect_left(keys, number - reach) : bisect_right(keys, number + reach)]


def _least_chance(number: float) -> float:
    return _CHANCE_IF_ROUND if float(f"{number:.2g}") == number else _CHANCE


def _chance(place: int, wrong: Mapping[str, float], fits: Mapping[str, "NDArray[Any]"]) -> float:
    """That a variant fits this well by luck. One exercise's answers hang together; two do not."""
    exercises: dict[str, list[str]] = defaultdict(list)
    for name in wrong:
        exercises[name.partition(" ")[0]].append(name)
    chances = []
    for names in exercises.values():
        if hits := [name for name in names if fits[name][place]]:
            counts: Any = sum(fits[name] for name in names)
            as_good = (int((counts >= len(hits)).sum()) - 1) / len(counts)
            least = math.prod(_least_chance(wrong[name]) for name in hits)
            least *= math.comb(len(names), len(hits))
            chances.append(min(max(as_good, least, _CHANCE_OF_EXERCISE), 1))
    chances.sort()
    return min(
        math.comb(len(exercises), count) * math.prod(chances[:count])
        for count in range(1, len(chances) + 1)
    )
