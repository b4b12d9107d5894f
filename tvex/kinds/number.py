"""A measured number, and a probability."""

import re
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property, partial
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Target, Typed
from tvex.kinds.diagnoses import diagnose
from tvex.kinds.full_turns import FULL_TURNS, is_turned
from tvex.kinds.measured import Measured, Writing
from tvex.kinds.required_digits import RequiredDigits
from tvex.kinds.rounding_faults import as_written, with_rounding_fault
from tvex.kinds.subclasses import declared_by_author
from tvex.kinds.tolerances import Acceptance, Anchor, Band
from tvex.kinds.unit_fit import Fit, fit, rounds_key_on_own_scale
from tvex.kinds.verdicts import NAMED_MISTAKE, Judgement, Reason, Verdict
from tvex.kinds.written import ONLY_A_BOUND, OTHER_QUANTITY
from tvex.numeric.complex_printing import PrintedComplex
from tvex.numeric.precision import (
    DECIMALS,
    Real,
    is_near_one,
    is_number,
    mp,
    real,
    round_decimal,
    to_decimal,
)
from tvex.numeric.printing import Printed, rounded
from tvex.numeric.units import Unit, asked_unit, unit
from tvex.reading.errors import BoundError, ContradictionError
from tvex.reading.numbers import numbers_beside, other_readings, read_number
from tvex.reading.numerals import depends_on_language, unambiguous
from tvex.reading.quantities import Quantity
from tvex.reading.restatements import is_rounding
from tvex.reading.zeros import written_zeros
from tvex.text import Lang

SPELLED_DIGITS = 5
_LEAST_PERCENTAGE = mp.mpf("0.01")
_NOISE = mp.mpf("1e-30")
_LAST_DIGITS = mp.mpf("1e-45")  # of the 50; a sum of shares may miss one by so much
# Spares a plain answer a second reading.
_TWO_NUMBERS = re.compile(r"\d\D*?(?:[=≈≃≅≙≐~→⇒(>:]|[^\W\d][.:]? )\D*\d")


@cache
def _certainty(unit_name: str) -> Real:
    return 1 / unit(unit_name).factor


def in_any_language(printed: Callable[[int], Printed | PrintedComplex], lang: Lang) -> str:
    """Spells a number so that German and English read it alike.

    `printed` rounds it to so many digits. 12,345 gets a further digit, lest it be thousands.
    """
    text = printed(SPELLED_DIGITS).plain(lang)
    if depends_on_language(text):
        return unambiguous(printed(SPELLED_DIGITS + 1).plain(lang))
    return text


def _is_0_or_1(value: Real) -> bool:
    return not value or bool(abs(value - 1) < _LAST_DIGITS)


class Scalar(Measured[Quantity]):
    scalar: ClassVar[bool] = True
    _exact: ClassVar[bool] = False

    def read(
        self, text: str, expected: Unit, lang: Lang
    ) -> tuple[Quantity, Iterable[Quantity], Reason | None]:
        reading = read_number(text, lang, expected)
        # A measured number is rounded anyway, so > says no more than ≥. But "< 1" is not 1.
        if reading.strict and (self._exact or _is_0_or_1(reading.quantity.value_in(expected))):
            raise BoundError
        doubt = OTHER_QUANTITY if reading.doubtful else ONLY_A_BOUND if reading.strict else None
        return reading.quantity, other_readings(reading, lang, expected), doubt

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        found = super().judge_text(text, target, lang)
        if found.verdict is Verdict.CORRECT and _TWO_NUMBERS.search(text):
            expected = asked_unit(target.unit, target.wording)
            reading = read_number(text, lang, expected)
            for readings in numbers_beside(reading, lang, expected):
                if not any(
                    self._backs(one, reading.quantity, expected, target) for one in readings
                ):
                    raise ContradictionError
        return found

    def rounds_to_whole(self) -> bool:
        """Returns whether the answer may be the whole number next to a calculated value."""
        return self._exact

    def _backs(self, beside: Quantity, answer: Quantity, expected: Unit, target: Target) -> bool:
        """Whether a number beside a right answer is right too, or a rounding of it."""
        value, final = beside.value_in(expected), answer.value_in(expected)
        if self.matches(value, target) or rounds_key_on_own_scale(beside, expected, target.key):
            return True
        if self.rounds_to_whole() and mp.isint(final) and abs(value - final) < 1:
            return True
        return is_rounding(beside, answer, expected)


@dataclass(frozen=True)
class Number(Scalar):
    """Asks for a number, which passes within the tolerance. This is the default kind.

    With `significant` or `decimals`, it has to be rounded to exactly so many digits.
    """

    rounded_up: bool = False  # the key rounded up to a whole number passes too
    _: KW_ONLY
    significant: int | None = None
    decimals: int | None = None  # in the unit beside the field

    _probability: ClassVar[bool] = False

    def __post_init__(self) -> None:
        counts = [count for count in self._counts() if count is not None]
        if self.rounded_up + len(counts) > 1:
            raise AuthorError("set only one of significant, decimals and rounded_up")
        _ = self.required_digits  # refuses a bad count at the author's line

    @cached_property
    def required_digits(self) -> RequiredDigits | None:
        """Returns the count of digits that the answer must have, if there is one."""
        significant, decimals = self._counts()
        if significant is not None:
            return RequiredDigits(significant, significant=True)
        return None if decimals is None else RequiredDigits(decimals, significant=False)

    def _counts(self) -> list[int | None]:
        """A subclass's own `significant` or `decimals` has its own meaning, and sets no rule."""
        names, own = ("significant", "decimals"), declared_by_author(self)
        is_initialised = vars(self).keys() >= {*names}
        return [getattr(self, n) if is_initialised and n not in own else None for n in names]

    def read(
        self, text: str, expected: Unit, lang: Lang
    ) -> tuple[Quantity, Iterable[Quantity], Reason | None]:
        typed, others, doubt = super().read(text, expected, lang)
        return as_written(text, expected, lang) if self.required_digits else typed, others, doubt

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        found = super().judge_text(text, target, lang)
        if target.turn and found.verdict is Verdict.WRONG and found.reason != NAMED_MISTAKE.code:
            expected = asked_unit(target.unit, target.wording)
            typed = read_number(text, lang, expected).quantity
            if fit(typed.unit, expected) is not Fit.WRONG and is_turned(
                typed, expected, target, partial(self.matches, target=target)
            ):
                return FULL_TURNS(lang, read_as=found.read_as, value=found.value)
        if not self.required_digits or found.value is None:
            return found
        return with_rounding_fault(
            found, text, target, lang, self.required_digits, self.passing_results(target)
        )

    def prevailing(self, fine: Judgement, coarse: Judgement) -> Judgement | None:
        is_as_asked = self.required_digits and fine.credit and coarse.verdict is Verdict.CORRECT
        return coarse if is_as_asked else super().prevailing(fine, coarse)

    def passing_results(self, target: Target) -> list[Real]:
        """Returns the key, and those results of other ways that pass."""
        ways = filter(self._acceptance(target).accepts, map(real, target.ways))
        return [real(target.key), *ways]

    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        value = value if isinstance(value, mp.mpf) else real(value)
        if self._acceptance(target).accepts(value, factor):
            return True
        return self._is_rounded_as_asked(value, target, factor)

    def accepts(self, value: Any, target: Target) -> bool:
        if self.required_digits and value is not None:
            return self.judge(self.spell(value, "en"), target, "en").verdict is Verdict.CORRECT
        return super().accepts(value, target)

    def rounds_to_whole(self) -> bool:
        return self.rounded_up

    def zeros_written(self, text: str, number: Any, lang: Lang) -> int:
        return written_zeros(text, number, lang)

    def has_false_zeros(self, value: Any, target: Target, writing: Writing) -> bool:
        acceptance = self._acceptance(target)
        if acceptance.accepts(value, *writing):
            return False
        if self._is_rounded_as_asked(value, target, writing.factor):
            return False
        return acceptance.accepts(value, writing.factor)

    def digits_needed(self, target: Target) -> int:
        """Returns how many significant digits are sure to pass; near one, those of the distance."""
        return self._acceptance(target).digits_needed

    def to_digits(self, value: Any, digits: int, unit_name: str) -> Printed:
        """Rounds `value` as the sheet says: near one, by its distance from one."""
        if self.required_digits:
            return self.required_digits.printed(value)
        one, number = _certainty(unit_name) if self._probability else None, to_decimal(value)
        if one is None or not is_near_one(real(value) / one):
            return Printed(round_decimal(number, digits), exact=False)
        distance = round_decimal(DECIMALS.subtract(to_decimal(one), number), digits)
        return Printed(DECIMALS.subtract(to_decimal(one), distance), exact=False)

    def bands(self, target: Target) -> list[Band]:
        """Returns the intervals with full points, the key's first. A rounding is a tiny one."""
        bands = self._acceptance(target).bands()
        return bands + [
            (low, high)
            for low, high in self._ceilings(target) + self._asked_roundings(target)
            if not any(start <= high and low <= end for start, end in bands)
        ]

    def diagnose(self, value: Any, target: Target) -> Reason:
        return diagnose(value, self._acceptance(target), self._one(target))

    def diagnose_as_written(self, value: Any, target: Target, writing: Writing) -> Reason:
        if not writing.zeros:
            return self.diagnose(value, target)
        return diagnose(value, self._acceptance(target), self._one(target), writing.zeros)

    def spell(self, value: Any, lang: Lang) -> str:
        if self.required_digits:
            return self.required_digits.spell(value, lang)
        return in_any_language(partial(rounded, value, probability=self._probability), lang)

    def show(self, value: Any, lang: Lang) -> Markup:
        if self.required_digits:
            return f"${self.required_digits.printed(value).tex(lang)}$"
        return f"${rounded(value, probability=self._probability).tex(lang)}$"

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        acceptance = self._acceptance(target)
        key, size, *_ = acceptance.key
        off = size / 10 or real(max(0.1, 2 * (target.tolerance.absolute or 0)))
        # 10 % off can hit a fair rounding exactly, as 2 is of 1.818.
        return [
            self.spell(value, lang)
            for value in (key - off, key + off)
            if not acceptance.is_rounding(value) and not self._is_ceiling(value, target)
            if not self.required_digits
            or not self._is_rounded_as_asked(real(self.required_digits.rounded(value)), target, 1)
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
                if near_one and abs(one - value) < one * _LAST_DIGITS:
                    return Anchor(one, mp.zero, digits=1)
                if near_one:
                    return Anchor(value, abs(one - value), digits=1)
                return Anchor(value, abs(value))

            ways = [anchor(real(way)) for way in target.ways]
            target.cache[name] = Acceptance(anchor(key), target.tolerance, ways)
        found: Acceptance = target.cache[name]
        return found

    def _is_rounded_as_asked(self, value: Real, target: Target, factor: Real) -> bool:
        """Such a rounding passes even where it is coarser than the tolerance."""
        if required := self.required_digits:
            return any(
                required.is_rounding(value, right, factor) for right in self.passing_results(target)
            )
        return self.rounded_up and self._is_ceiling(value, target)

    def _asked_roundings(self, target: Target) -> list[Band]:
        if not (required := self.required_digits):
            return []
        return [
            (at, at) for right in self.passing_results(target) for at in required.roundings(right)
        ]

    def _is_ceiling(self, value: Real, target: Target) -> bool:
        return any(low <= value <= high for low, high in self._ceilings(target))

    def _ceilings(self, target: Target) -> list[Band]:
        if not self.rounded_up:
            return []
        if "ceilings" not in target.cache:
            target.cache["ceilings"] = self._rounded_up(target)
        found: list[Band] = target.cache["ceilings"]
        return found

    def _rounded_up(self, target: Target) -> list[Band]:
        wholes = {mp.ceil(value - _NOISE) for value in self.passing_results(target)}
        return [(whole - _NOISE, whole + _NOISE) for whole in sorted(wholes)]


@dataclass(frozen=True)
class Probability(Number):
    """Asks for a probability or a share. Near one, it is judged by its distance from one."""

    _probability: ClassVar[bool] = True

    def without_percent_sign(self, number: Any) -> Any:
        # Nobody thinks of 3e-8 as a percentage, and 1 is a guess.
        is_plausible = number >= _LEAST_PERCENTAGE and not _is_0_or_1(number)
        return number / 100 if is_plausible else None

    def is_possible(self, value: Any) -> bool:
        return is_number(value) and bool(-_LAST_DIGITS <= value <= 1 + _NOISE)
