"""One written number: its decimal mark, its groups of digits and its power of ten."""

import re
from decimal import Decimal

from mpmath.libmp import from_man_exp

from tvex.numeric.precision import DECIMALS, Real, mp, real, round_decimal
from tvex.numeric.printing import Printed
from tvex.reading.errors import UnreadableError
from tvex.reading.limits import MAX_MAGNITUDE, OverLimitError
from tvex.text import Lang

# Spaces group digits in threes, but not the "10" of "4,930 10^-3" or the "1" of "0,125 1/h".
DIGITS = (
    r"(?:[1-9]\d{0,2}(?: \d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,'_]\d+)*"
    r"(?:(?<=[.,]\d{3})(?: \d{3})*(?: \d{1,3})(?![\d.,]| ?[/^]))?"
)
_AMBIGUOUS = re.compile(r"(?<!\d)[1-9]\d{0,2}[.,]\d{3}(?!\d|[eE][-+]?\d)")
_SIMPLE = re.compile(r"\d*[.,]?\d+")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<group>[., '_])\d{3}(?:(?P=group)\d{3})*|\d*)"
    r"(?:(?!(?P=group))[.,](?P<fraction>\d[\d ]*))?"
)
_TIDY = re.compile(r"(?:[1-9]\d{0,4}\.|0\.(?!000|9999))\d{0,9}[1-9]")  # echoed as it is
_SPARE_BITS = 64
_SHOWN_DIGITS = 6
_EXACT_DIGITS = 16
_CLOSE_TO_ONE = Decimal("1e-5")


def other_language(lang: Lang) -> Lang:
    return "en" if lang == "de" else "de"


def depends_on_language(text: str) -> bool:
    return _AMBIGUOUS.search(text) is not None


def read_numeral(digits: str, lang: Lang, exponent: str | None = None) -> Decimal:
    """Returns the value of typed digits, times the power of ten that `exponent` gives.

    The language matters only to the likes of 25.000, and nobody groups before a power of ten.
    """
    if _SIMPLE.fullmatch(digits):
        group = "." if lang == "de" else ","
        if exponent is None and group in digits and _AMBIGUOUS.fullmatch(digits):
            digits = digits.replace(group, "")
        plain = digits.replace(",", ".")
    elif match := _GROUPED.fullmatch(digits):
        plain = re.sub(r"\D", "", match["whole"]) + "." + (match["fraction"] or "").replace(" ", "")
    else:
        raise UnreadableError
    if exponent is None:
        return Decimal(plain)
    power = int(exponent.replace(" ", ""))
    if abs(power) > MAX_MAGNITUDE:
        raise OverLimitError
    return Decimal(f"{plain}e{power}")


def as_real(number: Decimal, divisor: Decimal = Decimal(1)) -> Real:
    """Returns `number` over `divisor` as a `Real`, more quickly than by way of a string."""
    if abs(number.adjusted()) > 100:
        return real(number) / real(divisor)
    above, below = number.as_integer_ratio()
    divide_by, multiply_by = divisor.as_integer_ratio()
    above, below = above * multiply_by, below * divide_by
    shift = _SPARE_BITS + mp.prec + below.bit_length()
    return mp.make_mpf(from_man_exp((above << shift) // below, -shift, mp.prec, "n"))


def echo(number: Decimal, lang: Lang) -> str:
    """Writes a number as it was understood: in full if it was typed, rounded if calculated."""
    text = str(number)
    if (len(text) < 7 and "E" not in text and text[-1] != "0") or _TIDY.fullmatch(text):
        return text.replace(".", ",") if lang == "de" else text
    distance = DECIMALS.subtract(1, number)
    complement = 0 < distance < _CLOSE_TO_ONE
    numeral = (distance if complement else number).normalize(DECIMALS)
    if len(numeral.as_tuple().digits) > _EXACT_DIGITS:
        nines = -distance.adjusted() - 1 if 0 < distance < 1 and not complement else 0
        numeral = round_decimal(numeral, _SHOWN_DIGITS + nines)
    return Printed(numeral or Decimal(0), True, complement).plain(lang)


def unambiguous(text: str) -> str:
    """Pads 1,234 to 1,2340, which no language takes for a thousand."""
    return _AMBIGUOUS.sub(r"\g<0>0", text)
