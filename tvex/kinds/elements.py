"""Pairs the numbers that a student names with the elements of a set."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from tvex.kinds.base import Mistake, Target
from tvex.kinds.collective import FLOAT_NOISE, Read, is_exact, items_of, numbers_of
from tvex.kinds.complex_number import Complex
from tvex.kinds.diagnoses import is_rounding
from tvex.kinds.exact_keys import is_small_whole, is_widened
from tvex.kinds.number import Number
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.kinds.unit_fit import Fit, fit
from tvex.kinds.verdicts import WRONG
from tvex.numeric.precision import DECIMALS, Precise, round_decimal, to_decimal
from tvex.numeric.units import Unit, asked_unit
from tvex.reading.complex_numbers import ComplexQuantity
from tvex.reading.entries import Entry
from tvex.reading.quantities import Quantity
from tvex.text import Lang

_REAL, _COMPLEX = Number(), Complex()
_SAME = 1e-30
_HALF = 0.5
_HUGE = 1e300
_DOUBLE_ROOT = 2e-7  # Floats split a double root by the square root of their noise.
_COARSEST = 0.05  # of a rounding with two digits
_FARTHEST = 0.6  # of a number's size; no relative tolerance or rounding reaches beyond


class Typing(NamedTuple):
    number: Read
    text: str

    def value(self, expected: Unit) -> Precise:
        return self.number.value_in(expected)


class Pairing(NamedTuple):
    right: dict[int, Typing]  # by the element's place
    wrong: list[Typing]  # without repetitions
    missing: list[int]

    @property
    def typed(self) -> list[Typing]:
        return [*self.right.values(), *self.wrong]

    @property
    def credit(self) -> float:
        """Returns the share of the points: a wrong number cancels a right one."""
        size = len(self.right) + len(self.missing)
        return max(0, len(self.right) - len(self.wrong)) / size if size else float(not self.wrong)

    @property
    def is_complete(self) -> bool:
        return not (self.wrong or self.missing)


def distinct(value: Any) -> list[Precise]:
    """Returns the numbers of a key in rising order, each once. Raises ValueError for any other."""
    noise = _SAME if all(map(is_exact, items_of(value))) else _DOUBLE_ROOT
    found: list[Precise] = []
    for number in numbers_of(value):
        number = number.real if abs(number.imag) <= noise * abs(number) else number
        if not any(abs(number - other) <= noise * abs(number) for other in found):
            found.append(number)
    return sorted(found, key=_order)


def _rough(number: Precise) -> complex:
    """In floats, for a quick first comparison. Python cannot take the size of a larger one."""
    return complex(*(max(-_HUGE, min(float(part), _HUGE)) for part in (number.real, number.imag)))


def _order(number: Precise) -> tuple[float, Any, Any]:
    # Noise in their real parts must not part two conjugates.
    return float(f"{float(number.real):.12g}"), number.imag, number.real


class Elements:
    """A target for each element of a set."""

    def __init__(self, target: Target, *, only_real: bool = False) -> None:
        self._target, self._only_real = target, only_real
        self._expected = asked_unit(target.unit, target.wording)
        numbers = self._numbers(target.key)
        ways = [way for way in map(self._numbers, target.ways) if len(way) == len(numbers)]
        self.targets = [
            Target(
                number,
                tuple(_nearest(way, number) for way in ways),
                unit=target.unit,
                tolerance=target.tolerance,
                wording=target.wording,
            )
            for number in numbers
        ]
        tolerance = target.tolerance
        share, least = max(_FARTHEST, tolerance.relative or 0), 2 * (tolerance.absolute or 0)
        self._near = [(_rough(n), share * abs(_rough(n)) + least) for n in numbers]
        self._places = lru_cache(maxsize=128)(self._fitting_places)

    @classmethod
    def of(cls, target: Target, *, only_real: bool = False) -> "Elements":
        name = "real elements" if only_real else "elements"
        if name not in target.cache:
            target.cache[name] = cls(target, only_real=only_real)
        found: Elements = target.cache[name]
        return found

    def mistake_in(self, typed: Sequence[Typing], lang: Lang) -> Mistake | None:
        """Returns the named mistake that leads to just these numbers, if there is one."""
        found = (named for named, own in self._mistakes if own.paired(typed, lang).is_complete)
        return next(found, None)

    @cached_property
    def _mistakes(self) -> list[tuple[Mistake, "Elements"]]:
        found = []
        for mistake in self._target.mistakes:
            with suppress(ValueError):  # The mistake leads to no set of numbers.
                found.append((mistake, self._for_key(mistake.value)))
        return found

    def is_other_way(self, typed: Sequence[Typing], lang: Lang) -> bool:
        """Returns whether these numbers are an allowed way's, of another size than the key."""
        return any(way.paired(typed, lang).is_complete for way in self._of_other_size)

    @cached_property
    def _of_other_size(self) -> list["Elements"]:
        ways = (way for way in self._target.ways if len(self._numbers(way)) != len(self.targets))
        return list(map(self._for_key, ways))

    def _for_key(self, key: Any) -> "Elements":
        target = replace(self._target, key=key, ways=(), mistakes=())
        return Elements(target, only_real=self._only_real)

    def are(self, numbers: Sequence[Precise]) -> bool:
        """Returns whether `numbers` pass for the whole set."""
        typed = [as_typing(number) for number in numbers]
        return self.paired(typed, "en").is_complete or self.is_other_way(typed, "en")

    def paired(self, typed: Sequence[Typing], lang: Lang) -> Pairing:
        """Pairs as many as possible. One typed number stands for one element at most."""
        fitting = self._without_repetitions(typed, lang)
        taken: dict[int, int] = {}

        def assign(index: int, tried: set[int]) -> bool:
            for place in fitting[index]:
                if place not in tried:
                    tried.add(place)
                    if place not in taken or assign(taken[place], tried):
                        taken[place] = index
                        return True
            return False

        left = [each for index, each in enumerate(typed) if not assign(index, set())]
        right = {place: typed[index] for place, index in taken.items()}
        wrong: list[Typing] = []
        for each in left:
            if not any(self._repeats(each, other) for other in (*right.values(), *wrong)):
                wrong.append(each)
        return Pairing(right, wrong, [p for p in range(len(self.targets)) if p not in right])

    def standing_for_two(self, typed: Sequence[Typing], lang: Lang) -> list[Typing]:
        """Returns the typed numbers to which several elements round, with three digits or more."""
        fitting = (t for t in typed if fit(t.number.unit, self._expected) is Fit.FITS)
        return [each for each in fitting if len(self._rounding_to(each, lang)) > 1]

    def best_reading(self, entry: Entry, lang: Lang) -> Typing:
        """Returns the likeliest reading of an entry that is an element, if any is."""
        typings = [Typing(number, entry.text) for number in (entry.quantity, *entry.others)]
        fitting = (t for t in typings if fit(t.number.unit, self._expected) is Fit.FITS)
        return next((each for each in fitting if self._places(each, lang)), typings[0])

    def in_order_of_key(self, pairing: Pairing) -> list[Precise]:
        """Returns the student's numbers, each in the place that the key gives its counterpart."""
        wrong = sorted((each.value(self._expected) for each in pairing.wrong), key=_order)
        own = {place: each.value(self._expected) for place, each in pairing.right.items()}
        if len(wrong) != len(pairing.missing) or not self.targets:
            return sorted([*own.values(), *wrong], key=_order)
        own |= dict(zip(pairing.missing, wrong, strict=True))
        keys = [each.key for each in self.targets]
        listed = (n for n in numbers_of(self._target.key) if not (self._only_real and n.imag))
        return [own[keys.index(_nearest(keys, number))] for number in listed]

    def advice(self, pairing: Pairing, lang: Lang) -> str:
        """Returns what can be told of a lone wrong number that replaces a lone missing one."""
        if len(pairing.wrong) != 1 or len(pairing.missing) != 1:
            return ""
        value, target = pairing.wrong[0].value(self._expected), self.targets[pairing.missing[0]]
        reason = (_COMPLEX if value.imag or target.key.imag else _REAL).diagnose(value, target)
        return "" if reason is WRONG else reason(lang).message

    def _numbers(self, value: Any) -> list[Precise]:
        return [number for number in distinct(value) if not (self._only_real and number.imag)]

    def _fitting_places(self, typed: Typing, lang: Lang) -> list[int]:
        """The elements that a typed number passes for, the nearest first."""
        rough = _rough(typed.value(self._expected))
        gaps = ((abs(rough - key), reach) for key, reach in self._near)
        near = sorted((gap, place) for place, (gap, reach) in enumerate(gaps) if not gap > reach)
        places = [place for _, place in near if self._passes(typed, self.targets[place], lang)]
        if len(places) > 1 and near[0][0] <= FLOAT_NOISE * abs(rough):
            # The 10 of {10; 10.5} is that element, and no coarse rounding of the other.
            return [p for p in places if p == near[0][1] or self._rounds(typed, p)]
        return places

    def _without_repetitions(self, typed: Sequence[Typing], lang: Lang) -> list[list[int]]:
        """The places for each number. One that is repeated counts once, unless two round to it."""
        fitting = [list(self._places(each, lang)) for each in typed]
        firsts: dict[complex, int] = {}
        for index, each in enumerate(typed):
            first = firsts.setdefault(_rough(each.value(self._expected)), index)
            if first != index and len(twins := self._rounding_to(each, lang)) > 1:
                fitting[first] = fitting[index] = twins
            elif first != index:
                fitting[first], fitting[index] = fitting[first] or fitting[index], []
        return fitting

    def _rounding_to(self, typed: Typing, lang: Lang) -> list[int]:
        places = self._places(typed, lang)
        return [place for place in places if len(places) == 1 or self._rounds(typed, place)]

    def _rounds(self, typed: Typing, place: int) -> bool:
        """Whether a number is an element with the sheet's digits, or with the more that it has."""
        value, key = typed.value(self._expected), self.targets[place].key
        for own, exact in ((value.real, key.real), (value.imag, key.imag)):
            number = to_decimal(own).normalize(DECIMALS)
            digits = len((getattr(typed.number, "written", None) or number).as_tuple().digits)
            if number != round_decimal(to_decimal(exact), max(digits, SHEET_DIGITS)):
                return False
        return True

    def _passes(self, typed: Typing, target: Target, lang: Lang) -> bool:
        number = typed.number
        if not self._expected.physical and _is_another_whole(typed.value(self._expected), target):
            return False
        if isinstance(number, Quantity) and not any(n.imag for n in (target.key, *target.ways)):
            return _REAL.passes_as_written(number, typed.text, target, lang)
        if isinstance(number, Quantity):
            number = ComplexQuantity(number.number, number.unit)
        return _COMPLEX.passes_as_written(number, typed.text, target, lang)

    def _repeats(self, one: Typing, other: Typing) -> bool:
        """True for a double root, and for 1/3 beside 0.333."""
        first, second = one.value(self._expected), other.value(self._expected)
        if abs(_rough(first) - _rough(second)) > _COARSEST * abs(_rough(first)):
            return False
        if abs(first - second) <= _SAME * abs(first):
            return True
        written = [getattr(each.number, "written", None) for each in (one, other)]
        if written.count(None) != 1 or first.imag or second.imag:
            return False
        coarse, fine = (second, first) if written[0] is None else (first, second)
        return is_rounding(coarse, fine)


def _is_another_whole(value: Precise, target: Target) -> bool:
    """True for 101 in place of 100, though that is only 1 % off."""
    if is_widened(target.tolerance) or not (is_small_whole(target.key) and is_small_whole(value)):
        return False
    return all(abs(value - right) > _HALF for right in (target.key, *target.ways))


def as_typing(number: Precise) -> Typing:
    return Typing(ComplexQuantity(number, None) if number.imag else Quantity(number, None, ""), "")


def _nearest(numbers: Sequence[Precise], to: Precise) -> Precise:
    return min(numbers, key=lambda number: abs(number - to))
