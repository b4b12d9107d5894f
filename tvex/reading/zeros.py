"""Which digits of a typed number count: the final zero of 2,50 does, but none of 2500."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from tvex.numeric.precision import DECIMALS, Real, to_decimal
from tvex.reading.errors import UnreadableError
from tvex.reading.numerals import DIGITS, depends_on_language, read_numeral
from tvex.text import Lang

_FINAL_ZERO = re.compile(r"[.,][\d ]*0(?!\d)")
_POWER = r" ?(?:[eE] ?[-+]? ?\d+|[*x]? ?10\^[({]?[-+]?\d+)"
# The 1 of "1 - 2,0e-3" and of "1/h", and a power of ten or of a unit, are no numbers of their own.
_NUMERALS = re.compile(
    rf"(?<![\d.,])1(?:00 ?%?)? ?-|1/(?=[^\W\d])|(?:10)?\^[({{]?[-+]?\d+|(?<=[^\W\d])\d+"
    rf"|({DIGITS})({_POWER})?"
)
_COMPLEMENT = re.compile(r"\(?1(?:00 ?%?)? ?-")
_POWER_OF_TEN = re.compile(r"-?10\^")


class Numeral(NamedTuple):
    number: Decimal
    last_places: range  # the powers of ten that its last digit may have: 0 to 2 for 1200


def sole_numeral(text: str, value: Real, lang: Lang) -> Numeral | None:
    """Returns `value` with the digits that `text` writes it with; None if it is calculated."""
    number = to_decimal(value)
    numerals = [found for found in _NUMERALS.findall(text) if found[0]]
    if not numerals and _POWER_OF_TEN.match(text):
        numerals = [("1", "")]
    if len(numerals) != 1 or _COMPLEMENT.match(text):
        return None
    digits, power = numerals[0]
    typed = read_numeral(digits, lang, "0" if power else None)
    if _digits(typed) != _digits(number):
        return None
    # A power of ten, or a word such as "million", has moved the digits.
    shift = number.adjusted() - typed.adjusted() if number else 0
    typed = typed.scaleb(shift, DECIMALS).copy_sign(number)
    last = int(typed.as_tuple().exponent)
    may_fill = number and last == shift
    highest = int(number.normalize(DECIMALS).as_tuple().exponent) if may_fill else last
    return Numeral(typed, range(last, max(last, highest) + 1))


def has_final_zero(text: str) -> bool:
    """Returns whether decimals in `text` end in a zero. This spares most answers the count."""
    return _FINAL_ZERO.search(text) is not None


def written_zeros(text: str, value: Real, lang: Lang) -> int:
    """Counts the zeros that `text` adds to the digits of `value`, or of its distance from one.

    A number that is calculated has none. Of one that is written twice, the shorter form counts.
    """
    number = to_decimal(value)
    meant = {_digits(number), *(_digits(DECIMALS.subtract(one, number)) for one in _ones(text))}
    counts = []
    for numeral, power in _NUMERALS.findall(text):
        with suppress(UnreadableError):
            typed = read_numeral(numeral, lang, "0" if power else None) if numeral else None
            if typed is not None and _digits(typed) in meant:
                # "2,500" may have been read as in the other language.
                grouped = depends_on_language(numeral) and not power and typed * 1000 == abs(number)
                counts.append(0 if grouped else _zeros(typed))
    return min(counts, default=0)


def _ones(text: str) -> list[int]:
    return [int(one) for one in re.findall(r"(?<![\d.,])(1|100) ?%? ?-", text)[:1]]


def _digits(number: Decimal) -> tuple[int, ...]:
    return number.normalize(DECIMALS).as_tuple().digits


def _zeros(typed: Decimal) -> int:
    exponent = int(typed.as_tuple().exponent)
    return int(typed.normalize(DECIMALS).as_tuple().exponent) - exponent if exponent < 0 else 0
