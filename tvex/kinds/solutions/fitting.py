"""Finds the numbers from which the coefficients of an answer were rounded."""

from collections.abc import Iterator
from typing import NamedTuple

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
_ROUNDS = 10
_MOST_TRIES = 3


class _Template(NamedTuple):
    term: Node  # with the variables #0, #1, … in place of the numbers
    numbers: list[float]


def unrounded(
    typed: Statement, key: Statement, space: Space, witnesses: Witnesses, tolerance: Tolerance
) -> tuple[Statement, Closeness]:
    """Moves rounded numbers so that their surfaces go through the key's.

    Also says how close the farthest stayed, which is `OTHER` if none moved.
    """
    terms = [comparison.left for comparison in comparisons(key)]
    numbers = [number for term in terms for number in _numbers(term)]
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
        few, many = (_template(surface, is_all=is_all) for is_all in (False, True))
        if not ((has_decimals or self._key_is_long) and many.numbers and len(self._on_key.points)):
            return surface
        is_whole = all(number % 1 == 0 for number in many.numbers)
        for points in self._near(many.term, np.array(many.numbers)):
            best, close = self._exact(few, points, lenient=True)
            if close < Closeness.SAME and len(many.numbers) > len(few.numbers):
                other = self._exact(many, points, lenient=not (close or is_whole))
                best, close = other if other[1] > close else (best, close)
            if close:
                self.moves += [close] if _numbers(best) != _numbers(surface) else []
                return best
        return surface

    def _exact(
        self, template: _Template, points: Array, *, lenient: bool
    ) -> tuple[Node, Closeness]:
        """Unless it is `lenient`, a number that is no rounding is merely near."""
        term, typed = template
        found = self._fit(term, np.array(typed), points) if typed else None
        if found is None:
            return term, Closeness.OTHER
        pairs = list(zip(typed, found.tolist(), strict=True))
        close = min(closeness(*pair, self._tolerance) for pair in pairs)
        if not (lenient or all(is_rounding(*pair) for pair in pairs)):
            close = min(close, Closeness.NEAR)
        exact = {variable(f"#{n}"): constant(number) for n, number in enumerate(found)}
        return replaced(term, exact), close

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
            if not abs(numbers / typed - 1).max() <= self._reach:
                return None
        return None


def _numbers(term: Node) -> list[float]:
    return [part.value for part in parts(term) if part.operation == "number"]


def _template(surface: Node, *, is_all: bool) -> _Template:
    """Makes unknowns of the rounded numbers, or of all but whole exponents."""
    numbers: list[float] = []

    def changed(node: Node, is_free: bool) -> Node:
        if node.operation == "number" and node.value and (node.rounding or is_free):
            numbers.append(node.value)
            return variable(f"#{len(numbers) - 1}")
        operands = tuple(
            changed(each, is_free and (node.operation, place) != ("raise_to", 1))
            for place, each in enumerate(node.operands)
        )
        return node._replace(operands=operands)

    return _Template(changed(surface, is_all), numbers)


def _least_change(rows: Array, misses: Array) -> Array:
    """Solves for relative changes, in as few directions as explain most of the misses.

    The last direction is often a common factor, which would fit anything by going to zero.
    """
    left, weights, right = np.linalg.svd(rows, full_matrices=False)
    shares = misses @ left
    unexplained = misses @ misses - np.cumsum(shares**2)
    count = np.count_nonzero(unexplained > 1e-3 * (misses @ misses)) + 1
    return (shares / weights)[:count] @ right[:count]
