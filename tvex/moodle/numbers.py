"""Numbers and ranges as numerical gaps, which know only a centre and an absolute tolerance."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from itertools import takewhile

from tvex.kinds.base import DEFAULT_TOLERANCE, Target
from tvex.kinds.interval import Interval
from tvex.kinds.measured import PERCENT_SIGN
from tvex.kinds.number import Number, Probability
from tvex.kinds.ratio import Ratio
from tvex.kinds.required_digits import WRONGLY_ROUNDED, RequiredDigits
from tvex.kinds.tolerances import Anchor, Band
from tvex.moodle.cloze import Alternative, Gap, UnmarkableError
from tvex.numeric.precision import DECIMALS, Real, mp, real, round_decimal, to_decimal
from tvex.numeric.units import unit
from tvex.text import Lang, Text

# Moodle stores a number with 14 digits, and adds at least 1e-28 to every tolerance.
STORED_DIGITS = 14
_SMALLEST, _LARGEST = 1e-22, 1e300
_FINEST = 1e-9  # of a range's ends; a smaller radius would drown in their rounding
# Closer to one, the nines can neither be counted nor read off a calculator.
_NINES = 6
_DISTANCE_BELOW = real(10.0**-_NINES)
_POINT = 2e-12  # a band that is narrower, relative to its place, stands for one value
_CENTRE_PLACES = 6  # below the tolerance's first digit; a field is as wide as its longest centre
_UPWARDS = Context(prec=8, rounding=ROUND_CEILING)
_HALVINGS = 60
_MOST_ROUNDINGS = 20  # on each side; more are covered by one band

_FROM, _TO = Text("von", "from"), Text("bis", "to")
_DISTANCE = Text("(nur den Abstand zu eins)", "(only the distance from one)")
_AS_PERCENTAGE = Text(
    "Die Zahl stimmt als Prozentangabe. Gefragt war eine Dezimalzahl, ohne Prozentzeichen.",
    "The figure is right as a percentage. The question asks for a decimal, without a percent sign.",
)
_NOT_AS_ROUNDED = Text(
    "Der Wert stimmt ungefähr, aber verlangt ist die Rundung mit genau {}.",
    "The value is about right, but the question asks for its rounding to exactly {}.",
)
_READ_AS_ONE = Text(
    "Nahe bei eins zählt der Abstand zu eins. Tragen Sie eine einzige Zahl ein; eine Differenz "
    "rechnet Moodle nicht aus.",
    "Near one, what counts is the distance from one. Type a single number; Moodle does not work "
    "out a difference.",
)


def number_gaps(kind: Number | Interval, target: Target, lang: Lang) -> list[Gap]:
    """Returns one gap for a number, and one for each end of a range."""
    is_range = isinstance(kind, Interval)
    keys = [real(key) for key in (target.key if is_range else [target.key])]
    is_share = kind.probability if isinstance(kind, Interval) else isinstance(kind, Probability)
    one = 1 / unit(target.unit).factor
    required = kind.required_digits if isinstance(kind, Number) else None
    as_distance = is_share and not required and 0 < one - keys[0] < one * _DISTANCE_BELOW
    asked = [one - key if as_distance else key for key in keys]
    _check_reach(asked)

    def bands(of: Target, end: int) -> list[Band]:
        found = _end_bands(kind, of, end) if isinstance(kind, Interval) else kind.bands(of)
        return [(one - high, one - low) for low, high in found] if as_distance else found

    gaps = []
    for end, key in enumerate(asked):
        right = bands(target, end)
        if isinstance(kind, Number) and required:
            alternatives = list(_by_rounding(kind, required, target, lang))
        else:
            alternatives = [_shown_as_right(key, right[0]), *_covering(right, 1)]
        for mistake in target.mistakes:
            if mistake.value is not None:
                mistaken = Target(mistake.value, unit=target.unit, tolerance=target.tolerance)
                alternatives += _covering(
                    bands(mistaken, end), mistake.credit, mistake.advice[lang]
                )
        if is_share and not is_range:
            near_one = keys[0] > one * 0.9 and not required
            alternatives.append(Alternative("1:0", 0, _READ_AS_ONE[lang] if near_one else ""))
        if (is_share or isinstance(kind, Ratio)) and one == 1 and not as_distance:
            credit = PERCENT_SIGN(lang).credit
            alternatives += _covering(_percentages(kind, keys, right), credit, _AS_PERCENTAGE[lang])
        before = [(_FROM, _TO)[end][lang]] * is_range + ["$1 -$"] * as_distance
        after = _DISTANCE[lang] if as_distance else ""
        gaps.append(Gap("NUMERICAL", _first_of_each(alternatives), " ".join(before), after))
    return gaps


def _by_rounding(
    kind: Number, required: RequiredDigits, target: Target, lang: Lang
) -> Iterator[Alternative]:
    """The right roundings earn all, and other values that pass earn what a wrong count does."""
    key, bands = real(target.key), kind.bands(target)
    step = required.step(key)
    nearest = real(required.rounded(key))
    # Ways and tolerances add further roundings on either side, without gaps.
    right = [(nearest, nearest)]
    for direction in (-step, step):
        values = (nearest + count * direction for count in range(1, _MOST_ROUNDINGS + 1))
        found = list(takewhile(lambda value: kind.accepts(value, target), values))
        if len(found) < _MOST_ROUNDINGS:
            right += [(value, value) for value in found]
        elif target.tolerance == DEFAULT_TOLERANCE:
            results = [real(required.rounded(result)) for result in kind.passing_results(target)]
            right.append((min(results), max(results)))
        else:
            right += bands
    yield from _covering(right, 1)
    for value in (nearest - step, nearest + step):
        judged = kind.judge(kind.spell(value, lang), target, lang)
        if judged.reason == WRONGLY_ROUNDED.code:
            yield from _covering([(value, value)], judged.credit, judged.message)
    advice = _NOT_AS_ROUNDED[lang].format(required.words(lang))
    yield from _covering(bands, WRONGLY_ROUNDED(lang).credit, advice)


def _end_bands(kind: Interval, target: Target, end: int) -> list[Band]:
    """Also the end that a rounded centre and radius lead to, as in "178 ± 38"."""
    bands = kind.bands(target)[end]
    low, high = map(real, target.key)
    if low < high:
        step = Anchor(low, (high - low) / 2).step(2)
        centre, radius = (mp.nint(part / 2 / step) * step for part in (low + high, high - low))
        ends = [centre - radius, centre + radius]
        if kind.accepts(ends, target):
            return [*bands, (ends[end], ends[end])]
    return bands


def _first_of_each(alternatives: Sequence[Alternative]) -> list[Alternative]:
    first: dict[str, Alternative] = {}
    for alternative in alternatives:
        first.setdefault(alternative.response, alternative)
    return list(first.values())


def _check_reach(keys: Sequence[Real]) -> None:
    too_narrow = 0 < abs(keys[-1] - keys[0]) < abs(keys[0]) * _FINEST
    if too_narrow or not all(_SMALLEST < abs(key) < _LARGEST for key in keys if key):
        raise UnmarkableError("a value that Moodle's floating-point numbers cannot tell apart")


def _percentages(kind: Number | Interval, keys: Sequence[Real], bands: list[Band]) -> list[Band]:
    """A hundred times the bands, as far as the kind takes such numbers for percentages."""
    scaled = [(100 * low, 100 * high) for low, high in bands]
    if isinstance(kind, Interval):
        return scaled if kind.without_percent_sign([100 * key for key in keys]) else []
    found = []
    for low, high in scaled:
        if kind.without_percent_sign(high) is None:
            continue
        refused, least = low, (high if kind.without_percent_sign(low) is None else low)
        for _ in range(_HALVINGS if least > low else 0):
            middle = (refused + least) / 2
            is_refused = kind.without_percent_sign(middle) is None
            refused, least = (middle, least) if is_refused else (refused, middle)
        found.append((least, high))
    return found


def _shown_as_right(key: Real, band: Band) -> Alternative:
    """Moodle shows the first centre as the right answer, and a band need not centre on the key."""
    radius = min(key - band[0], band[1] - key)
    return Alternative(_response(key - radius, key + radius), 1)


def _covering(bands: Sequence[Band], credit: float, feedback: str = "") -> Iterator[Alternative]:
    for low, high in bands:
        if abs(low) < _LARGEST and abs(high) < _LARGEST:
            yield Alternative(_response(low, high), credit, feedback)


def _response(low: Real, high: Real) -> str:
    """It covers the band, and reaches beyond it by a millionth of its radius at most."""
    middle, radius = to_decimal((low + high) / 2), (high - low) / 2
    # Just below one, a whole tolerance is as narrow as a single value is elsewhere.
    all_nines = round_decimal(middle, _NINES).adjusted() > middle.adjusted()
    is_point = radius <= abs(low) * _POINT and not all_nines
    if is_point and round_decimal(middle, STORED_DIGITS) == middle:
        return f"{_written(middle)}:0"
    place = max(
        to_decimal(radius).adjusted() - _CENTRE_PLACES, middle.adjusted() - STORED_DIGITS + 1
    )
    centre = middle.quantize(Decimal(1).scaleb(place), context=DECIMALS)
    # tvex's bands are a hair wider than their round value, which Moodle's epsilon makes up for.
    reach = round_decimal(to_decimal(max(high - real(centre), real(centre) - low)), 10)
    return f"{_written(centre)}:{_written(_UPWARDS.plus(reach))}"


def _written(number: Decimal) -> str:
    number = number.normalize(DECIMALS) if number else Decimal(0)
    return f"{number:f}" if -5 < number.adjusted() < 10 else f"{number:e}"
