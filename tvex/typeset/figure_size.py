"""The size of a figure, and its parts where it is too high for a slide. Lengths are in points."""

import re
from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from typing import NamedTuple
from xml.etree import ElementTree

from tvex.document.model import Figure

_ROOT = re.compile(r"<(?:\w+:)?svg\b[^>]*>")
_LENGTH = re.compile(r"\s*(\d*\.?\d+)\s*([a-z]*)\s*")
_POINTS = {"": 0.75, "px": 0.75, "pt": 1, "pc": 12, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}
# A drawing suffers more from a cut than from being this much smaller.
_TIGHTEST = 0.8
_ENLARGED, _BESIDE_TEXT = 1.25, 0.6
_LEAST_OVERLAP = 0.2
_LABEL_HEIGHT = 10


class Size(NamedTuple):
    width: float
    height: float
    view: tuple[float, ...]  # left, top, width and height in the figure's own units


def size_of(svg: str) -> Size | None:
    """Returns None for an SVG that states no size; an engine then deals with it."""
    root = _ROOT.search(svg)
    stated = dict(re.findall(r"""\s(\w+)=["']([^"']*)""", root[0] if root else ""))
    try:
        view = tuple(map(float, stated.get("viewBox", "").replace(",", " ").split()))
    except ValueError:
        return None
    width, height = (_points(stated.get(side, "")) for side in ("width", "height"))
    if len(view) != 4:
        view = (0, 0, width / _POINTS["px"], height / _POINTS["px"])
    if min(view[2:]) <= 0:
        return None
    width = width or (height * view[2] / view[3] if height else view[2] * _POINTS["px"])
    return Size(width, height or width * view[3] / view[2], view)


def for_slides(figure: Figure, widest: float, highest: float) -> Iterator[Figure]:
    """Yields the figure within these bounds, or overlapping strips of it from the top down.

    Its labels are smaller than the text, so it grows where that leaves room for some text.
    """
    size = size_of(figure.svg)
    if size is None:
        yield figure
        return
    scale = min(max(1, min(_ENLARGED, _BESIDE_TEXT * highest / size.height)), widest / size.width)
    width, height = scale * size.width, scale * size.height
    if height * _TIGHTEST <= highest:
        scale = min(1, highest / height)
        yield _showing(figure, Size(scale * width, scale * height, size.view))
        return
    left, top, across, down = size.view
    shown = down * highest / height
    further = ceil((down - shown) / (shown * (1 - _LEAST_OVERLAP)))
    for number in range(further + 1):
        view = (left, top + (down - shown) * number / further, across, shown)
        yield _showing(figure, Size(width, highest, view), is_strip=True)


def _showing(figure: Figure, size: Size, *, is_strip: bool = False) -> Figure:
    try:
        root = ElementTree.fromstring(figure.svg)
    except ElementTree.ParseError:  # The engine will name the fault.
        return figure
    root.set("width", f"{size.width:.2f}pt")
    root.set("height", f"{size.height:.2f}pt")
    root.set("viewBox", " ".join(f"{number:.2f}" for number in size.view))
    _, top, _, down = size.view
    # A label that an edge would cut is whole in the neighbouring strip.
    for label in root.findall("{*}text[@y]") if is_strip else ():
        y = label.get("y", "")
        is_plain = re.fullmatch(r"-?\d*\.?\d+", y) and label.get("transform") is None
        if is_plain and not top + _LABEL_HEIGHT / 2 <= float(y) <= top + down:
            root.remove(label)
    return replace(figure, svg=ElementTree.tostring(root, encoding="unicode"))


def _points(length: str) -> float:
    match = _LENGTH.fullmatch(length)
    return float(match[1]) * _POINTS.get(match[2], 0) if match else 0
