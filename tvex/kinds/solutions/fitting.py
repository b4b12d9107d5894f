"""Finds the numbers from which the coefficients of an answer were rounded."""

from collections.abc import Iterator

import numpy as np

from tvex.kinds.base import Tolerance
from tvex.kinds.solutions.effort import spend
from tvex.kinds.solutions.estimates import Array, Calculator
from tvex.kinds.solutions.roundings import Closeness, closeness, is_short
from tvex.kinds.solutions.terms import constant, factors, parts, surfaces, variable
from tvex.kinds.solutions.witnesses import SHARP, Space, Witnesses
from tvex.reading.formulas import replaced
from tvex.reading.statements import Comparison, Statement, comparisons, with_comparisons
from tvex.reading.syntax import Node

_REACH = 0.06  # how far a number may move, unless the tolerance allows more
_ROUNDS = 6
_MOST_TRIES = 3


def unrounded(
    typed: Statement, key: Statement, space: Space, witnesses: Witnesses, tolerance: Tolerance
) -> tuple[Statement, Closeness]:
    """Moves rounded numbers so that their surfaces go through the key's.

    Also says how close the farthest stayed, which is `OTHER` if none moved.
    """
    terms = [comparison.left for comparison in comparisons(key)]
    numbers = [part.value for term in terms for part in parts(term) if part.operation == "number"]
    own = {surface for term in terms for surface in surfaces(term)}
    is_keys = np.array([*(surface in own for surface in space.surfaces), True])
    usable = is_keys[witnesses.on].all(axis=1) & (witnesses.on[:, 0] >= 0)
    usable &= space.is_inside(witnesses.points, closed=True)
    on_key = Witnesses(witnesses.points[usable], witnesses.on[usable])
    fitter = _Fitter(space, on_key, tolerance, not all(map(is_short, numbers)))

    def fitted(comparison: Comparison) -> Comparison:
        own = list(factors(comparison.left))

        def with_factors(node: Node) -> Node:
            if node in own:
                return fitter.fitted(node)
            return node._replace(operands=tuple(map(with_factors, node.operands)))

        return comparison._replace(left=with_factors(comparison.left))

    return with_comparisons(typed, fitted), min(fitter.moves, default=Closeness.OTHER)


class _Fitter:
    def __init__(
        self, space: Space, on_key: Witnesses, tolerance: Tolerance, is_long: bool
    ) -> None:
        self._space, self._on_key, self._tolerance = space, on_key, tolerance
        self._key_is_long = is_long  # only then may a whole number be rounded
        self._reach = max(_REACH, tolerance.relative or 0)
        self.moves: list[Closeness] = []

    def fitted(self, surface: Node) -> Node:
        numbers: list[float] = []
        template = self._with_unknowns(surface, numbers)
        if not numbers or not len(self._on_key.points):
            return surface
        typed = np.array(numbers)
        for points in self._near(template, typed):
            found = self._fit(template, typed, points)
            if found is None:
                continue
            pairs = zip(numbers, found.tolist(), strict=True)
            if close := min(closeness(*pair, self._tolerance) for pair in pairs):
                if abs(found / typed - 1).max() < SHARP:
                    break
                self.moves.append(close)
                exact = {variable(f"#{n}"): constant(number) for n, number in enumerate(found)}
                return replaced(template, exact)
        return surface

    def _with_unknowns(self, node: Node, numbers: list[float]) -> Node:
        if node.operands:
            operands = tuple(self._with_unknowns(each, numbers) for each in node.operands)
            return node._replace(operands=operands)
        if node.operation == "name" or not node.value:
            return node
        if not (node.rounding or (self._key_is_long and abs(node.value) >= 100)):
            return node
        numbers.append(node.value)
        return variable(f"#{len(numbers) - 1}")

    def _measured(self, template: Node, numbers: Array, points: Array) -> tuple[Array, Array]:
        """The values at the points, and how they change with each number's relative change."""
        at = {within.name: points[:, index] for index, within in enumerate(self._space.ranges)}
        at |= {f"#{index}": np.full(len(points), number) for index, number in enumerate(numbers)}
        value, _, slopes = Calculator(at, slopes=True).estimate(template)
        return value, (slopes[points.shape[1] :] * numbers[:, None] + 0 * value).T

    def _near(self, template: Node, typed: Array) -> Iterator[Array]:
        """Yields the points of the key's surfaces and crossings that rounding might explain."""
        points, on = self._on_key
        value, slopes = self._measured(template, typed, points)
        is_near = abs(value) <= self._reach * abs(slopes).sum(axis=1)
        spend(150 + len(points))
        crossings, group = np.unique(on, axis=0, return_inverse=True)
        group = group.ravel()
        shares = np.bincount(group, is_near) / np.bincount(group)
        widths = (crossings >= 0).sum(axis=1)
        for index in np.lexsort((widths, -shares))[:_MOST_TRIES]:
            near = points[is_near & (group == index)]
            if len(near):
                yield near
        # One surface of the key may hold several of the answer's: y² = 2x² and y = 1.41x.
        widest = np.flatnonzero((widths == widths.min()) & (shares > 0.1) & (shares < 1))
        for index in widest[:1]:
            yield points[is_near & (group == index)]

    def _fit(self, template: Node, typed: Array, points: Array) -> Array | None:
        """The nearest numbers with which the surface goes through all the points."""
        numbers = typed
        for _ in range(_ROUNDS):
            spend(150)
            value, slopes = self._measured(template, numbers, points)
            weights = abs(slopes).sum(axis=1)
            if not np.isfinite(value + weights).all():
                return None
            weights = np.where(weights > 0, weights, 1)
            rows = slopes / weights[:, None]
            if abs(value / weights).max() < SHARP / 10:
                return numbers
            numbers = numbers * (1 - _least_change(rows, value / weights))
            if abs(numbers / typed - 1).max() > self._reach:
                return None
        return None


def _least_change(rows: Array, misses: Array) -> Array:
    """Solves for relative changes. What the points hardly decide, as a common factor, stays."""
    for cutoff in (1e-9, 1e-4, 3e-2):
        change = np.linalg.lstsq(rows, misses, rcond=cutoff)[0]
        if abs(change).max() < _REACH:
            break
    return change
