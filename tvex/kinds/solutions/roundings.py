"""Whether a typed number stands for an edge or a coefficient of the key."""

import math
from enum import IntEnum

from tvex.kinds.base import DEFAULT_TOLERANCE, Tolerance
from tvex.kinds.solutions.effort import spend
from tvex.kinds.tolerances import SHEET_DIGITS, Acceptance, Anchor
from tvex.numeric.precision import real

_SAME = 1e-9  # what a fit in floats may leave


class Closeness(IntEnum):
    OTHER = 0
    NEAR = 1  # within the default tolerance of a number that needs no rounding, as 2.99 is of 3
    SAME = 2


def closeness(
    typed: float, right: float, tolerance: Tolerance, gap: float = math.inf, *, exact: bool = False
) -> Closeness:
    """`gap` is the way to the key's next edge; no rounding may go much of that way.

    An answer without decimals claims to be `exact`: 7/5 does not stand for 10/7.
    """
    move = abs(typed - right)
    if move >= gap / 2 or (move > abs(right) / 2 and not tolerance.absolute):
        return Closeness.OTHER
    if move <= _SAME * min(abs(right), gap):
        return Closeness.SAME
    spend(400)
    if not Acceptance(Anchor(real(right), real(abs(right))), tolerance).accepts(real(typed)):
        return Closeness.OTHER
    if is_rounding(typed, right):
        return Closeness.SAME
    if move > gap / 10:
        return Closeness.OTHER
    if tolerance != DEFAULT_TOLERANCE:
        return Closeness.SAME
    if _is_whole(typed):
        if _is_whole(right) or move > abs(right) * (tolerance.relative or 0):
            return Closeness.OTHER
        if abs(typed) < 10 ** (SHEET_DIGITS - 1):
            return Closeness.NEAR
    elif exact:
        return Closeness.OTHER
    return Closeness.NEAR if is_short(right) else Closeness.SAME


def is_short(number: float) -> bool:
    """Returns whether the three digits that a sheet asks for give the number exactly."""
    return abs(float(f"{number:.{SHEET_DIGITS}g}") - number) <= _SAME * abs(number)


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) <= _SAME * abs(number)


def is_rounding(typed: float, right: float) -> bool:
    """Returns whether `typed` is `right` with three digits or more."""
    nudged = [right * (1 + nudge) for nudge in (-_SAME, _SAME)]  # a half may go either way
    roundings = (float(f"{at:.{digits}g}") for digits in range(SHEET_DIGITS, 12) for at in nudged)
    return any(abs(rounded - typed) <= _SAME * abs(typed) for rounded in roundings)
