"""An answer that is given twice: "43,8, also ca. 44", "13 (12,29 aufgerundet)", "0x1E bzw. 30"."""

import re
from typing import NamedTuple

from tvex.numeric.precision import mp, real
from tvex.numeric.units import Unit
from tvex.reading import chains
from tvex.reading.numbers import read_number
from tvex.reading.quantities import Quantity
from tvex.text import Lang

_ROUNDED = r"(?:(?:auf|ab)?gerundet(?: von| aus)?|rounded(?: up| down)?(?: from)?)"
_ABOUT = (
    r"(?:ca\.?|circa|etwa|rund|ungefähr|gut|knapp|genau(?:er)?|exakt|about|around|roughly|approx\.?"
    rf"|approximately|nearly|exactly|{_ROUNDED})"
)
_THAT_IS = rf"(?:{chains.HENCE}|bzw\.?|beziehungsweise|das sind|das ist|that is|which is|ie)"
_OPENING = rf"(?:(?:{_ABOUT}|{_THAT_IS}):? |[=≈~] ?)"
_IN_BRACKETS = re.compile(rf"(.+) \({_OPENING}*([^()]+?)(?: {_ROUNDED})?\)", re.IGNORECASE)
_BETWEEN = re.compile(
    rf"(?:[,;]? (?:{_THAT_IS}|(?:oder|or) {_ABOUT}):? |[,;] {_ABOUT} | ?(?:[-=]+>|[=≈~→⇒]) ?"
    rf"|(?P<choice>,? (?:oder|or) ))(?:{_ABOUT} )*",
    re.IGNORECASE,
)
_SAME = mp.mpf("1e-30")
_COARSEST = mp.mpf("0.05")
_CLOSE = mp.mpf("0.01")


class Restatement(NamedTuple):
    first: str
    second: str
    sign: str  # what stands between them
    is_choice: bool = False  # joined by a bare "or"


def restatement(text: str) -> Restatement | None:
    """Cuts `text` before its last statement, if words or brackets present it as the same again."""
    if match := _IN_BRACKETS.fullmatch(text):
        return Restatement(match[1], match[2], "(")
    cuts = list(chains.top_level(_BETWEEN, text))
    if not cuts or not cuts[-1].start():
        return None
    cut = cuts[-1]
    return Restatement(
        text[: cut.start()], text[cut.end() :], cut[0].strip(" ,;"), bool(cut["choice"])
    )


def finer_part(parts: Restatement, lang: Lang, expected: Unit) -> int | None:
    """Returns the index of the number that the other one rounds, or None if they differ."""
    numbers = [read_number(part, lang, expected).quantity for part in parts[:2]]
    # "0,444 oder 0,4" offers a choice, and "4/9 = 0,4" is not true.
    same_form = len({(number.unit, number.written is None) for number in numbers}) == 1
    if parts.sign == "=" and numbers[0].written is None:
        return None
    for index in (0, 1):
        fine, coarse = numbers[index], numbers[1 - index]
        if is_rounding(coarse, fine, expected):
            is_close = mp.almosteq(coarse.value_in(expected), fine.value_in(expected), _CLOSE, 0)
            if parts.is_choice and (same_form or not is_close):
                return None
            return index if is_close or parts.sign not in ("bzw", "bzw.") else None
    return None


def is_rounding(coarse: Quantity, fine: Quantity, expected: Unit) -> bool:
    """Returns whether `coarse` is `fine` with no more digits, or a whole number next to it."""
    units = [quantity.unit or expected for quantity in (coarse, fine)]
    if units[0].dimension != units[1].dimension:
        return False
    value = fine.number * units[1].factor / units[0].factor
    gap = abs(value - coarse.number)
    if gap <= _SAME * abs(value):
        return True
    if not coarse.written:
        return False
    if abs(value) > 1 and mp.isint(coarse.number) and gap < 1 - _SAME:
        return True
    # The zero of 250 may only fill a place, if that is close. That of 2,50 is a digit.
    fills = coarse.written.as_tuple().exponent == 0 and gap <= _COARSEST * abs(value)
    last_place = (coarse.written.normalize() if fills else coarse.written).as_tuple().exponent
    return bool(gap <= real(10) ** int(last_place) * (0.5 + _SAME))
