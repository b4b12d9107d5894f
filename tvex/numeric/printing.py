"""Numbers as the page shows them. A `Printed` knows the exact value that a reader takes from it."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from tvex.numeric.precision import DECIMALS, Real, is_near_one, real, round_decimal, to_decimal
from tvex.text import Lang

DEFAULT_DIGITS = 3
# A result that ends within this many digits is printed whole.
_SHORT_DIGITS = 5
_LARGEST_DENOMINATOR = 1000
# From here on, "1 - distance" is easier to read than a row of nines.
_COMPLEMENT_BELOW = Decimal("0.001")


class Printed(NamedTuple):
    numeral: Decimal  # as it is written, before a complement, percent or fraction applies
    exact: bool
    complement: bool = False  # stands for 1 - numeral
    percent: bool = False
    denominator: int = 1

    @property
    def figure(self) -> Decimal:
        """Returns `numeral`, under its older name."""
        return self.numeral

    @property
    def value(self) -> Real:
        return _value(self)

    @property
    def is_sum(self) -> bool:
        """Returns whether it needs brackets before a unit."""
        return self.complement

    @property
    def is_negative(self) -> bool:
        return self.numeral < 0

    @property
    def shape(self) -> Literal["atom", "product", "sum"]:
        """Returns how tightly the printed form binds, which decides on brackets around it."""
        if self.is_sum or self.is_negative:
            return "sum"
        compound = self.percent or self.denominator != 1 or self._split()[1]
        return "product" if compound else "atom"

    def tex(self, lang: Lang) -> str:
        mantissa, exponent = self._split()
        text = _grouped(mantissa).replace(".", "{,}" if lang == "de" else ".")
        if exponent:
            text = f"10^{{{exponent}}}" if text == "1" else rf"{text} \cdot 10^{{{exponent}}}"
        if self.denominator != 1:
            text = rf"\frac{{{text}}}{{{self.denominator}}}"
        return self._framed(text, r"\,\%")

    def plain(self, lang: Lang) -> str:
        """Returns the number as a student would type it."""
        mantissa, exponent = self._split()
        text = mantissa.replace(".", "," if lang == "de" else ".")
        if exponent:
            text += f"e{exponent}"
        if self.denominator != 1:
            text += f"/{self.denominator}"
        return self._framed(text, " %")

    def _framed(self, text: str, percent_sign: str) -> str:
        return ("1 - " if self.complement else "") + text + (percent_sign if self.percent else "")

    def _split(self) -> tuple[str, int]:
        exponent = self.numeral.adjusted()
        long_whole = (
            6 <= exponent < 15 and self.exact and _digit_count(self.numeral) >= _SHORT_DIGITS
        )
        if not self.numeral or -3 <= exponent < 6 or long_whole:
            return f"{self.numeral:f}", 0
        return f"{self.numeral.scaleb(-exponent, DECIMALS):f}", exponent


@lru_cache(maxsize=4096)
def _value(printed: Printed) -> Real:
    value = real(printed.numeral)
    if printed.percent or printed.denominator != 1:
        value /= printed.denominator * (100 if printed.percent else 1)
    return 1 - value if printed.complement else value


def rounded(
    number: Any, digits: int = DEFAULT_DIGITS, *, probability: bool = False, percent: bool = False
) -> Printed:
    """Rounds a result for printing, unless it is whole or short.

    A probability near one keeps `digits` digits of its distance from one.
    """
    if isinstance(number, int) and not percent:
        return Printed(to_decimal(number).normalize(DECIMALS), exact=True)
    near_one = probability and is_near_one(number)
    numeral = to_decimal(number)
    if near_one:
        numeral = DECIMALS.subtract(1, numeral)
    whole = numeral == numeral.to_integral_value() and numeral.adjusted() < 7
    exact = whole or _digit_count(numeral) <= max(digits, _SHORT_DIGITS)
    if not exact:
        numeral = round_decimal(numeral, digits)
    if near_one and 0 < numeral < _COMPLEMENT_BELOW:
        return Printed(numeral, exact, complement=True)
    if near_one:
        numeral = DECIMALS.subtract(1, numeral)
    return _as_percent(Printed(numeral, exact)) if percent else Printed(numeral, exact)


@lru_cache(maxsize=4096, typed=True)
def in_full(number: Any, *, percent: bool = False) -> Printed:
    """Returns a given number for printing, with all its digits.

    0.666… prints as the fraction that it stands for.
    """
    numeral = to_decimal(number).normalize(DECIMALS)
    if _digit_count(numeral) > 12 and not isinstance(number, int):
        fraction = Fraction(numeral).limit_denominator(_LARGEST_DENOMINATOR)
        if fraction and abs(Fraction(numeral) / fraction - 1) < 1e-14:
            if 10**12 % fraction.denominator:
                return Printed(Decimal(fraction.numerator), True, denominator=fraction.denominator)
            numeral = to_decimal(fraction)
    distance = DECIMALS.subtract(1, numeral)
    if 0 < distance < _COMPLEMENT_BELOW / (100 if percent else 10):
        return Printed(distance, exact=True, complement=True)
    return _as_percent(Printed(numeral, True)) if percent else Printed(numeral, True)


def _as_percent(printed: Printed) -> Printed:
    numeral = printed.numeral.scaleb(2, DECIMALS) if printed.numeral else Decimal(0)
    return printed._replace(numeral=numeral, percent=True)


def _digit_count(numeral: Decimal) -> int:
    return len(numeral.normalize(DECIMALS).as_tuple().digits)


def _grouped(mantissa: str) -> str:
    whole, point, fraction = mantissa.partition(".")
    if len(whole.lstrip("-")) > 4:
        whole = f"{int(whole):,}".replace(",", r"\,")
    return whole + point + fraction
