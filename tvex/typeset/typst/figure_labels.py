"""A figure apart from its labels, which take Typst longer than its shapes, and recur in a class."""

import math
import re
from typing import NamedTuple

from tvex.typeset.typst.compiler import has_rare_characters, image

REACH = 1000  # points from a label's anchor, in the middle of its page, to each edge

_NUMBER = r"(-?\d+(?:\.\d+)?)"
# Only what a Canvas writes: nothing else in such a figure bears on a label.
_ROOT = re.compile(
    rf'<svg xmlns="[^"]+" width="{_NUMBER}pt" height="{_NUMBER}pt"'
    rf' viewBox="{_NUMBER} {_NUMBER} {_NUMBER} {_NUMBER}"( font-family="[^"]+")>'
)
_OTHER_THAN_SHAPE = re.compile(r"<(?!path |polygon |circle |ellipse |rect )")
_LABEL = re.compile(
    rf'<text x="{_NUMBER}" y="{_NUMBER}"((?: (?:font-size|text-anchor|xml:space)="[\w.]+"'
    r'| fill="#?\w+")*+>(?:<tspan(?: (?:font-style|font-size|dy)="[\w.-]+")*+>[^<]*+</tspan>)++'
    r"</text>)"
)


class Labelled(NamedTuple):
    shapes: str  # an SVG of the figure's size
    height: float  # in the figure's own units, as are the labels' places
    labels: list[tuple[str, float, float]]  # each with how far right of and below the top's middle


def without_labels(svg: str) -> Labelled | None:
    """None for a figure that has to be set whole."""
    root, start = _ROOT.match(svg), svg.find("<text ")
    if not root or start < 0 or _OTHER_THAN_SHAPE.search(svg, root.end(), start):
        return None
    shown_width, shown_height, left, top, width, height = map(float, root.groups()[:-1])
    if not math.isclose(shown_width * height, shown_height * width, rel_tol=1e-3):
        return None
    parts = _LABEL.split(svg[start:])
    if "".join(parts[::4]) != "</svg>" or has_rare_characters(svg[start:]):
        return None
    if not (0 < width <= REACH and 0 < height <= REACH):
        return None
    labels = [
        (root[7] + label, float(x) - left - width / 2, float(y) - top)
        for x, y, label in zip(parts[1::4], parts[2::4], parts[3::4], strict=True)
    ]
    return Labelled(svg[:start] + "</svg>", height, labels)


def label_page(label: str) -> str:
    side = 2 * REACH
    box = f'viewBox="{-REACH} {-REACH} {side} {side}"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {box}><text{label}</svg>'
    page = f"#page(width: {side}pt, height: {side}pt, margin: 0pt, footer: none)"
    return f"{page}[#set image(width: 100%);{image(svg)}]"
