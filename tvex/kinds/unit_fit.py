"""Whether a typed unit suits the quantity asked for."""

from enum import Enum, auto

from tvex.kinds.written import for_review
from tvex.numeric.counts import ANYTHING
from tvex.numeric.units import Unit, everyday_unit, product, unit

UNIT_UNCLEAR = for_review(
    "unit-unclear",
    "Es ist unklar, ob die Einheit {unit} hier passt",
    "It is unclear whether the unit {unit} fits here",
)


class Fit(Enum):
    FITS = auto()
    UNCLEAR = auto()  # a person decides if the figure is right
    WRONG = auto()


def per_period(typed: Unit | None, expected: Unit) -> Unit | None:
    """`expected` per day, month or year, if `typed` is such a unit.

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
        # "17 Fehler/h" may be just what a question without a declared unit asks for.
        return Fit.UNCLEAR if typed.counts and not expected.words else Fit.WRONG
    if not typed.counts:
        return Fit.FITS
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
