"""Finds the input for which a calculation gives the number that a student typed."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from tvex.marking.estimates import Fit, Seen

_ITERATIONS = 14
_LONGEST_STRIDE = 6.0
_SOLVED = 1e-7


def root_of(result: Callable[[Any], Any], start: float, seen: Seen, is_share: bool) -> float:
    """Returns the value of the sign of `start` whose result is the number seen, or else 0."""
    return start and (_by_secants(result, start, seen, is_share) or _by_line(result, start, seen))


def _by_line(result: Callable[[Any], Any], start: float, seen: Seen) -> float:
    """For a difference near zero, and for a share that is scaled past one."""
    half, whole = (seen.of(result(np.float64(value))) for value in (start / 2, start))
    scale = 1 + (seen.value - whole) / (2 * (whole - half)) if whole != half else 0
    fits = scale > 0 and seen.fits(result(np.float64(scale * start)), Fit.ROUNDED)
    return scale * start if fits else 0


def _by_secants(result: Callable[[Any], Any], start: float, seen: Seen, is_share: bool) -> float:
    """Both axes are logarithmic, where most laws are all but straight lines."""
    bounded = 0 < start < 1 and (is_share or start > 0.9)

    def value_at(position: float) -> float:
        grown = start * math.exp(position)
        return grown / (grown + 1 - start) if bounded else grown

    def miss(position: float) -> float:
        estimate = seen.of(result(np.float64(value_at(position))))
        return scaled(estimate) - scaled(seen.value)

    def scaled(number: float) -> float:
        return math.asinh(100 * (number - seen.origin) / abs(seen.value - seen.origin))

    position, missed, stride = 0.0, miss(0.0), 0.01
    for _ in range(_ITERATIONS):
        now = miss(position + stride)
        if abs(now) < _SOLVED:
            return value_at(position + stride)
        if now == missed or (abs(stride) <= 0.01 and not math.isfinite(now) and not position):
            break
        if math.isfinite(now):
            position, missed, stride = position + stride, now, -now * stride / (now - missed)
            stride = max(-_LONGEST_STRIDE, min(_LONGEST_STRIDE, stride))
        else:
            stride /= 2
    return 0
