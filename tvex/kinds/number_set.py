"""A set of real or complex numbers, such as the solutions of an equation."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.kinds.base import Asked, Echo, Kind, Target, Typed
from tvex.kinds.collective import (
    Collective,
    Read,
    as_number,
    in_container_of,
    items_of,
    unit_fault,
    with_last_unit,
)
from tvex.kinds.complex_number import Complex
from tvex.kinds.diagnoses import SIGN
from tvex.kinds.discrete import differences, with_credit
from tvex.kinds.elements import Elements, Pairing, Typing, as_typing, distinct
from tvex.kinds.forms import Form, Line
from tvex.kinds.number import SPELLED_DIGITS, Number
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict
from tvex.kinds.written import AMBIGUOUS, OTHER_QUANTITY, understood
from tvex.numeric.precision import Precise, real
from tvex.numeric.units import Unit, asked_unit, unit
from tvex.reading.entries import MOST_ENTRIES, Entries, Entry
from tvex.reading.number_sets import read_set, with_empty_sign
from tvex.text import Lang, Text

WRONG_ELEMENTS = Reason(
    "wrong-elements",
    Verdict.PARTIAL,
    Text("{notes}", "{notes}"),
    cause=Text("falsche oder fehlende Zahlen", "wrong or missing numbers"),
)
_SURPLUS = Text("Gehört nicht dazu", "Does not belong")
_MISSING = Text("Es fehlt mindestens eine Zahl.", "At least one number is missing.")
_ALL_NEGATED = replace(
    SIGN,
    message=Text(
        "Die Beträge stimmen, die Vorzeichen nicht.", "The magnitudes are right, the signs are not."
    ),
)
_HINT = Text(
    "Nennen Sie alle Zahlen, getrennt durch Semikolon: `{1,5; -2; …}`. Die leere Menge ist `{}`.",
    "Give all the numbers, separated by semicolons: `{1.5; -2; …}`. The empty set is `{}`.",
)
_MOST_DIGITS = 30
_NOISE = 1e-6


@dataclass(frozen=True)
class NumberSet(Collective):
    """Asks for a set of numbers, in one field.

    The key is a list, a tuple or a set, and may be empty. Each number has the tolerance of a
    `Number`, and a wrong one cancels a right one.
    """

    _is_real: ClassVar[bool] = False  # in this variant; nothing that students see depends on it

    def bound_to(self, key: Any, unit: str, quantities: Mapping[str, Any]) -> Kind:
        bound = copy(self)
        is_real = not any(number.imag for number in _checked(key))
        object.__setattr__(bound, "_is_real", is_real)
        return bound

    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        text = typed if isinstance(typed, str) else "; ".join(filter(str.strip, typed))
        return super().judge(with_empty_sign(text), target, lang)

    def read_back(self, text: str, asked: Asked, lang: Lang) -> Echo | None:
        return super().read_back(with_empty_sign(text), asked, lang)

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        expected = asked_unit(target.unit, target.wording)
        reading = read_set(text, Entries(lang, expected))
        likeliest, *others = _typings(reading.entries)
        found = self._compared(likeliest, target, expected, lang)
        # Without a unit, an angle is in radians. But the key may be no angle at all.
        for typed in (likeliest, *others) if not expected.words else ():
            if (plain := _in_radians(typed)) != typed:
                in_radians = self._compared(plain, target, expected, lang)
                if in_radians.credit > found.credit:
                    found = replace(in_radians, read_as=_read_as(typed, lang))
        if found.verdict is Verdict.CORRECT:
            return found
        best, most = None, found.credit
        for other in self._other_typings(reading.entries, others, reading.others, target, lang):
            if (credit := self._credit(other, target, expected, lang)) > most + _NOISE:
                best, most = other, credit
            if most == 1:
                break
        if best is None and (angles := _in_other_angle_unit(likeliest, expected)):
            best = angles if self._are(angles, target, expected, lang) else None
        if best is not None:
            return AMBIGUOUS(lang, read_as=found.read_as, other=_read_as(best, lang))
        return OTHER_QUANTITY(lang, read_as=found.read_as) if reading.doubtful else found

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        reading = read_set(text, Entries(lang, asked_unit(asked.unit, asked.wording)))
        read_as = _read_as(_typings(reading.entries)[0], lang)
        return OTHER_QUANTITY(lang, read_as=read_as) if reading.doubtful else understood(read_as)

    def numbers(self, value: Any) -> list[Precise]:
        return distinct(value)

    def form(self, key: Any) -> Form:
        return Line("full", hint=_HINT)

    def spell(self, value: Any, lang: Lang, digits: int = SPELLED_DIGITS) -> str:
        numbers = distinct(value)
        return f"{{{self.listed(numbers, lang, self._telling_apart(numbers, digits))}}}"

    def show(self, value: Any, lang: Lang, digits: int = SPELLED_DIGITS) -> Markup:
        if not (numbers := distinct(value)):
            return r"$\emptyset$"
        originals = {as_number(item): item for item in items_of(value)}
        items = [originals.get(number, number) for number in numbers]
        forms = self.shown(items, lang, self._telling_apart(numbers, digits))
        separator = r";\ " if lang == "de" else r",\ "
        braced = (r"\left\{" + separator.join(form) + r"\right\}" for form in forms)
        return "$" + r" \approx ".join(braced) + "$"

    def digits_needed(self, target: Target) -> int:
        needed = (
            (Complex() if each.key.imag else Number()).digits_needed(each)
            for each in Elements.of(target).targets
        )
        return max(needed, default=SHEET_DIGITS)

    def accepts(self, value: Any, target: Target) -> bool:
        return self.is_possible(value) and Elements.of(target).are(distinct(value))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the key with a number more, with one less, and with one that is too large."""
        numbers = distinct(target.key)
        beyond = 2 * max(map(abs, numbers), default=0) + 1 + 3 * (target.tolerance.absolute or 0)
        wrong = [[*numbers, beyond]]
        if numbers:
            *rest, largest = sorted(numbers, key=abs)
            wrong += [rest, [*rest, largest * real("1.1") or beyond]]
        is_way = Elements.of(target).is_other_way
        return [
            self.spell(each, lang) for each in wrong if not is_way([*map(as_typing, each)], lang)
        ]

    def is_possible(self, value: Any) -> bool:
        try:
            return len(distinct(value)) <= MOST_ENTRIES
        except ValueError:
            return False

    def _compared(
        self, typed: Sequence[Typing], target: Target, expected: Unit, lang: Lang
    ) -> Judgement:
        read_as = _read_as(typed, lang)
        if fault := unit_fault([each.number for each in typed], expected, read_as, lang):
            return fault
        elements = self._elements(typed, target)
        pairing = elements.paired(typed, lang)
        value = in_container_of(target.key, elements.in_order_of_key(pairing))
        if pairing.is_complete or elements.is_other_way(typed, lang):
            return CORRECT(lang, read_as=read_as, value=value)
        if mistake := elements.mistake_in(typed, lang):
            return mistake.judgement(lang, read_as=read_as, value=value)
        credit = pairing.credit
        if not credit and elements.are([-each.value(expected) for each in pairing.typed]):
            return _ALL_NEGATED(lang, read_as=read_as, value=value)
        notes = _notes(pairing, elements, lang)
        return with_credit(WRONG_ELEMENTS, credit, lang, read_as=read_as, value=value, notes=notes)

    def _credit(self, typed: Sequence[Typing], target: Target, expected: Unit, lang: Lang) -> float:
        """What `_compared` would give, without the cost of its message."""
        if unit_fault([each.number for each in typed], expected, "", lang):
            return 0
        elements = self._elements(typed, target)
        credit = 1 if elements.is_other_way(typed, lang) else elements.paired(typed, lang).credit
        mistake = elements.mistake_in(typed, lang) if credit < 1 else None
        return mistake.credit if mistake else credit

    def _are(self, angles: Sequence[Typing], target: Target, expected: Unit, lang: Lang) -> bool:
        plain = angles if expected.words else _in_radians(angles)
        return self._credit(plain, target, expected, lang) == 1

    def _elements(self, typed: Sequence[Typing], target: Target) -> Elements:
        # After an error, a real equation may have lost its solutions.
        only_real = self._is_real and not any(each.number.number.imag for each in typed)
        return Elements.of(target, only_real=only_real)

    def _other_typings(
        self,
        entries: list[Entry],
        same_cut: list[list[Typing]],
        cuts: Iterator[list[Entry]],
        target: Target,
        lang: Lang,
    ) -> Iterator[list[Typing]]:
        yield from same_cut
        elements = Elements.of(target)
        likeliest = _typings(entries)[0]
        if twins := elements.standing_for_two(likeliest, lang):
            yield [*likeliest, *twins]
        for cut in (entries, *cuts):
            if cut is not entries:
                yield from _typings(cut)
            if any(entry.others for entry in cut):
                yield [elements.best_reading(entry, lang) for entry in cut]

    def _telling_apart(self, numbers: Sequence[Precise], digits: int) -> int:
        """The fewest digits, from `digits` on, with which no two numbers print alike."""
        for count in range(digits, _MOST_DIGITS):
            if len({self.printed(number, count).value for number in numbers}) == len(numbers):
                return count
        return _MOST_DIGITS


def _checked(key: Any) -> list[Precise]:
    try:
        return distinct(key)
    except ValueError as error:
        raise ValueError(
            f"{error}; the key of a NumberSet is a finite list or set of numbers, "
            "and Relation(…) takes intervals"
        ) from None


def _typings(entries: Sequence[Entry]) -> list[list[Typing]]:
    """The entries with the last one's unit if it is the only one, and then as they stand."""
    own: list[Read] = [entry.quantity for entry in entries]
    shared = with_last_unit(own)
    return [
        [Typing(number, entry.text) for number, entry in zip(numbers, entries, strict=True)]
        for numbers in ([shared, own] if shared != own else [own])
    ]


def _in_radians(typed: Sequence[Typing]) -> list[Typing]:
    """The numbers with each angle as a plain number."""
    return [
        as_typing(each.value(unit("rad"))) if _is_angle(each.number.unit) else each
        for each in typed
    ]


def _in_other_angle_unit(typed: Sequence[Typing], expected: Unit) -> list[Typing]:
    """Bare numbers in radians where degrees are asked for, and else in degrees."""
    if any(each.number.unit for each in typed) or (expected.words and not _is_angle(expected)):
        return []
    other = unit("°" if expected.ratio == 1 else "rad")
    return [each._replace(number=each.number._replace(unit=other)) for each in typed]


def _is_angle(typed: Unit | None) -> bool:
    return typed is not None and typed.dimension == unit("rad").dimension


def _read_as(typed: Sequence[Typing], lang: Lang) -> str:
    return "{" + "; ".join(each.number.read_as(lang) for each in typed) + "}"


def _notes(pairing: Pairing, elements: Elements, lang: Lang) -> str:
    wrong = differences(
        (_SURPLUS, ["; ".join(t.number.read_as(lang) for t in pairing.wrong)]), lang=lang
    )
    notes = [wrong, _MISSING[lang] if pairing.missing else "", elements.advice(pairing, lang)]
    return " ".join(filter(None, notes))
