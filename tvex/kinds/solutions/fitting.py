"""Finds the numbers from which the coefficients of an answer were rounded."""

from collections.abc import Iterator

import numpy as np

from tvex.kinds.base import Tolerance
from tvex.kinds.solutions.effort import spend
from tvex.kinds.solutions.estimates import Array, Calculator
from tvex.kinds.solutions.roundings import Closeness, closeness, is_rounding, is_short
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
        self._key_is_long = is_long  # only then may an answer without decimals be rounded
        self._reach = max(_REACH, tolerance.relative or 0)
        self.moves: list[Closeness] = []

    def fitted(self, surface: Node) -> Node:
        """Tries the decimals first, and then also numbers such as 2,00 and 141."""
        has_decimals = any(part.rounding for part in parts(surface))
        tried = 0
        for is_all in (False, True) if has_decimals or self._key_is_long else ():
            numbers: list[float] = []
            template = _with_unknowns(surface, numbers, is_all=is_all)
            if len(numbers) > tried and len(self._on_key.points):
                found = self._exact(template, np.array(numbers), lenient=has_decimals)
                if found is not None:
                    return found
            tried = len(numbers)
        return surface

    def _exact(self, template: Node, typed: Array, *, lenient: bool) -> Node | None:
        """Unless it is `lenient`, each number has to be a rounding, and not merely near."""
        for points in self._near(template, typed):
            if (found := self._fit(template, typed, points)) is None:
                continue
            pairs = list(zip(typed.tolist(), found.tolist(), strict=True))
            close = min(closeness(*pair, self._tolerance) for pair in pairs)
            if close and (lenient or all(is_rounding(*pair) for pair in pairs)):
                if abs(found / typed - 1).max() > SHARP:
                    self.moves.append(close)
                exact = {variable(f"#{n}"): constant(number) for n, number in enumerate(found)}
                return replaced(template, exact)
        return None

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


def _with_unknowns(node: Node, numbers: list[float], *, is_all: bool) -> Node:
    """Puts variables in place of numbers, and adds these to `numbers`. Whole exponents stay."""
    if node.operation == "number" and node.value and (node.rounding or is_all):
        numbers.append(node.value)
        return variable(f"#{len(numbers) - 1}")
    operands = tuple(
        _with_unknowns(each, numbers, is_all=is_all and (node.operation, place) != ("raise_to", 1))
        for place, each in enumerate(node.operands)
    )
    return node._replace(operands=operands)


def _least_change(rows: Array, misses: Array) -> Array:
    """Solves for relative changes. What the points hardly decide, as a common factor, stays."""
    for cutoff in (1e-9, 1e-4, 3e-2):
        change = np.linalg.lstsq(rows, misses, rcond=cutoff)[0]
        if abs(change).max() < _REACH:
            break
    return change
