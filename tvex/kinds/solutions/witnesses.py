"""Points at which two statements in several variables would differ if they differ anywhere.

The surfaces of both cut space into cells, faces, lines and corners, and in each of these pieces
neither statement changes. Newton's method finds points on every surface and every crossing, and a
small step from there leads into each piece around it.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from tvex.kinds.solutions.effort import spend
from tvex.kinds.solutions.estimates import Array, Calculator
from tvex.kinds.solutions.ranges import Range
from tvex.kinds.solutions.terms import linear, size
from tvex.reading.syntax import Node

SHARP = 1e-11  # how near Newton's method comes, relative to a coordinate
_ROUNDS = 26
_PATIENCE = 4  # rounds without progress
_STEP = 1e-3  # into the pieces around a point
_STARTS = (24, 10, 5)  # for a surface, for two, and for more
_STEPPED_FROM = 6  # points of each crossing
_SIZES: tuple[float, ...] = (
    0,
    1,
    2,
    -1,
    3,
    -2,
    0.5,
    5,
    -3,
    -0.4,
    10,
    -7,
    0.1,
    1.5,
    40,
    -25,
    0.02,
    700,
    -900,
)
_SIZES += (3e-5, -0.006, 2e5, -4e6)
_SHARES = (0.5, 0.2, 0.8, 0.4, 0.6, 0.1, 0.9, 0.3, 0.7, 0.02, 0.98)
_LATTICE_POINTS = 400


class Witnesses(NamedTuple):
    points: Array  # a row for each point
    on: Array  # for each point the indices of the surfaces that it was put on, filled with -1


class Space:
    """The variables, and surfaces in them."""

    def __init__(self, ranges: tuple[Range, ...], surfaces: Iterable[Node]) -> None:
        self.ranges, self._count = ranges, len(ranges)
        self._written = list(dict.fromkeys(surfaces))
        self.surfaces = self._distinct(self._written)
        self._is_flat = all(linear(surface) is not None for surface in self.surfaces)

    def calculator(self, points: Array, blur: Array = None, **options: bool) -> Calculator:
        """`blur` is relative: one number, or one for each point."""
        at = {within.name: points[:, index] for index, within in enumerate(self.ranges)}
        blurs = None if blur is None else {name: blur * abs(row) for name, row in at.items()}
        return Calculator(at, blurs, **options)

    def _measured(self, points: Array) -> tuple[Array, Array]:
        """Returns value and gradient, by surface and point; the last surface is 0 = 0."""
        calculator = self.calculator(points, slopes=True)
        spend(20 + len(self.surfaces) * (6 + len(points) / 60))
        values = np.zeros((len(self.surfaces) + 1, len(points)))
        gradients = np.zeros((len(self.surfaces) + 1, self._count, len(points)))
        for index, surface in enumerate(self.surfaces):
            values[index], _, gradients[index] = calculator.estimate(surface)
        return values, gradients.transpose(0, 2, 1)

    def thickness(self, points: Array) -> Array:
        """Returns how thick noise makes the surfaces through each point, relative to its size."""
        calculator = self.calculator(points, SHARP, slopes=True)
        found = np.zeros(len(points))
        for value, error, slopes in map(calculator.estimate, self._written):
            width = error / (abs(slopes) * abs(points.T)).sum(axis=0)
            found = np.fmax(found, np.where(value == 0, width, 0))
        return found

    def is_fragile(self, points: Array) -> Array:
        """Returns where surfaces may meet only in floats, as y = 1 - exp(-x) meets y = 1."""
        count, swallowed = np.zeros(len(points)), np.zeros(len(points), bool)
        for surface in self.surfaces:
            calculator = self.calculator(points, SHARP, watchful=True)
            is_on = calculator.values(surface) == 0
            count, swallowed = count + is_on, swallowed | (is_on & calculator.swallowed)
        return swallowed & (count > 1)

    def _distinct(self, surfaces: list[Node]) -> list[Node]:
        """Keeps the first of those that are multiples of one another."""
        points = np.array([_spread(within, 40) for within in self.ranges]).T
        calculator = self.calculator(points)
        kept: list[tuple[Node, Array]] = []
        for surface in surfaces:
            spend(20 + 3 * size(surface) + 25 * len(kept))
            values = calculator.values(surface)
            if not any(_is_multiple(values, other) for _, other in kept):
                kept.append((surface, values))
        return [surface for surface, _ in kept]

    def witnesses(self, *, around: bool) -> Witnesses:
        """With `around`, also steps off each crossing in all directions."""
        found = self._on_crossings()
        batches = [found, self._loose(lattice(self.ranges)), self._loose(_starts(self.ranges, 60))]
        if around:
            batches.append(self._around(found))
        return Witnesses(*map(np.concatenate, zip(*batches, strict=True)))

    def _loose(self, points: Array) -> Witnesses:
        return Witnesses(points, np.full(points.shape, -1))

    def _on_crossings(self) -> Witnesses:
        count, total = self._count, len(self.surfaces)
        points, on, free = (
            [np.empty((0, count))],
            [np.empty((0, count), int)],
            [np.empty((0, count))],
        )
        for many in range(1, min(count, total) + 1):
            tries = 1 if self._is_flat and many == count else _STARTS[min(many, 3) - 1]
            spend(50 + math.comb(total, many) * tries)
            chosen = [(*each, *[-1] * (count - many)) for each in combinations(range(total), many)]
            on.append(np.repeat(chosen, tries, axis=0))
            points.append(np.tile(_starts(self.ranges, tries), (len(chosen), 1)))
            free.append(np.tile(_freedoms(count, many, tries), (len(chosen), 1)))
        return self._settled(*map(np.concatenate, (points, on, free)))

    def _around(self, found: Witnesses) -> Witnesses:
        chosen: dict[bytes, dict[bytes, int]] = {}
        inside = np.flatnonzero(self.is_inside(found.points, closed=True)).tolist()
        spend(2 * len(inside))
        rough = found.points.astype(np.float32)
        for index in inside:
            chosen.setdefault(found.on[index].tobytes(), {}).setdefault(
                rough[index].tobytes(), index
            )
        rows = [row for each in chosen.values() for row in list(each.values())[:_STEPPED_FROM]]
        spend(len(rows) * 3**self._count / 10)
        turns = np.array(list(product((-1, 0, 1), repeat=self._count)))
        is_used = (found.on[rows][:, None] >= 0) | (turns == 0)
        pairs = np.argwhere(is_used.all(axis=2) & turns.any(axis=1))
        points, on = (each[rows][pairs[:, 0]] for each in found)
        turns = turns[pairs[:, 1]]
        largest = abs(points).max(axis=1, keepdims=True, initial=0)
        scales = np.where(points != 0, abs(points), np.where(largest, np.minimum(largest, 1), 1))
        gradients = self._measured(points)[1][on, np.arange(len(on))[:, None]]
        # On the tip of a cone or a double surface, the gradient shows no way off.
        is_level = ~gradients.any(axis=2, keepdims=True) & (on >= 0)[:, :, None]
        gradients = np.where(is_level, np.sqrt(np.arange(2, self._count + 2)), gradients)
        gradients = gradients * scales[:, None]
        steps = _newton_step(gradients, turns * _lengths(gradients))
        steps *= _STEP / abs(steps).max(axis=1, keepdims=True, initial=0)
        return self._settled(points + steps * scales, np.where(turns, -1, on), scales)

    def _settled(self, points: Array, on: Array, scales: Array) -> Witnesses:
        """Moves each point onto its surfaces, and drops those that do not get there."""
        points, active = points.copy(), np.flatnonzero((on >= 0).any(axis=1))
        best, stale = np.full(len(points), np.inf), np.zeros(len(points))
        steps = np.zeros(points.shape)
        for round_ in range(_ROUNDS):
            if not len(active):
                break
            values, gradients = self._measured(points[active])
            place = on[active], np.arange(len(active))[:, None]
            values, free = values[place], scales[active]
            step = -_newton_step(gradients[place] * free[:, None], values) * free
            if round_ > 3:
                step *= _stretches(step, steps[active])
            # Where the last step has left the terms without a value, half of it is taken back.
            is_lost = ~np.isfinite(step).all(axis=1, keepdims=True)
            steps[active] = np.where(is_lost, steps[active] / 2, step)
            moved = points[active] + np.where(is_lost, -steps[active], step)
            points[active] = np.where(abs(moved) < 1e-9 * abs(points[active]), 0, moved)
            miss = abs(values).max(axis=1)
            stale[active] = np.where(miss < 0.7 * best[active], 0, stale[active] + 1)
            best[active] = np.fmin(best[active], miss)
            active = active[(miss != 0) & (stale[active] < _PATIENCE) & steps[active].any(axis=1)]
        points = self._tidied(points, on)
        arrived = self._lies_on(points, on, SHARP)
        return Witnesses(points[arrived], on[arrived])

    def _tidied(self, points: Array, on: Array) -> Array:
        """Rounds the points that stay on their surfaces, as a double one is only roughly met."""
        if self._is_flat:
            return points
        rounded = np.round(points, 3)
        for tried in (rounded, np.where(abs(points) < 1e-5, 0, points)):
            points = np.where(self._lies_on(tried, on)[:, None], tried, points)
        return points

    def passes_through(self, points: Array, blur: float | None) -> Array:
        """Returns for each surface which of the points lie on it."""
        values = list(map(self.calculator(points, blur).values, self.surfaces))
        return np.reshape(values, (len(values), len(points))) == 0

    def _lies_on(self, points: Array, on: Array, blur: float | None = None) -> Array:
        is_on = np.vstack([self.passes_through(points, blur), np.ones(len(points), bool)])
        found = is_on[on, np.arange(len(on))[:, None]].all(axis=1)
        return found & (abs(points) < 1e100).all(axis=1)

    def is_inside(self, points: Array, *, closed: bool = False) -> Array:
        margin = -1e-9 if closed else 1e-9
        low, high = (np.array([within[end] for within in self.ranges]) for end in (1, 2))
        above, below = points - low - margin * abs(points), high - points - margin * abs(points)
        return (np.minimum(above, below) >= 0 if closed else np.minimum(above, below) > 0).all(
            axis=1
        )


def _is_multiple(one: Array, other: Array) -> bool:
    if not np.array_equal(np.isnan(one), np.isnan(other)):
        return False
    ratios = (one / other)[np.isfinite(one) & ((one != 0) | (other != 0))]
    return len(ratios) > 8 and bool((abs(ratios - ratios[0]) < 1e-11 * abs(ratios[0])).all())


def _stretches(step: Array, before: Array) -> Array:
    """Steps that shrink evenly, as towards a double surface, are taken nearly all at once."""
    along, square = (step * before).sum(axis=1), (before * before).sum(axis=1)
    ratio = along / square
    is_even = (ratio > 0.48) & (ratio < 0.8) & (along * ratio > 0.999 * (step * step).sum(axis=1))
    return np.where(is_even, 0.97 / (1 - ratio), 1)[:, None]


def _lengths(gradients: Array) -> Array:
    return np.sqrt((gradients * gradients).sum(axis=2))


def _newton_step(gradients: Array, values: Array) -> Array:
    """Returns for each point the shortest step that changes its surfaces by `values`."""
    spend(110 + values.size / 2)
    lengths = _lengths(gradients)
    is_usable = np.isfinite(lengths + values).all(axis=1)
    lengths = np.where(lengths > 0, lengths, np.inf)
    units = np.where(is_usable[:, None, None], gradients / lengths[:, :, None], 0)
    square = units @ units.transpose(0, 2, 1) + 1e-14 * np.eye(values.shape[1])
    weights = np.linalg.solve(square, np.where(is_usable[:, None], values / lengths, 0)[:, :, None])
    return np.where(is_usable[:, None], (weights * units).sum(axis=1), np.nan)


def _values(within: Range) -> Sequence[float]:
    if math.isfinite(within.high):
        return [within.low + share * (within.high - within.low) for share in _SHARES]
    sizes = (abs(each) if within.low >= 0 else each for each in _SIZES)
    return list(
        dict.fromkeys(math.ceil(at) if within.is_whole else at for at in sizes if at > within.low)
    )


def _spread(within: Range, count: int) -> Array:
    """Values without any pattern, which no two surfaces share by chance."""
    turns = np.arange(count)
    jitter = 1 + 0.01 * np.sin(turns + sum(map(ord, within.name)))
    values = np.array(_values(within), float)
    return values[turns * (1 + sum(map(ord, within.name)) % 5) % len(values)] * jitter + 1e-7


@lru_cache(maxsize=256)
def _starts(ranges: tuple[Range, ...], count: int) -> Array:
    """Round numbers, the small ones first, and in another order for each variable."""
    columns = []
    for place, values in enumerate(map(_values, ranges)):
        turns = (turn * (place + 1) + place + turn // len(values) for turn in range(count))
        columns.append([values[turn % len(values)] for turn in turns])
    return np.array(columns, float).T


@lru_cache(maxsize=256)
def _freedoms(count: int, many: int, tries: int) -> Array:
    """Which coordinates each try may move: all, or so few that the others stay round."""
    choices = [*combinations(reversed(range(count)), many), range(count)]
    return np.array(
        [
            [index in choices[-turn % len(choices) - 1] for index in range(count)]
            for turn in range(tries)
        ],
        float,
    )


@lru_cache(maxsize=256)
def lattice(ranges: tuple[Range, ...]) -> Array:
    """Returns the points with the smallest whole coordinates."""
    side = max(2, int(_LATTICE_POINTS ** (1 / len(ranges))))
    rows = []
    for within in ranges:
        first = -(side // 2) if within.low < -side else math.floor(within.low) + 1
        rows.append(range(first, first + side))
    return np.array(list(product(*rows)), float)
