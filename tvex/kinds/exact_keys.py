"""Keys of small whole numbers, for which no other whole numbers pass as a rounding."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from tvex.kinds.base import DEFAULT_TOLERANCE, Tolerance
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.numeric.precision import Precise

_SMALL = 10**SHEET_DIGITS  # The sheet's digits hold such a number in full.
_NOISE = 1e-12


def is_small_whole(number: Precise) -> bool:
    """Returns whether both parts of a number are whole, with three digits at most."""
    rough = complex(number)
    return all(
        abs(part) < _SMALL and abs(part - round(part)) <= _NOISE * abs(rough)
        for part in (rough.real, rough.imag)
    )


def is_widened(tolerance: Tolerance) -> bool:
    """Returns whether somebody has allowed more than the default, which then holds for all."""
    is_wider = (tolerance.relative or 0) > (DEFAULT_TOLERANCE.relative or 0)
    return is_wider or bool(tolerance.absolute or tolerance.digits)


def whole_ratio(vector: Sequence[Precise]) -> list[int] | None:
    """Returns the smallest whole multiple of a vector, up to its sign, if that is small."""
    if not (first := next(filter(None, vector), None)):
        return None
    shares = []
    for ratio in (complex(number / first) for number in vector):
        if not abs(ratio) < _SMALL:
            return None
        shares.append(Fraction(ratio.real).limit_denominator(_SMALL))
        if abs(ratio - float(shares[-1])) > _NOISE * abs(ratio):
            return None
    scale = lcm(*(share.denominator for share in shares))
    wholes = [int(share * scale) for share in shares]
    return wholes if max(map(abs, wholes)) < _SMALL else None
