"""What is wrong with a complex number, told from the number alone."""

from dataclasses import replace

from tvex.kinds.complex_tolerance import ComplexAcceptance, Style, parts
from tvex.kinds.diagnoses import POWER_OF_TEN, RECIPROCAL, SIGN, is_rounding, too_few_digits
from tvex.kinds.exact_keys import is_small_whole
from tvex.kinds.verdicts import WRONG, Reason, Verdict, for_review
from tvex.numeric.precision import Precise, mp, precise
from tvex.text import Text


def _wrong(code: str, de: str, en: str) -> Reason:
    return Reason(code, Verdict.WRONG, Text(de, en))


CONJUGATE = _wrong(
    "conjugate",
    "Das ist die konjugiert komplexe Zahl: Imaginärteil und Winkel haben das falsche Vorzeichen.",
    "That is the complex conjugate: the imaginary part and the angle have the wrong sign.",
)
_NEGATIVE = replace(
    SIGN,
    message=Text(
        "Das ist das Negative des Ergebnisses: Der Winkel liegt um 180° daneben.",
        "That is the negative of the result: the angle is 180° off.",
    ),
)
_SWAPPED = _wrong(
    "parts-swapped",
    "Real- und Imaginärteil sind vertauscht.",
    "The real and the imaginary part are swapped.",
)
_REAL_SIGN = _wrong(
    "wrong-real-part",
    "Der Realteil hat das falsche Vorzeichen.",
    "The real part has the wrong sign.",
)
_WRONG_PARTS = (
    _wrong(
        "wrong-real-part",
        "Der Imaginärteil stimmt, der Realteil nicht.",
        "The imaginary part is right, the real part is not.",
    ),
    _wrong(
        "wrong-imaginary-part",
        "Der Realteil stimmt, der Imaginärteil nicht.",
        "The real part is right, the imaginary part is not.",
    ),
)
_WRONG_ANGLE = _wrong(
    "wrong-angle",
    "Der Betrag stimmt, der Winkel nicht.",
    "The magnitude is right, the angle is not.",
)
_WRONG_MAGNITUDE = _wrong(
    "wrong-magnitude",
    "Der Winkel stimmt, der Betrag nicht.",
    "The angle is right, the magnitude is not.",
)
_SMALL_PART = for_review(
    "small-part",
    "Die Zahl liegt nahe am Ergebnis, aber der kleinere ihrer beiden Teile fehlt oder weicht ab",
    "The number is close to the result, but the smaller of its two parts is missing or off",
)
# These say where a number is off, but not why.
LOCATING = {reason.code for reason in (*_WRONG_PARTS, _WRONG_ANGLE, _WRONG_MAGNITUDE)}

_COARSEST = 0.4  # of the magnitude; no rounding is further off


def diagnose_complex(value: Precise, right: ComplexAcceptance, style: Style) -> Reason:
    """Returns the reason why `value`, typed in `style`, does not pass."""
    key = right.key
    if not (value and key):
        return WRONG
    mended = {
        CONJUGATE: mp.conj(value),
        _NEGATIVE: -value,
        _REAL_SIGN: -mp.conj(value),
        _SWAPPED: mp.mpc(value.imag, value.real),
        POWER_OF_TEN: value * mp.mpf(10) ** mp.nint(mp.log10(abs(key / value))),
        RECIPROCAL: 1 / value,
    }
    for reason, number in mended.items():
        if right.accepts(precise(number), 1, Style(style.angles)) and number != value:
            return reason
    has_magnitude = right.magnitude.accepts(abs(value), 1, style.zeros[2])
    if right.is_near(value) or (style.angles and has_magnitude and right.has_angle(value)):
        return _SMALL_PART
    if abs(value - key) < _COARSEST * abs(key) and _is_rounding(value, right, style):
        return too_few_digits(right.digits_needed)
    # A part that is zero, and the angle of a real number, are no achievement.
    is_right = {
        _WRONG_PARTS[0]: key.imag and right.has_part(value, 1, 1, style.zeros[1]),
        _WRONG_PARTS[1]: key.real and right.has_part(value, 0, 1, style.zeros[0]),
    }
    in_polar_form = {
        _WRONG_ANGLE: has_magnitude,
        _WRONG_MAGNITUDE: key.imag and key.real and right.has_angle(value),
    }
    found = in_polar_form | is_right if style.angles else is_right | in_polar_form
    return next((reason for reason, holds in found.items() if holds), WRONG)


def _is_rounding(value: Precise, right: ComplexAcceptance, style: Style) -> bool:
    key = right.key
    if not style.angles:
        pairs = zip(parts(value), parts(key), style.zeros, strict=False)
        # Whoever has 10 for 11 has not rounded.
        return all(
            part == exact or (is_rounding(part, exact, zeros) and not is_small_whole(exact))
            for part, exact, zeros in pairs
        )
    counts = range(1, right.digits_needed + 1)
    has_angle = any(right.rounds_angle(value, style, digits) for digits in counts)
    return has_angle and is_rounding(abs(value), abs(key), style.zeros[2])
