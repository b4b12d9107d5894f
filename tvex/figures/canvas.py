"""A drawing surface: schemdraw's SVG backend for shapes, and real text for labels."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, TypeAlias
from xml.etree import ElementTree

from tvex.document.model import Figure
from tvex.figures.labels import CAP_HEIGHT, FONT_SIZE, LINE_PITCH, Run, label_lines, label_size

if TYPE_CHECKING:
    from schemdraw import Drawing
    from schemdraw.elements import Element

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]  # left, bottom, right, top
Dash: TypeAlias = Literal["solid", "dashed", "dotted", "dashdot", "long"]
Align: TypeAlias = Literal["left", "center", "right"]
VerticalAlign: TypeAlias = Literal["top", "center", "bottom"]

MAX_WIDTH = 440.0
LINE_WIDTH = 0.7
UNIT = 24.0  # points in one of schemdraw's units
GREY, LIGHT_GREY = "#555555", "#d9d9d9"

_MARGIN = 2.0
_ARROW_LENGTH, _ARROW_HALF_WIDTH = 5.5, 2.0
_DASHES = {
    "solid": None,
    "dashed": "4,3",
    "dotted": "0.3,2.6",
    "dashdot": "6,3,0.3,3",
    "long": "9,4",
}
_FONTS = (
    "'New Computer Modern', 'Latin Modern Roman', 'Times New Roman', "
    "'New Computer Modern Math', serif"
)
_SHARE_BEFORE = {"left": 0.0, "bottom": 0.0, "center": 0.5, "right": 1.0, "top": 1.0}


class Canvas:
    """Collects shapes and labels for a figure of your own.

    Lengths are in points, with y upwards and the origin anywhere; later shapes cover earlier ones.
    For example:

        canvas = Canvas()
        gate = draw_gate(canvas, "OR", (0, 0), inputs=3, direction="up")
        canvas.line([gate.output, (0, 60)], arrow=True)
        canvas.text((0, 62), "$R_1$", valign="bottom")
        figure = canvas.figure("Fault tree")

    The figure is cropped to what was drawn, and shrunk if that is wider than 440 pt.
    """

    def __init__(self) -> None:
        self._pen = _pen(1.0)
        self._texts: list[str] = []
        self._corners: list[Point] = []

    def line(
        self,
        points: Sequence[Point],
        *,
        arrow: bool = False,
        dash: Dash = "solid",
        width: float = LINE_WIDTH,
        color: str = "black",
    ) -> None:
        """Draws a line through the points; `arrow` puts a head on its end."""
        points = list(points)
        self._corners += points
        if arrow:
            tip = points[-1]
            while len(points) > 1 and math.dist(points[-1], tip) < _ARROW_LENGTH:
                points.pop()
            points.append(self._arrowhead(points[-1], tip, color))
        steps, style = f"M {_listed(points, ' L ')}", _style(color, "none", width, dash)
        shapes = self._pen.svgelements
        # One path for a run of lines is drawn much more quickly than one for each.
        if shapes and (last := shapes[-1][1]).tag == "path" and last.get("style") == style:
            last.set("d", f"{last.get('d')} {steps}")
        else:
            shapes.append((0, ElementTree.Element("path", d=steps, style=style)))

    def polygon(
        self, points: Sequence[Point], *, fill: str = "white", color: str = "black"
    ) -> None:
        """Draws a closed shape. `fill` and `color`, the outline's, may be "none"."""
        self._corners += points
        corners, style = _listed(points, " "), _style(color, fill, LINE_WIDTH, "solid")
        self._pen.svgelements.append(
            (0, ElementTree.Element("polygon", points=corners, style=style))
        )

    def box(
        self, center: Point, width: float, height: float, label: str = "", *, fill: str = "white"
    ) -> None:
        """Draws a rectangle with a label in it; `label_size` tells how much room that needs."""
        x, y = center
        corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        self.polygon([(x + i * width / 2, y + j * height / 2) for i, j in corners], fill=fill)
        self.text(center, label)

    def circle(self, center: Point, radius: float, label: str = "", *, fill: str = "white") -> None:
        """Draws a circle with a label in it."""
        x, y = center
        self._corners += [(x - radius, y - radius), (x + radius, y + radius)]
        self._pen.circle(center, radius, fill=fill, lw=LINE_WIDTH, ls=None)
        self.text(center, label)

    def dot(self, center: Point) -> None:
        """Draws a junction of wires."""
        self.circle(center, 1.4, fill="black")

    def text(
        self,
        at: Point,
        label: str,
        *,
        align: Align = "center",
        valign: VerticalAlign = "center",
        size: float = FONT_SIZE,
        color: str = "black",
    ) -> Box:
        """Writes a label such as "$\\zeta_{FL}$ in %", in one or more lines.

        Returns the room it takes. `align` and `valign` name the side of the label that touches
        `at`.
        """
        width, height = label_size(label, size)
        left = at[0] - width * _SHARE_BEFORE[align]
        bottom = at[1] - height * _SHARE_BEFORE[valign]
        if label:
            self._corners += [(left, bottom), (left + width, bottom + height)]
        for i, runs in enumerate(label_lines(label)):
            baseline = bottom + height - size * ((i + 0.5) * LINE_PITCH + CAP_HEIGHT / 2)
            if any(run.is_foreign or run.overline for run in runs):
                x = at[0] - size * sum(run.width for run in runs) * _SHARE_BEFORE[align]
                self._write_apart(runs, (x, baseline), size, color)
            elif runs:
                self._texts.append(_text(tuple(runs), (at[0], baseline), align, size, color))
        return left, bottom, left + width, bottom + height

    def symbol(self, element: "Element", at: Point) -> dict[str, Point]:
        """Places one schemdraw element, and returns its anchors in points.

        `canvas.symbol(elements.PFet().right().reverse().anchor("source"), (0, 50))["gate"]`
        """
        from schemdraw import Drawing

        drawing = Drawing(canvas="svg", show=False)
        drawing.add(element.at((at[0] / UNIT, at[1] / UNIT)))
        self.add(drawing)
        return {name: (x * UNIT, y * UNIT) for name, (x, y) in element.absanchors.items()}

    def add(self, drawing: "Drawing") -> None:
        """Takes over a whole `schemdraw.Drawing(canvas="svg", show=False)`, at 24 pt a unit.

        Its lines get the width, and its labels the font and the markup, of all other figures.
        """
        from schemdraw.segments import SegmentText
        from schemdraw.transform import Transform

        pen = _pen(UNIT)
        for segment in drawing.get_segments():
            if isinstance(segment, SegmentText):
                align, valign = segment.align or ("center", "center")
                at = (segment.xy[0] * UNIT, segment.xy[1] * UNIT)
                vertical = "bottom" if valign == "base" else valign
                self.text(at, segment.text, align=align or "center", valign=vertical or "center")
            else:
                segment.draw(pen, Transform(0, (0, 0)), lw=LINE_WIDTH)
                left, bottom, right, top = (side * UNIT for side in segment.get_bbox())
                self._corners += [(left, bottom), (right, top)]
        self._pen.svgelements += sorted(pen.svgelements, key=lambda layered: layered[0])

    def figure(self, description: str = "") -> Figure:
        """Returns the finished drawing. `description` says what it shows, for screen readers."""
        left, bottom, right, top = bounds(self._corners or [(0, 0)], _MARGIN)
        width, height = right - left, top - bottom
        scale = min(1.0, MAX_WIDTH / width)
        svg = _element(
            "svg",
            xmlns="http://www.w3.org/2000/svg",
            width=f"{_number(width * scale)}pt",
            height=f"{_number(height * scale)}pt",
            viewBox=" ".join(map(_number, (left, -top, width, height))),
            font_family=_FONTS,
        )
        for _, shape in self._pen.svgelements:
            # schemdraw writes "-" for solid lines, which is no valid SVG.
            shape.set("style", shape.get("style", "").replace("stroke-dasharray:-;", ""))
            svg.append(shape)
        shapes = ElementTree.tostring(svg, encoding="unicode", short_empty_elements=bool(len(svg)))
        return Figure("".join([shapes.removesuffix("</svg>"), *self._texts, "</svg>"]), description)

    def _write_apart(self, runs: Sequence[Run], start: Point, size: float, color: str) -> None:
        """Typst sets a whole text in the stand-in font, without italics, if one sign needs it."""
        x, y = start
        for run in runs:
            width = size * run.width
            self._texts.append(_text((run,), (x + width / 2, y), "center", size, color))
            if run.overline:
                bar = y + size * (CAP_HEIGHT + 0.16)
                self.line([(x, bar), (x + width, bar)], width=0.4, color=color)
            x += width

    def _arrowhead(self, start: Point, tip: Point, color: str) -> Point:
        """Returns the head's base, where the line should end."""
        length = math.dist(start, tip) or 1.0
        dx, dy = (tip[0] - start[0]) / length, (tip[1] - start[1]) / length
        x, y = tip[0] - dx * _ARROW_LENGTH, tip[1] - dy * _ARROW_LENGTH
        wings = [(x - dy * side, y + dx * side) for side in (_ARROW_HALF_WIDTH, -_ARROW_HALF_WIDTH)]
        self.polygon([tip, *wings], fill=color, color="none")
        return x, y


def bounds(points: Iterable[Point], margin: float = 0.0) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def _pen(points_per_unit: float) -> Any:
    from schemdraw.backends import svg
    from schemdraw.types import BBox

    return svg.Figure(BBox(0, 0, 1, 1), inches_per_unit=points_per_unit / 72)


def _listed(points: Iterable[Point], separator: str) -> str:
    return separator.join([f"{x:.2f},{-y:.2f}" for x, y in points])


@lru_cache(maxsize=256)
def _style(color: str, fill: str, width: float, dash: Dash) -> str:
    from schemdraw.backends.svg import getstyle

    return getstyle(color, _DASHES[dash], width, "round", "round", fill)  # type: ignore[arg-type]


@lru_cache(maxsize=4096)
def _text(runs: tuple[Run, ...], at: Point, align: Align, size: float, color: str) -> str:
    """A class's schematics have the same labels on the same grid."""
    anchor = {"left": "start", "center": "middle", "right": "end"}[align]
    text = _element("text", x=at[0], y=-at[1], font_size=size, text_anchor=anchor, fill=color)
    rise = 0.0
    for run in runs:
        span = ElementTree.SubElement(text, "tspan")
        span.text = run.text
        if " " in run.text:
            text.set("xml:space", "preserve")
        if run.italic:
            span.set("font-style", "italic")
        if run.scale != 1:
            span.set("font-size", _number(size * run.scale))
        if run.rise != rise:
            span.set("dy", _number(size * (rise - run.rise)))
        rise = run.rise
    return ElementTree.tostring(text, encoding="unicode")


def _element(tag: str, **attributes: float | str) -> ElementTree.Element:
    return ElementTree.Element(
        tag,
        {
            name.replace("_", "-"): value if isinstance(value, str) else _number(value)
            for name, value in attributes.items()
        },
    )


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
