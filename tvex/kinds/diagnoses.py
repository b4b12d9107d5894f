"""The slips that any calculation can suffer, told from the wrong number alone."""

import math
from collections.abc import Callable
from dataclasses import replace

from tvex.kinds.tolerances import SHEET_DIGITS, Acceptance, nearest_steps, place_of
from tvex.kinds.verdicts import WRONG, Reason, Verdict
from tvex.numeric.precision import Real, mp, to_decimal
from tvex.text import Text


def _wrong(code: str, de: str, en: str, cause: Text | None = None) -> Reason:
    return Reason(code, Verdict.WRONG, Text(de, en), cause=cause)


SIGN = _wrong(
    "sign", "Der Betrag stimmt, das Vorzeichen nicht.", "The magnitude is right, the sign is not."
)
RECIPROCAL = _wrong(
    "reciprocal",
    "Das ist der Kehrwert des Ergebnisses. Prüfen Sie, was im Zähler und was im Nenner steht.",
    "That is the reciprocal of the result. Check what belongs above and below the line.",
)
COMPLEMENT = _wrong(
    "complement",
    "Das ist die Gegenwahrscheinlichkeit; gefragt war eins minus diesen Wert.",
    "That is the complementary probability; the question asks for one minus this value.",
)
POWER_OF_TEN = _wrong(
    "power-of-ten",
    "Die Ziffern stimmen, die Zehnerpotenz nicht. Prüfen Sie Exponenten, Einheiten und Prozente.",
    "The digits are right, the power of ten is not. Check exponents, units and percentages.",
)
TOO_FEW_DIGITS = _wrong(
    "too-few-digits",
    "Das ist zu grob gerundet. Geben Sie mindestens drei signifikante Stellen an.",
    "That is rounded too coarsely. Give at least three significant digits.",
    Text("zu grob gerundet", "rounded too coarsely"),
)
_MORE_DIGITS = Text(
    "Das ist zu grob gerundet. Geben Sie mindestens {} signifikante Stellen an.",
    "That is rounded too coarsely. Give at least {} significant digits.",
)
_DIGITS_OF_DISTANCE = Text(
    "Das ist zu grob gerundet. Nahe bei eins zählt der Abstand zu eins: Geben Sie ihn auf {} "
    "Stellen an, etwa in der Form 1 - 2,75e-5.",
    "That is rounded too coarsely. Near one, what counts is the distance from one: give it to {} "
    "digits, in a form such as 1 - 2.75e-5.",
)
DISTANCE_FROM_ONE = _wrong(
    "distance-from-one",
    "Nahe bei eins zählt der Abstand zu eins, und der stimmt nicht.",
    "Near one, what counts is the distance from one, and that is not right.",
)
UNIT_KIND = _wrong(
    "unit-kind",
    "Die Einheit {unit} passt nicht zur gesuchten Größe.",
    "The unit {unit} does not fit the quantity asked for.",
    Text("Einheit einer anderen Größe", "unit of another quantity"),
)
UNIT_SCALE = _wrong(
    "unit-scale",
    "Die Zahl wäre richtig, aber nicht mit der Einheit {unit}.",
    "The figure would be right, but not with the unit {unit}.",
    Text("richtige Zahl, falsche Einheit", "right number, wrong unit"),
)


def diagnose(value: Real, right: Acceptance, one: Real | None = None, zeros: int = 0) -> Reason:
    """Returns the reason why `value`, typed with `zeros` final zeros, is not right.

    For a probability, `one` is certainty in its unit. Floats find a slip quickly; it is named only
    if the answer passes once the slip is undone.
    """

    def passes(mended: Real) -> bool:
        return right.accepts(mended, 1, zeros)

    typed, key = float(value), float(right.key.value)
    if math.isclose(-typed, key, rel_tol=0.1) and passes(-value):
        return SIGN
    if one is not None:
        whole = float(one)
        # Only near one does a distance need more digits than a float has.
        typed_rest = float(one - value) if typed > 0.8 * whole else round(whole - typed, 12)
        key_rest = float(one - right.key.value) if key > 0.8 * whole else whole - key
        if _alike(typed, key_rest) and _alike(typed_rest, key) and passes(one - value):
            return COMPLEMENT
        if key_rest < 0.1 * whole and 0 <= typed_rest < 0.15 * whole:
            if is_rounding(value, right.key.value, zeros):
                return _too_few(_DIGITS_OF_DISTANCE, right.digits_needed)
            is_shifted = _is_shifted(one - value, key_rest, lambda rest: passes(one - rest))
            return POWER_OF_TEN if is_shifted else DISTANCE_FROM_ONE
    if math.isclose(typed, key, rel_tol=0.4) and is_rounding(value, right.key.value, zeros):
        return too_few_digits(right.digits_needed)
    # A calculator that shows two decimals makes 0 of it.
    if not typed and 0 < abs(key) < 0.5 * 0.1 ** max(2, zeros):
        return TOO_FEW_DIGITS
    if key and _alike(typed, 1 / key) and not 0.9 < abs(key) < 1.1:
        return RECIPROCAL
    return POWER_OF_TEN if _is_shifted(value, key, passes) else WRONG


def is_rounding(value: Real, exact: Real, zeros: int = 0) -> bool:
    """Returns whether `value`, with `zeros` final zeros, is `exact` rounded at its last digit."""
    if not value or not exact:
        return False
    step = mp.mpf(10) ** (int(to_decimal(value).as_tuple().exponent) - zeros)
    # 10 is a rounding of 9.6, but one digit of 7 is 7.
    step = min(step, place_of(exact, 1))
    return int(mp.nint(value / step)) in nearest_steps(exact, step)


def too_few_digits(needed: int) -> Reason:
    """Returns the reason for a rounding that is too coarse, which asks for `needed` digits."""
    return TOO_FEW_DIGITS if needed == SHEET_DIGITS else _too_few(_MORE_DIGITS, needed)


def _too_few(message: Text, digits: int) -> Reason:
    return replace(
        TOO_FEW_DIGITS, message=Text(*(m.format(digits) for m in (message.de, message.en)))
    )


def _alike(typed: float, right: float) -> bool:
    if not math.isclose(typed, right, rel_tol=0.1):
        return False
    return math.isclose(typed, right, rel_tol=0.01) or typed == float(f"{right:.1e}")


def _is_shifted(value: Real, right: float, passes: Callable[[Real], bool]) -> bool:
    typed = float(value)
    ratio = typed / right if right else 0
    if not 1e-100 < ratio < 1e100:
        return False
    power = round(math.log10(ratio))
    if not (power and _alike(float(f"{typed / 10.0**power:.12e}"), right)):
        return False
    return passes(value / mp.mpf(10) ** power)
