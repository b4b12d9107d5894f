"""A measured number, and a probability."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.diagnoses import diagnose
from tvex.kinds.measured import Measured
from tvex.kinds.tolerances import Acceptance, Anchor, Band
from tvex.kinds.verdicts import Reason
from tvex.kinds.written import ONLY_A_BOUND, OTHER_QUANTITY
from tvex.numeric.precision import Real, is_near_one, is_number, mp, real
from tvex.numeric.printing import rounded
from tvex.numeric.units import Unit, unit
from tvex.reading.errors import BoundError
from tvex.reading.numbers import other_readings, read_number
from tvex.reading.numerals import unambiguous
from tvex.reading.quantities import Quantity
from tvex.text import Lang

SPELLED_DIGITS = 5
_LEAST_PERCENTAGE = mp.mpf("0.01")
_NOISE = mp.mpf("1e-30")


@cache
def _certainty(unit_name: str) -> Real:
    return 1 / unit(unit_name).factor


class Scalar(Measured[Quantity]):
    scalar: ClassVar[bool] = True
    _exact: ClassVar[bool] = False

    def read(
        self, text: str, expected: Unit, lang: Lang
    ) -> tuple[Quantity, Iterable[Quantity], Reason | None]:
        reading = read_number(text, lang, expected)
        # A measured figure is rounded anyway, so > says no more than ≥. But "< 1" is not 1.
        if reading.strict and (self._exact or reading.quantity.value_in(expected) in (0, 1)):
            raise BoundError
        doubt = OTHER_QUANTITY if reading.doubtful else ONLY_A_BOUND if reading.strict else None
        return reading.quantity, other_readings(reading, lang, expected), doubt


@dataclass(frozen=True)
class Number(Scalar):
    rounded_up: bool = False  # the key rounded up to a whole number passes too

    _probability: ClassVar[bool] = False

    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        value = value if isinstance(value, mp.mpf) else real(value)
        if self._acceptance(target).accepts(value, factor):
            return True
        return self.rounded_up and any(low <= value <= high for low, high in self._ceilings(target))

    def bands(self, target: Target) -> list[Band]:
        """The intervals that earn full points, the key's first. A rounding is a tiny one."""
        bands = self._acceptance(target).bands()
        return bands + [
            (low, high)
            for low, high in self._ceilings(target)
            if not any(start <= high and low <= end for start, end in bands)
        ]

    def diagnose(self, value: Any, target: Target) -> Reason:
        return diagnose(value, self._acceptance(target).key.value, self._one(target))

    def spell(self, value: Any, lang: Lang) -> str:
        printed = rounded(value, SPELLED_DIGITS, probability=self._probability)
        return unambiguous(printed.plain(lang))

    def show(self, value: Any, lang: Lang) -> Markup:
        return f"${rounded(value, probability=self._probability).tex(lang)}$"

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        acceptance = self._acceptance(target)
        key, size, _ = acceptance.key
        off = size / 10 or real(max(0.1, 2 * (target.tolerance.absolute or 0)))
        # 10 % off can hit a fair rounding exactly, as 2 is of 1.818.
        return [
            self.spell(value, lang)
            for value in (key - off, key + off)
            if not acceptance.is_rounding(value)
            and not any(low <= value <= high for low, high in self._ceilings(target))
        ]

    def is_possible(self, value: Any) -> bool:
        return is_number(value) and bool(mp.isfinite(value))

    def _one(self, target: Target) -> Real | None:
        return _certainty(target.unit) if self._probability else None

    def _acceptance(self, target: Target) -> Acceptance:
        name = "probability" if self._probability else "number"
        if name not in target.cache:
            one, key = self._one(target), real(target.key)
            near_one = one is not None and is_near_one(key / one)

            def anchor(value: Real) -> Anchor:
                if near_one:
                    return Anchor(value, abs(one - value), digits=1)
                return Anchor(value, abs(value))

            ways = [anchor(real(way)) for way in target.ways]
            target.cache[name] = Acceptance(anchor(key), target.tolerance, ways)
        found: Acceptance = target.cache[name]
        return found

    def _ceilings(self, target: Target) -> list[Band]:
        if not self.rounded_up:
            return []
        if "ceilings" not in target.cache:
            target.cache["ceilings"] = self._rounded_up(target)
        found: list[Band] = target.cache["ceilings"]
        return found

    def _rounded_up(self, target: Target) -> list[Band]:
        allowed = [way for way in target.ways if self._acceptance(target).accepts(real(way))]
        wholes = {mp.ceil(real(value) - _NOISE) for value in (target.key, *allowed)}
        return [(whole - _NOISE, whole + _NOISE) for whole in sorted(wholes)]


@dataclass(frozen=True)
class Probability(Number):
    """Near one, it is judged by its distance from one."""

    _probability: ClassVar[bool] = True

    def without_percent_sign(self, figure: Any) -> Any:
        # Nobody thinks of 3e-8 as a percentage, and 1 is a guess.
        return figure / 100 if figure >= _LEAST_PERCENTAGE and figure != 1 else None

    def is_possible(self, value: Any) -> bool:
        return is_number(value) and bool(0 <= value <= 1 + _NOISE)
