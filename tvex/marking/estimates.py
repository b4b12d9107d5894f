"""A student's numbers in floats, to be compared with many guesses quickly."""

import cmath
import math
from collections.abc import Collection
from enum import IntEnum
from typing import Any, NamedTuple

from tvex.graph.estimating import Estimator, is_rough, rough
from tvex.graph.values import Values, alike, flat
from tvex.kinds.complex_number import Complex
from tvex.kinds.interval import Interval
from tvex.kinds.measured import PERCENT_SIGN
from tvex.kinds.number import Probability, Scalar
from tvex.kinds.verdicts import Judgement, Verdict
from tvex.kinds.whole import Whole
from tvex.marking.attempt import Attempt, cells_of
from tvex.marking.key import cell_kind
from tvex.marking.marks import MISSED
from tvex.marking.slips import Slip
from tvex.numeric.precision import is_near_one, is_number, is_real_or_complex


class Fit(IntEnum):
    """How close a guess has to come. The more guesses there are, the closer."""

    AS_TYPED = 0  # the typed number is its rounding to three digits, or all but that
    ROUNDED = 1  # also if the calculation started from rounded values
    NEAR = 2  # worth an exact calculation


_SHARES = (0.001, 0.004, 0.06)  # of a number's size, beyond the rounding of its third digit
_FLOAT_NOISE = 1e-15
_WHOLE_NOISE = 1e-12
_IMAGINARY_NOISE = 1e-12


class Seen(NamedTuple):
    """A typed number."""

    place: int  # in its answer
    value: Any  # a float, or a complex number for such an answer
    origin: int  # what its digits count from: 0, or 1 for a probability near one
    reach: tuple[float, ...]  # by `Fit`

    def fits(self, estimate: Any, fit: Fit) -> bool:
        return bool(abs(self.of(estimate) - self.value) <= self.reach[fit])

    def of(self, estimate: Any) -> Any:
        if not is_rough(estimate) or estimate.size <= self.place:
            return math.nan
        number = complex(estimate.flat[self.place] if estimate.ndim else estimate)
        if isinstance(self.value, complex):
            return number
        is_real = abs(number.imag) <= _IMAGINARY_NOISE * abs(number.real)
        return number.real if is_real else math.nan


class Estimates:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt, key = attempt, attempt.key
        if "rough" not in key.cache:
            key.cache["rough"] = {name: rough(value) for name, value in key.values.items()}
        self.usual: Values = key.cache["rough"]
        self._estimators: dict[tuple[str, ...], Estimator] = {}
        self._seen: dict[str, list[Seen]] = {}

    def seen(self, name: str) -> list[Seen]:
        """Returns the numbers in the answer `name`; none if it is of another kind."""
        if name not in self._seen:
            kind, judged = cell_kind(self.attempt.key.kinds[name]), self.attempt.judged[name]
            self._seen[name] = _numbers(kind, judged) if is_rough(self.usual[name]) else []
        return self._seen[name]

    def missed(self, name: str) -> list[Seen]:
        """Returns those of its numbers that lose points so far."""
        judged = self.attempt.judged[name]
        return [
            seen
            for seen in self.seen(name)
            if (judged.cells[seen.place] if judged.cells else judged).verdict in MISSED
        ]

    def repeats_an_error(self, name: str) -> bool:
        """Returns whether the answer repeats an earlier wrong number, where the keys differ."""
        value, right = self.attempt.judged[name].value, self.attempt.key.values
        return is_real_or_complex(value) and any(
            judged.verdict in MISSED
            and alike(judged.value, value)
            and not alike(right[source], right[name])
            for source, judged in self.attempt.earlier(name).items()
        )

    def departed(self, name: str) -> list[str]:
        """Returns the answers before `name` that were understood, and are not the key."""
        return [
            source
            for source, judged in self.attempt.earlier(name).items()
            if judged.value is not None and judged.verdict is not Verdict.CORRECT
        ]

    def estimator(self, name: str, own: Collection[str]) -> Estimator:
        """Returns what estimates `name` from the student's answers to `own`."""
        graph, key = self.attempt.graph, self.attempt.key
        used = tuple(source for source in graph.answers if source in own)
        used = tuple(source for source in used if source in graph.ancestors[name])
        if (name, *used) not in self._estimators:
            typed = self.attempt.own_values(name) if used else {}
            values = {source: rough(typed[source]) for source in used}
            self._estimators[name, *used] = Estimator(graph, key.values, self.usual, values, name)
        return self._estimators[name, *used]

    def with_slip(self, name: str, own: Collection[str], slip: Slip) -> Any:
        return estimated(self.estimator(name, own), name, slip)


def estimated(estimator: Estimator, name: str, slip: Slip) -> Any:
    result = estimator(slip.values, slip.rules)
    return result * slip.factors[name] if name in slip.factors and is_rough(result) else result


def _numbers(kind: Any, judged: Judgement) -> list[Seen]:
    """Zero is left out: it has no digits that could tell one slip from another."""
    if isinstance(kind, Interval) and not judged.cells:
        ends = [_as_typed(end, judged) for end in flat(judged.value) if is_number(end)]
        usable = ends and all(math.isfinite(end) and end for end in ends)
        radius = abs(ends[-1] - ends[0]) / 2 if usable else 0
        return [_end(place, end, radius) for place, end in enumerate(ends) if radius]
    if isinstance(kind, Complex):
        numbers = enumerate(complex(cell.value or 0) for cell in cells_of(judged))
        return [_complex(place, z) for place, z in numbers if z and cmath.isfinite(2 * z)]
    found = []
    for place, cell in enumerate(cells_of(judged) if isinstance(kind, Scalar) else ()):
        value = _as_typed(cell.value, cell) if is_number(cell.value) else 0
        origin = int(isinstance(kind, Probability) and is_near_one(value))
        if isinstance(kind, Whole) and math.isfinite(value) and value:
            found.append(Seen(place, value, 0, (_WHOLE_NOISE * abs(value),) * len(Fit)))
        elif math.isfinite(value) and value != origin:
            found.append(_measured(place, value, origin))
    return found


def _as_typed(value: Any, judged: Judgement) -> float:
    try:
        return float(value) * (100 if judged.reason == PERCENT_SIGN.code else 1)
    except OverflowError:
        return math.inf


def _measured(place: int, value: float, origin: int) -> Seen:
    size = abs(value - origin)
    reach = [_rounding(size) + share * size + _FLOAT_NOISE * origin for share in _SHARES]
    if origin and f"{float(f'{size:.1g}'):.3g}" == f"{size:.3g}":
        reach[Fit.NEAR] += 100 * _rounding(size)  # A single digit of the distance passes.
    return Seen(place, value, origin, tuple(reach))


def _complex(place: int, value: complex) -> Seen:
    """Each part has its rounding, unless the magnitude and the angle in degrees have theirs."""
    size, angle = abs(value), abs(math.degrees(cmath.phase(value)))
    rounding = math.hypot(*(_rounding(abs(part)) for part in (value.real, value.imag) if part))
    if angle % 90 and math.isclose(angle, round(angle, 3), rel_tol=_WHOLE_NOISE):
        rounding = math.hypot(_rounding(size), size * math.radians(_rounding(angle)))
    return Seen(place, value, 0, tuple(rounding + share * size for share in _SHARES))


def _end(place: int, value: float, radius: float) -> Seen:
    rounding = _rounding(abs(value) if float(f"{value:.3g}") == value else radius)
    return Seen(place, value, 0, tuple(rounding + share * radius for share in _SHARES))


def _rounding(size: float) -> float:
    """Half a unit of the third digit."""
    return 0.5 * 10.0 ** (math.floor(math.log10(size)) - 2)
