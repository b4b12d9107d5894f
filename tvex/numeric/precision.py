"""The arithmetic that keys and answers share: 50 digits, because 1 - 1e-12 needs them."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import mpmath
from mpmath.libmp import from_rational, round_nearest

# A private context leaves the precision of a host program's own mpmath alone.
mp = mpmath.mp.clone()
mp.dps = 50

Real: TypeAlias = Any  # mp.mpf; mpmath builds the class at run time

# Digits beyond these are binary noise, which would tip a rounding at exactly one half.
_TRUSTED = Context(prec=32)
# Up to here, converting through whole numbers is far quicker than through text.
_MODERATE_EXPONENT = 200
_NUMBERS = (int, float, mp.mpf)
DECIMALS = Context(prec=80, rounding=ROUND_HALF_UP)


def real(number: Any) -> Real:
    """Converts a number to one with 50 digits.

    A float counts as the decimal that it prints as: 0.1 is one tenth.
    """
    if type(number) is mp.mpf:
        return number
    if type(number) is int or type(number) is float:
        return _remembered(number)
    return _converted(number)


def _converted(number: Any) -> Real:
    if isinstance(number, float):
        number = Decimal(repr(float(number)))
    if isinstance(number, Fraction) or (isinstance(number, Decimal) and _is_moderate(number)):
        return mp.make_mpf(from_rational(*number.as_integer_ratio(), mp.prec, round_nearest))
    return mp.mpf(str(number) if isinstance(number, Decimal) else number)


_remembered = lru_cache(maxsize=4096, typed=True)(_converted)


def _is_moderate(number: Decimal) -> bool:
    return number.is_finite() and abs(number.adjusted()) < _MODERATE_EXPONENT


def is_number(value: object) -> bool:
    return isinstance(value, _NUMBERS) and not isinstance(value, bool)


def to_decimal(number: Any) -> Decimal:
    if isinstance(number, int):
        return Decimal(number)
    sign, mantissa, exponent, _ = (number := real(number))._mpf_
    if not mantissa or abs(exponent) > 4 * _MODERATE_EXPONENT:
        return Decimal(mp.nstr(number, _TRUSTED.prec)).normalize(DECIMALS)
    whole = int(-mantissa if sign else mantissa) << max(exponent, 0)
    return _TRUSTED.divide(whole, 1 << max(-exponent, 0)).normalize(DECIMALS)


def round_decimal(number: Decimal, digits: int) -> Decimal:
    """Rounds half up to significant digits, as by hand, and keeps trailing zeros."""
    if not number:
        return number
    rounded = _half_up(digits).plus(number)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1), context=DECIMALS)


@lru_cache
def _half_up(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP)


def round_significant(number: Any, digits: int) -> Real:
    return _remembered(round_decimal(to_decimal(number), digits))


def is_near_one(probability: Any) -> bool:
    """Returns whether a probability is above 0.9, where its distance from one is what counts."""
    return bool(_NEAR_ONE < probability <= _ONE)


_NEAR_ONE = mp.mpf("0.9") + mp.mpf("1e-30")
_ONE = 1 + mp.mpf("1e-40")
