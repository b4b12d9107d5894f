"""The slips that any calculation can suffer, told from the wrong figure alone."""

import math

from tvex.kinds.verdicts import WRONG, Reason, Verdict
from tvex.numeric.precision import Real
from tvex.text import Text


def _wrong(code: str, de: str, en: str) -> Reason:
    return Reason(code, Verdict.WRONG, Text(de, en))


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
)
DISTANCE_FROM_ONE = _wrong(
    "distance-from-one",
    "Nahe bei eins zählt der Abstand zu eins, und der stimmt nicht. "
    "Geben Sie ihn auf drei Stellen an, etwa in der Form 1 - 2,75e-5.",
    "Near one, what counts is the distance from one, and that is not right. "
    "Give it to three digits, in a form such as 1 - 2.75e-5.",
)
UNIT_KIND = _wrong(
    "unit-kind",
    "Die Einheit {unit} passt nicht zur gesuchten Größe.",
    "The unit {unit} does not fit the quantity asked for.",
)
UNIT_SCALE = _wrong(
    "unit-scale",
    "Die Zahl wäre richtig, aber nicht mit der Einheit {unit}.",
    "The figure would be right, but not with the unit {unit}.",
)


def diagnose(value: Real, key: Real, one: Real | None = None) -> Reason:
    """Why `value` is not `key`. For a probability, `one` is certainty in their unit."""
    typed, right = float(value), float(key)
    if _alike(-typed, right):
        return SIGN
    if one is not None:
        whole = float(one)
        # Only near one does a distance need more digits than a float has.
        typed_rest = float(one - value) if typed > 0.8 * whole else round(whole - typed, 12)
        right_rest = float(one - key) if right > 0.8 * whole else whole - right
        if _alike(typed, right_rest) and _alike(typed_rest, right):
            return COMPLEMENT
        if right_rest < 0.1 * whole and 0 <= typed_rest < 0.15 * whole:
            if right_rest and (not typed_rest or _is_coarse(typed_rest, right_rest)):
                return TOO_FEW_DIGITS
            return POWER_OF_TEN if _shifted(typed_rest, right_rest) else DISTANCE_FROM_ONE
    if _is_coarse(typed, right) or (not typed and 0 < abs(right) < 0.005):
        return TOO_FEW_DIGITS
    if right and _alike(typed, 1 / right) and not 0.9 < right < 1.1:
        return RECIPROCAL
    return POWER_OF_TEN if _shifted(typed, right) else WRONG


def _alike(typed: float, right: float) -> bool:
    if not math.isclose(typed, right, rel_tol=0.1):
        return False
    return math.isclose(typed, right, rel_tol=0.01) or typed == float(f"{right:.1e}")


def _is_coarse(typed: float, right: float) -> bool:
    """Rounded to one digit, or cut off after two."""
    if not math.isclose(typed, right, rel_tol=0.4):
        return False
    mantissa, _, exponent = f"{right:.9e}".partition("e")
    cut = mantissa[: mantissa.find(".") + 2]
    return bool(exponent) and typed in (float(f"{right:.0e}"), float(f"{cut}e{exponent}"))


def _shifted(typed: float, right: float) -> bool:
    ratio = typed / right if right else 0
    if not 1e-100 < ratio < 1e100:
        return False
    power = round(math.log10(ratio))
    return power != 0 and _alike(float(f"{typed / 10.0**power:.12e}"), right)
