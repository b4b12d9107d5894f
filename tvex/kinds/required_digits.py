"""A count of significant digits or of decimals that an answer must have."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from tvex.errors import AuthorError
from tvex.kinds.diagnoses import TOO_FEW_DIGITS
from tvex.kinds.tolerances import nearest_steps
from tvex.kinds.verdicts import Reason, Verdict
from tvex.numeric.precision import DECIMALS, Real, mp, real, round_decimal, to_decimal
from tvex.numeric.printing import Printed
from tvex.reading.zeros import Numeral
from tvex.text import Lang, Text

MOST_REQUIRED = 12  # an author's function calculates in floats
DIGIT_COUNT = Reason(
    "digit-count",
    Verdict.PARTIAL,
    Text(
        "Der Wert stimmt, aber verlangt ist eine Zahl mit genau {count}.",
        "The value is right, but the question asks for a number with exactly {count}.",
    ),
    cause=Text("nicht die verlangte Stellenzahl", "not the required number of digits"),
)
WRONGLY_ROUNDED = Reason(
    "wrongly-rounded",
    Verdict.PARTIAL,
    Text(
        "Der Wert stimmt ungefähr, aber nicht bis zur letzten Stelle. Rechnen Sie mit mehr "
        "Stellen, und runden Sie erst am Ende, statt abzuschneiden.",
        "The value is about right, but not to its last digit. Calculate with more digits, and "
        "round only at the end rather than cut off.",
    ),
)
_TOO_COARSE = Text(
    "Das ist zu grob gerundet. Verlangt ist eine Zahl mit genau {}.",
    "That is rounded too coarsely. The question asks for a number with exactly {}.",
)
_NOTE = Text(
    "Geben Sie das Ergebnis gerundet an, mit genau {}.", "Give the result rounded to exactly {}."
)
_WHOLE = Text("Runden Sie auf eine ganze Zahl.", "Round to a whole number.")
_SIGNIFICANT = Text("gültigen Ziffer", "significant digit")
_DECIMAL = Text("Nachkommastelle", "decimal place")
_PLURAL = Text("n", "s")
_HAIR = mp.mpf("1e-20")
_FARTHEST_NEIGHBOUR = 0.05


class Stated(NamedTuple):
    """A typed number, in the unit that it was typed in."""

    numeral: Numeral
    factor: Real  # so many of that unit make one of the field's


@dataclass(frozen=True)
class RequiredDigits:
    count: int
    significant: bool  # or else decimals, in the unit beside the field

    def __post_init__(self) -> None:
        name, least = ("significant", 1) if self.significant else ("decimals", 0)
        if type(self.count) is not int or not least <= self.count <= MOST_REQUIRED:
            raise AuthorError(
                f"{name}={self.count!r} is no count of digits; "
                f"use a whole number from {least} to {MOST_REQUIRED}"
            )

    def words(self, lang: Lang) -> str:
        """Returns the count as words that follow "with", such as "2 decimal places"."""
        noun = _SIGNIFICANT if self.significant else _DECIMAL
        return f"{self.count} {noun[lang]}{_PLURAL[lang] * (self.count != 1)}"

    def note(self, lang: Lang) -> str:
        """Returns what the field says."""
        return _NOTE[lang].format(self.words(lang)) if self.count else _WHOLE[lang]

    def too_coarse(self) -> Reason:
        de, en = _TOO_COARSE.de.format(self.words("de")), _TOO_COARSE.en.format(self.words("en"))
        return replace(TOO_FEW_DIGITS, message=Text(de, en))

    def rounded(self, value: Any) -> Decimal:
        """Returns `value` rounded half up to the count, with its final zeros."""
        number = to_decimal(value)
        if self.significant:
            return round_decimal(number, self.count)
        place = max(-self.count, number.adjusted() - DECIMALS.prec + 2)
        number = number.quantize(Decimal(1).scaleb(place), context=DECIMALS)
        return number or number.copy_abs()

    def printed(self, value: Any, *, percent: bool = False) -> Printed:
        number = self.rounded(value)
        numeral = number.scaleb(2, DECIMALS) if percent else number
        return Printed(numeral, exact=number == to_decimal(value), percent=percent)

    def spell(self, value: Any, lang: Lang) -> str:
        if self.significant:
            return self.printed(value).plain(lang)
        return f"{self.rounded(value):f}".replace(".", "," if lang == "de" else ".")

    def step(self, value: Real, factor: Real = 1) -> Real:
        """Returns the place value of the last digit for `value`, in the typed unit."""
        if self.significant:
            return mp.mpf(10) ** (to_decimal(value).adjusted() - self.count + 1)
        return factor * mp.mpf(10) ** -self.count

    def roundings(self, value: Real, factor: Real = 1) -> list[Real]:
        """Returns the right rounding of `value`; of an exact half, both."""
        return _roundings(value, self.step(value * factor, factor) / factor)

    def is_rounding(self, value: Real, exact: Real, factor: Real = 1) -> bool:
        return any(_is_between(value, [right]) for right in self.roundings(exact, factor))

    def is_kept(self, typed: Stated) -> bool:
        """Returns whether a number is written with the count. 1200 has two to four digits."""
        number, places = typed.numeral.number, typed.numeral.last_places
        if self.significant:
            return not number or number.adjusted() - self.count + 1 in places
        asked = self.step(0, typed.factor)
        if any(_is_between(mp.mpf(10) ** place, [asked]) for place in places):
            return True
        # 90 min are 1.5 h, though no digit of theirs stands for 0.1 h.
        is_odd_step = to_decimal(asked).as_tuple().digits != (1,)
        if is_odd_step and _is_between(real(number), _roundings(real(number), asked)[:1]):
            return True
        # "12.35 %" has two decimals as well as 0.12 has.
        return -self.count in places and bool(typed.factor > 1)

    def is_rounded_from(self, typed: Stated, results: Sequence[Real]) -> bool:
        """Returns whether a number lies among the roundings of `results`, in the typed unit."""
        steps = ((result, self._typed_step(typed, result)) for result in results)
        right = [rounding for result, step in steps for rounding in _roundings(result, step)]
        return _is_between(real(typed.numeral.number), right)

    def is_neighbour(self, typed: Stated, exact: Real) -> bool:
        """Returns whether a number is `exact` cut off, or rounded the wrong way but close."""
        number = real(typed.numeral.number)
        gap = abs(number - exact)
        is_close = 0 < number / (exact or 1) < 1 or gap <= _FARTHEST_NEIGHBOUR * abs(exact)
        return bool(is_close and gap < self._typed_step(typed, exact) * (1 - _HAIR))

    def _typed_step(self, typed: Stated, value: Real) -> Real:
        is_own = not self.significant and typed.factor > 1
        if is_own and -self.count in typed.numeral.last_places:
            return self.step(value)
        return self.step(value, typed.factor)


def _roundings(value: Real, step: Real) -> list[Real]:
    return [steps * step for steps in sorted(nearest_steps(value, step))]


def _is_between(value: Real, ends: Sequence[Real]) -> bool:
    hair = abs(value) * _HAIR
    return bool(min(ends) - hair <= value <= max(ends) + hair)
