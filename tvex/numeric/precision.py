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
Precise: TypeAlias = Any  # a `Real`, or an mp.mpc whose imaginary part is not zero

# Digits beyond these are binary noise, which would tip a rounding at exactly one half.
_TRUSTED = Context(prec=32)
# Up to here, converting through whole numbers is far quicker than through text.
_MODERATE_EXPONENT = 200
_NUMBERS = (int, float, mp.mpf)
# A part of a complex number below this share of the other is what rounding has left of zero.
_NOISE_BITS, _FLOAT_NOISE = 133, 1e-15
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


def precise(number: Any) -> Precise:
    """Converts a real or complex number to one with 50 digits, which is real where it can be.

    The last digits of Python's complex numbers are noise: e^(jπ) is -1.
    """
    if type(number) in _NUMBERS:
        return real(number)
    if hasattr(number, "as_real_imag"):  # SymPy's
        number = mp.mpc(*map(str, number.evalf(mp.dps).as_real_imag()))
    if not is_complex(number):
        return real(number)
    if isinstance(number, complex):
        noise = _FLOAT_NOISE * max(abs(number.real), abs(number.imag))
        parts = (number.real, number.imag)
        number = mp.mpc(*(mp.mpf(0 if abs(part) < noise else f"{part:.15g}") for part in parts))
    along, across = real(number.real), real(number.imag)
    if not across or abs(across) < mp.ldexp(abs(along), -_NOISE_BITS):
        return along
    return mp.mpc(0 if abs(along) < mp.ldexp(abs(across), -_NOISE_BITS) else along, across)


def is_number(value: object) -> bool:
    """Returns whether `value` is a real number."""
    return isinstance(value, _NUMBERS) and not isinstance(value, bool)


def is_complex(value: object) -> bool:
    """Returns whether `value` is of a complex type, Python's or mpmath's."""
    return isinstance(value, complex) or (hasattr(value, "imag") and hasattr(value, "_mpc_"))


def is_real_or_complex(value: object) -> bool:
    return is_number(value) or is_complex(value)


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
