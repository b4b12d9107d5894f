"""A plot's axes: their ranges, their ticks and the frame that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from tvex.figures.canvas import LIGHT_GREY, Box, Canvas, Point
from tvex.figures.labels import label_size
from tvex.numeric.printing import Printed
from tvex.text import Lang, Text, localized

TICK_SIZE = 8.0
_TICK = 3.0
_ARROW = 10.0


@dataclass(frozen=True)
class Axis:
    """Describes an axis of a plot, with its title, such as "$t$ in h".

    `limits` fixes the lower end, the upper one or both, as in (0, None); an open end is the next
    round number beyond the data. `ticks` are chosen automatically, or given as values or as a
    mapping from values to labels; `ticks=()` makes a qualitative axis. `percent` shows 0.2 as
    20 %.
    """

    label: Text | str = ""
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)
    ticks: Sequence[float] | Mapping[float, Text | str] | None = None
    percent: bool = False


class Scale:
    """An axis that is fitted to its data, and `length` points long."""

    def __init__(
        self, axis: Axis, values: Sequence[float], length: float, lang: Lang, *, upright: bool
    ) -> None:
        self.axis, self.length, self.title = axis, length, localized(axis.label, lang)
        self._lang, self._upright = lang, upright
        ends = [None if end is None else float(end) for end in axis.limits]
        if any(end is not None and not self.shows(end) for end in ends):
            raise ValueError(f"the limits {axis.limits} do not fit the axis {self.title!r}")
        shown = [value for value in (*values, *map(float, axis.ticks or ())) if self.shows(value)]
        if not shown:
            raise ValueError(f"the axis {self.title!r} has no value that it can show")
        low = self._linear(min(shown) if ends[0] is None else ends[0])
        high = self._linear(max(shown) if ends[1] is None else ends[1])
        if high <= low:
            if None not in ends:
                raise ValueError(f"the limits {axis.limits} of the axis {self.title!r} must rise")
            span = 1.0 if axis.log else abs(low) or 1.0
            low, high = (low, low + span) if ends[1] is None else (high - span, high)
        self._low, self._high = low, high
        if axis.ticks is None:
            whole = not axis.percent and all(value == round(value) for value in shown)
            for most in range(max(3, round(length / (19 if upright else 32))), 0, -1):
                self._choose_ticks(low, high, most, ends, whole=whole and high - low > 2)
                if upright or not self._crowded():
                    break
        else:
            labels = axis.ticks if isinstance(axis.ticks, Mapping) else {}
            self.ticks = [
                (self(float(v)), localized(labels[v], lang) if labels else self._label(float(v)))
                for v in sorted(axis.ticks)
                if self.shows(float(v)) and self.covers(self(float(v)))
            ]
            every = 1
            all_ticks = self.ticks
            while not upright and self._crowded():
                every += 1
                self.ticks = [(at, "" if i % every else s) for i, (at, s) in enumerate(all_ticks)]

    def __call__(self, value: float) -> float:
        """Returns a value's distance in points from the axis's start."""
        return (self._linear(value) - self._low) / (self._high - self._low) * self.length

    def shows(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.axis.log)

    def covers(self, position: float) -> bool:
        return -1e-6 <= position <= self.length + 1e-6

    @property
    def zero(self) -> float:
        """Returns the position at which bars and shaded areas start."""
        return 0.0 if self.axis.log else min(max(self(0.0), 0.0), self.length)

    @property
    def minor_ticks(self) -> list[float]:
        if not self.axis.log or self.axis.ticks is not None or self._high - self._low > 7:
            return []
        decades = range(math.floor(self._low), math.ceil(self._high))
        places = (self(digit * 10.0**decade) for decade in decades for digit in range(2, 10))
        return [place for place in places if self.covers(place)]

    def _linear(self, value: float) -> float:
        return math.log10(value) if self.axis.log else value

    def _choose_ticks(
        self, low: float, high: float, most: int, ends: Sequence[float | None], *, whole: bool
    ) -> None:
        rough = (high - low) / most
        rough = max(rough, 1.0) if whole or self.axis.log else rough
        unit = Decimal(1).scaleb(math.floor(math.log10(rough)))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough * 0.999)
        first, last = math.floor(low / float(step) + 1e-9), math.ceil(high / float(step) - 1e-9)
        last = max(last, first + 1)
        self._low = float(first * step) if ends[0] is None else low
        self._high = float(last * step) if ends[1] is None else high
        if self.axis.log and step == 1:
            # Half an empty decade is room enough; and a curve on the axis could not be seen.
            rounds = [d + math.log10(k) for d in range(first - 1, last + 1) for k in (1, 2, 5)]
            if ends[0] is None:
                self._low = max(r for r in rounds if r <= low + (-1e-9 if self._upright else 1e-9))
            if ends[1] is None:
                self._high = min(r for r in rounds if r >= high - 1e-9)
            first -= self._low < first
        marks = [i * step for i in range(first, last + 1)]
        if self.axis.log:
            digits = (1, 2, 5) if self._high - self._low < 1.5 else (1,)
            values = [digit * 10.0 ** int(mark) for mark in marks for digit in digits]
            powers = len(digits) == 1 and not self.axis.percent and (marks[0] < -2 or marks[-1] > 4)
            labels = [f"$10^{{{int(mark)}}}$" for mark in marks] if powers else None
        else:
            values, labels = [float(mark) for mark in marks], None
        # One notation for the whole axis: 0.0005 beside 0.001, not 5·10⁻⁴.
        fixed = not self.axis.log and max(map(abs, values)) >= 1e-3 and step < 1
        labels = labels or [self._label(value, fixed=fixed) for value in values]
        ticks = zip(map(self, values), labels, strict=True)
        self.ticks = [(place, label) for place, label in ticks if self.covers(place)]

    def _label(self, value: float, *, fixed: bool = False) -> str:
        if fixed and not self.axis.percent:
            return f"${_numeral(value):f}$".replace(".", "{,}" if self._lang == "de" else ".")
        return number_label(value, self._lang, percent=self.axis.percent)

    def _crowded(self) -> bool:
        widths = [(at, label_size(label, TICK_SIZE)[0]) for at, label in self.ticks if label]
        return any(b - a < (wa + wb) / 2 + 4 for (a, wa), (b, wb) in pairwise(widths))


def number_label(value: float, lang: Lang, *, percent: bool = False) -> str:
    """Returns a number with all its digits as a label: "$0{,}25$" in German."""
    numeral = _numeral(float(value) * (100 if percent else 1))
    return f"${Printed(numeral, True, percent=percent).tex(lang)}$"


def _numeral(value: float) -> Decimal:
    return Decimal(f"{value + 0.0:.12g}").normalize()


def draw_grid(canvas: Canvas, x: Scale, y: Scale) -> None:
    """Draws faint lines at the automatic ticks."""
    lines: list[list[Point]] = []
    if x.axis.ticks is None:
        lines += [[(at, 0), (at, y.length)] for at, _ in x.ticks]
    if y.axis.ticks is None:
        lines += [[(0, at), (x.length, at)] for at, _ in y.ticks]
    for line in lines:
        canvas.line(line, width=0.4, color=LIGHT_GREY)


def draw_axes(canvas: Canvas, x: Scale, y: Scale) -> Box:
    """Draws both axes from the origin (0, 0), with their ticks and titles.

    Returns the box of the y axis's title, which stands above it.
    """
    title = draw_x_axis(canvas, x)
    canvas.line([(0, 0), (0, y.length + _ARROW)], arrow=True)
    for at, label in y.ticks:
        canvas.line([(0, at), (-_TICK, at)], width=0.5)
        canvas.text((-_TICK - 2, at), label, align="right", size=TICK_SIZE)
    for at in y.minor_ticks:
        canvas.line([(0, at), (-_TICK / 2, at)], width=0.4)
    canvas.text(title, x.title, align="right", valign="top")
    left = -min(label_size(y.title)[0] / 2, 12 if y.ticks else 4)
    return canvas.text((left, y.length + _ARROW + 2), y.title, align="left", valign="bottom")


def draw_x_axis(canvas: Canvas, x: Scale) -> Point:
    """Draws the x axis with its ticks, and returns the top right corner for its title."""
    canvas.line([(0, 0), (x.length + _ARROW, 0)], arrow=True)
    lowest = -_TICK
    for at, label in x.ticks:
        canvas.line([(at, 0), (at, -_TICK)], width=0.5)
        if label:
            lowest = min(lowest, canvas.text((at, -5), label, valign="top", size=TICK_SIZE)[1])
    for at in x.minor_ticks:
        canvas.line([(at, 0), (at, -_TICK / 2)], width=0.4)
    return x.length + _ARROW, lowest - 1
