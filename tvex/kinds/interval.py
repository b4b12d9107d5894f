"""A range, judged against its radius."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.diagnoses import is_rounding
from tvex.kinds.forms import Form, Line
from tvex.kinds.measured import Measured, Writing
from tvex.kinds.number import Probability, in_any_language
from tvex.kinds.tolerances import Acceptance, Anchor, Band
from tvex.kinds.verdicts import WRONG, Reason, Verdict
from tvex.numeric.precision import DECIMALS, Real, is_number, real, to_decimal
from tvex.numeric.printing import DEFAULT_DIGITS, Printed, rounded
from tvex.numeric.units import Unit
from tvex.reading.ranges import Range, has_plus_minus, read_range
from tvex.reading.zeros import written_zeros
from tvex.text import Lang, Text

WRONG_RADIUS = Reason(
    "wrong-radius",
    Verdict.WRONG,
    Text(
        "Die Mitte des Bereichs stimmt, sein Radius nicht.",
        "The centre of the range is right, its radius is not.",
    ),
)
_ROUNDED_AWAY = replace(
    WRONG_RADIUS,
    message=Text(
        "Die Mitte des Bereichs stimmt, aber sein Radius ist zu grob gerundet.",
        "The centre of the range is right, but its radius is rounded too coarsely.",
    ),
)
WRONG_CENTRE = Reason(
    "wrong-centre",
    Verdict.WRONG,
    Text(
        "Die Breite des Bereichs stimmt, seine Lage nicht.",
        "The width of the range is right, its position is not.",
    ),
)
WRONG_LOW = Reason(
    "wrong-lower-end",
    Verdict.WRONG,
    Text("Die obere Grenze stimmt, die untere nicht.", "The upper end is right, the lower is not."),
)
WRONG_HIGH = Reason(
    "wrong-upper-end",
    Verdict.WRONG,
    Text("Die untere Grenze stimmt, die obere nicht.", "The lower end is right, the upper is not."),
)
_HINT = Text(
    "Schreiben Sie einen Bereich als `[von; bis]` oder `Mitte ± Radius`.",
    "Write a range as `[from; to]` or `centre ± radius`.",
)
_NO_ZEROS = (0, 0, 0, 0)
_NOISE = real("1e-45")  # of the ends, which have 50 digits


@dataclass(frozen=True)
class Interval(Measured[Range]):
    """Asks for a range, typed by its ends or as centre ± radius. The key is `[low, high]`.

    Set `probability` if the ends are probabilities or shares.
    """

    probability: bool = False

    def read(self, text: str, expected: Unit, lang: Lang) -> tuple[Range, Iterable[Range], None]:
        return *read_range(text, lang, expected, shares=self.probability), None

    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        """Returns whether both ends are right, or else centre and radius, as in "178 ± 38"."""
        return _matches(value, target, factor, _NO_ZEROS)

    def zeros_written(self, text: str, number: Any, lang: Lang) -> tuple[int, ...] | None:
        """Counts the final zeros typed for the ends, the centre and the radius; None if none."""
        counts = [written_zeros(text, part, lang) for part in _parts(number)]
        if not has_plus_minus(text):
            counts[2:] = 0, 0
        return tuple(counts) if any(counts) else None

    def has_false_zeros(self, value: Any, target: Target, writing: Writing) -> bool:
        if _matches(value, target, *writing):
            return False
        return _matches(value, target, writing.factor, _NO_ZEROS)

    def digits_needed(self, target: Target) -> int:
        """Returns how many significant digits are sure to pass, in ends or centre and radius."""
        return max(acceptance.digits_needed for acceptance in _acceptances(target))

    def bands(self, target: Target) -> tuple[list[Band], list[Band]]:
        """Returns the intervals that earn full points, for the lower and for the upper end."""
        low, high, *_ = _acceptances(target)
        return low.bands(), high.bands()

    def diagnose(self, value: Any, target: Target) -> Reason:
        return self.diagnose_as_written(value, target, Writing())

    def diagnose_as_written(self, value: Any, target: Target, writing: Writing) -> Reason:
        parts, zeros = _parts(value), writing.zeros or _NO_ZEROS
        low, high, centre, radius = (
            acceptance.accepts(part, writing.factor, count)
            for part, acceptance, count in zip(parts, _acceptances(target), zeros, strict=True)
        )
        if centre and not radius:
            coarse = list(map(is_rounding, parts, _parts(target.key), zeros))
            is_coarse = all(coarse[:2]) or (coarse[3] and not any(zeros[:2]))
            return _ROUNDED_AWAY if is_coarse else WRONG_RADIUS
        if low != high:
            return WRONG_HIGH if low else WRONG_LOW
        return WRONG_CENTRE if radius and not centre else WRONG

    def without_percent_sign(self, number: Any) -> Any:
        return [end / 100 for end in number] if self.probability and number[1] >= 0.01 else None

    def spell(self, value: Any, lang: Lang) -> str:
        low = in_any_language(lambda digits: printed_ends(value, digits)[0], lang)
        high = in_any_language(lambda digits: printed_ends(value, digits)[1], lang)
        return f"[{low}; {high}]"

    def show(self, value: Any, lang: Lang) -> Markup:
        low, high = (end.tex(lang) for end in printed_ends(value))
        return rf"$[{low};\ {high}]$"

    def form(self, key: Any) -> Form:
        return Line("full", hint=_HINT)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        low, high, _, radius = _parts(target.key)
        off = radius / 10 or abs(low) / 10 or 1
        near = ([low - off, high + off], [low + off, high + off], [low, high + off])
        # 10 % off can hit a fair rounding exactly.
        is_fair = _acceptances(target)[1].is_rounding(high + off)
        return [] if is_fair else [self.spell(ends, lang) for ends in near]

    def is_possible(self, value: Any) -> bool:
        if not (isinstance(value, Sequence) and len(value) == 2 and all(map(is_number, value))):
            return False
        low, high = value
        if self.probability and not all(map(Probability().is_possible, value)):
            return False
        return bool(low <= high or not _parts(value)[3])


def printed_ends(ends: Sequence[Any], digits: int = DEFAULT_DIGITS) -> list[Printed]:
    """Returns the ends, rounded so that they keep `digits` digits of the radius."""
    *_, radius = _parts(ends)
    if not radius:
        return [rounded(end, digits) for end in ends]
    printed = []
    for end in map(to_decimal, ends):
        place = min(to_decimal(radius).adjusted(), end.adjusted() if end else 0) - digits + 1
        numeral = end.quantize(Decimal(1).scaleb(max(place, end.adjusted() - 30)), context=DECIMALS)
        printed.append(
            Printed(end.normalize(DECIMALS) if numeral == end else numeral, numeral == end)
        )
    return printed


def _parts(ends: Sequence[Any]) -> tuple[Real, Real, Real, Real]:
    low, high = map(real, ends)
    radius = abs(high - low) / 2
    return low, high, (low + high) / 2, radius if radius > abs(low) * _NOISE else 0 * radius


def _matches(value: Any, target: Target, factor: Real, zeros: Sequence[int]) -> bool:
    low, high, centre, radius = _parts(value)
    lows, highs, centres, radii = _acceptances(target)
    # Zeros tell which of the two forms was typed; the other one must not round them away.
    in_ends, in_radius = any(zeros[:2]), any(zeros[2:])
    if (
        (in_ends or not in_radius)
        and lows.accepts(low, factor, zeros[0])
        and highs.accepts(high, factor, zeros[1])
    ):
        return True
    if in_ends and not in_radius:
        return False
    if not (centres.accepts(centre, factor, zeros[2]) and radii.accepts(radius, factor, zeros[3])):
        return False
    # If both were merely within the tolerance, an end could be off by twice as much.
    return radii.is_rounding(radius, factor) or any(
        is_rounding(radius * factor, right.value * factor) for right in (radii.key, *radii.ways)
    )


def _acceptances(target: Target) -> list[Acceptance]:
    """Those of the lower end, the upper end, the centre and the radius."""
    if "interval" not in target.cache:

        def anchors(ends: Sequence[Any]) -> list[Anchor]:
            parts = _parts(ends)
            return [Anchor(part, parts[3] or abs(part), in_range=True) for part in parts]

        by_part = zip(*map(anchors, (target.key, *target.ways)), strict=True)
        target.cache["interval"] = [Acceptance(k, target.tolerance, ways) for k, *ways in by_part]
    found: list[Acceptance] = target.cache["interval"]
    return found
