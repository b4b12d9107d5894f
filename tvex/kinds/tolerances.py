"""Which values count as equal to a key."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from tvex.kinds.base import Tolerance
from tvex.numeric.precision import Real, mp, real, to_decimal

Band: TypeAlias = tuple[Real, Real]

_WAY_DIGITS = 3
_WAY_LIMIT = mp.mpf("0.05")
_MOST_DIGITS = 15
_MOST_UNITS = 16
_HAIR = mp.mpf("1e-12")  # of the size; keeps a value on a band's very edge inside it
_HALF = mp.mpf("0.5")


class Anchor(NamedTuple):
    value: Real
    # What a tolerance and a count of digits refer to: the value's magnitude, its distance from
    # one, or a range's radius.
    size: Real
    digits: int = 2  # the fewest digits of `size` that a rounding must keep

    def step(self, digits: int) -> Real:
        """The place value of the last of `digits` digits."""
        return mp.mpf(10) ** (to_decimal(self.size).adjusted() - digits + 1)

    def scaled(self, factor: Real) -> "Anchor":
        return Anchor(self.value * factor, self.size * factor, self.digits)


class Acceptance:
    def __init__(self, key: Anchor, tolerance: Tolerance, ways: Sequence[Anchor] = ()) -> None:
        self.key, self.tolerance, self.ways = key, tolerance, ways
        self._radius = max(
            key.size * real(tolerance.relative or 0), real(tolerance.absolute or 0)
        ) + (key.size * _HAIR or abs(key.value) * _HAIR**3)
        self._low, self._high = key.value - self._radius, key.value + self._radius
        self._inner = float(self._low), float(self._high)
        self._in_units: dict[Real, list[Band]] = {}

    def accepts(self, value: Real, factor: Real = 1) -> bool:
        """A rounding in the unit of which `factor` make the key's one passes too."""
        # Floats compare far more quickly, and rounding to them never reverses an order.
        rough = float(value)
        if self._inner[0] < rough < self._inner[1]:
            return True
        if not self._outermost[0] <= rough <= self._outermost[1]:
            return False
        if self._low <= value <= self._high:
            return True
        if any(low <= value <= high for low, high in self._further):
            return True
        return bool(factor != 1) and self.is_rounding(value, factor)

    def is_rounding(self, value: Real, factor: Real = 1) -> bool:
        bands = self._in_units.get(factor)
        if bands is None:
            bands = self._roundings(factor)
            if len(self._in_units) < _MOST_UNITS:
                self._in_units[factor] = bands
        return any(low <= value <= high for low, high in bands)

    def bands(self) -> list[Band]:
        """The accepted intervals, disjoint, the one around the key first."""
        merged: list[Band] = []
        for low, high in sorted([(self._low, self._high), *self._further]):
            if merged and low <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return sorted(merged, key=lambda band: not band[0] <= self.key.value <= band[1])

    @cached_property
    def _further(self) -> list[Band]:
        key, bands = self.key, self._roundings(1)
        if key.size and self.tolerance.digits:
            step = key.step(self.tolerance.digits)
            for centre in (key.value, mp.nint(key.value / step) * step):
                bands.append((centre - step / 2, centre + step / 2))
        for way in self.ways:
            pad = way.step(_WAY_DIGITS) * (_HALF + _HAIR) if way.size else 0
            low, high = min(key.value, way.value - pad), max(key.value, way.value + pad)
            bands.append((max(low, key.value - self._reach), min(high, key.value + self._reach)))
        return bands

    @cached_property
    def _outermost(self) -> tuple[float, float]:
        """No rounding and no way lies beyond, which settles most wrong answers at once."""
        coarse = self.key.digits == 1 or self.tolerance.digits
        reach = max(self.key.size if coarse else self._reach, self._radius)
        return float(self.key.value - reach), float(self.key.value + reach)

    @cached_property
    def _reach(self) -> Real:
        return self.key.size * (_WAY_LIMIT + _HAIR)

    def _roundings(self, factor: Real) -> list[Band]:
        points = self._rounded(self.key, factor)
        for way in self.ways:
            near = self._rounded(way, factor)
            points += [point for point in near if abs(point - self.key.value) <= self._reach]
        hair = self.key.size * _HAIR
        return [(point - hair, point + hair) for point in points]

    def _rounded(self, anchor: Anchor, factor: Real) -> list[Real]:
        """The roundings, from the coarsest allowed until the tolerance covers them."""
        if not anchor.size:
            return []
        anchor = anchor.scaled(factor)
        fewest = max(anchor.digits, self.tolerance.digits or 0)
        step, points = anchor.step(fewest), []
        for _ in range(fewest, _MOST_DIGITS):
            steps = anchor.value / step + _HALF
            # At exactly one half, rounding up and rounding down are both taught.
            for count in {mp.floor(steps - _HAIR), mp.floor(steps + _HAIR)}:
                points.append(count * step / factor)
            if step <= 2 * self._radius * factor:
                break
            step /= 10
        return points
