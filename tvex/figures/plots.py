"""Plots of curves, points, areas and bars."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import cycle, pairwise
from typing import get_args

from tvex.document.model import Figure
from tvex.figures.axes import Axis, Scale, draw_axes, draw_grid, number_label
from tvex.figures.canvas import GREY, LIGHT_GREY, Box, Canvas, Dash, Point, bounds
from tvex.figures.labels import label_size
from tvex.figures.series import (
    Bars,
    Classes,
    Curve,
    Layer,
    Mark,
    Note,
    Points,
    Series,
    Shade,
    in_axes,
)
from tvex.figures.space import (
    CLASH,
    Space,
    beside,
    box_around,
    clipped,
    grown,
    middle,
    nearest,
    sampled,
)
from tvex.text import Lang, Text, localized

_CURVE_WIDTH = 1.1
BAR_FILLS = ("#bbbbbb", "#555555", "white", "#888888")
_SHADE_FILLS = (LIGHT_GREY, "#aaaaaa", "#808080")
_COMPASS = ((0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (1, -1), (-1, -1))
_SWATCH = 20.0


def plot(
    *layers: Layer,
    lang: Lang,
    x: Axis | Text | str = "",
    y: Axis | Text | str = "",
    width: float = 280,
    height: float = 120,
    description: Text | str = "",
) -> Figure:
    """Draws `Curve`, `Points`, `Bars`, `Shade`, `Mark` and `Note` layers over two axes.

        plot(
            Curve(*tabulate(density, 940, 1080)),
            Shade(*tabulate(density, 940, 980), label="$P[R \\le 980]$"),
            Mark(x=1020, label="$\\mu_1$"),
            x="$R$ in Ω", y=Text("Dichte", "density"), lang=lang,
        )

    `x` and `y` are a title, or an `Axis` for a logarithmic or qualitative one, limits and ticks.
    `width` and `height` are the axes' lengths in points. The legend stands above the plot.
    """
    axes = [axis if isinstance(axis, Axis) else Axis(axis) for axis in (x, y)]
    fit = partial(in_axes, log_x=axes[0].log, log_y=axes[1].log)
    layers = tuple(fit(layer) if isinstance(layer, Curve) else layer for layer in layers)
    xs, ys = _extent(layers)
    drawing = _Plot(
        Scale(axes[0], xs, width, lang, upright=False),
        Scale(axes[1], ys, height, lang, upright=True),
        lang,
    )
    drawing.draw(layers)
    titles = ", ".join(filter(None, (drawing.y.title, drawing.x.title)))
    return drawing.canvas.figure(localized(description, lang) or titles)


def bar_chart(
    categories: Sequence[float | Text | str],
    values: Sequence[float] | Mapping[str, Sequence[float]],
    *,
    lang: Lang,
    x: Text | str = "",
    y: Axis | Text | str = "",
    width: float | None = None,
    height: float = 100,
    description: Text | str = "",
) -> Figure:
    """Draws evenly spaced bars, one for each category.

    For example: `bar_chart(range(6), pmf, x="$k$", lang=lang)`. For several series, `values` maps
    each one's label to its values. For bars at their true places, or with a curve over them, give
    `Bars` to `plot`.
    """
    series = values if isinstance(values, Mapping) else {"": values}
    places = range(len(categories))
    ticks: dict[float, Text | str] = {
        place: name if isinstance(name, Text | str) else number_label(name, lang)
        for place, name in enumerate(categories)
    }
    widest = max((label_size(localized(name, lang))[0] for name in ticks.values()), default=0)
    each = max(widest + 6, 16 + 10 * len(series))
    return plot(
        *(Bars(places, heights, label) for label, heights in series.items()),
        x=Axis(x, limits=(-0.6, len(places) - 0.4), ticks=ticks),
        y=y,
        lang=lang,
        width=width or min(max(each * len(places), 160), 380),
        height=height,
        description=description,
    )


def _pairs(series: Series) -> list[Point]:
    if len(series.x) != len(series.y):
        kind = type(series).__name__
        raise ValueError(
            f"{kind} of a plot: {len(series.x)} x values, but {len(series.y)} y values"
        )
    return [(float(x), float(y)) for x, y in zip(series.x, series.y, strict=True)]


def _bar_pitch(layers: Sequence[Layer]) -> float:
    places = sorted({float(x) for layer in layers if isinstance(layer, Bars) for x in layer.x})
    return min((b - a for a, b in pairwise(places)), default=1.0)


def _extent(layers: Sequence[Layer]) -> tuple[list[float], list[float]]:
    """The values that the axes must cover."""
    xs: list[float] = []
    ys: list[float] = []
    for layer in layers:
        if isinstance(layer, Mark | Note):
            xs += [] if layer.x is None else [float(layer.x)]
            ys += [] if layer.y is None else [float(layer.y)]
            continue
        if isinstance(layer, Classes):
            xs, ys = [*xs, *layer.edges], [*ys, *layer.heights, 0.0]
            continue
        pairs = _pairs(layer)
        reach = _bar_pitch(layers) / 2 if isinstance(layer, Bars) else 0.0
        xs += [x + side for x, _ in pairs for side in (-reach, reach)]
        ys += [y for _, y in pairs] + [0.0] * isinstance(layer, Bars | Shade)
    return xs, ys


class _Plot:
    def __init__(self, x: Scale, y: Scale, lang: Lang) -> None:
        self.canvas, self.x, self.y = Canvas(), x, y
        self._lang, self._space = lang, Space()
        self._frame = (0.0, 0.0, x.length, y.length)
        self._top = y.length  # of the labels
        self._legend: list[tuple[str, Callable[[Point], None]]] = []

    def draw(self, layers: Sequence[Layer]) -> None:
        draw_grid(self.canvas, self.x, self.y)
        for classes in (layer for layer in layers if isinstance(layer, Classes)):
            for (left, right), height in zip(pairwise(classes.edges), classes.heights, strict=True):
                self._bar(left, right, height, BAR_FILLS[0])
        shades = [layer for layer in layers if isinstance(layer, Shade)]
        fills = dict(zip(dict.fromkeys(shade.label for shade in shades), cycle(_SHADE_FILLS)))
        for shade in shades:
            self._shade(shade, fills[shade.label])
        self._bars([layer for layer in layers if isinstance(layer, Bars)], _bar_pitch(layers))
        title = draw_axes(self.canvas, self.x, self.y)
        self._space.add_box(title)
        marks = [(mark, self._mark(mark)) for mark in layers if isinstance(mark, Mark)]
        dashes = cycle(get_args(Dash))
        for curve in (layer for layer in layers if isinstance(layer, Curve)):
            self._curve(curve, curve.dash or next(dashes))
        for kind, points in enumerate(layer for layer in layers if isinstance(layer, Points)):
            self._points(points, kind)
        for mark, ends in marks:
            if ends:
                self._label_mark(localized(mark.label, self._lang), *ends)
        for note in (layer for layer in layers if isinstance(layer, Note)):
            self._note(note)
        self._draw_legend(title)

    def _placed(self, pairs: Sequence[Point]) -> list[Point | None]:
        shows = (self.x.shows(x) and self.y.shows(y) for x, y in pairs)
        return [
            (self.x(x), self.y(y)) if s else None for (x, y), s in zip(pairs, shows, strict=True)
        ]

    def _inside(self, point: Point) -> bool:
        return self.x.covers(point[0]) and self.y.covers(point[1])

    def _name(self, series: Series, swatch: Callable[[Point], None]) -> None:
        label = localized(series.label, self._lang)
        if label and label not in dict(self._legend):
            self._legend.append((label, swatch))

    def _shade(self, shade: Shade, fill: str) -> None:
        top = [nearest(self._frame, point) for point in self._placed(_pairs(shade)) if point]
        if top:
            base = [(top[-1][0], self.y.zero), (top[0][0], self.y.zero)]
            self.canvas.polygon(top + base, fill=fill, color="none")
        self._name(shade, partial(self.canvas.box, width=12, height=7, fill=fill))

    def _bars(self, series: Sequence[Bars], pitch: float) -> None:
        for i, (bars, fill) in enumerate(zip(series, cycle(BAR_FILLS))):
            each = 0.7 * pitch / len(series)
            for x, y in _pairs(bars):
                left = x + (i - len(series) / 2) * each
                self._bar(left, left + each, y, fill)
            self._name(bars, partial(self.canvas.box, width=12, height=7, fill=fill))

    def _bar(self, left: float, right: float, height: float, fill: str) -> None:
        a, b = self._placed([(left, height), (right, height)])
        if a and b:
            (x0, top), (x1, _) = nearest(self._frame, a), nearest(self._frame, b)
            corners = [(x0, self.y.zero), (x0, top), (x1, top), (x1, self.y.zero)]
            self.canvas.polygon(corners, fill=fill)
            self._space.add_box(bounds(corners))

    def _curve(self, curve: Curve, dash: Dash) -> None:
        pairs = _pairs(curve)
        if curve.steps:
            pairs = pairs[:1] + [p for (_, y), b in pairwise(pairs) for p in ((b[0], y), b)]
        line = partial(self.canvas.line, dash=dash, width=_CURVE_WIDTH)
        for piece in clipped(self._placed(pairs), self._frame):
            line(piece)
            self._space.add_line(piece)
        self._name(curve, lambda at: line([(at[0] + s * _SWATCH / 2, at[1]) for s in (-1, 1)]))

    def _points(self, points: Points, kind: int) -> None:
        def marker(at: Point) -> None:
            fill = "white" if kind % 2 else "black"
            if kind % 4 in (0, 3):
                self.canvas.circle(at, 1.7, fill=fill)
            else:
                self.canvas.box(at, 3.6, 3.6, fill=fill)

        for point in self._placed(_pairs(points)):
            if point and self._inside(point):
                marker(point)
                self._space.add_box(box_around(point, (4, 4)))
        self._name(points, marker)

    def _mark(self, mark: Mark) -> tuple[Point, Point] | None:
        """Returns the line's ends, unless it lies outside the plot."""
        if (mark.x is None) == (mark.y is None):
            raise ValueError("a plot's Mark takes either x or y")
        scale, value = (self.x, mark.x) if mark.y is None else (self.y, mark.y)
        if (
            value is None
            or not scale.shows(float(value))
            or not scale.covers(at := scale(float(value)))
        ):
            return None
        ends = (
            ((at, 0.0), (at, self.y.length)) if mark.y is None else ((0.0, at), (self.x.length, at))
        )
        self.canvas.line(ends, dash="dashed", width=0.5, color=GREY)
        self._space.add_line(ends)
        return ends

    def _label_mark(self, label: str, start: Point, end: Point) -> None:
        size = label_size(label)
        upright = start[0] == end[0]
        places = []
        if upright:
            # Above the line's end; failing everything else, above the labels that are there.
            for cost, rise in ((0.0, 2), (200.0, 14), (300.0, 26)):
                left, bottom, right, top = beside(end, (0, 1), size, rise)
                slack = max(0.0, size[0] / 2 - 3)
                for shift in (0, slack / 2, -slack / 2, slack, -slack):
                    places.append(
                        (cost + abs(shift) / 5, (left + shift, bottom, right + shift, top))
                    )
        for rank, point in enumerate(list(sampled([end, start]))[::2]):
            for side in ((1, 0), (-1, 0)) if upright else ((0, 1), (0, -1)):
                places.append((4.0 + rank / 2, beside(point, side, size, 3)))
        if label:
            self._write(label, places)

    def _note(self, note: Note) -> None:
        (point,) = self._placed([(float(note.x), float(note.y))])
        label = localized(note.label, self._lang)
        if not point or not self._inside(point):
            raise ValueError(f"the note {label!r} lies outside the plot")
        places = []
        for gap in (14, 22, 32, 44, 58) if note.arrow else (3, 6, 10, 16, 24, 34, 48):
            for rank, direction in enumerate(_COMPASS):
                box = beside(point, direction, label_size(label), gap)
                pointer = list(sampled([nearest(box, point), point]))[:-2]
                places.append((gap + rank / 2 + self._space.line_cost(pointer), box))
        start = nearest(grown(self._write(label, places), 1), point)
        if note.arrow or math.dist(start, point) > 12:
            self.canvas.line([start, point], arrow=note.arrow, width=0.5)
            self._space.add_line([start, point])

    def _write(self, label: str, places: Sequence[tuple[float, Box]]) -> Box:
        """Put a label into the best of the boxes, each of which comes with a cost of its own."""

        def cost(place: tuple[float, Box]) -> float:
            own, (left, bottom, right, top) = place
            beyond = max(0, right - self.x.length) + max(0, top - self.y.length - 14)
            return (
                own + beyond + 9 * CLASH * (min(left, bottom) < 1) + self._space.box_cost(place[1])
            )

        box = self.canvas.text(middle(min(places, key=cost)[1]), label)
        self._space.add_box(box)
        self._top = max(self._top, box[3])
        return box

    def _draw_legend(self, title: Box) -> None:
        """Right-aligned rows above the plot, beside the y axis's title if they fit there."""
        rows: list[list[tuple[str, Callable[[Point], None], float]]] = []
        for label, swatch in self._legend:
            width = _SWATCH + label_size(label)[0] + 14
            if not rows or sum(entry[2] for entry in rows[-1]) + width > self.x.length + 10:
                rows.append([])
            rows[-1].append((label, swatch, width))
        left = max(0, self.x.length + 10 - max((sum(e[2] for e in row) for row in rows), default=0))
        bottom = max(self._top, title[1] if left > title[2] + 10 else title[3]) + 1
        for row in reversed(rows):
            height, x = max(label_size(label)[1] for label, _, _ in row), left
            for label, swatch, width in row:
                swatch((x + _SWATCH / 2, bottom + height / 2))
                self.canvas.text((x + _SWATCH + 4, bottom + height / 2), label, align="left")
                x += width
            bottom += height + 2
