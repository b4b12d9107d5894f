"""Judges how a number is rounded, where a count of digits is required."""

from collections.abc import Sequence

from tvex.kinds.base import DEFAULT_TOLERANCE, Target
from tvex.kinds.diagnoses import TOO_FEW_DIGITS
from tvex.kinds.required_digits import DIGIT_COUNT, WRONGLY_ROUNDED, RequiredDigits, Stated
from tvex.kinds.unit_fit import per_period
from tvex.kinds.verdicts import Judgement, Verdict
from tvex.numeric.precision import Real
from tvex.numeric.printing import Printed
from tvex.numeric.units import Unit, asked_unit
from tvex.reading.numbers import read_number
from tvex.reading.quantities import Quantity
from tvex.reading.zeros import Numeral, sole_numeral
from tvex.text import Lang


def as_written(text: str, expected: Unit, lang: Lang) -> Quantity:
    """Reads a number so that its echo keeps the final zeros."""
    typed, numeral = _read(text, expected, lang)
    return typed._replace(echo=Printed(numeral.number, True).plain(lang)) if numeral else typed


def with_rounding_fault(
    found: Judgement,
    text: str,
    target: Target,
    lang: Lang,
    required: RequiredDigits,
    results: Sequence[Real],
) -> Judgement:
    """Returns the judgement on a number, from the one `found` on its value alone.

    `results` are the key and the results of the allowed ways.
    """
    expected = asked_unit(target.unit, target.wording)
    typed, numeral = _read(text, expected, lang)
    field = per_period(typed.unit, expected) or expected
    factor = field.factor / typed.unit.factor if typed.unit else 1
    stated = Stated(numeral, factor) if numeral else None
    # By way of differences, which also holds for a scale with another zero.
    exact = [typed.number + (result - found.value) * factor for result in results]
    fault = None
    if stated is None or not required.is_kept(stated):
        fault = DIGIT_COUNT if found.verdict is Verdict.CORRECT else None
    elif found.verdict is Verdict.CORRECT:
        # Whoever sets a tolerance has said how far off the last digit may be.
        if target.tolerance == DEFAULT_TOLERANCE and not required.is_rounded_from(stated, exact):
            fault = WRONGLY_ROUNDED
    elif found.verdict is Verdict.WRONG and required.is_neighbour(stated, exact[0]):
        fault = WRONGLY_ROUNDED
    if fault is None and found.reason == TOO_FEW_DIGITS.code:
        fault = required.too_coarse()
    if fault is None:
        return found
    return fault(lang, read_as=found.read_as, value=found.value, count=required.words(lang))


def _read(text: str, expected: Unit, lang: Lang) -> tuple[Quantity, Numeral | None]:
    reading = read_number(text, lang, expected)
    return reading.quantity, sole_numeral(reading.links[-1], reading.quantity.number, lang)
