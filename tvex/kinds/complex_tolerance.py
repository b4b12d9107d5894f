"""Which values count as equal to a complex key.

A circle around the key alone would not do. It is too small for an angle of three digits such as
143°, and so large that 100 - 0.5j would pass for 100 + 0.5j.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from tvex.kinds.base import Tolerance
from tvex.kinds.tolerances import Acceptance, Anchor, Band, nearest_steps, place_of
from tvex.numeric.precision import Precise, Real, mp, precise, real

_WAY_LIMIT = mp.mpf("0.05")  # of the magnitude
_WAY_PAD = mp.mpf("0.005")  # the most by which rounding both parts to three digits moves a number
_PART_SLACK = mp.mpf("0.1")  # of a part, however small it is beside the other
_PART_MOVE = mp.mpf("0.5")  # a way that moves a part further has lost it
_NEGLIGIBLE = mp.mpf("1e-10")  # of the magnitude: the noise of an author's floats
_HAIR = mp.mpf("1e-12")


class Style(NamedTuple):
    """How a complex number was typed, which decides whether it is a rounding."""

    angles: tuple[Real, ...] = ()  # in radians; none for a number that is typed by its parts
    zeros: tuple[int, int, int] = (0, 0, 0)  # that end the real part, the other, and the magnitude


BY_PARTS = Style()


class ComplexAcceptance:
    def __init__(self, key: Precise, tolerance: Tolerance, ways: Sequence[Precise] = ()) -> None:
        self.key, self._tolerance = _without_noise(precise(key)), tolerance
        self._size = abs(self.key)
        relative, absolute = (real(each or 0) for each in (tolerance.relative, tolerance.absolute))
        self.radius = max(relative * self._size, absolute) + _HAIR * self._size
        self.ways = [way for way in map(precise, ways) if self._may_widen(way)]
        # No way and no rounding lies beyond, which settles most wrong answers at once.
        self._outermost = 2 * self.radius + self._size * (1 if tolerance.digits else 3 * _WAY_LIMIT)

    def accepts(self, value: Precise, factor: Real = 1, style: Style = BY_PARTS) -> bool:
        """Returns whether `value` passes by its parts, by its distance, or in polar form.

        It was typed in the unit of which `factor` make the key's one.
        """
        if abs(value - self.key) > self._outermost:
            return False
        if self.is_near(value) and self._keeps_parts(value):
            return True
        if all(self.has_part(value, place, factor, style.zeros[place]) for place in (0, 1)):
            return True
        if not style.angles or not self.magnitude.accepts(abs(value), factor, style.zeros[2]):
            return False
        if self.has_angle(value) and self._keeps_parts(value):
            return True
        return self.rounds_angle(value, style, self.digits_needed)

    def is_near(self, value: Precise) -> bool:
        """Returns whether `value` is within the tolerance of the key, or on the way to a way."""
        if abs(value - self.key) <= self.radius:
            return True
        pad = min(self.radius, _WAY_PAD * self._size) if self._tolerance.strict else None
        return any(
            _distance(value, self.key, way) <= (pad or _WAY_PAD * abs(way)) for way in self.ways
        )

    def has_part(self, value: Precise, place: int, factor: Real = 1, zeros: int = 0) -> bool:
        """Returns whether the real part (0) or the imaginary one (1) passes as a number does."""
        part = parts(value)[place]
        if not parts(self.key)[place]:
            return bool(abs(part) <= self.radius)
        return self.of_parts[place].accepts(part, factor, zeros)

    def tolerance_of(self, place: int) -> Tolerance:
        """Returns how far one part may be off while the other one is right."""
        part = abs(parts(self.key)[place])
        own = max(_PART_SLACK * part, real(self._tolerance.absolute or 0))
        leeway = min(self.radius, own) if part else self.radius
        return replace(self._tolerance, absolute=float(leeway))

    def part_bands(self) -> list[list[Band]]:
        """Returns the intervals in which each part passes while the other one is right."""
        return [
            Acceptance(part.key, self.tolerance_of(place), part.ways).bands()
            for place, part in enumerate(self.of_parts)
        ]

    def angle_band(self) -> Band:
        """Returns the angles that are within the tolerance, in degrees."""
        low, high = (mp.degrees(mp.arg(self.key) + turn) for turn in self._turns)
        return low, high

    def has_angle(self, value: Precise) -> bool:
        if not (value and self.key):
            return False
        return bool(self._turns[0] <= mp.arg(value / self.key) <= self._turns[1])

    @cached_property
    def _turns(self) -> Band:
        """How far the angle may be off, either way."""
        slack = self.radius / self._size
        turns = [-slack, slack, *(mp.arg(way / self.key) for way in self.ways)]
        return min(turns), max(turns)

    @cached_property
    def of_parts(self) -> tuple[Acceptance, Acceptance]:
        return self._as_number(mp.re), self._as_number(mp.im)

    @cached_property
    def magnitude(self) -> Acceptance:
        return self._as_number(abs)

    @cached_property
    def digits_needed(self) -> int:
        """Returns how many digits are sure to pass, in either form."""
        return max(each.digits_needed for each in (self.magnitude, *self.of_parts))

    def rounds_angle(self, value: Precise, style: Style, digits: int) -> bool:
        """Returns whether the typed angle is a right one with so many digits."""
        return bool(value) and any(
            abs(mp.expj(angle) - value / abs(value)) < _HAIR
            for anchor in (self.key, *self.ways)
            for angle in _rounded_angles(mp.arg(anchor), digits)
            # 360° is a rounding of 359.7°, but 0° is none of -0.3°.
            if any(mp.almosteq(abs(angle), abs(typed), _HAIR) for typed in style.angles)
        )

    def _as_number(self, measure: Callable[[Precise], Real]) -> Acceptance:
        key, *ways = (Anchor(measure(z), abs(measure(z))) for z in (self.key, *self.ways))
        return Acceptance(key, self._tolerance, ways)

    def _keeps_parts(self, value: Precise) -> bool:
        """Whether each part is roughly right by itself."""
        for place, part in enumerate(parts(value)):
            right = [parts(anchor)[place] for anchor in (self.key, *self.ways)]
            slack = _PART_SLACK * abs(right[0])
            is_close = not right[0] or min(right) - slack <= part <= max(right) + slack
            if not (is_close or self.has_part(value, place)):
                return False
        return True

    def _may_widen(self, way: Precise) -> bool:
        if not way or abs(way - self.key) > _WAY_LIMIT * self._size:
            return False
        pairs = zip(parts(way), parts(self.key), strict=True)
        return all(abs(part - right) <= _PART_MOVE * abs(right) for part, right in pairs if right)


def parts(number: Precise) -> tuple[Real, Real]:
    return number.real, number.imag


def _rounded_angles(angle: Real, digits: int) -> Iterator[Real]:
    """In degrees and in radians, and either way round: -53.1° is also 307°."""
    if not angle:
        yield angle
    for turned in (angle, angle - mp.sign(angle) * 2 * mp.pi) if angle else ():
        for size in (mp.one, mp.pi / 180):
            step = place_of(abs(turned / size), digits) * size
            yield from (steps * step for steps in nearest_steps(turned, step))


def _without_noise(number: Precise) -> Precise:
    least = _NEGLIGIBLE * abs(number)
    return precise(mp.mpc(*(part if abs(part) > least else 0 for part in parts(number))))


def _distance(point: Precise, start: Precise, end: Precise) -> Real:
    """From the straight line between two numbers."""
    along = min(1, max(0, ((point - start) / (end - start)).real)) if end != start else 0
    return abs(point - start - along * (end - start))
