"""Logic gates whose pins lie on a grid, for schematics and fault trees."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from tvex.figures.canvas import UNIT, Canvas, Point

PIN_PITCH = 12.0
GATE_LENGTH = 54.0  # from the tips of the input pins to that of the output pin

_LEAD = 10.0
_BUBBLE = 2.3
_SHAPES = {"NAND": "AND", "NOR": "OR", "XNOR": "XOR", "NOT": "BUF"}
_DIRECTIONS = {"right": (1, 0), "up": (0, 1), "left": (-1, 0), "down": (0, -1)}


@dataclass(frozen=True)
class Pins:
    """Holds the free ends of a gate's pins."""

    inputs: tuple[Point, ...]  # for a gate that points right from the top, up from the left
    output: Point


def draw_gate(
    canvas: Canvas,
    kind: str,
    at: Point,
    *,
    inputs: int = 2,
    label: str = "",
    direction: Literal["right", "up", "left", "down"] = "right",
) -> Pins:
    """Draws AND, OR, NAND, NOR, XOR, XNOR, NOT or BUF with a short label, and returns its pins.

    `at` is the middle of the input pins' tips, which are 12 pt apart. The output pin ends 54 pt
    further in `direction`. NOT and BUF have one input, whatever `inputs` says.
    """
    shape = _SHAPES.get(kind, kind)
    if shape not in _SHAPES.values():
        raise ValueError(f"there is no gate of the kind {kind!r}")
    inputs = 1 if shape == "BUF" else inputs
    dx, dy = _DIRECTIONS[direction]

    def placed(x: float, y: float) -> Point:
        return at[0] + x * dx - y * dy, at[1] + x * dy + y * dx

    body, *arcs = _outlines(shape, max(inputs, 2))
    tip = max(x for x, _ in body)
    offsets = [PIN_PITCH * ((inputs - 1) / 2 - i) for i in range(inputs)]
    for offset in offsets:
        # The body is drawn later and hides the rest; a separate arc must stop the lead itself.
        end = min(arcs[0], key=lambda p: abs(p[1] - offset))[0] if arcs else _LEAD + 8
        canvas.line([placed(0, offset), placed(end, offset)])
    canvas.line([placed(tip, 0), placed(GATE_LENGTH, 0)])
    canvas.polygon([placed(*point) for point in body])
    for arc in arcs:
        canvas.line([placed(*point) for point in arc])
    if kind in _SHAPES:
        canvas.circle(placed(tip + _BUBBLE, 0), _BUBBLE)
    middle = {"AND": 13.0, "BUF": 9.5}.get(shape, 16.0)
    canvas.text(placed(_LEAD + middle, 0), label, size=8)
    return Pins(tuple(placed(0, offset) for offset in offsets), placed(GATE_LENGTH, 0))


@lru_cache
def _outlines(shape: str, inputs: int) -> list[list[Point]]:
    """schemdraw's body, and the arc of an XOR, stretched to the height that the pins need."""
    from schemdraw import logic
    from schemdraw.segments import Segment

    if shape == "BUF":
        return [[(_LEAD, 12), (_LEAD + 27, 0), (_LEAD, -12)]]
    lead = _LEAD / UNIT
    gate = logic.And(leadin=lead) if shape == "AND" else logic.Or(xor=shape == "XOR", leadin=lead)
    paths = [s.path for s in gate.segments if isinstance(s, Segment) and len(s.path) > 2]
    stretch = inputs * PIN_PITCH / 2 / max(y for _, y in paths[0])
    return [_thinned([(x * UNIT, y * stretch) for x, y in path]) for path in paths]


def _thinned(points: list[Point]) -> list[Point]:
    """Without the points that hardly bend the line: schemdraw gives a gate up to 150."""
    kept = [points[0]]
    for point, following in pairwise(points[1:]):
        direct = math.dist(kept[-1], following)
        if math.dist(kept[-1], point) + math.dist(point, following) > direct + 0.002:
            kept.append(point)
    return [*kept, points[-1]]
