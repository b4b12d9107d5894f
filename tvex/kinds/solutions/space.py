"""Compares two statements at witnesses: in several variables, or with endlessly many edges."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from tvex.kinds.base import Tolerance
from tvex.kinds.solutions.effort import FOR_KEY, UnsettledError, allowance, spend
from tvex.kinds.solutions.estimates import Array
from tvex.kinds.solutions.fitting import unrounded
from tvex.kinds.solutions.line import Mismatch
from tvex.kinds.solutions.ranges import Range
from tvex.kinds.solutions.roundings import Closeness
from tvex.kinds.solutions.terms import constant, factors, linear, surfaces, variable
from tvex.kinds.solutions.witnesses import SHARP, Space
from tvex.reading.statements import Comparison, Statement, comparisons
from tvex.reading.syntax import Node

# A difference is firm if it outlasts the first blur, and none at all unless it outlasts the second.
_FIRM_BLUR, _FAINT_BLUR = 1e-6, 1e-9
_MOST_BLUR = 1e-4  # on a surface that is multiplied out and double, and so less sharp
_MOST_LOST = 0.4
_GROSS_BLUR = 0.1  # more than any rounding explains
_MOST_SHOWN = 60  # points among which the roundest is chosen


def mismatch(
    key: Statement, typed: Statement, ranges: tuple[Range, ...], by: Tolerance
) -> Mismatch | None:
    """Returns a point that solves only one of the two, or None if there is none but by rounding."""
    if found := _gross_mismatch(key, typed, ranges, by):
        return found
    trial = _Trial(key, typed, ranges)
    if (found := trial.mismatch()) is None:
        return None
    exact, closeness = unrounded(typed, key, trial.space, trial.witnesses, by)
    if closeness is Closeness.OTHER:
        return found
    if (remaining := _Trial(key, exact, ranges).mismatch()) is None:
        return found._replace(is_near=True) if closeness is Closeness.NEAR else None
    return remaining if remaining.is_edge else found


def _gross_mismatch(
    key: Statement, typed: Statement, ranges: tuple[Range, ...], by: Tolerance
) -> Mismatch | None:
    """Refutes most wrong answers at once, by a point of the key far from all their surfaces."""
    space, points, solves = _sampled(key, ranges)
    if by.absolute or not len(points):
        return None
    exact = space.calculator(points, SHARP, watchful=True)
    differs = (exact.holds(typed) != solves) & ~exact.overflowed & ~exact.swallowed
    blurred = space.calculator(points, max(_GROSS_BLUR, 2 * (by.relative or 0)))
    for surface in _surfaces(typed) if differs.any() else ():
        differs &= abs(blurred.values(surface)) > 0
    if not differs.any():
        return None
    best = _roundest(points[differs])
    return Mismatch(_named(points[differs][best], ranges), bool(solves[differs][best]))


@lru_cache(maxsize=256)
def _sampled(key: Statement, ranges: tuple[Range, ...]) -> tuple[Space, Array, Array]:
    """The witnesses of the key alone at which it is safe to judge, and whether they solve it."""
    with allowance(FOR_KEY):
        space = Space(ranges, _surfaces(key))
        points = space.witnesses(around=False).points
        whole = points[:, [within.is_whole for within in ranges]]
        points = points[space.is_inside(points) & (whole % 1 == 0).all(axis=1)]
        calculator = space.calculator(points, SHARP, watchful=True)
        solves = calculator.holds(key)
        is_safe = ~calculator.overflowed & ~calculator.swallowed
        return space, points[is_safe], solves[is_safe]


def _roundest(points: Array) -> int:
    nearest = np.argsort(abs(points).sum(axis=1), kind="stable")[:_MOST_SHOWN].tolist()
    spend(100 + 3 * len(nearest) * points.shape[1])
    best: int = min(nearest, key=lambda row: sum(len(f"{abs(at):.9g}") for at in points[row]))
    return best


def _named(point: Array, ranges: tuple[Range, ...]) -> dict[str, float]:
    return {within.name: float(at) for within, at in zip(ranges, point, strict=True)}


def _surfaces(statement: Statement) -> Iterator[Node]:
    for comparison in comparisons(statement):
        yield from surfaces(comparison.left)


def _walls(ranges: tuple[Range, ...]) -> Iterator[Node]:
    for within in ranges:
        for end in filter(math.isfinite, (within.low, within.high)):
            yield Node("subtract", (variable(within.name), constant(end)))


def _has_room(statement: Statement) -> bool:
    """Whether its solutions may have an inside, or holes."""
    if isinstance(statement, Comparison):
        return statement.sign != "=" or surfaces(statement.left) != list(factors(statement.left))
    return statement.joint == "not" or any(map(_has_room, statement.parts))


class _Trial:
    def __init__(self, key: Statement, typed: Statement, ranges: tuple[Range, ...]) -> None:
        self._key, self._typed, self._ranges = key, typed, ranges
        walls = list(_walls(ranges))
        self.space = Space(ranges, [*_surfaces(key), *_surfaces(typed), *walls])
        around = bool(walls) or _has_room(key) or _has_room(typed)
        self.witnesses = self.space.witnesses(around=around)

    def mismatch(self) -> Mismatch | None:
        """Raises `UnsettledError` where the witnesses neither show a difference nor rule it out."""
        points = self.witnesses.points[self.space.is_inside(self.witnesses.points)]
        found = self._among(points)
        is_whole = [within.is_whole for within in self._ranges]
        if any(is_whole):
            steps = np.array(list(product(*((0, 1) if whole else (0,) for whole in is_whole))))
            corners = np.where(is_whole, np.floor(points + 1e-9), points)
            beside = np.concatenate([corners + step for step in steps])
            among_whole = self._among(beside[self.space.is_inside(beside)])
            if found and not among_whole and len(self._ranges) > 1:
                raise UnsettledError  # They differ between whole numbers, and perhaps far out.
            found = among_whole
        if found is None:
            self._check_evidence(points)
        return found

    def _verdicts(self, points: Array, blur: Array) -> tuple[Array, Array]:
        """Whether each point solves the key, and whether it solves just one of the two."""
        calculator = self.space.calculator(points, blur, watchful=True)
        solves = calculator.holds(self._key)
        differs = (solves != calculator.holds(self._typed)) & ~calculator.overflowed
        return solves, differs

    def _among(self, points: Array) -> Mismatch | None:
        solves, differs = self._verdicts(points, SHARP)
        if not differs.any():
            return None
        points, solves = points[differs], solves[differs]
        is_on, widest = self.space.passes_through(points, SHARP), self.space.thickness(points)
        is_single = is_on.sum(axis=0) < 2
        is_sound = ~self.space.is_fragile(points)
        blurs = (np.clip(4 * widest, least, _MOST_BLUR) for least in (_FIRM_BLUR, _FAINT_BLUR))
        is_firm = is_sound & self._verdicts(points, next(blurs))[1]
        if is_faint := not is_firm.any():
            is_firm = is_single & self._verdicts(points, next(blurs))[1]
        if not is_firm.any():
            return None
        points, solves = points[is_firm], solves[is_firm]
        best = _roundest(points)
        is_edge = is_on[:, is_firm].any(axis=0).all() and self._is_region(points[best])
        return Mismatch(
            _named(points[best], self._ranges), bool(solves[best]), bool(is_edge), is_faint
        )

    def _is_region(self, point: Array) -> bool:
        """Whether the key holds on one side of the point, and not on the other."""
        steps = 1e-3 * np.maximum(abs(point), 1e-3) * np.eye(len(point))
        holds = self.space.calculator(point + np.concatenate([steps, -steps])).holds(self._key)
        is_solid = all(each.sign in "<≤≥>" for each in comparisons(self._key))
        return bool(is_solid and holds.any() and not holds.all())

    def _check_evidence(self, points: Array) -> None:
        """Agreeing shows nothing unless each surface was met, and some solution."""
        calculator = self.space.calculator(points, SHARP, watchful=True)
        key, typed = calculator.holds(self._key), calculator.holds(self._typed)
        # Some points lie too far out for floats, but most must have been judged.
        is_lost = calculator.overflowed.copy()
        if (differs := key != typed).any():
            is_lost[differs] |= self.space.is_fragile(points[differs])
        for group in (key | typed, ~key | ~typed):
            if (group & is_lost).sum() > _MOST_LOST * group.sum():
                raise UnsettledError
        curved = [surface for surface in self.space.surfaces if linear(surface) is None]
        if curved and not key.any() and any(comparisons(self._key)):
            raise UnsettledError
        for surface in curved:
            signs = set(np.sign(calculator.values(surface)).tolist())
            if {-1, 1} <= signs and 0 not in signs:
                raise UnsettledError
