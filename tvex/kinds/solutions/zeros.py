"""Finds where one comparison in one variable changes from true to false."""

import math
from bisect import bisect
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tvex.kinds.solutions.effort import UnsettledError, spend
from tvex.kinds.solutions.estimates import NOISE, Array, Calculator
from tvex.kinds.solutions.terms import linear, parts, size, surfaces
from tvex.numeric.precision import mp, real
from tvex.reading.calculation import calculate
from tvex.reading.errors import UndefinedError
from tvex.reading.limits import OverLimitError
from tvex.reading.statements import HOLDS_WITH, Comparison
from tvex.reading.syntax import Node

MOST_EDGES = 40
_CLEAR = 8  # a value this many times its error has a sure sign
_WIDEST = 5e-3  # of a zero's uncertainty, relative to its size
_ROUNDS = 14
_SHARES = np.linspace(0, 1, 48)
_POWERS = (-140, -30, 5), (-30, -4, 0.25), (-4, 6, 0.025), (6, 30, 0.25), (30, 150, 5)
_SIZES = 10.0 ** np.concatenate([np.arange(*stretch) for stretch in _POWERS])
_GRID = np.concatenate([-_SIZES, [0], _SIZES])
_BESIDE = np.concatenate([-(steps := 10.0 ** np.arange(-13, 0, 0.5)), steps])


class EndlessError(UnsettledError):
    """There are too many edges to list, as with sin x > 0."""


class Edge(NamedTuple):
    at: float
    radius: float  # how far it may be from `at`


class Solutions(NamedTuple):
    """Says for each edge, and for the stretches before, between and after them, if they solve."""

    edges: list[Edge]
    on: list[bool]
    between: list[bool]

    def holds_at(self, edge: Edge) -> bool:
        before, after = self._stretches_beside(edge)
        return self.between[before] if before == after else self.on[before]

    def holds_before(self, edge: Edge) -> bool:
        return self.between[self._stretches_beside(edge)[0]]

    def holds_after(self, edge: Edge) -> bool:
        return self.between[self._stretches_beside(edge)[1]]

    def _stretches_beside(self, edge: Edge) -> tuple[int, int]:
        place = bisect(self.edges, edge)
        for index in range(max(place - 1, 0), min(place + 1, len(self.edges))):
            if _overlap(self.edges[index], edge):
                return index, index + 1
        return place, place


def merged(edges: Iterable[Edge]) -> list[Edge]:
    """Sorts edges, and keeps the sharpest of those that cannot be told apart."""
    found: list[Edge] = []
    for edge in sorted(edges):
        if not (found and _overlap(found[-1], edge)):
            found.append(edge)
        elif edge.radius < found[-1].radius:
            found[-1] = edge
    return found


def _overlap(one: Edge, other: Edge) -> bool:
    return abs(one.at - other.at) <= one.radius + other.radius


def sharp(at: float) -> Edge:
    return Edge(float(f"{at:.15g}") + 0.0, 4 * NOISE * abs(at))


def shortest(low: float, high: float) -> float:
    """Returns a number with few digits strictly between two others, which may be infinite."""
    if low < 0 < high:
        return 0.0
    if high <= 0:
        return -shortest(-high, -low)
    if high == math.inf:
        high = low + max(2.0, low / 10)
    elif low < (whole := math.floor(low) + 1.0) < high and low < 100:
        return whole
    middle = (low + high) / 2
    candidates = (float(f"{middle:.{digits}e}") for digits in range(16))
    return next((number for number in candidates if low < number < high), middle)


def solve(comparison: Comparison, name: str, low: float, high: float) -> Solutions:
    """Solves a comparison against zero. The result is true between `low` and `high` only."""
    term, wanted = comparison.left, HOLDS_WITH[comparison.sign]
    spend(30 + 12 * size(term))
    if (factors := linear(term)) is not None:
        slope, offset = factors.get(name, 0), factors.get("", 0)
        if not math.isfinite(slope + offset):
            raise OverLimitError
        if not slope:
            return Solutions([], [], [np.sign(offset) in wanted])
        sides = [side * np.sign(slope) in wanted for side in (-1, 1)]
        return Solutions([sharp(-offset / slope)], [0 in wanted], sides)
    line = _Line(name, low, high)
    for surface in surfaces(term):
        line.add_zeros(surface)
    signs = line.signs_between(term)
    on = [sign in wanted for sign in line.signs_on(term)]
    return Solutions(line.edges, on, [sign in wanted for sign in signs])


class _Line:
    def __init__(self, name: str, low: float, high: float) -> None:
        self._name, self._low, self._high = name, low, high
        self._ends = [sharp(end) for end in (low, high) if math.isfinite(end)]
        self.edges = self._ends

    def add_zeros(self, surface: Node) -> None:
        spend(20 + 4 * size(surface) + 2 * len(self.edges))
        if (factors := linear(surface)) is None:
            found = self._scanned(surface)
        else:
            slope = factors.get(self._name)
            found = [sharp(-factors.get("", 0) / slope)] if slope else []
        self.edges = merged([*self.edges, *(e for e in found if self._low < e.at < self._high)])
        if len(self.edges) > MOST_EDGES:
            raise EndlessError

    def _grid(self, term: Node) -> Array:
        """Points of all sizes, and more beside each edge so far and each number in the term."""
        numbers = {abs(part.value) for part in parts(term) if part.operation == "number"}
        rows = [_GRID, *(edge.at * (1 + _BESIDE) for edge in self.edges)]
        rows.append(np.outer(list(numbers), [-1.01, -1, -0.99, 0.99, 1, 1.01]).ravel())
        if len(self._ends) == 2:
            rows.append(np.linspace(self._low, self._high, 400))
        points = np.unique(np.concatenate(rows))
        spend(80 + len(points) / 15)
        return points[(self._low <= points) & (points <= self._high)]

    def _scanned(self, surface: Node) -> list[Edge]:
        """Looks ever more closely wherever the sign changes or the value dips towards zero."""
        points = self._grid(surface)[None, :]
        found: list[Edge] = []
        for _ in range(_ROUNDS):
            value, error, _slopes = Calculator({self._name: points.ravel()}).estimate(surface)
            value, error = value.reshape(points.shape), error.reshape(points.shape)
            windows: list[tuple[float, float]] = []
            for row in zip(points, value, error, strict=True):
                spend(45 + len(row[0]) / 40)
                for low, high, is_zero in _suspects(*row):
                    if is_zero is None and high - low > 16 * NOISE * abs(low):
                        windows.append((low, high))
                    elif is_zero:
                        found += self._zero_in(low, high)
            if len(windows) + len(found) > MOST_EDGES:
                raise EndlessError
            if not windows:
                return found
            lows, highs = np.array(windows).T[:, :, None]
            points = lows * (1 - _SHARES) + highs * _SHARES
        return found

    def _zero_in(self, low: float, high: float) -> list[Edge]:
        """Between the corners of |x| - x all is zero, and that is no further edge."""
        if any(low - edge.radius <= edge.at <= high + edge.radius for edge in self.edges):
            return []
        if low < 0 < high and high - low < 1:
            return [Edge(0.0, 0.0)]
        if high - low > _WIDEST * abs(low):
            raise UnsettledError
        quarter = (high - low) / 4
        return [Edge(shortest(low + quarter, high - quarter), high - low)]

    def signs_on(self, term: Node) -> Array:
        if not self.edges:
            return []
        at, radius = np.array(self.edges).T
        return np.sign(Calculator({self._name: at}, {self._name: radius}).values(term))

    def signs_between(self, term: Node) -> Iterator[float]:
        points = self._grid(term)
        ends = [Edge(-math.inf, 0), *self.edges, Edge(math.inf, 0)]
        stretches = [
            (one.at + one.radius, other.at - other.radius) for one, other in pairwise(ends)
        ]
        samples = [shortest(*stretch) for stretch in stretches]
        points = np.sort(np.concatenate([points, samples]))
        value, error, _ = Calculator({self._name: points}).estimate(term)
        signs = np.where(_is_clear(value, error), np.sign(value), 0)
        for (low, high), sample in zip(stretches, samples, strict=True):
            spend(40)
            seen = set(signs[(low < points) & (points < high)].tolist()) - {0}
            if not self._low < sample < self._high:
                yield math.nan
            elif len(seen) > 1:
                raise UnsettledError
            else:
                yield seen.pop() if seen else self._exact_sign(term, sample)

    def _exact_sign(self, term: Node, at: float) -> float:
        """Tells a stretch of zeros from one without values, and from one too large for floats."""
        spend(40 * size(term))
        try:
            value = calculate(_in_digits(term), {self._name: real(at)})
        except UndefinedError:
            return math.nan
        is_zero = Calculator({self._name: np.array([at])}, watchful=True)
        is_noise = is_zero.values(term)[0] == 0 and not (is_zero.overflowed | is_zero.swallowed)[0]
        return 0 if is_noise else float(mp.sign(value))


def _in_digits(term: Node) -> Node:
    if term.operation == "number":
        return term._replace(value=real(term.value))
    return term._replace(operands=tuple(map(_in_digits, term.operands)))


def _is_clear(value: Array, error: Array) -> Array:
    return abs(value) > _CLEAR * error + 1e-290


def _suspects(points: Array, value: Array, error: Array) -> Iterator[tuple[float, float, Array]]:
    """Yields each window that may hold a zero, and whether it does, or None if it is too wide."""
    clear = np.flatnonzero(_is_clear(value, error))
    signs, sizes = np.sign(value[clear]), abs(value[clear])
    skipped = np.diff(clear) - 1
    is_plain = (signs[1:] == signs[:-1]) & (skipped == 0)
    others = np.flatnonzero(~is_plain)
    middle, beside = sizes[1:-1], (sizes[:-2], sizes[2:])
    is_dip = (middle < beside[0]) & (middle <= beside[1]) & (np.maximum(*beside) > 1.3 * middle)
    dips = np.flatnonzero(is_dip & is_plain[1:] & is_plain[:-1])
    if len(others) + len(dips) > 2 * MOST_EDGES:
        raise EndlessError
    for index in dips:
        yield points[clear[index]], points[clear[index + 2]], None
    for index in others:
        start, end = clear[index : index + 2]
        low, high = float(points[start]), float(points[end])
        is_zero = signs[index] != signs[index + 1] or (value[start:end] == 0).any()
        is_touch = skipped[index] > 3 and signs[index] == signs[index + 1]
        if is_touch and (value[start:end] * signs[index] < 0).any():
            raise UnsettledError  # two zeros so near each other that noise nearly hides them
        is_narrow = high - low <= 64 * NOISE * abs(low) or low < 0 < high < 1e-100
        yield low, high, bool(is_zero) if skipped[index] > 3 or is_narrow else None
