"""State graphs: Markov chains, automata, flow and count graphs."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from tvex.document.model import Figure
from tvex.figures.canvas import Box, Canvas, Point
from tvex.figures.graph_layout import RING, Edge, Node, node_centers, node_sizes
from tvex.figures.labels import label_size
from tvex.figures.space import CLASH, STEP, Space, beside, box_around, middle

_BENDS = (0, 16, -16, 28, -28, 42, -42, 58, -58, 76, -76, 96, -96, 120, -120, 150, -150)
_LOOP_ANGLES = (90, 270, 0, 180, 45, 135, 315, 225)
_LABEL_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)
_START_LENGTH = 16.0
_SAG = 0.75  # how far an arc strays from the straight line, as a share of its bend


@dataclass(frozen=True)
class _Route:
    cost: float
    points: list[Point]
    label: Box | None = None


def state_graph(
    nodes: Iterable[Node | str],
    edges: Iterable[Edge | tuple[str, str] | tuple[str, str, str]],
    *,
    start: str | None = None,
    description: str = "",
) -> Figure:
    """Draws nodes and labelled arrows; `start` names the node that gets an entry arrow.

        state_graph(
            [Node("R", "Regen", at=(0, 0)), Node("S", "Sonne", at=(1, 0), shape="double")],
            [("R", "R", "$0{,}75$"), ("R", "S", "$0{,}25$"), ("S", "R", "$1 - p_{SS}$")],
            start="R",
        )

    A string stands for a circle of that name, and a tuple for an `Edge`. If no node has a place,
    they are laid out in layers from `start` on, folded into several bands where the page is too
    narrow. Edges bend around nodes and labels; those with the same ends become one, with their
    labels joined by commas. The default description lists the edges.
    """
    listed = tuple(Node(node) if isinstance(node, str) else node for node in nodes)
    names = Counter(node.name for node in listed)
    if not names or max(names.values()) > 1:
        raise ValueError("a state graph needs at least one node, and a different name for each")
    joined: dict[tuple[str, str], Edge] = {}
    for given in edges:
        edge = given if isinstance(given, Edge) else Edge(given[0], given[1], "".join(given[2:]))
        if earlier := joined.get((edge.source, edge.target)):
            edge = replace(earlier, label=", ".join(filter(None, (earlier.label, edge.label))))
        joined[edge.source, edge.target] = edge
    for name in [*(end for ends in joined for end in ends), start]:
        if name is not None and name not in names:
            raise ValueError(f"the state graph has no node {name!r}")
    description = description or "; ".join(
        f"{e.source} → {e.target}" + (f": {e.label}" if e.label else "") for e in joined.values()
    )
    return _drawn(listed, tuple(joined.values()), start, description)


@lru_cache(maxsize=256)
def _drawn(
    nodes: tuple[Node, ...], edges: tuple[Edge, ...], start: str | None, description: str
) -> Figure:
    centers = node_centers(nodes, edges, start)
    attempts = []
    for wider, higher in ((1, 1), (1, 1.4), (1.2, 1.4), (1.5, 1.8)):
        spread = {name: (x * wider, y * higher) for name, (x, y) in centers.items()}
        attempts.append(_Drawing(nodes, spread, edges, start))
        if not attempts[-1].clashes:
            break
    return min(attempts, key=lambda attempt: attempt.clashes).canvas.figure(description)


class _Drawing:
    """Draws one edge after the other, each where it is least in the way of what is there."""

    def __init__(
        self,
        nodes: Sequence[Node],
        centers: dict[str, Point],
        edges: Sequence[Edge],
        start: str | None,
    ) -> None:
        self.canvas, self.clashes = Canvas(), 0
        self._space, self._centers, self._sizes = Space(), centers, node_sizes(nodes)
        self._round = {node.name for node in nodes if node.is_round}
        self._return_sags: dict[str, float] = {}
        self._pairs = {(edge.source, edge.target) for edge in edges}
        for node in nodes:
            self._draw_node(node)
        direct = [edge for edge in edges if edge.source != edge.target and self._is_free(edge)]
        for edge in sorted(direct, key=self._length):
            self._draw_edge(edge)
        if start is not None:
            self._draw(Edge(start, start), min(self._entries(start), key=lambda route: route.cost))
        for edge in sorted((edge for edge in edges if edge not in direct), key=self._length):
            self._draw_edge(edge)

    def _draw_node(self, node: Node) -> None:
        center, (width, height) = self._centers[node.name], self._sizes[node.name]
        self._space.add_box(box_around(center, (width, height)), node.name)
        if node.shape == "box":
            self.canvas.box(center, width, height)
        if node.is_round:
            self.canvas.circle(center, width / 2)
        if node.shape == "double":
            self.canvas.circle(center, width / 2 - RING)
        self.canvas.text(center, node.text)

    def _length(self, edge: Edge) -> float:
        return round(math.dist(self._centers[edge.source], self._centers[edge.target]), 6)

    def _is_free(self, edge: Edge) -> bool:
        return self._space.line_cost(self._arc(edge, 0), (edge.source, edge.target)) < CLASH

    def _draw_edge(self, edge: Edge) -> None:
        best = _Route(math.inf, [])
        for cost, points in self._courses(edge):
            if cost < best.cost:
                cost += self._space.line_cost(points[2:-2], (edge.source, edge.target))
            if cost < best.cost:
                best = min(best, self._labelled(edge, cost, points), key=lambda route: route.cost)
            if best.cost < 8:
                break
        self._draw(edge, best)

    def _draw(self, edge: Edge, route: _Route) -> None:
        self.clashes += route.cost >= CLASH
        first, last = route.points[0], route.points[-1]
        detour = sum(map(math.dist, route.points, route.points[1:])) - math.dist(first, last)
        self.canvas.line(
            route.points if detour > 0.01 else [first, last], arrow=True, dash=edge.dash
        )
        self._space.add_line(route.points)
        if self._is_return(edge):
            lowest = min(y for _, y in route.points)
            self._return_sags[edge.target] = self._centers[edge.target][1] - lowest
        if route.label:
            self._space.add_box(self.canvas.text(middle(route.label), edge.label))

    def _courses(self, edge: Edge) -> Iterator[tuple[float, list[Point]]]:
        """The ways an edge could take, the plainest first, each with the cost of its detour."""
        if edge.source == edge.target:
            for rank, angle in enumerate(_LOOP_ANGLES):
                yield 3.0 * rank, self._loop(edge.source, math.radians(angle))
        elif edge.bend is not None:
            yield 0.0, self._arc(edge, edge.bend)
        else:
            inner = self._return_sags.get(edge.target, 0.0) if self._is_return(edge) else 0.0
            opposed = (edge.target, edge.source) in self._pairs
            for bend in (11, *_BENDS[1:]) if opposed else _BENDS:
                # Returns read best when they all nest on one side.
                cost = abs(bend) * 0.7 + (bend < 0) * (40 if self._is_return(edge) else 1)
                cost += 150 * (bend > 0 and _SAG * bend < inner + 4)
                yield cost, self._arc(edge, bend)
                if abs(bend) > 40:
                    yield cost + 5, self._arc(edge, bend, steep=True)

    def _is_return(self, edge: Edge) -> bool:
        (x0, y0), (x1, y1) = self._centers[edge.source], self._centers[edge.target]
        return y0 == y1 and x1 < x0

    def _labelled(self, edge: Edge, cost: float, points: list[Point]) -> _Route:
        if not edge.label:
            return _Route(cost, points)
        size, best = label_size(edge.label), _Route(math.inf, points)
        (x0, y0), (xm, ym), (x1, y1) = points[0], points[len(points) // 2], points[-1]
        bulge = (x1 - x0) * (ym - y0) - (y1 - y0) * (xm - x0)
        straight = abs(bulge) < 1
        # Outside a bend; above a straight edge, or right of an upright one.
        outside = 1 if (x1 - x0 + (y0 - y1) / 100 if straight else bulge) > 0 else -1
        for rank, share in enumerate(_LABEL_PLACES):
            i = max(1, round(share * (len(points) - 1)))
            (xa, ya), (xb, yb) = points[i - 1], points[min(i + 1, len(points) - 1)]
            for side in (outside, -outside):
                box = beside(points[i], (side * (ya - yb), side * (xb - xa)), size)
                extra = 2.0 * rank + (side != outside) * (1 if straight else 12)
                if cost + extra < best.cost:
                    extra += CLASH * any(_within(box, point) for point in points)
                    route = _Route(cost + extra + self._space.box_cost(box), points, box)
                    best = route if route.cost < best.cost else best
        return best

    def _entries(self, name: str) -> Iterator[_Route]:
        (x, y), (width, height) = self._centers[name], self._sizes[name]
        for dx, dy in ((-1, 0), (0, 1), (0, -1), (1, 0)):
            reach = [
                (width if dx else height) / 2 + _START_LENGTH * i / 5 for i in range(5, -1, -1)
            ]
            points = [(x + dx * r, y + dy * r) for r in reach]
            yield _Route(self._space.line_cost(points, (name,)), points)

    def _arc(self, edge: Edge, bend: float, *, steep: bool = False) -> list[Point]:
        (x0, y0), (x1, y1) = self._centers[edge.source], self._centers[edge.target]
        length = self._length(edge)
        dx, dy = (x1 - x0) / length, (y1 - y0) / length
        # A long arc rises early, to clear the neighbours of its ends.
        along = 6 if steep else min(length / 3, 26 + length / 20)
        controls = [
            (x0, y0),
            (x0 + dx * along - dy * bend, y0 + dy * along + dx * bend),
            (x1 - dx * along - dy * bend, y1 - dy * along + dx * bend),
            (x1, y1),
        ]
        return self._clipped(_bezier(controls), edge.source, edge.target)

    def _loop(self, name: str, angle: float) -> list[Point]:
        center = self._centers[name]
        dx, dy = math.cos(angle), math.sin(angle)
        x, y = self._border(name, center, (center[0] + 999 * dx, center[1] + 999 * dy))
        shape = ((-5, 3), (21, 17), (21, -17), (-5, -3))
        controls = [(x + dx * out - dy * left, y + dy * out + dx * left) for out, left in shape]
        return self._clipped([center, *_bezier(controls), center], name, name)

    def _clipped(self, points: list[Point], source: str, target: str) -> list[Point]:
        """The part of a line from centre to centre that lies outside the two nodes."""
        first = next((i for i, p in enumerate(points) if not self._covers(source, p)), 1)
        last = next((i for i, p in enumerate(points[::-1]) if not self._covers(target, p)), 1)
        last = len(points) - 1 - last
        return [
            self._border(source, points[first - 1], points[first]),
            *points[first : last + 1],
            self._border(target, points[last + 1], points[last]),
        ]

    def _covers(self, name: str, point: Point) -> bool:
        if name in self._round:
            return math.dist(point, self._centers[name]) <= self._sizes[name][0] / 2
        return _within(box_around(self._centers[name], self._sizes[name]), point)

    def _border(self, name: str, inside: Point, outside: Point) -> Point:
        while math.dist(inside, outside) > 0.1:
            half = middle((*inside, *outside))
            inside, outside = (half, outside) if self._covers(name, half) else (inside, half)
        return outside


def _within(box: Box, point: Point) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def _bezier(controls: Sequence[Point]) -> list[Point]:
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = controls
    steps = 2 * math.ceil(sum(map(math.dist, controls, controls[1:])) / STEP / 2)
    return [
        (a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3)
        for a, b, c, d in _weights(steps)
    ]


@lru_cache(maxsize=512)
def _weights(steps: int) -> list[tuple[float, float, float, float]]:
    shares = (i / steps for i in range(steps + 1))
    return [((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3) for t in shares]
