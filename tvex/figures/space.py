"""Which parts of a drawing are taken, so that lines and labels can keep out of each other's way."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise, product

from tvex.figures.canvas import Box, Point

CLASH = 1000.0  # the cost of an overlap; mere nearness costs far less
STEP = 3.0  # the distance of a line's sample points

_BUCKET = 16.0
_NEAR = 4.0


class Space:
    def __init__(self) -> None:
        self._boxes: list[Box] = []
        self._owners: dict[tuple[int, int], str] = {}
        self._beside_lines: set[tuple[int, int]] = set()
        self._line_points: dict[tuple[int, int], list[Point]] = defaultdict(list)

    def add_box(self, box: Box, owner: str = "") -> None:
        self._boxes.append(box)
        self._owners.update(dict.fromkeys(_cells(grown(box, 1.5), STEP), owner))

    def add_line(self, points: Sequence[Point]) -> None:
        for x, y in sampled(points):
            self._line_points[int(x // _BUCKET), int(y // _BUCKET)].append((x, y))
            i, j = int(x // STEP), int(y // STEP)
            self._beside_lines.update(product((i - 1, i, i + 1), (j - 1, j, j + 1)))

    def box_cost(self, box: Box) -> float:
        left, bottom, right, top = box
        cost = 0.0
        for other in self._boxes:
            gap = max(other[0] - right, left - other[2], other[1] - top, bottom - other[3])
            cost += CLASH if gap < 0 else max(0.0, _NEAR - gap)
        for cell in _cells(grown(box, _NEAR), _BUCKET):
            for x, y in self._line_points.get(cell, ()):
                gap = max(x - right, left - x, y - top, bottom - y)
                cost += CLASH if gap < 1.2 else max(0.0, _NEAR - gap)
        return cost

    def line_cost(self, samples: Iterable[Point], ends: Collection[str] = ()) -> float:
        """Returns how much a line through points about `STEP` apart would be in the way.

        The boxes that `ends` own may be touched.
        """
        cost, was_near = 0.0, True
        for x, y in samples:
            cell = int(x // STEP), int(y // STEP)
            near = cell in self._beside_lines
            if cell in self._owners and self._owners[cell] not in ends:
                cost += CLASH
            elif near:
                cost += 3 if was_near else 12  # meeting a line is worse than staying beside it
            was_near = near
        return cost


def beside(point: Point, direction: Point, size: tuple[float, float], gap: float = 2.0) -> Box:
    """Returns a box `gap` away from the line through `point` at right angles to `direction`."""
    length = math.hypot(*direction)
    dx, dy = direction[0] / length, direction[1] / length
    # The box's nearest corner or side stays close to the point, however wide the box is.
    x = point[0] + dx * gap + max(-1, min(1, 2.5 * dx)) * size[0] / 2
    y = point[1] + dy * gap + max(-1, min(1, 2.5 * dy)) * size[1] / 2
    missing = gap + abs(dx) * size[0] / 2 + abs(dy) * size[1] / 2
    missing -= (x - point[0]) * dx + (y - point[1]) * dy
    return box_around((x + dx * missing, y + dy * missing), size)


def box_around(center: Point, size: tuple[float, float]) -> Box:
    (x, y), (width, height) = center, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def middle(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def sampled(points: Sequence[Point]) -> Iterator[Point]:
    """Yields the points, and more between those that are far apart."""
    for (x0, y0), (x1, y1) in pairwise(points):
        steps = max(1, round(math.hypot(x1 - x0, y1 - y0) / STEP))
        yield from ((x0 + (x1 - x0) * i / steps, y0 + (y1 - y0) * i / steps) for i in range(steps))
    yield from points[-1:]


def nearest(box: Box, point: Point) -> Point:
    return min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])


def clipped(points: Sequence[Point | None], frame: Box) -> Iterator[list[Point]]:
    """Yields the pieces of a line that lie within the frame; it also breaks at every None."""
    frame = grown(frame, 1e-6)
    piece: list[Point] = []
    for a, b in pairwise(points):
        enter, leave = (0.0, 1.0) if a and b else (1.0, 0.0)
        if a and b:
            for axis in (0, 1):
                low, high, run = frame[axis] - a[axis], frame[axis + 2] - a[axis], b[axis] - a[axis]
                if run:
                    first, last = sorted((low / run, high / run))
                    enter, leave = max(enter, first), min(leave, last)
                elif not low <= 0 <= high:
                    leave = -1.0
            if enter <= leave:
                start, end = (
                    (a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for t in (enter, leave)
                )
                piece = piece or [start]
                # Thousands of points within one line width would only make the file large.
                if len(piece) > 1 and math.dist(piece[-2], end) < 0.7:
                    piece.pop()
                piece.append(end)
        if piece and (leave < 1 or enter > leave):
            yield piece
            piece = []
    if piece:
        yield piece


def _cells(box: Box, size: float) -> Iterator[tuple[int, int]]:
    left, bottom, right, top = (int(side // size) for side in box)
    return product(range(left, right + 1), range(bottom, top + 1))
