"""Which values count as equal to a key, and how many digits it takes to type one."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from tvex.kinds.base import Tolerance
from tvex.numeric.precision import Real, mp, real, to_decimal

Band: TypeAlias = tuple[Real, Real]

SHEET_DIGITS = 3  # what every sheet asks for
_WAY_LIMIT = mp.mpf("0.05")
_THIRD_DIGIT = mp.mpf("0.005")  # the most by which rounding to three digits moves a number
_MOST_DIGITS = 30
_MOST_UNITS = 16
_HAIR = mp.mpf("1e-12")  # of the size; keeps a value on a band's very edge inside it
_HALF = mp.mpf("0.5")


def place_of(number: Real, digits: int) -> Real:
    """Returns the place value of the last of a number's first `digits` digits."""
    return mp.mpf(10) ** (to_decimal(number).adjusted() - digits + 1)


class Anchor(NamedTuple):
    value: Real
    # What a tolerance and a count of digits refer to: the value's magnitude, its distance from
    # one, or a range's radius.
    size: Real
    digits: int = 2  # the fewest digits of `size` that a rounding must keep
    in_range: bool = False

    @property
    def counted(self) -> Real:
        """Returns the number whose digits a student counts: a range's end, not its radius."""
        return abs(self.value) if self.in_range else self.size

    def step(self, digits: int) -> Real:
        return place_of(self.size, digits)


class _Rounding(NamedTuple):
    low: Real
    high: Real
    steps: int  # its digits, without the decimal mark: 25 for 2.5, and 250 for 2.50


class Acceptance:
    def __init__(self, key: Anchor, tolerance: Tolerance, ways: Sequence[Anchor] = ()) -> None:
        self.key, self.tolerance, self.ways = key, tolerance, ways
        self._radius = self._radius_for(key.size)
        self._low, self._high = key.value - self._radius, key.value + self._radius
        self._inner = float(self._low), float(self._high)
        self._in_units: dict[Real, list[_Rounding]] = {}

    def accepts(self, value: Real, factor: Real = 1, zeros: int = 0) -> bool:
        """Returns whether `value` is within the tolerance, or is a rounding that passes.

        It was typed in the unit of which `factor` make the key's one, and ends in `zeros` zeros
        that count as digits.
        """
        # Floats compare far more quickly, and rounding to them never reverses an order.
        rough = float(value)
        if self._inner[0] < rough < self._inner[1]:
            return True
        if not self._outermost[0] <= rough <= self._outermost[1]:
            return False
        if any(low <= value <= high for low, high in self._spans):
            return True
        if self.is_rounding(value, 1, zeros):
            return True
        return bool(factor != 1) and self.is_rounding(value, factor, zeros)

    def is_rounding(self, value: Real, factor: Real = 1, zeros: int = 0) -> bool:
        return any(
            low <= value <= high and not steps % 10**zeros
            for low, high, steps in self._roundings(factor)
        )

    def bands(self) -> list[Band]:
        """Returns the accepted intervals, disjoint, the one around the key first."""
        merged: list[Band] = []
        points = [(rounding.low, rounding.high) for rounding in self._roundings(1)]
        for low, high in sorted([*self._spans, *points]):
            if merged and low <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return sorted(merged, key=lambda band: not band[0] <= self.key.value <= band[1])

    @cached_property
    def digits_needed(self) -> int:
        """Returns how many digits are sure to pass. Only the key's powers of ten decide that."""
        key, tolerance = self.key, self.tolerance
        if not (key.size and key.counted):
            return SHEET_DIGITS
        radius = self._radius_for(key.step(1))
        fewest = tolerance.digits or (_MOST_DIGITS if tolerance.strict else 0)
        for digits in range(SHEET_DIGITS, _MOST_DIGITS):
            step = place_of(key.counted, digits)
            if step <= 2 * radius or (digits >= fewest and step <= key.size * (1 + _HAIR)):
                return digits
        return _MOST_DIGITS

    def _radius_for(self, size: Real) -> Real:
        allowed = max(size * real(self.tolerance.relative or 0), real(self.tolerance.absolute or 0))
        return allowed + (size * _HAIR or abs(self.key.value) * _HAIR**3)

    @cached_property
    def _spans(self) -> list[Band]:
        """The intervals in which every value passes, however it is written."""
        key, spans = self.key, [(self._low, self._high)]
        if key.size and self.tolerance.digits:
            step = key.step(self.tolerance.digits)
            for centre in (key.value, mp.nint(key.value / step) * step):
                spans.append((centre - step / 2, centre + step / 2))
        for way in self.ways:
            pad = self._pad(way)
            low, high = min(key.value, way.value - pad), max(key.value, way.value + pad)
            spans.append((max(low, key.value - self._reach), min(high, key.value + self._reach)))
        return spans

    def _pad(self, way: Anchor) -> Real:
        """How far a value may lie from the result of another way."""
        if not way.size:
            return 0
        pad = way.step(max(SHEET_DIGITS, self.tolerance.digits or 0)) * (_HALF + _HAIR)
        return min(pad, self._radius) if self.tolerance.strict else pad

    @cached_property
    def _outermost(self) -> tuple[float, float]:
        """No rounding and no way lies beyond, which settles most wrong answers at once."""
        key = self.key
        reach = key.size
        if key.digits > 1 and not self.tolerance.digits:
            reach = min(reach, self._reach + (key.counted + self._reach) * _THIRD_DIGIT)
        reach = max(reach, self._radius)
        return float(key.value - reach), float(key.value + reach)

    @cached_property
    def _reach(self) -> Real:
        return self.key.size * (_WAY_LIMIT + _HAIR)

    def _roundings(self, factor: Real) -> list[_Rounding]:
        found = self._in_units.get(factor)
        if found is None:
            hair = self.key.size * _HAIR
            found = [_Rounding(at - hair, at + hair, steps) for at, steps in self._points(factor)]
            if len(self._in_units) < _MOST_UNITS:
                self._in_units[factor] = found
        return found

    def _points(self, factor: Real) -> Iterator[tuple[Real, int]]:
        key, tolerance = self.key, self.tolerance
        asked = max(SHEET_DIGITS, tolerance.digits or 0)
        if tolerance.strict:
            asked = self.digits_needed
        elif asked > SHEET_DIGITS:
            asked = min(asked, self.digits_needed)
        for anchor in (key, *self.ways):
            if not anchor.size:
                continue
            covered = self._radius if anchor is key else min(self._radius, self._pad(anchor))
            if not tolerance.strict:
                step = place_of(anchor.size * factor, max(anchor.digits, tolerance.digits or 0))
                for at, steps in _rounded(anchor.value, step / factor, self._radius):
                    if anchor is key or abs(at - key.value) <= self._reach:
                        yield at, steps
            # The digits that the sheet asks for pass, unless they move an end past the centre.
            if anchor.counted and abs(anchor.value - key.value) <= self._reach:
                step = place_of(anchor.counted * factor, asked)
                for at, steps in _rounded(anchor.value, step / factor, covered):
                    if abs(at - key.value) < key.size * (1 - _HAIR):
                        yield at, steps


def nearest_steps(value: Real, step: Real) -> set[int]:
    """Rounds `value` to a count of steps. One half gives both counts, as both ways are taught."""
    steps = value / step + _HALF
    return {int(mp.floor(steps - _HAIR)), int(mp.floor(steps + _HAIR))}


def _rounded(value: Real, step: Real, covered: Real) -> Iterator[tuple[Real, int]]:
    """Ever finer roundings, until they move the value by no more than `covered`."""
    for _ in range(_MOST_DIGITS):
        yield from ((steps * step, steps) for steps in nearest_steps(value, step))
        if step <= 2 * covered:
            return
        step /= 10
