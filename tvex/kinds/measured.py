"""The order of marking for anything that is typed as numbers with a unit."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from tvex.kinds.base import Asked, Target
from tvex.kinds.diagnoses import UNIT_KIND, UNIT_SCALE
from tvex.kinds.unit_fit import (
    UNIT_UNCLEAR,
    Fit,
    fit,
    may_be_a_difference,
    per_period,
    rounds_key_on_own_scale,
)
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict
from tvex.kinds.written import AMBIGUOUS, Written, understood
from tvex.numeric.precision import Real
from tvex.numeric.units import Unit, asked_unit, unit
from tvex.reading.borrowed import is_asked_period
from tvex.reading.zeros import has_final_zero
from tvex.text import Lang, Text

PERCENT_SIGN = Reason(
    "percent-sign",
    Verdict.PARTIAL,
    Text(
        "Die Zahl stimmt als Prozentangabe, aber das Prozentzeichen fehlt.",
        "The figure is right as a percentage, but the percent sign is missing.",
    ),
)


class Measure(Protocol):
    """One number, or the two of a range."""

    @property
    def number(self) -> Any: ...
    @property
    def unit(self) -> Unit | None: ...
    def read_as(self, lang: Lang) -> str: ...
    def value_in(self, unit: Unit) -> Any: ...


M = TypeVar("M", bound=Measure)


class Writing(NamedTuple):
    """How a value was typed, which decides whether it is a rounding."""

    factor: Real = 1  # so many of the typed unit make one of the target's
    zeros: Any = None  # as `Measured.zeros_written` counts them


_PLAIN = Writing()


class Measured(Written, Generic[M]):
    @abstractmethod
    def read(self, text: str, expected: Unit, lang: Lang) -> tuple[M, Iterable[M], Reason | None]:
        """Returns the likeliest reading, the others, and any reason not to call it wrong."""

    @abstractmethod
    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        """Returns whether `value` passes for the target's key.

        `value` is in the target's unit, of which one makes `factor` of the typed unit.
        """

    @abstractmethod
    def diagnose(self, value: Any, target: Target) -> Reason:
        """Returns the reason why a value is wrong."""

    def zeros_written(self, text: str, number: Any, lang: Lang) -> Any:
        """Counts the final zeros of `number` that `text` writes out; None if there are none."""
        return None

    def has_false_zeros(self, value: Any, target: Target, writing: Writing) -> bool:
        """Returns whether a value matches only as a rounding, which its final zeros rule out."""
        return False

    def diagnose_as_written(self, value: Any, target: Target, writing: Writing) -> Reason:
        """Returns the reason why a value is wrong, given the unit and zeros it was typed with."""
        return self.diagnose(value, target)

    def without_percent_sign(self, number: Any) -> Any:
        """Returns the value meant by `number` if it can be a percentage, or None."""
        return None

    def accepts(self, value: Any, target: Target) -> bool:
        return value is not None and self.matches(value, target)

    def passes_as_written(self, typed: M, text: str, target: Target, lang: Lang) -> bool:
        """Returns whether a reading of `text`, in a unit that fits, is right."""
        expected = asked_unit(target.unit, target.wording)
        writing = self._writing(typed, text, expected, lang)
        if self._is_right(typed.value_in(expected), target, writing):
            return True
        return rounds_key_on_own_scale(typed, expected, target.key)

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        expected = asked_unit(target.unit, target.wording)
        typed, others, doubt = self.read(text, expected, lang)
        read_as = typed.read_as(lang)
        suits = fit(typed.unit, expected)
        value = typed.value_in(expected) if suits is Fit.FITS else None
        writing = self._writing(typed, text, expected, lang) if value is not None else _PLAIN
        if value is not None and self._is_right(value, target, writing):
            return CORRECT(lang, read_as=read_as, value=value)
        if value is not None and rounds_key_on_own_scale(typed, expected, target.key):
            return CORRECT(lang, read_as=read_as, value=value)
        for other in others:
            if fit(other.unit, expected) is Fit.FITS and self._fares_better(
                other.value_in(expected),
                self._writing(other, text, expected, lang),
                (typed.value_in(expected), writing),
                target,
            ):
                return AMBIGUOUS(lang, read_as=read_as, other=other.read_as(lang))
        if doubt:
            return doubt(lang, read_as=read_as)
        if value is not None:
            return self._fault(typed, value, writing, target, lang)
        name = typed.unit.plain(lang) if typed.unit else ""
        if suits is Fit.UNCLEAR and any(
            self.matches(number, target) for number in (typed.number, typed.value_in(expected))
        ):
            return UNIT_UNCLEAR(lang, read_as=read_as, unit=name)
        rate = per_period(typed.unit, expected)
        if rate and is_asked_period(rate.words[-1][0], target.wording):
            value = typed.value_in(rate)
            if self._is_right(value, target, writing := self._writing(typed, text, rate, lang)):
                return CORRECT(lang, read_as=read_as, value=value)
            return self._fault(typed, value, writing, target, lang)
        if rate and self.matches(typed.value_in(rate), target):
            return UNIT_UNCLEAR(lang, read_as=read_as, unit=name)
        return UNIT_KIND(lang, read_as=read_as, unit=name)

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        expected = asked_unit(asked.unit, asked.wording)
        typed, _, doubt = self.read(text, expected, lang)
        read_as = typed.read_as(lang)
        if doubt:
            return doubt(lang, read_as=read_as)
        if fit(typed.unit, expected) is Fit.FITS:
            return understood(read_as, typed.value_in(expected))
        rate = per_period(typed.unit, expected)
        if rate and is_asked_period(rate.words[-1][0], asked.wording):
            return understood(read_as, typed.value_in(rate))
        return understood(read_as)

    def _writing(self, typed: M, text: str, expected: Unit, lang: Lang) -> Writing:
        zeros = self.zeros_written(text, typed.number, lang) if has_final_zero(text) else None
        if typed.unit is None or typed.unit.has_size_of(expected):
            return Writing(1, zeros) if zeros else _PLAIN
        return Writing(expected.factor / typed.unit.factor, zeros)

    def _is_right(self, value: Any, target: Target, writing: Writing) -> bool:
        if not self.matches(value, target, writing.factor):
            return False
        return not (writing.zeros and self.has_false_zeros(value, target, writing))

    def _fares_better(
        self, value: Any, writing: Writing, likeliest: tuple[Any, Writing], target: Target
    ) -> bool:
        """Whether another reading would earn more than the likeliest, which is not right."""
        if self._is_right(value, target, writing):
            return True
        return any(
            self._is_right(value, mistaken, writing)
            and not self._is_right(likeliest[0], mistaken, likeliest[1])
            for mistake, mistaken in zip(target.mistakes, _mistaken(target), strict=True)
            if mistake.credit
        )

    def _fault(
        self, typed: M, value: Any, writing: Writing, target: Target, lang: Lang
    ) -> Judgement:
        read_as, unconverted = typed.read_as(lang), Writing(1, writing.zeros)
        for mistake, mistaken in zip(target.mistakes, _mistaken(target), strict=True):
            if mistake.value is not None and self._is_right(value, mistaken, writing):
                return mistake.judgement(lang, read_as=read_as, value=value)
        if typed.unit is None and unit(target.unit).ratio == 1:
            meant = self.without_percent_sign(value)
            if meant is not None and self._is_right(meant, target, unconverted):
                return PERCENT_SIGN(lang, read_as=read_as, value=meant)
        is_converted = value is not typed.number
        if typed.unit and is_converted and self._is_right(typed.number, target, unconverted):
            if may_be_a_difference(typed.unit, unit(target.unit)):
                return UNIT_UNCLEAR(lang, read_as=read_as, unit=typed.unit.plain(lang))
            return UNIT_SCALE(lang, read_as=read_as, value=value, unit=typed.unit.plain(lang))
        return self.diagnose_as_written(value, target, writing)(lang, read_as=read_as, value=value)


def _mistaken(target: Target) -> list[Target]:
    """For each named mistake, a target whose key is that mistake's value."""
    if "mistaken" not in target.cache:
        target.cache["mistaken"] = [
            Target(mistake.value, unit=target.unit, tolerance=target.tolerance)
            for mistake in target.mistakes
        ]
    found: list[Target] = target.cache["mistaken"]
    return found
