"""A range, judged against its radius."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.forms import Form, Line
from tvex.kinds.measured import Measured
from tvex.kinds.number import SPELLED_DIGITS
from tvex.kinds.tolerances import Acceptance, Anchor, Band
from tvex.kinds.verdicts import WRONG, Reason, Verdict
from tvex.numeric.precision import DECIMALS, Real, is_number, real, to_decimal
from tvex.numeric.printing import DEFAULT_DIGITS, Printed, rounded
from tvex.numeric.units import Unit
from tvex.reading.numerals import unambiguous
from tvex.reading.ranges import Range, read_range
from tvex.text import Lang, Text

WRONG_RADIUS = Reason(
    "wrong-radius",
    Verdict.WRONG,
    Text(
        "Die Mitte des Bereichs stimmt, sein Radius nicht. "
        "Runden Sie so, dass mindestens zwei Stellen des Radius erhalten bleiben.",
        "The centre of the range is right, its radius is not. "
        "Round so that at least two digits of the radius remain.",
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


@dataclass(frozen=True)
class Interval(Measured[Range]):
    probability: bool = False

    def read(self, text: str, expected: Unit, lang: Lang) -> tuple[Range, Iterable[Range], None]:
        return *read_range(text, lang, expected, shares=self.probability), None

    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        """Either both ends are right, or centre and radius are, as in "178 ± 38"."""
        low, high, centre, radius = _parts(value)
        lows, highs, centres, radii = _acceptances(target)
        if lows.accepts(low, factor) and highs.accepts(high, factor):
            return True
        return centres.accepts(centre, factor) and radii.is_rounding(radius, factor)

    def bands(self, target: Target) -> tuple[list[Band], list[Band]]:
        """The intervals that earn full points, for the lower and for the upper end."""
        low, high, *_ = _acceptances(target)
        return low.bands(), high.bands()

    def diagnose(self, value: Any, target: Target) -> Reason:
        reasons = (WRONG_HIGH, WRONG_LOW, WRONG_RADIUS, WRONG_CENTRE)
        for part, acceptance, reason in zip(
            _parts(value), _acceptances(target), reasons, strict=True
        ):
            if acceptance.accepts(part):
                return reason
        return WRONG

    def without_percent_sign(self, figure: Any) -> Any:
        return [end / 100 for end in figure] if self.probability and figure[1] >= 0.01 else None

    def spell(self, value: Any, lang: Lang) -> str:
        low, high = (unambiguous(end.plain(lang)) for end in printed_ends(value, SPELLED_DIGITS))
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
        return [self.spell(ends, lang) for ends in near]

    def is_possible(self, value: Any) -> bool:
        if not (isinstance(value, Sequence) and len(value) == 2 and all(map(is_number, value))):
            return False
        low, high = value
        return bool(low <= high and (not self.probability or (low >= 0 and high <= 1)))


def printed_ends(ends: Sequence[Any], digits: int = DEFAULT_DIGITS) -> list[Printed]:
    """The ends, rounded so that they keep `digits` digits of the radius."""
    *_, radius = _parts(ends)
    if not radius:
        return [rounded(end, digits) for end in ends]
    printed = []
    for end in map(to_decimal, ends):
        place = min(to_decimal(radius).adjusted(), end.adjusted() if end else 0) - digits + 1
        figure = end.quantize(Decimal(1).scaleb(max(place, end.adjusted() - 30)), context=DECIMALS)
        printed.append(Printed(end.normalize(DECIMALS) if figure == end else figure, figure == end))
    return printed


def _parts(ends: Sequence[Any]) -> tuple[Real, Real, Real, Real]:
    low, high = map(real, ends)
    return low, high, (low + high) / 2, abs(high - low) / 2


def _acceptances(target: Target) -> list[Acceptance]:
    """Those of the lower end, the upper end, the centre and the radius."""
    if "interval" not in target.cache:

        def anchors(ends: Sequence[Any]) -> list[Anchor]:
            parts = _parts(ends)
            return [Anchor(part, parts[3] or abs(part)) for part in parts]

        by_part = zip(*map(anchors, (target.key, *target.ways)), strict=True)
        target.cache["interval"] = [Acceptance(k, target.tolerance, ways) for k, *ways in by_part]
    found: list[Acceptance] = target.cache["interval"]
    return found
