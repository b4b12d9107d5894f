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
    figure: Decimal
    exact: bool
    complement: bool = False  # stands for 1 - figure
    percent: bool = False
    denominator: int = 1

    @property
    def value(self) -> Real:
        return _value(self)

    @property
    def shape(self) -> Literal["atom", "product", "sum"]:
        """How tightly the printed form binds, which decides on brackets around it."""
        if self.complement or self.figure < 0:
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
        """As a student would type it."""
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
        exponent = self.figure.adjusted()
        long_whole = (
            6 <= exponent < 15 and self.exact and _digit_count(self.figure) >= _SHORT_DIGITS
        )
        if not self.figure or -3 <= exponent < 6 or long_whole:
            return f"{self.figure:f}", 0
        return f"{self.figure.scaleb(-exponent, DECIMALS):f}", exponent


@lru_cache(maxsize=4096)
def _value(printed: Printed) -> Real:
    value = real(printed.figure)
    if printed.percent or printed.denominator != 1:
        value /= printed.denominator * (100 if printed.percent else 1)
    return 1 - value if printed.complement else value


def rounded(
    number: Any, digits: int = DEFAULT_DIGITS, *, probability: bool = False, percent: bool = False
) -> Printed:
    """A result. A probability near one keeps `digits` digits of its distance from one."""
    if isinstance(number, int) and not percent:
        return Printed(to_decimal(number).normalize(DECIMALS), exact=True)
    near_one = probability and is_near_one(number)
    figure = to_decimal(number)
    if near_one:
        figure = DECIMALS.subtract(1, figure)
    whole = figure == figure.to_integral_value() and figure.adjusted() < 7
    exact = whole or _digit_count(figure) <= max(digits, _SHORT_DIGITS)
    if not exact:
        figure = round_decimal(figure, digits)
    if near_one and 0 < figure < _COMPLEMENT_BELOW:
        return Printed(figure, exact, complement=True)
    if near_one:
        figure = DECIMALS.subtract(1, figure)
    return _as_percent(Printed(figure, exact)) if percent else Printed(figure, exact)


@lru_cache(maxsize=4096, typed=True)
def in_full(number: Any, *, percent: bool = False) -> Printed:
    """A given figure, with all its digits; 0.666… prints as the fraction that it stands for."""
    figure = to_decimal(number).normalize(DECIMALS)
    if _digit_count(figure) > 12 and not isinstance(number, int):
        fraction = Fraction(figure).limit_denominator(_LARGEST_DENOMINATOR)
        if fraction and abs(Fraction(figure) / fraction - 1) < 1e-14:
            if 10**12 % fraction.denominator:
                return Printed(Decimal(fraction.numerator), True, denominator=fraction.denominator)
            figure = to_decimal(fraction)
    distance = DECIMALS.subtract(1, figure)
    if 0 < distance < _COMPLEMENT_BELOW / (100 if percent else 10):
        return Printed(distance, exact=True, complement=True)
    return _as_percent(Printed(figure, True)) if percent else Printed(figure, True)


def _as_percent(printed: Printed) -> Printed:
    figure = printed.figure.scaleb(2, DECIMALS) if printed.figure else Decimal(0)
    return printed._replace(figure=figure, percent=True)


def _digit_count(figure: Decimal) -> int:
    return len(figure.normalize(DECIMALS).as_tuple().digits)


def _grouped(mantissa: str) -> str:
    whole, point, fraction = mantissa.partition(".")
    if len(whole.lstrip("-")) > 4:
        whole = f"{int(whole):,}".replace(",", r"\,")
    return whole + point + fraction
