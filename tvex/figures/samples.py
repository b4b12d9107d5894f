"""Pictures of a sample: its histogram and its box plot."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from tvex.document.model import Figure
from tvex.figures.axes import Axis, Scale, draw_x_axis
from tvex.figures.canvas import LIGHT_GREY, Canvas
from tvex.figures.plots import BAR_FILLS, plot
from tvex.figures.series import Classes, Layer
from tvex.numeric.statistics import InterpolatedQuantile, Quantile
from tvex.text import Lang, Text, localized

_COUNT = Text("Anzahl", "count")
_DENSITY = Text("Dichte", "density")
_HISTOGRAM = Text("Histogramm", "Histogram")
_BOX_PLOT = Text("Boxplot", "Box plot")
_ROW, _BOX = 28.0, 14.0  # heights in points


def histogram(
    values: Sequence[float],
    *layers: Layer,
    lang: Lang,
    bins: int | Sequence[float] | None = None,
    density: bool = False,
    x: Axis | Text | str = "",
    y: Axis | Text | str | None = None,
    width: float = 280,
    height: float = 110,
    description: Text | str = "",
) -> Figure:
    """Draws how many values fall into each class: `histogram(x, x="$x$ in mm", lang=lang)`.

    `bins` are the classes' edges, or about how many classes with round edges there are. A class
    includes its lower edge, and the last one both. With `density`, or with classes of different
    widths, the area is one. `layers`, such as a `Curve` or a `Mark`, are drawn over it.
    """
    numbers = _sorted(values, "histogram")
    is_chosen = bins is None or isinstance(bins, int)
    edges = _round_edges(numbers, bins) if is_chosen else list(map(float, bins))  # type: ignore[arg-type]
    widths = [high - low for low, high in pairwise(edges)]
    if not widths or min(widths) <= 0:
        raise ValueError(f"the edges {edges} of a histogram must rise")
    if numbers[0] < edges[0] or numbers[-1] > edges[-1]:
        raise ValueError(
            f"a histogram's values reach from {numbers[0]:g} to {numbers[-1]:g}, but its edges "
            f"from {edges[0]:g} to {edges[-1]:g}; widen them, or leave `bins` out"
        )
    heights = [0.0] * len(widths)
    for number in numbers:
        heights[bisect_right(edges, number, hi=len(widths)) - 1] += 1
    if density := density or not math.isclose(min(widths), max(widths)):
        heights = [count / len(numbers) / own for count, own in zip(heights, widths, strict=True)]
    axis = x if isinstance(x, Axis) else Axis(x)
    if axis.ticks is None and not layers:
        margin = (edges[-1] - edges[0]) / 30
        room = edges[0] - margin, edges[-1] + margin
        axis = replace(axis, ticks=edges, limits=axis.limits if any(axis.limits) else room)
    return plot(
        Classes(edges, heights),
        *layers,
        lang=lang,
        x=axis,
        y=(_DENSITY if density else _COUNT) if y is None else y,
        width=width,
        height=height,
        description=description or _described(_HISTOGRAM, axis, lang),
    )


def box_plot(
    values: Sequence[float] | Mapping[Text | str, Sequence[float]],
    *,
    lang: Lang,
    x: Axis | Text | str = "",
    whiskers: float | None = 1.5,
    interpolated: bool = False,
    width: float = 280,
    description: Text | str = "",
) -> Figure:
    """Draws a sample's quartiles and median as a box: `box_plot(x, x="$x$ in mm", lang=lang)`.

    For several boxes, `values` maps each one's label to its sample. The whiskers end at the last
    values within `whiskers` box lengths, or at the extremes for None; values beyond are circles.
    The quartiles are those of `quantile`, with the same `interpolated`.
    """
    named = values if isinstance(values, Mapping) else {"": values}
    samples = {label: _sorted(sample, "box plot") for label, sample in named.items()}
    axis = x if isinstance(x, Axis) else Axis(x)
    ends = [end for sample in samples.values() for end in (sample[0], sample[-1])]
    canvas, scale = Canvas(), Scale(axis, ends, width, lang, upright=False)
    for at, _ in scale.ticks:
        canvas.line([(at, 0), (at, _ROW * len(samples))], width=0.4, color=LIGHT_GREY)
    for row, (label, sample) in enumerate(reversed(samples.items())):
        if not all(scale.shows(end) and scale.covers(scale(end)) for end in sample):
            raise ValueError(f"the axis {scale.title!r} cannot show all values of the box plot")
        level = _ROW * (row + 0.5)
        canvas.text((-8, level), localized(label, lang), align="right")
        quantile = InterpolatedQuantile if interpolated else Quantile
        quartiles = [quantile.estimate(sample, share) for share in (0.25, 0.5, 0.75)]
        _draw_box(canvas, scale, level, sample, quartiles, whiskers)
    canvas.text(draw_x_axis(canvas, scale), scale.title, align="right", valign="top")
    return canvas.figure(localized(description, lang) or _described(_BOX_PLOT, axis, lang))


def _draw_box(
    canvas: Canvas,
    scale: Scale,
    level: float,
    sample: Sequence[float],
    quartiles: Sequence[float],
    whiskers: float | None,
) -> None:
    def upright(value: float, length: float) -> list[tuple[float, float]]:
        return [(scale(value), level - length / 2), (scale(value), level + length / 2)]

    lower, median, upper = quartiles
    # A value right on the fence is inside, whatever binary fractions make of it.
    reach = math.inf if whiskers is None else whiskers * (upper - lower) * (1 + 1e-9)
    inside = [value for value in sample if lower - reach <= value <= upper + reach]
    ends = min([*inside, lower]), max([*inside, upper])
    canvas.line([(scale(end), level) for end in ends])
    for end in ends:
        canvas.line(upright(end, _BOX / 2))
    canvas.polygon([*upright(lower, _BOX), *upright(upper, _BOX)[::-1]], fill=BAR_FILLS[0])
    canvas.line(upright(median, _BOX), width=1.8)
    for value in sorted({*sample} - {*inside}):
        canvas.circle((scale(value), level), 1.7)


def _sorted(values: Sequence[float], what: str) -> list[float]:
    numbers = sorted(map(float, values))
    if not numbers or not all(map(math.isfinite, numbers)):
        raise ValueError(f"a {what} needs at least one value, and finite ones only")
    return numbers


def _round_edges(numbers: Sequence[float], classes: int | None) -> list[float]:
    """By default there are about as many classes as Sturges' rule gives."""
    classes = math.ceil(math.log2(len(numbers))) + 1 if classes is None else classes
    if classes < 1:
        raise ValueError(f"a histogram has at least one class, not {classes}")
    low, high = Decimal(repr(numbers[0])), Decimal(repr(numbers[-1]))
    rough = (high - low) / classes or Decimal(1)
    # Classes narrower than the values' last digit would be empty by turns.
    finest = min(Decimal(repr(number)).normalize().as_tuple().exponent for number in numbers)
    rough = max(rough, Decimal(1).scaleb(min(int(finest), 0)))
    steps = (Decimal(factor).scaleb(rough.adjusted()) for factor in (1, 2, 5, 10))
    step = min(steps, key=lambda each: abs((each / rough).ln()))
    return [float(k * step) for k in range(math.floor(low / step), math.floor(high / step) + 2)]


def _described(kind: Text, axis: Axis, lang: Lang) -> str:
    return ": ".join(filter(None, [kind[lang], localized(axis.label, lang)]))
