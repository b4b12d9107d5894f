"""Whether a typed unit suits the quantity asked for."""

from enum import Enum, auto
from typing import Any

from tvex.kinds.verdicts import for_review
from tvex.numeric.counts import ANYTHING, is_fault
from tvex.numeric.precision import is_number, real, round_decimal, to_decimal
from tvex.numeric.units import POWER, Unit, everyday_unit, product, unit
from tvex.reading.quantities import Quantity

UNIT_UNCLEAR = for_review(
    "unit-unclear",
    "Es ist unklar, ob die Einheit {unit} hier passt",
    "It is unclear whether the unit {unit} fits here",
)
_FEWEST_DIGITS = 3  # what a sheet asks for


class Fit(Enum):
    FITS = auto()
    UNCLEAR = auto()  # a person decides if the number is right
    WRONG = auto()


def per_period(typed: Unit | None, expected: Unit) -> Unit | None:
    """Returns `expected` per day, month or year if `typed` is such a unit, or else None.

    The question may be about just that period, as with a downtime of "8,76 h pro Jahr".
    """
    if typed is None or not typed.words or (expected.words and not expected.dimension):
        return None
    word, exponent = typed.words[-1]
    period, day = everyday_unit(word), unit("d")
    if exponent != -1 or not period or period.dimension != day.dimension:
        return None
    rate = product([(expected, 1), (period, -1)])
    return rate if period.ratio >= day.ratio and rate.dimension == typed.dimension else None


def fit(typed: Unit | None, expected: Unit) -> Fit:
    if typed is None or typed.words == expected.words:
        return Fit.FITS
    if typed.dimension != expected.dimension:
        if typed.physical == expected.physical or (expected.is_level and typed.dimension == POWER):
            return Fit.FITS if _only_omits_radians(typed, expected) else Fit.UNCLEAR
        # "17 Fehler/h" may be just what a question without a declared unit asks for.
        return Fit.UNCLEAR if typed.counts and not expected.words else Fit.WRONG
    if not typed.counts:
        return Fit.UNCLEAR if _has_faults_on_the_wrong_side(typed, expected) else Fit.FITS
    named = {label: n for label, n in typed.counts if label != ANYTHING}
    asked = {label: n for label, n in expected.counts if label != ANYTHING}
    if any(n * asked.get(label, 0) < 0 for label, n in named.items()):
        return Fit.WRONG
    if asked and named.keys() - asked.keys():
        return Fit.UNCLEAR if len(named) == 1 else Fit.WRONG
    if typed.dimension or typed.ratio == expected.ratio:
        return Fit.FITS
    # Bytes convert to declared bits, and dpu to dpm; "500 Stück" beside dpm does not.
    converts = bool(named.keys() & asked.keys()) or typed.words[:1] == (("dpu", 1),)
    per_share = typed.ratio < 1 and not named
    return Fit.FITS if converts or per_share else Fit.UNCLEAR


def _only_omits_radians(one: Unit, other: Unit) -> bool:
    """True for rad/s and 1/s. Not for rad/s and Hz, which differ by 2π, or for ° and no unit."""
    if one.is_level or other.is_level or one.ratio != other.ratio:
        return False
    return not (one.counts_turns or other.counts_turns)


def _has_faults_on_the_wrong_side(typed: Unit, expected: Unit) -> bool:
    """True for "Fehler/Fahrt" where DS/MF is asked for."""
    asked = sum(n for label, n in expected.counts if label in ("MF", "SP"))
    return asked * sum(n for word, n in typed.words if is_fault(word)) < 0


def may_be_a_difference(typed: Unit, expected: Unit) -> bool:
    """Returns whether °C was typed for kelvin that may or may not be meant as a difference."""
    return bool(typed.zero) and not expected.zero and not expected.is_difference


def rounds_key_on_own_scale(typed: object, expected: Unit, key: Any) -> bool:
    """Returns whether a temperature is the key, rounded on the scale that it was typed in.

    "278 K" for a key of 5 °C has three right digits, though it is 3 % off in °C.
    """
    if not isinstance(typed, Quantity) or not typed.unit or typed.written is None:
        return False
    if typed.unit.zero == expected.zero or not is_number(key):
        return False
    digits = len(typed.written.as_tuple().digits)
    exact = to_decimal(expected.convert(real(key), typed.unit))
    return digits >= _FEWEST_DIGITS and round_decimal(exact, digits) == typed.written
